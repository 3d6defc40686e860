import { checkOptions } from '../../core/checks.js';
import { type DTypeOf, toNDArray } from '../../core/convert.js';
import type { DType } from '../../core/dtype.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import { type Plan, runInline } from '../../core/plan.js';
import { totalPlan } from '../reductions/totals.js';
import type { SumDType } from '../reductions/types.js';
import { chosenDiagonal, type DiagonalOptions } from '../shape/diagonals.js';

/** Options of `trace`. */
export interface TraceOptions<D extends DType = DType> extends DiagonalOptions {
  /** The dtype of the result. By default floats keep theirs, and integers widen to 64 bits. */
  dtype?: D;
}

export function* tracePlan(a: ArrayInput, options: TraceOptions | undefined, fn = 'trace'): Plan<NDArray> {
  checkOptions(fn, options, ['offset', 'axis1', 'axis2', 'dtype']);
  const diagonal = chosenDiagonal(fn, toNDArray(fn, a), options);
  return (yield* totalPlan(fn, 'add', false)(diagonal, { axis: -1, dtype: options?.dtype })) as NDArray;
}

/**
 * The sum along the diagonal of each matrix, whose axes are the first two by default. One matrix gives a 0-d
 * array. Throws unless the two axes exist and differ.
 *
 * @example
 * nd.trace([[1, 2], [3, 4]]).get(); // 5
 */
export function trace<T extends ArrayInput, D extends DType = SumDType<DTypeOf<T>>>(
  a: T,
  options?: TraceOptions<D>,
): NDArray<NoInfer<D>> {
  return runInline(tracePlan(a, options)) as never;
}
