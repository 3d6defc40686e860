// Plans of the mean, and of the variance as the mean square deviation from it.

import { checkChoice, show } from '../../core/checks.js';
import { type DType, isFloat } from '../../core/dtype.js';
import type { NDArray } from '../../core/ndarray.js';
import type { Plan } from '../../core/plan.js';
import { deliver, passOf, type Reduction, reductionOf } from './axes.js';
import { foldPlan } from './reduce.js';
import { floatFold, type ReducePlan, SUM_OPTIONS } from './totals.js';
import type { MeanOptions, VarOptions } from './types.js';

type Floats = NDArray<'float64'>;

const VAR_OPTIONS = [...SUM_OPTIONS, 'ddof'];

export const meanDType = (dtype: DType): DType => (dtype === 'float32' ? dtype : 'float64');

export const narrowed = (result: Floats, dtype: DType): NDArray =>
  dtype === 'float64' ? result : result.astype(dtype);

function resultDType({ fn, array }: Reduction, chosen: DType | undefined): DType {
  return chosen === undefined
    ? meanDType(array.dtype)
    : checkChoice(fn, 'dtype', chosen, ['float32', 'float64']);
}

/** Divides in place by each lane's count less `ddof`. Where nothing is left, the result is NaN. */
function divide(totals: Floats, counts: Floats, ddof: number, root: boolean): Floats {
  const [y, n] = [totals.data, counts.data];
  for (let i = 0; i < y.length; i++) {
    const mean = n[i] > ddof ? y[i] / (n[i] - ddof) : NaN;
    y[i] = root ? Math.sqrt(mean) : mean;
  }
  return totals;
}

function* nanMeans(reduction: Reduction): Plan<[means: Floats, counts: Floats]> {
  const { result: counts } = yield* foldPlan(passOf(reduction, 0, 2), floatFold('present'), 'float64');
  const { result: sums } = yield* foldPlan(passOf(reduction, 1, 2), floatFold('skipNan'), 'float64');
  return [divide(sums, counts, 0, false), counts];
}

function* means<D extends DType>(reduction: Reduction, dtype: D): Plan<NDArray<D>> {
  return (yield* foldPlan(reduction, floatFold('value'), dtype, { divisor: reduction.count })).result;
}

export function meanPlan(fn: string, skipNan: boolean): ReducePlan<MeanOptions> {
  return function* (a, options) {
    const reduction = reductionOf(fn, a, options, SUM_OPTIONS);
    const dtype = resultDType(reduction, options?.dtype);
    if (!skipNan || !isFloat(reduction.array.dtype))
      return deliver(reduction, yield* means(reduction, dtype));
    return deliver(reduction, narrowed((yield* nanMeans(reduction))[0], dtype));
  };
}

export function variancePlan(fn: string, root: boolean, skipNan: boolean): ReducePlan<VarOptions> {
  return function* (a, options) {
    const reduction = reductionOf(fn, a, options, VAR_OPTIONS);
    const dtype = resultDType(reduction, options?.dtype);
    const ddof = options?.ddof ?? 0;
    if (!Number.isFinite(ddof))
      throw new TypeError(`${fn}: ddof is ${show(ddof)}; use a number such as 0 or 1`);
    const [first, second] = [passOf(reduction, 0, 2), passOf(reduction, 1, 2)];
    if (!skipNan || !isFloat(reduction.array.dtype)) {
      const finish = {
        params: yield* means(first, 'float64'),
        divisor: Math.max(reduction.count - ddof, 0),
        root,
      };
      return deliver(reduction, (yield* foldPlan(second, floatFold('deviation'), dtype, finish)).result);
    }
    const [params, counts] = yield* nanMeans(first);
    const { result } = yield* foldPlan(second, floatFold('nanDeviation'), 'float64', { params });
    return deliver(reduction, narrowed(divide(result, counts, ddof, root), dtype));
  };
}
