// The standard's forms of `unique`. They flatten the array, and each NaN is a value of its own.
import { checkNoMore } from '../../core/checks.js';
import type { DTypeOf } from '../../core/convert.js';
import type { DType } from '../../core/dtype.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import { type UniqueOptions, uniqueOf } from './unique.js';

/** What `uniqueAll` gives. */
export interface UniqueAllResult<D extends DType = DType> {
  /** The distinct elements in sorted order. */
  values: NDArray<D>;
  /** Where each value first occurs in the flattened array. */
  indices: NDArray<'int32'>;
  /** For each element, the position of its value. It has the array's shape. */
  inverseIndices: NDArray<'int32'>;
  /** How often each value occurs. */
  counts: NDArray<'int32'>;
}

function distinct(fn: string, a: ArrayInput, surplus: unknown[], wanted: UniqueOptions): UniqueAllResult {
  checkNoMore(fn, surplus, 'use unique() for options');
  const { inverse, ...found } = uniqueOf(fn, a, { ...wanted, equalNan: false });
  return (inverse ? { ...found, inverseIndices: inverse } : found) as UniqueAllResult;
}

/**
 * The distinct elements in sorted order, with all that `unique` can tell of them. NaNs are all distinct.
 *
 * @example
 * const { values, indices, inverseIndices, counts } = nd.uniqueAll([3, 1, 3]); // [1, 3], [1, 0], [1, 0, 1], [1, 2]
 */
export function uniqueAll<T extends ArrayInput>(a: T): UniqueAllResult<DTypeOf<T>>;
export function uniqueAll(a: ArrayInput, ...surplus: unknown[]): UniqueAllResult {
  return distinct('uniqueAll', a, surplus, { returnIndex: true, returnInverse: true, returnCounts: true });
}

/**
 * The distinct elements in sorted order, and how often each occurs. NaNs are all distinct.
 *
 * @example
 * const { values, counts } = nd.uniqueCounts([3, 1, 3]); // [1, 3] and [1, 2]
 */
export function uniqueCounts<T extends ArrayInput>(
  a: T,
): Pick<UniqueAllResult<DTypeOf<T>>, 'values' | 'counts'>;
export function uniqueCounts(a: ArrayInput, ...surplus: unknown[]): UniqueAllResult {
  return distinct('uniqueCounts', a, surplus, { returnCounts: true });
}

/**
 * The distinct elements in sorted order, and the position of each element among them. NaNs are all distinct.
 *
 * @example
 * const { values, inverseIndices } = nd.uniqueInverse([3, 1, 3]); // [1, 3] and [1, 0, 1]
 */
export function uniqueInverse<T extends ArrayInput>(
  a: T,
): Pick<UniqueAllResult<DTypeOf<T>>, 'values' | 'inverseIndices'>;
export function uniqueInverse(a: ArrayInput, ...surplus: unknown[]): UniqueAllResult {
  return distinct('uniqueInverse', a, surplus, { returnInverse: true });
}

/**
 * The distinct elements in sorted order. NaNs are all distinct.
 *
 * @example
 * nd.uniqueValues([3, NaN, 3, NaN]); // [3, NaN, NaN]
 */
export function uniqueValues<T extends ArrayInput>(a: T): NDArray<DTypeOf<T>>;
export function uniqueValues(a: ArrayInput, ...surplus: unknown[]): NDArray {
  return distinct('uniqueValues', a, surplus, {}).values;
}
