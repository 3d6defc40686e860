// Plans of the reductions that are one fold: sums, products, extremes, truth and counts.
import { checkDType, DTYPES, type DType, isBigDType, isFloat, type Scalar } from '../../core/dtype.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import type { Plan } from '../../core/plan.js';
import type { Combine, Fold, Term } from '../../kernels/fold-contract.js';
import { checkNotEmpty, deliver, indexDType, REDUCE_OPTIONS, reductionOf } from './axes.js';
import { foldPlan } from './reduce.js';
import type { ReduceOptions, SumOptions } from './types.js';

export type Result = NDArray | Scalar;
export type ReducePlan<Options> = (a: ArrayInput, options?: Options) => Plan<Result>;

export const SUM_OPTIONS = [...REDUCE_OPTIONS, 'dtype'];

export const floatFold = (term: Term, combine: Combine = 'add'): Fold => ({
  term,
  combine,
  total: 'float64',
});

export function sumDType(fn: string, dtype: DType, chosen: DType | undefined): DType {
  if (chosen !== undefined) return checkDType(fn, chosen);
  return isFloat(dtype) ? dtype : DTYPES[dtype].kind === 'uint' ? 'uint64' : 'int64';
}

/** A copy in `dtype`, with `value` in place of each NaN. */
export function withoutNan(array: NDArray, value: number, dtype: DType): NDArray {
  const copy = array.astype('float64');
  const { data } = copy;
  for (let i = 0; i < data.length; i++) if (Number.isNaN(data[i])) data[i] = value;
  return dtype === 'float64' ? copy : copy.astype(dtype);
}

export function totalPlan(fn: string, combine: 'add' | 'multiply', skipNan: boolean): ReducePlan<SumOptions> {
  return function* (a, options) {
    let reduction = reductionOf(fn, a, options, SUM_OPTIONS);
    const { array } = reduction;
    const dtype = sumDType(fn, array.dtype, options?.dtype);
    const skips = skipNan && isFloat(array.dtype);
    let fold = floatFold(skips ? 'skipNan' : 'value', combine);
    if (!isFloat(dtype)) {
      // Wrapping to a narrower integer can wait for the total. Cutting fractions, or taking truth, cannot.
      if (isFloat(array.dtype) || dtype === 'bool') {
        const cast = skips ? withoutNan(array, combine === 'add' ? 0 : 1, dtype) : array.astype(dtype);
        reduction = { ...reduction, array: cast };
      }
      fold = { term: 'value', combine, total: dtype === 'uint64' ? dtype : 'int64' };
    }
    return deliver(reduction, (yield* foldPlan(reduction, fold, dtype)).result);
  };
}

/** The fold that finds an extreme of `dtype`. Float64 holds every narrower integer exactly. */
export function extremeFold(dtype: DType, combine: 'min' | 'max', skipNan: boolean, track = false): Fold {
  const total = isBigDType(dtype) ? dtype : 'float64';
  return { term: 'value', combine: skipNan && isFloat(dtype) ? `nan${combine}` : combine, total, track };
}

export function extremePlan(fn: string, combine: 'min' | 'max', skipNan: boolean): ReducePlan<ReduceOptions> {
  return function* (a, options) {
    const reduction = reductionOf(fn, a, options);
    checkNotEmpty(reduction);
    const { dtype } = reduction.array;
    return deliver(
      reduction,
      (yield* foldPlan(reduction, extremeFold(dtype, combine, skipNan), dtype)).result,
    );
  };
}

export function nonzeroPlan(fn: string, combine: 'add' | 'min' | 'max'): ReducePlan<ReduceOptions> {
  return function* (a, options) {
    const reduction = reductionOf(fn, a, options);
    const dtype = combine === 'add' ? indexDType(reduction) : 'bool';
    return deliver(reduction, (yield* foldPlan(reduction, floatFold('nonzero', combine), dtype)).result);
  };
}
