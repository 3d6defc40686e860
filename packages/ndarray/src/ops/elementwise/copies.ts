// Copies and conversions as steps of a plan, so that a pool keeps large ones off the calling thread.
import type { DType } from '../../core/dtype.js';
import { reshapedStrides } from '../../core/layout.js';
import { createArray, type NDArray, viewOf } from '../../core/ndarray.js';
import type { Plan } from '../../core/plan.js';
import type { Shape } from '../../core/shape.js';
import { copyPass } from './pass.js';
import { passPlan } from './plan.js';

/** A new row-major array with the elements of `from`. */
export function* copied(fn: string, from: NDArray, dtype: DType): Plan<NDArray> {
  const to = createArray(dtype, from.shape, fn);
  yield* passPlan(copyPass(to, from));
  return to;
}

export function* converted(fn: string, from: NDArray, dtype: DType): Plan<NDArray> {
  return from.dtype === dtype ? from : yield* copied(fn, from, dtype);
}

/** `from` in a trusted shape of the same size: a view if its strides allow. */
export function* reshaped(fn: string, from: NDArray, shape: Shape): Plan<NDArray> {
  const strides = reshapedStrides(from, shape);
  return strides ? viewOf(from, shape, strides) : (yield* copied(fn, from, from.dtype)).reshape(shape);
}
