import { checkFlag } from '../../core/checks.js';
import { type DTypeOf, toOperand } from '../../core/convert.js';
import type { DType } from '../../core/dtype.js';
import { type ArrayInput, createArray, type NDArray, viewOf } from '../../core/ndarray.js';
import { inStage, type Plan, runInline } from '../../core/plan.js';
import { type Promote, promoteTypes } from '../../core/promote.js';
import { checkAxes, sameShape, showShape } from '../../core/shape.js';
import { converted, copied } from '../elementwise/copies.js';
import { applied } from '../elementwise/plan.js';
import { broadcastView } from '../elementwise/prepare.js';
import { dotsPlan } from '../linalg/dots.js';
import { deliver, passOf, type Reduction, reducedLast, reductionOf } from '../reductions/axes.js';
import { meanDType } from '../reductions/moments.js';
import { foldPlan } from '../reductions/reduce.js';
import { floatFold } from '../reductions/totals.js';
import type { MeanDType, Only, OptionOf, Reduced, ReduceOptions } from '../reductions/types.js';

/** Options of `average`. */
export interface AverageOptions extends ReduceOptions {
  /** One for each element; or with `axis`, an array with just those axes, in that order. All equal by default. */
  weights?: ArrayInput;
  /** Gives `{ average, sumOfWeights }`. */
  returned?: boolean;
}

type WeightedDType<D extends DType, W> = W extends undefined
  ? MeanDType<D>
  : Promote<MeanDType<D>, DTypeOf<W>>;

type Returned<Result, Flag> = Flag extends true ? { average: Result; sumOfWeights: Result } : Result;

/** What `average` gives for dtype `D` and options `O`. */
export type AverageResult<D extends DType, O> = Returned<
  Reduced<WeightedDType<D, OptionOf<O, 'weights'>>, O>,
  OptionOf<O, 'returned'>
>;

export interface Means {
  readonly means: NDArray;
  /** In float64. They broadcast against the means. */
  readonly totals: NDArray;
}

/** A view of the weights with the axes of the array. */
function alignedWeights({ fn, array }: Reduction, weights: NDArray, axis: ReduceOptions['axis']): NDArray {
  if (sameShape(weights.shape, array.shape)) return weights;
  const axes = axis === undefined || axis === null ? undefined : checkAxes(fn, axis, array.ndim);
  const wanted = axes?.map((i) => array.shape[i]);
  if (!axes || !wanted || !sameShape(weights.shape, wanted)) {
    throw new RangeError(
      `${fn}: weights has shape ${showShape(weights.shape)} but the array has ${showShape(array.shape)}; ` +
        `give it that shape, or ${wanted ? showShape(wanted) : 'name the axis that it lies along'}`,
    );
  }
  const pick = (values: readonly number[], otherwise: number): number[] =>
    array.shape.map((_, i) => values[axes.indexOf(i)] ?? otherwise);
  return viewOf(weights, pick(weights.shape, 1), pick(weights.strides, 0));
}

/** The means of a reduction. Any `weights` have the array's axes, where those that are kept may have length 1. */
export function* meansPlan(reduction: Reduction, weights: NDArray | undefined, dtype: DType): Plan<Means> {
  const { fn, array, isReduced, count, shape } = reduction;
  if (!weights) {
    const { result } = yield* foldPlan(reduction, floatFold('value'), dtype, { divisor: count });
    const totals = createArray('float64', []);
    totals.data[0] = count;
    return { means: result, totals };
  }
  const keptOf = (a: NDArray): number[] => a.shape.filter((_, axis) => !isReduced[axis]);
  const ofWeights = { ...passOf(reduction, 0, 4), array: weights, shape: keptOf(weights) };
  const { result: totals } = yield* foldPlan(ofWeights, floatFold('value'), 'float64');
  if (totals.data.includes(0))
    throw new RangeError(`${fn}: the weights sum to 0; give each average some weight`);
  const stack = keptOf(array);
  const values = yield* converted(fn, array, dtype);
  const [x, w] = [reducedLast({ ...reduction, array: values }), reducedLast(ofWeights)];
  const sums = yield* inStage(dotsPlan(fn, x, w, stack), fn, ofWeights.progress.to, reduction.progress.to);
  yield* applied(fn, 'divide', [sums, totals], sums);
  const kept =
    shape.length > stack.length ? weights.shape.map((n, axis) => (isReduced[axis] ? 1 : n)) : totals.shape;
  return { means: (yield* converted(fn, sums, dtype)).reshape(shape), totals: totals.reshape(kept) };
}

const OPTIONS = ['axis', 'weights', 'returned', 'keepdims'];

export function* averagePlan(a: ArrayInput, options: AverageOptions | undefined): Plan<unknown> {
  const fn = 'average';
  const reduction = reductionOf(fn, a, options, OPTIONS);
  const returned = checkFlag(fn, 'returned', options?.returned);
  const given = options?.weights === undefined ? undefined : toOperand(fn, 'weights', options.weights);
  const dtype = promoteTypes(meanDType(reduction.array.dtype), given?.dtype ?? 'bool');
  const weights = given && alignedWeights(reduction, given, options?.axis);
  const { means, totals } = yield* meansPlan(reduction, weights, dtype);
  if (!returned) return deliver(reduction, means);
  const sums = yield* copied(fn, broadcastView(fn, totals, means.shape), dtype);
  return { average: deliver(reduction, means), sumOfWeights: deliver(reduction, sums) };
}

/**
 * The mean, with weights if there are any. Throws if the weights of an average sum to 0.
 *
 * @example
 * nd.average([1, 2, 4], { weights: [2, 1, 1] }); // 2
 */
export function average<T extends ArrayInput, O extends AverageOptions | undefined = undefined>(
  a: T,
  options?: Only<O, AverageOptions>,
): AverageResult<DTypeOf<T>, O> {
  return runInline(averagePlan(a, options)) as never;
}
