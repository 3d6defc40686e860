import { checkOptions } from '../../core/checks.js';
import { type DTypeOf, toNDArray } from '../../core/convert.js';
import { type ArrayInput, type NDArray, viewOf } from '../../core/ndarray.js';
import { checkAxis } from '../../core/shape.js';
import type { AlongAxisOptions } from '../indexing/take.js';
import { MAX_PARTS } from '../tuning.js';

/** A view of each entry along a trusted axis. */
export function entriesAlong(a: NDArray, axis: number): NDArray[] {
  const [shape, strides] = [a.shape.toSpliced(axis, 1), a.strides.toSpliced(axis, 1)];
  const entries: NDArray[] = [];
  for (let i = 0; i < a.shape[axis]; i++)
    entries.push(viewOf(a, shape, strides, a.offset + (a.size && i * a.strides[axis])));
  return entries;
}

/**
 * A view of each entry along an axis, the first by default: the reverse of `stack`. Throws on a 0-d array.
 *
 * @example
 * const [x, y] = nd.unstack([[1, 2], [3, 4]], { axis: 1 }); // [1, 3] and [2, 4]
 */
export function unstack<T extends ArrayInput>(a: T, options?: AlongAxisOptions): NDArray<DTypeOf<T>>[];
export function unstack(a: ArrayInput, options?: AlongAxisOptions): NDArray[] {
  checkOptions('unstack', options, ['axis']);
  const from = toNDArray('unstack', a);
  const axis = checkAxis('unstack', options?.axis ?? 0, from.ndim);
  if (from.shape[axis] <= MAX_PARTS) return entriesAlong(from, axis);
  throw new RangeError(
    `unstack: axis ${axis} has length ${from.shape[axis]}, over the limit of ${MAX_PARTS}; iterate over the array instead`,
  );
}
