import { checkOptions } from '../../core/checks.js';
import type { NDArray } from '../../core/ndarray.js';
import { checkAxis } from '../../core/shape.js';
import { installMethods } from '../install.js';
import { type ArgsortOptions, argsort, sort } from './order.js';

declare module '../../core/ndarray.js' {
  interface NDArray<D> {
    /** Sorts in place along an axis, the last by default, as NumPy's method does. Returns this array. */
    sort(options?: { axis?: number }): this;
    /** `nd.argsort` of this array. */
    argsort(options?: ArgsortOptions): NDArray<'int32'>;
  }
}

function sortInPlace(a: NDArray, options?: { axis?: number }): NDArray {
  checkOptions('sort', options, ['axis']);
  const axis = checkAxis('sort', options?.axis === undefined ? -1 : options.axis, a.ndim);
  return sort(a, { axis, out: a });
}

installMethods({ sort: sortInPlace, argsort });
