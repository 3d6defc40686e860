// NDArray's methods as functions, which also take nested JS arrays and typed arrays.
import { checkNoMore } from '../../core/checks.js';
import { type DTypeOf, toNDArray } from '../../core/convert.js';
import type { DType } from '../../core/dtype.js';
import { isContiguous } from '../../core/layout.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import { checkOneShape, type Shape } from '../../core/shape.js';
import { isColumnMajor, type OrderOptions } from '../indexing/unravel.js';

/**
 * The same elements in another shape, where one length may be -1. A view if strides allow, else a copy.
 * Throws if the sizes differ.
 *
 * @example
 * nd.reshape([1, 2, 3, 4], [2, -1]); // [[1, 2], [3, 4]]
 */
export function reshape<T extends ArrayInput>(a: T, shape: number | Shape): NDArray<DTypeOf<T>>;
export function reshape(a: ArrayInput, shape: number | Shape, ...surplus: unknown[]): NDArray {
  checkOneShape('reshape', [shape, ...surplus], 'shape', false);
  checkNoMore(
    'reshape',
    surplus,
    'pass the lengths as one list; for Fortran order, reshape a.T and transpose the result',
  );
  return toNDArray('reshape', a).reshape(shape);
}

/**
 * A view with the axes in the given order, or reversed. Throws unless `axes` names each axis once.
 *
 * @example
 * nd.transpose([[1, 2]]); // [[1], [2]]
 */
export function transpose<T extends ArrayInput>(a: T, axes?: readonly number[]): NDArray<DTypeOf<T>>;
export function transpose(a: ArrayInput, axes?: readonly number[], ...surplus: unknown[]): NDArray {
  checkNoMore('transpose', surplus, 'pass the axes as one list');
  return toNDArray('transpose', a).transpose(axes);
}

/**
 * A row-major copy.
 *
 * @example
 * nd.copy(a.T);
 */
export function copy<T extends ArrayInput>(a: T): NDArray<DTypeOf<T>>;
export function copy(a: ArrayInput, ...surplus: unknown[]): NDArray {
  checkNoMore('copy', surplus);
  return toNDArray('copy', a).copy();
}

/**
 * A row-major copy in another dtype. Fractions are cut towards zero, and integers wrap.
 *
 * @example
 * nd.astype([1.9, -1.9], 'int32'); // [1, -1]
 */
export function astype<D extends DType>(a: ArrayInput, dtype: D): NDArray<D>;
export function astype(a: ArrayInput, dtype: DType, ...surplus: unknown[]): NDArray {
  checkNoMore('astype', surplus);
  return toNDArray('astype', a).astype(dtype);
}

/**
 * The elements along one axis. A view if they already lie side by side in that order, else a copy.
 *
 * @example
 * nd.ravel([[1, 2], [3, 4]], { order: 'F' }); // [1, 3, 2, 4]
 */
export function ravel<T extends ArrayInput>(a: T, options?: OrderOptions): NDArray<DTypeOf<T>>;
export function ravel(a: ArrayInput, options?: OrderOptions): NDArray {
  const from = inOrder('ravel', a, options);
  return (isContiguous(from) ? from : from.copy()).reshape(from.size);
}

/**
 * A copy of the elements along one axis. Its `data` holds them and nothing else.
 *
 * @example
 * nd.flatten([[1, 2], [3, 4]]).data; // Float64Array [1, 2, 3, 4]
 */
export function flatten<T extends ArrayInput>(a: T, options?: OrderOptions): NDArray<DTypeOf<T>>;
export function flatten(a: ArrayInput, options?: OrderOptions): NDArray {
  return inOrder('flatten', a, options).copy().reshape(-1);
}

function inOrder(fn: string, a: ArrayInput, options: OrderOptions | undefined): NDArray {
  const from = toNDArray(fn, a);
  return isColumnMajor(fn, options) ? from.T : from;
}
