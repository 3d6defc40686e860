// The sum of products of two arrays over some of their axes, which tensordot, vecdot and einsum come down to.
import { type NDArray, viewOf } from '../../core/ndarray.js';
import { inStage, type Plan } from '../../core/plan.js';
import { promoteTypes } from '../../core/promote.js';
import { checkShape, MAX_RANK, sizeOf } from '../../core/shape.js';
import { copied, reshaped } from '../elementwise/copies.js';
import { axisLast } from '../shape/matrices.js';
import { FEW_DOTS } from '../tuning.js';
import { dotsPlan } from './dots.js';
import { matmulPlan } from './plan.js';

/** A view with `count` axes of length 1 before `axis`. */
function widened(a: NDArray, axis: number, count: number): NDArray {
  if (count === 0) return a;
  const ones = new Array<number>(count).fill(1);
  return viewOf(a, a.shape.toSpliced(axis, 0, ...ones), a.strides.toSpliced(axis, 0, ...ones));
}

/**
 * The axes of `a` are `stacked` ones, its own, then `summed` ones; those of `b` are the stacked, its own, then
 * the summed. Stacked axes broadcast. The result is new and row-major, and lacks the summed axes.
 */
export function* contractPlan(
  fn: string,
  a: NDArray,
  b: NDArray,
  stacked: number,
  summed: number,
): Plan<NDArray> {
  const left = a.shape.slice(0, stacked);
  const right = b.shape.slice(0, stacked);
  const rows = a.shape.slice(stacked, a.ndim - summed);
  const columns = b.shape.slice(stacked, b.ndim - summed);
  const stack = left.map((length, axis) => (length === 1 ? right[axis] : length));
  const shape = stack.concat(rows, columns);
  if (shape.length > MAX_RANK) checkShape(fn, shape, 'the result');
  const [m, n] = [sizeOf(rows), sizeOf(columns)];
  if (m * n <= FEW_DOTS) {
    const x = widened(a, stacked + rows.length, columns.length);
    const sums = yield* dotsPlan(fn, x, widened(b, stacked, rows.length), shape);
    const dtype = promoteTypes(a.dtype, b.dtype);
    return sums.dtype === dtype ? sums : yield* copied(fn, sums, dtype);
  }
  const k = sizeOf(a.shape.slice(a.ndim - summed));
  const x = yield* reshaped(fn, a, [...left, m, k]);
  const y = axisLast(yield* reshaped(fn, b, [...right, n, k]), stacked);
  return yield* reshaped(fn, yield* inStage(matmulPlan(x, y, undefined), fn, 0, 1), shape);
}
