// Views of stacks of vectors and matrices.
import { checkNoMore } from '../../core/checks.js';
import { type DTypeOf, toNDArray } from '../../core/convert.js';
import { type ArrayInput, type NDArray, viewOf } from '../../core/ndarray.js';
import { showShape } from '../../core/shape.js';

/** A view with a trusted axis moved to the end. */
export function axisLast(a: NDArray, axis: number): NDArray {
  if (axis === a.ndim - 1) return a;
  const moved = (values: readonly number[]): number[] => [...values.toSpliced(axis, 1), values[axis]];
  return viewOf(a, moved(a.shape), moved(a.strides));
}

/**
 * A view of each matrix transposed: the last two axes are exchanged. Throws on fewer than two axes.
 *
 * @example
 * nd.matrixTranspose(nd.zeros([5, 2, 3])).shape; // [5, 3, 2]
 */
export function matrixTranspose<T extends ArrayInput>(a: T): NDArray<DTypeOf<T>>;
export function matrixTranspose(a: ArrayInput, ...surplus: unknown[]): NDArray {
  checkNoMore('matrixTranspose', surplus);
  const from = toNDArray('matrixTranspose', a);
  if (from.ndim >= 2) return axisLast(from, from.ndim - 2);
  throw new RangeError(
    `matrixTranspose: the array has shape ${showShape(from.shape)}; pass a matrix, or a stack of them`,
  );
}
