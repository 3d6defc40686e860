import type { AlongAxisOptions } from '../indexing/take.js';
import type { OrderOptions } from '../indexing/unravel.js';
import { installMethods } from '../install.js';
import { type AxesOptions, squeeze, swapaxes } from './axes.js';
import { type DiagonalOptions, diagonal } from './diagonals.js';
import { flatten, ravel } from './forms.js';
import { repeat } from './repeat.js';

declare module '../../core/ndarray.js' {
  interface NDArray<D> {
    /** The elements along one axis. A view if they already lie side by side in that order, else a copy. */
    ravel(options?: OrderOptions): NDArray<D>;
    /** A copy of the elements along one axis. Its `data` holds them and nothing else. */
    flatten(options?: OrderOptions): NDArray<D>;
    /** A view without the axes of length 1, or without those named. */
    squeeze(options?: AxesOptions): NDArray<D>;
    /** A view with two axes exchanged. */
    swapaxes(axis1: number, axis2: number): NDArray<D>;
    /** A view of the diagonal of each matrix, along a new last axis. */
    diagonal(options?: DiagonalOptions): NDArray<D>;
    /** Each entry along an axis, or of the flattened array, repeated. */
    repeat(repeats: ArrayInput, options?: AlongAxisOptions): NDArray<D>;
  }
}

installMethods({ ravel, flatten, squeeze, swapaxes, diagonal, repeat });
