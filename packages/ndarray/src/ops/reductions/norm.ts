// The plan of vector and matrix norms.
import { show } from '../../core/checks.js';
import type { DType } from '../../core/dtype.js';
import { type ArrayInput, createArray, type NDArray } from '../../core/ndarray.js';
import type { Plan } from '../../core/plan.js';
import { checkAxes } from '../../core/shape.js';
import { checkNotEmpty, deliver, REDUCE_OPTIONS, type Reduction, reducedLast, reductionOf } from './axes.js';
import { meanDType, narrowed } from './moments.js';
import { foldPlan } from './reduce.js';
import { floatFold, type Result } from './totals.js';
import type { NormOptions } from './types.js';

const NORM_OPTIONS = ['ord', ...REDUCE_OPTIONS];

// A sum of squares above TINY has lost at most 2⁻¹⁰⁷⁴ a term to underflow, which cannot show. Below it
// every |x| < 2⁻⁴⁵⁰, and after an overflow some |x| > 2⁴⁹⁰, so scaling by 2^±600 puts the sum in range.
const TINY = 2 ** -900;
const SCALE = 2 ** 600;

function* euclidean(reduction: Reduction, dtype: DType): Plan<NDArray> {
  const squares = floatFold('square');
  // The squares of every other dtype fit float64.
  if (reduction.array.dtype !== 'float64')
    return (yield* foldPlan(reduction, squares, dtype, { root: true })).result;
  const expected = [TINY, Number.MAX_VALUE] as const;
  const { result, unexpected } = yield* foldPlan(reduction, squares, 'float64', { root: true, expected });
  if (!unexpected) return result;
  const scales = result.data;
  for (let i = 0; i < scales.length; i++) {
    scales[i] = scales[i] < Math.sqrt(TINY) ? SCALE : scales[i] === Infinity ? 1 / SCALE : 1;
  }
  const { result: scaled } = yield* foldPlan(reduction, squares, 'float64', { root: true, params: result });
  for (let i = 0; i < scales.length; i++) scaled.data[i] /= scales[i];
  return scaled;
}

/** Divides by the element that weighs most, so that the sum of powers lies between 1 and the count. */
function* anyOrder(reduction: Reduction, exponent: number): Plan<NDArray<'float64'>> {
  if (reduction.count === 0) return createArray('float64', reduction.shape).fill(0 ** (1 / exponent));
  const heaviest = floatFold('magnitude', exponent > 0 ? 'max' : 'min');
  const { result: params } = yield* foldPlan(reduction, heaviest, 'float64');
  const { result } = yield* foldPlan(reduction, { ...floatFold('power'), exponent }, 'float64', { params });
  const [y, scales] = [result.data, params.data];
  for (let i = 0; i < y.length; i++) {
    y[i] = scales[i] > 0 && scales[i] < Infinity ? scales[i] * y[i] ** (1 / exponent) : scales[i];
  }
  return result;
}

export function* vectorNorm(reduction: Reduction, ord: number, dtype: DType): Plan<NDArray> {
  if (ord === 2) return yield* euclidean(reduction, dtype);
  if (ord !== 0 && ord !== 1 && Number.isFinite(ord)) return narrowed(yield* anyOrder(reduction, ord), dtype);
  if (ord === -Infinity) checkNotEmpty(reduction);
  const combine = Number.isFinite(ord) ? 'add' : ord > 0 ? 'max' : 'min';
  return (yield* foldPlan(reduction, floatFold(ord === 0 ? 'nonzero' : 'magnitude', combine), dtype)).result;
}

/** The largest or smallest absolute sum of a column (±1) or of a row (±Infinity). */
function* matrixNorm(
  { fn, array, shape }: Reduction,
  axes: number[],
  ord: number,
  dtype: DType,
): Plan<NDArray> {
  const [summed, compared] = Number.isFinite(ord) ? axes : axes.toReversed();
  const sums = yield* vectorNorm(reductionOf(fn, array, { axis: summed, keepdims: true }), 1, 'float64');
  const extremes = reductionOf(fn, sums, { axis: compared });
  return (yield* vectorNorm(extremes, ord * Infinity, dtype)).reshape(shape);
}

type SingularValues = (fn: string, matrices: NDArray) => Plan<NDArray>;

let singularValues: SingularValues;

/** Lets linalg, which builds on the reductions, supply the plan that three of the matrix norms need. */
export function useSingularValues(plan: SingularValues): void {
  singularValues = plan;
}

/** A vector norm of the singular values. */
function* singularNorm(reduction: Reduction, ord: number, dtype: DType): Plan<NDArray> {
  const { fn, shape } = reduction;
  const values = yield* singularValues(fn, reducedLast(reduction));
  return (yield* vectorNorm(reductionOf(fn, values, { axis: -1 }), ord, dtype)).reshape(shape);
}

export function* normPlan(a: ArrayInput, options?: NormOptions, fn = 'norm'): Plan<Result> {
  const reduction = reductionOf(fn, a, options, NORM_OPTIONS);
  const { array } = reduction;
  const dtype = meanDType(array.dtype);
  const ord = options?.ord ?? undefined;
  const axis = options?.axis ?? undefined;
  if (ord === undefined && axis === undefined) return deliver(reduction, yield* euclidean(reduction, dtype));
  const axes = axis === undefined ? array.shape.map((_, i) => i) : checkAxes(fn, axis, array.ndim);
  if (axes.length !== 1 && axes.length !== 2) {
    throw new RangeError(
      `${fn}: there are ${axes.length} axes to reduce; set axis to one (vectors) or two (matrices)`,
    );
  }
  if (ord === undefined || (ord === 'fro' && axes.length === 2)) {
    return deliver(reduction, yield* euclidean(reduction, dtype));
  }
  if (axes.length === 1) {
    if (typeof ord === 'number' && !Number.isNaN(ord))
      return deliver(reduction, yield* vectorNorm(reduction, ord, dtype));
    throw new RangeError(`${fn}: ord is ${show(ord)}; for vectors use a number such as 1, 2 or Infinity`);
  }
  if (ord === 1 || ord === -1 || ord === Infinity || ord === -Infinity) {
    return deliver(reduction, yield* matrixNorm(reduction, axes, ord, dtype));
  }
  if (ord === 2 || ord === -2 || ord === 'nuc')
    return deliver(reduction, yield* singularNorm(reduction, ord === 'nuc' ? 1 : ord * Infinity, dtype));
  throw new RangeError(
    `${fn}: ord is ${show(ord)}; for matrices use 'fro', 'nuc', ±1, ±2 or ±Infinity, or take a vector norm over one axis`,
  );
}
