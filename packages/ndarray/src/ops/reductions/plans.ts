// Every reduction by name: its plan, its options and its result type. The functions, the array methods
// and the pool's methods are all made from these tables.
import type { DTypeOf } from '../../core/convert.js';
import type { DType } from '../../core/dtype.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import type { Plan } from '../../core/plan.js';
import { argPlan } from './arg.js';
import { meanPlan, variancePlan } from './moments.js';
import { normPlan } from './norm.js';
import { medianPlan } from './quantile.js';
import { scanPlan } from './scan.js';
import { extremePlan, nonzeroPlan, totalPlan } from './totals.js';
import type {
  ArgOptions,
  ChosenDType,
  MeanDType,
  MeanOptions,
  NormOptions,
  Only,
  Reduced,
  ReduceOptions,
  ScanOptions,
  SumDType,
  SumOptions,
  VarOptions,
} from './types.js';

type WithNan<Name extends string> = Name | `nan${Name}`;

/** The options of each reduction. */
export type ReductionOptions = Record<WithNan<'sum' | 'prod'>, SumOptions> &
  Record<WithNan<'mean'>, MeanOptions> &
  Record<WithNan<'var' | 'std'>, VarOptions> &
  Record<WithNan<'min' | 'max' | 'median'> | 'any' | 'all' | 'countNonzero', ReduceOptions> &
  Record<WithNan<'argmin' | 'argmax'>, ArgOptions> &
  Record<WithNan<'cumsum' | 'cumprod'>, ScanOptions> &
  Record<'norm', NormOptions>;

export type ReductionName = keyof ReductionOptions;

type ResultDType<Name, D extends DType, O> =
  Name extends WithNan<'sum' | 'prod' | 'cumsum' | 'cumprod'>
    ? ChosenDType<O, SumDType<D>>
    : Name extends WithNan<'mean' | 'var' | 'std' | 'median'> | 'norm'
      ? ChosenDType<O, MeanDType<D>>
      : Name extends WithNan<'min' | 'max'>
        ? D
        : Name extends 'any' | 'all'
          ? 'bool'
          : 'int32';

/** What the reduction `Name` gives for dtype `D` and options `O`. */
export type ReductionResult<Name, D extends DType, O> =
  Name extends WithNan<'cumsum' | 'cumprod'>
    ? NDArray<ResultDType<Name, D, O>>
    : Reduced<ResultDType<Name, D, O>, O>;

/** A reduction as a function. */
export type Reducer<Name extends ReductionName> = <
  T extends ArrayInput,
  O extends ReductionOptions[Name] | undefined = undefined,
>(
  a: T,
  options?: Only<O, ReductionOptions[Name]>,
) => ReductionResult<Name, DTypeOf<T>, O>;

export const REDUCTIONS: Record<ReductionName, (a: ArrayInput, options?: never) => Plan<unknown>> = {
  sum: totalPlan('sum', 'add', false),
  nansum: totalPlan('nansum', 'add', true),
  prod: totalPlan('prod', 'multiply', false),
  nanprod: totalPlan('nanprod', 'multiply', true),
  mean: meanPlan('mean', false),
  nanmean: meanPlan('nanmean', true),
  var: variancePlan('var', false, false),
  nanvar: variancePlan('nanvar', false, true),
  std: variancePlan('std', true, false),
  nanstd: variancePlan('nanstd', true, true),
  min: extremePlan('min', 'min', false),
  nanmin: extremePlan('nanmin', 'min', true),
  max: extremePlan('max', 'max', false),
  nanmax: extremePlan('nanmax', 'max', true),
  argmin: argPlan('argmin', 'min', false),
  nanargmin: argPlan('nanargmin', 'min', true),
  argmax: argPlan('argmax', 'max', false),
  nanargmax: argPlan('nanargmax', 'max', true),
  any: nonzeroPlan('any', 'max'),
  all: nonzeroPlan('all', 'min'),
  countNonzero: nonzeroPlan('countNonzero', 'add'),
  norm: normPlan,
  median: medianPlan('median', false),
  nanmedian: medianPlan('nanmedian', true),
  cumsum: scanPlan('cumsum', 'add', false),
  nancumsum: scanPlan('nancumsum', 'add', true),
  cumprod: scanPlan('cumprod', 'multiply', false),
  nancumprod: scanPlan('nancumprod', 'multiply', true),
};
