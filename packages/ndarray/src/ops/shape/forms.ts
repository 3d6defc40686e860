// NDArray's methods as functions, which also take nested JS arrays and typed arrays.
import { type DTypeOf, toNDArray } from '../../core/convert.js';
import type { DType } from '../../core/dtype.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import type { Shape } from '../../core/shape.js';

/**
 * The same elements in another shape, where one length may be -1. A view if strides allow, else a copy.
 * Throws if the sizes differ.
 *
 * @example
 * nd.reshape([1, 2, 3, 4], [2, -1]); // [[1, 2], [3, 4]]
 */
export function reshape<T extends ArrayInput>(a: T, shape: number | Shape): NDArray<DTypeOf<T>>;
export function reshape(a: ArrayInput, shape: number | Shape): NDArray {
  return toNDArray('reshape', a).reshape(shape);
}

/**
 * A view with the axes in the given order, or reversed. Throws unless `axes` names each axis once.
 *
 * @example
 * nd.transpose([[1, 2]]); // [[1], [2]]
 */
export function transpose<T extends ArrayInput>(a: T, axes?: readonly number[]): NDArray<DTypeOf<T>>;
export function transpose(a: ArrayInput, axes?: readonly number[]): NDArray {
  return toNDArray('transpose', a).transpose(axes);
}

/**
 * A row-major copy.
 *
 * @example
 * nd.copy(a.T);
 */
export function copy<T extends ArrayInput>(a: T): NDArray<DTypeOf<T>>;
export function copy(a: ArrayInput): NDArray {
  return toNDArray('copy', a).copy();
}

/**
 * A row-major copy in another dtype. Fractions are cut towards zero, and integers wrap.
 *
 * @example
 * nd.astype([1.9, -1.9], 'int32'); // [1, -1]
 */
export function astype<D extends DType>(a: ArrayInput, dtype: D): NDArray<D> {
  return toNDArray('astype', a).astype(dtype);
}
