// The sum of products of two arrays over some of their axes, which tensordot, vecdot and einsum come down to.
import type { NDArray } from '../../core/ndarray.js';
import { inStage, type Plan } from '../../core/plan.js';
import { checkShape, sizeOf } from '../../core/shape.js';
import { reshaped } from '../copies.js';
import { matmulPlan } from './plan.js';

/**
 * The axes of `a` are `stacked` ones, its own, then `summed` ones; those of `b` are the stacked, the summed,
 * then its own. Stacked axes broadcast. The result is new and row-major, and lacks the summed axes.
 */
export function* contractPlan(
  fn: string,
  a: NDArray,
  b: NDArray,
  stacked: number,
  summed: number,
): Plan<NDArray> {
  const [left, right] = [a.shape.slice(0, stacked), b.shape.slice(0, stacked)];
  const [rows, columns] = [a.shape.slice(stacked, a.ndim - summed), b.shape.slice(stacked + summed)];
  const stack = left.map((length, axis) => (length === 1 ? right[axis] : length));
  const shape = checkShape(fn, [...stack, ...rows, ...columns], 'the result');
  const k = sizeOf(a.shape.slice(a.ndim - summed));
  const x = yield* reshaped(fn, a, [...left, sizeOf(rows), k]);
  const y = yield* reshaped(fn, b, [...right, k, sizeOf(columns)]);
  return (yield* inStage(matmulPlan(x, y, undefined), fn, 0, 1)).reshape(shape);
}
