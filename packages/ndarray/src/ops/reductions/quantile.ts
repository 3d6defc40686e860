// Plans of the median and quantiles. Each slab is sorted into scratch, only as far as its ranks need.

import { checkChoice } from '../../core/checks.js';
import { type DTypeOf, toOperand } from '../../core/convert.js';
import { DTYPES, type DType, isFloat, type TypedArray } from '../../core/dtype.js';
import { type ArrayInput, createArray, type NDArray } from '../../core/ndarray.js';
import { defineTask, type Plan } from '../../core/plan.js';
import { allocate } from '../../core/storage.js';
import { sortKernels } from '../../kernels/sort.js';
import { LANE_COST, SLAB_ELEMENTS } from '../tuning.js';
import { checkNotEmpty, deliver, REDUCE_OPTIONS, type Reduction, reducedLast, reductionOf } from './axes.js';
import { meanDType } from './moments.js';
import { between, METHODS, PICKING, type QuantileMethod, rankOf } from './ranks.js';
import { foldPlan } from './reduce.js';
import { eachSlab, mapLanes, type SlabGrid } from './slabs.js';
import { floatFold, type ReducePlan, type Result } from './totals.js';
import type { MeanDType, Only, OptionOf, Reduced, ReduceOptions } from './types.js';

export type { QuantileMethod };

/** Options of `quantile`, `percentile` and their nan-skipping forms. */
export interface QuantileOptions extends ReduceOptions {
  /** 'linear' by default. The methods that pick an element keep its dtype. */
  method?: QuantileMethod;
}

type QuantileDType<D extends DType, Method> = Method extends keyof typeof PICKING ? D : MeanDType<D>;

/** What a quantile gives for dtype `D`, fractions `Q` and options `O`. */
export type QuantileResult<D extends DType, Q, O> = Q extends object
  ? NDArray<QuantileDType<D, OptionOf<O, 'method'>>>
  : Reduced<QuantileDType<D, OptionOf<O, 'method'>>, O>;

/** `quantile` and its relatives. */
export type QuantileFunction = <
  T extends ArrayInput,
  Q extends ArrayInput,
  O extends QuantileOptions | undefined = undefined,
>(
  a: T,
  q: Q,
  options?: Only<O, QuantileOptions>,
) => QuantileResult<DTypeOf<T>, Q, O>;

interface Wanted {
  readonly fractions: NDArray<'float64'>;
  readonly method: QuantileMethod;
  readonly skipNan: boolean;
}

let scratch: ArrayBuffer | undefined;

/** New pages cost more than sorting them, so slabs of the usual size share one buffer. */
function scratchFor(dtype: DType, length: number): TypedArray {
  if (length > SLAB_ELEMENTS) return allocate(dtype, length);
  scratch ??= new ArrayBuffer(8 * SLAB_ELEMENTS);
  return new DTYPES[dtype].Data(scratch, 0, length);
}

const quantileTask = defineTask(
  'quantile',
  (args: SlabGrid & Wanted & { hasNan: boolean }, chunk: number): void =>
    eachSlab(args, chunk, (from, to) => {
      const { method, skipNan, hasNan } = args;
      const { lanes, length } = from;
      const fractions = args.fractions.data;
      const ranks = fractions.map((q) => rankOf(method, length, q));
      const first = hasNan ? 0 : Math.floor(ranks.reduce((a, b) => Math.min(a, b)));
      const end = hasNan ? length : Math.ceil(ranks.reduce((a, b) => Math.max(a, b))) + 1;
      const data = scratchFor(from.dtype, lanes * length);
      sortKernels().sort(from, { ...from, data, offset: 0, laneStride: length, stride: 1 }, first, end);
      const picks = method in PICKING;
      for (let lane = 0, start = 0; lane < lanes; lane++, start += length) {
        let count = length;
        while (hasNan && count > 0 && Number.isNaN(data[start + count - 1])) count--;
        for (let k = 0, at = to.offset + lane * to.laneStride; k < ranks.length; k++, at += to.stride) {
          const rank = count === length ? ranks[k] : rankOf(method, count, fractions[k]);
          const below = Math.floor(rank);
          const low = data[start + below];
          if (count < length && !skipNan) to.data[at] = NaN;
          else if (rank === below) to.data[at] = picks ? low : Number(low);
          else to.data[at] = between(Number(low), Number(data[start + below + 1]), rank - below);
        }
      }
    }),
);

function* quantiles(reduction: Reduction, wanted: Wanted): Plan<NDArray> {
  const { fn, array, isReduced, count, progress } = reduction;
  const { fractions, method } = wanted;
  const dtype = method in PICKING ? array.dtype : meanDType(array.dtype);
  const result = createArray(dtype, [...fractions.shape, ...reduction.shape], fn);
  if (count === 0) return result.fill(NaN);
  const whole = { ...reductionOf(fn, array, undefined), progress: { ...progress, to: 0.1 } };
  const top = isFloat(array.dtype) && (yield* foldPlan(whole, floatFold('value', 'max'), 'float64'));
  const kept = array.shape.filter((_, axis) => !isReduced[axis]);
  const from = reducedLast(reduction).reshape([...kept, count]);
  const to = result.reshape([fractions.size, ...kept]).transpose([...kept.map((_, axis) => axis + 1), 0]);
  const settings = { ...wanted, hasNan: top && Number.isNaN(top.result.data[0]) };
  yield* mapLanes(quantileTask, { from, to, axis: kept.length }, settings, {
    cost: LANE_COST.quantile,
    progress,
  });
  return result;
}

export function medianPlan(fn: string, skipNan: boolean): ReducePlan<ReduceOptions> {
  return function* (a, options) {
    const reduction = reductionOf(fn, a, options);
    const fractions = createArray('float64', []).fill(0.5);
    return deliver(reduction, yield* quantiles(reduction, { fractions, method: 'linear', skipNan }));
  };
}

type QuantilePlan = (a: ArrayInput, q: ArrayInput, options?: QuantileOptions) => Plan<Result>;

function quantilePlan(fn: string, whole: 1 | 100, skipNan: boolean): QuantilePlan {
  return function* (a, q, options) {
    const reduction = reductionOf(fn, a, options, [...REDUCE_OPTIONS, 'method']);
    const method = checkChoice(fn, 'method', options?.method ?? 'linear', METHODS);
    const fractions = toOperand(fn, 'q', q).astype('float64');
    fractions.data.forEach((value, i, data) => {
      if (!(value >= 0 && value <= whole))
        throw new RangeError(`${fn}: q is ${value}; use values from 0 to ${whole}`);
      data[i] = value / whole;
    });
    if (!skipNan || (method in PICKING && !isFloat(reduction.array.dtype))) checkNotEmpty(reduction);
    const result = yield* quantiles(reduction, { fractions, method, skipNan });
    return typeof q === 'number' ? deliver(reduction, result) : result;
  };
}

export type QuantileName = `${'' | 'nan'}${'quantile' | 'percentile'}`;

export const QUANTILES: Record<QuantileName, QuantilePlan> = {
  quantile: quantilePlan('quantile', 1, false),
  nanquantile: quantilePlan('nanquantile', 1, true),
  percentile: quantilePlan('percentile', 100, false),
  nanpercentile: quantilePlan('nanpercentile', 100, true),
};
