// Views in which several indices share an element. Functions that write whole arrays refuse them.
import { checkInteger, checkNoMore, checkOptions, show } from '../../core/checks.js';
import { type DTypeOf, toNDArray } from '../../core/convert.js';
import { broadcastStrides } from '../../core/layout.js';
import { type ArrayInput, type NDArray, viewOf } from '../../core/ndarray.js';
import {
  checkAxis,
  checkOneShape,
  checkShape,
  broadcastShapes as commonShape,
  type Shape,
} from '../../core/shape.js';
import { checkCountable } from '../indexing/unravel.js';
import type { AxesOptions } from './axes.js';

/** One array for each input, with that input's dtype. */
export type ArraysOf<T extends readonly ArrayInput[]> = { -readonly [I in keyof T]: NDArray<DTypeOf<T[I]>> };

export function stretch(fn: string, a: NDArray, shape: number | Shape): NDArray {
  const lengths = checkCountable(fn, shape);
  return viewOf(a, lengths, broadcastStrides(fn, a, lengths));
}

/**
 * A view that repeats `a` to fill `shape`. Throws if the shapes do not broadcast.
 *
 * @example
 * nd.broadcastTo([1, 2], [2, 2]); // [[1, 2], [1, 2]]
 */
export function broadcastTo<T extends ArrayInput>(a: T, shape: number | Shape): NDArray<DTypeOf<T>>;
export function broadcastTo(a: ArrayInput, shape: number | Shape, ...surplus: unknown[]): NDArray {
  checkOneShape('broadcastTo', [shape, ...surplus], 'shape', false);
  checkNoMore('broadcastTo', surplus, 'pass the lengths as one list');
  return stretch('broadcastTo', toNDArray('broadcastTo', a), shape);
}

/**
 * Views of the arrays, all of one shape. Throws if the shapes do not broadcast.
 *
 * @example
 * const [x, y] = nd.broadcastArrays([1, 2, 3], [[4], [5]]); // both have shape [2, 3]
 */
export function broadcastArrays<T extends ArrayInput[]>(...arrays: T): ArraysOf<T>;
export function broadcastArrays(...arrays: ArrayInput[]): NDArray[] {
  const all = arrays.map((a) => toNDArray('broadcastArrays', a));
  const shape = commonShape(
    'broadcastArrays',
    all.map((a) => a.shape),
  );
  return all.map((a) => stretch('broadcastArrays', a, shape));
}

/**
 * The shape that all of `shapes` broadcast to. Throws, naming them, if there is none.
 *
 * @example
 * nd.broadcastShapes([1, 1, 50], [20, 30, 1]); // [20, 30, 50]
 */
export function broadcastShapes(...shapes: (number | Shape)[]): number[] {
  return commonShape(
    'broadcastShapes',
    shapes.map((shape) => checkShape('broadcastShapes', shape)),
  );
}

/**
 * A view of every window of the given lengths, along the given axes or along all. The windows' own axes
 * come last. Throws if a window is longer than its axis.
 *
 * @example
 * nd.slidingWindowView([1, 2, 3, 4], 3); // [[1, 2, 3], [2, 3, 4]]
 */
export function slidingWindowView<T extends ArrayInput>(
  a: T,
  windowShape: number | Shape,
  options?: AxesOptions,
): NDArray<DTypeOf<T>>;
export function slidingWindowView(
  a: ArrayInput,
  ...rest: [windowShape: number | Shape, options?: AxesOptions]
): NDArray {
  const fn = 'slidingWindowView';
  const [windowShape, options] = rest;
  checkOneShape(fn, rest, 'windowShape');
  checkOptions(fn, options, ['axis']);
  const from = toNDArray(fn, a);
  const window = checkShape(fn, windowShape, 'windowShape');
  const axes = [options?.axis ?? [...from.shape.keys()]].flat().map((axis) => checkAxis(fn, axis, from.ndim));
  if (axes.length !== window.length) {
    throw new RangeError(
      `${fn}: windowShape is ${show(windowShape)} for ${axes.length} axes; give one length for each, or set axis`,
    );
  }
  const shape = [...from.shape];
  axes.forEach((axis, i) => {
    shape[axis] -= checkInteger(fn, `the window along axis ${axis}`, window[i], 0, shape[axis]) - 1;
  });
  const strides = [...from.strides, ...axes.map((axis) => from.strides[axis])];
  return viewOf(from, checkCountable(fn, [...shape, ...window]), strides);
}
