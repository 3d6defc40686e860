// The sum of products of two arrays over some of their axes, which tensordot, vecdot and einsum come down to.
import type { NDArray } from '../../core/ndarray.js';
import { inStage, type Plan } from '../../core/plan.js';
import { promoteTypes } from '../../core/promote.js';
import { checkShape, sizeOf } from '../../core/shape.js';
import { converted, reshaped } from '../copies.js';
import { matrixTranspose } from '../shape/matrices.js';
import { FEW_DOTS } from '../tuning.js';
import { dotsPlan } from './dots.js';
import { matmulPlan } from './plan.js';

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
  const [left, right] = [a.shape.slice(0, stacked), b.shape.slice(0, stacked)];
  const [rows, columns] = [a.shape.slice(stacked, a.ndim - summed), b.shape.slice(stacked, b.ndim - summed)];
  const stack = left.map((length, axis) => (length === 1 ? right[axis] : length));
  const shape = checkShape(fn, [...stack, ...rows, ...columns], 'the result');
  const [m, n, k] = [sizeOf(rows), sizeOf(columns), sizeOf(a.shape.slice(a.ndim - summed))];
  if (m * n <= FEW_DOTS) {
    const x = yield* reshaped(fn, a, [...left, m, 1, k]);
    const y = yield* reshaped(fn, b, [...right, 1, n, k]);
    const sums = yield* dotsPlan(fn, x, y, [...stack, m, n]);
    return (yield* converted(fn, sums, promoteTypes(a.dtype, b.dtype))).reshape(shape);
  }
  const x = yield* reshaped(fn, a, [...left, m, k]);
  const y = matrixTranspose(yield* reshaped(fn, b, [...right, n, k]));
  return (yield* inStage(matmulPlan(x, y, undefined), fn, 0, 1)).reshape(shape);
}
