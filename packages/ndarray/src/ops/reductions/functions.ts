import type { ArrayInput } from '../../core/ndarray.js';
import { runInline } from '../../core/plan.js';
import { tracer } from '../../core/tracing.js';
import { REDUCTIONS } from './plans.js';
import { QUANTILES, type QuantileFunction, type QuantileName } from './quantile.js';
import type { Reducer, ReductionName } from './types.js';

function inline<Name extends ReductionName>(name: Name): Reducer<Name> {
  const plan = REDUCTIONS[name];
  return ((a: ArrayInput, options: never): unknown =>
    tracer?.owns(a) ? tracer.reduce(name, a, options) : runInline(plan(a, options))) as Reducer<Name>;
}

/**
 * The sum, added pairwise in float64. Integers and bools sum to 64 bits, which read as bigints and wrap.
 * Like every reduction, it throws on an axis that is out of range or named twice.
 *
 * @example
 * nd.sum([[1, 2], [3, 4]]); // 10
 * nd.sum([[1, 2], [3, 4]], { axis: 0 }); // [4, 6]
 */
export const sum: Reducer<'sum'> = inline('sum');

/**
 * Like `sum`, with NaN as 0.
 *
 * @example
 * nd.nansum([1, NaN, 2]); // 3
 */
export const nansum: Reducer<'nansum'> = inline('nansum');

/**
 * The product. Integers and bools multiply to 64 bits, which read as bigints and wrap.
 *
 * @example
 * nd.prod([[1, 2], [3, 4]], { axis: 1 }); // [2, 12]
 */
export const prod: Reducer<'prod'> = inline('prod');

/**
 * Like `prod`, with NaN as 1.
 *
 * @example
 * nd.nanprod([2, NaN, 3]); // 6
 */
export const nanprod: Reducer<'nanprod'> = inline('nanprod');

/**
 * The arithmetic mean; NaN if there is nothing to average.
 *
 * @example
 * nd.mean([[1, 2], [3, 4]], { axis: 0 }); // [2, 3]
 */
export const mean: Reducer<'mean'> = inline('mean');

/**
 * The mean of the elements that are not NaN.
 *
 * @example
 * nd.nanmean([1, NaN, 2]); // 1.5
 */
export const nanmean: Reducer<'nanmean'> = inline('nanmean');

/**
 * The variance, from the deviations about the mean, so that a large offset costs no accuracy.
 *
 * @example
 * nd.var([1, 2, 3], { ddof: 1 }); // 1
 */
const variance: Reducer<'var'> = inline('var');

export { variance as var };

/**
 * The variance of the elements that are not NaN.
 *
 * @example
 * nd.nanvar([1, NaN, 3]); // 1
 */
export const nanvar: Reducer<'nanvar'> = inline('nanvar');

/**
 * The standard deviation: the square root of `var`.
 *
 * @example
 * nd.std([[0, 1], [4, 1]], { axis: 0 }); // [2, 0]
 */
export const std: Reducer<'std'> = inline('std');

/**
 * The standard deviation of the elements that are not NaN.
 *
 * @example
 * nd.nanstd([0, NaN, 4]); // 2
 */
export const nanstd: Reducer<'nanstd'> = inline('nanstd');

/**
 * The smallest element, or NaN if there is one. Throws if an axis to reduce is empty.
 *
 * @example
 * nd.min([[3, 1], [2, 4]], { axis: 1 }); // [1, 2]
 */
export const min: Reducer<'min'> = inline('min');

/**
 * Like `min`, but NaN only where there is nothing else.
 *
 * @example
 * nd.nanmin([3, NaN, 2]); // 2
 */
export const nanmin: Reducer<'nanmin'> = inline('nanmin');

/**
 * The largest element, or NaN if there is one. Throws if an axis to reduce is empty.
 *
 * @example
 * nd.max([[3, 1], [2, 4]], { axis: 1 }); // [3, 4]
 */
export const max: Reducer<'max'> = inline('max');

/**
 * Like `max`, but NaN only where there is nothing else.
 *
 * @example
 * nd.nanmax([3, NaN, 2]); // 3
 */
export const nanmax: Reducer<'nanmax'> = inline('nanmax');

/**
 * The index of the first smallest element, or of the first NaN. Throws if the axis is empty.
 *
 * @example
 * nd.argmin([[3, 1], [2, 4]], { axis: 1 }); // [1, 0]
 */
export const argmin: Reducer<'argmin'> = inline('argmin');

/**
 * Like `argmin`, but it passes over NaN. Throws if a lane holds nothing else.
 *
 * @example
 * nd.nanargmin([3, NaN, 2]); // 2
 */
export const nanargmin: Reducer<'nanargmin'> = inline('nanargmin');

/**
 * The index of the first largest element, or of the first NaN. Throws if the axis is empty.
 *
 * @example
 * nd.argmax([[3, 1], [2, 4]]); // 3
 */
export const argmax: Reducer<'argmax'> = inline('argmax');

/**
 * Like `argmax`, but it passes over NaN. Throws if a lane holds nothing else.
 *
 * @example
 * nd.nanargmax([3, NaN, 2]); // 0
 */
export const nanargmax: Reducer<'nanargmax'> = inline('nanargmax');

/**
 * Whether some element is not zero. NaN counts as true.
 *
 * @example
 * nd.any([[0, 1], [0, 0]], { axis: 1 }); // [true, false]
 */
export const any: Reducer<'any'> = inline('any');

/**
 * Whether no element is zero. NaN counts as true.
 *
 * @example
 * nd.all([true, false]); // false
 */
export const all: Reducer<'all'> = inline('all');

/**
 * How many elements are not zero: a number, or along an axis an int32 array.
 *
 * @example
 * nd.countNonzero([true, false, true]); // 2
 */
export const countNonzero: Reducer<'countNonzero'> = inline('countNonzero');

/**
 * A vector norm over one axis, or a matrix norm over two; by default the root of the sum of all squares.
 * No intermediate overflows or underflows. The matrix orders ±2 and 'nuc' throw on NaN and Infinity.
 *
 * @example
 * nd.norm([3e200, 4e200]); // 5e200
 * nd.norm([[1, -2], [3, 4]], { ord: 1, axis: 1 }); // [3, 7]
 */
export const norm: Reducer<'norm'> = inline('norm');

/**
 * Running sums along an axis, or over the flattened array. The dtype is that of `sum`.
 *
 * @example
 * nd.cumsum([1, 2, 3]); // [1, 3, 6]
 */
export const cumsum: Reducer<'cumsum'> = inline('cumsum');

/**
 * Like `cumsum`, with NaN as 0.
 *
 * @example
 * nd.nancumsum([1, NaN, 3]); // [1, 1, 4]
 */
export const nancumsum: Reducer<'nancumsum'> = inline('nancumsum');

/**
 * Running products along an axis, or over the flattened array. The dtype is that of `prod`.
 *
 * @example
 * nd.cumprod([1, 2, 3]); // [1, 2, 6]
 */
export const cumprod: Reducer<'cumprod'> = inline('cumprod');

/**
 * Like `cumprod`, with NaN as 1.
 *
 * @example
 * nd.nancumprod([2, NaN, 3]); // [2, 2, 6]
 */
export const nancumprod: Reducer<'nancumprod'> = inline('nancumprod');

/**
 * The middle element, or the mean of the middle two; NaN if there is a NaN, or no element.
 *
 * @example
 * nd.median([4, 1, 2, 9]); // 3
 */
export const median: Reducer<'median'> = inline('median');

/**
 * The median of the elements that are not NaN.
 *
 * @example
 * nd.nanmedian([4, NaN, 2]); // 3
 */
export const nanmedian: Reducer<'nanmedian'> = inline('nanmedian');

function inlineQuantile(name: QuantileName): QuantileFunction {
  const plan = QUANTILES[name];
  return ((a: ArrayInput, q: ArrayInput, options: never): unknown =>
    runInline(plan(a, q, options))) as QuantileFunction;
}

/**
 * The value below which a fraction `q` of the elements lie. The axes of `q` come first in the result.
 * Throws if `q` is outside 0 to 1, or an axis to reduce is empty.
 *
 * @example
 * nd.quantile([1, 2, 3, 4, 5], [0.25, 0.5]); // [2, 3]
 */
export const quantile: QuantileFunction = inlineQuantile('quantile');

/**
 * Like `quantile`, over the elements that are not NaN; NaN if there are none.
 *
 * @example
 * nd.nanquantile([1, NaN, 3], 0.5); // 2
 */
export const nanquantile: QuantileFunction = inlineQuantile('nanquantile');

/**
 * Like `quantile`, with `q` from 0 to 100.
 *
 * @example
 * nd.percentile([0, 10], 95); // 9.5
 */
export const percentile: QuantileFunction = inlineQuantile('percentile');

/**
 * Like `nanquantile`, with `q` from 0 to 100.
 *
 * @example
 * nd.nanpercentile([0, NaN, 10], 95); // 9.5
 */
export const nanpercentile: QuantileFunction = inlineQuantile('nanpercentile');
