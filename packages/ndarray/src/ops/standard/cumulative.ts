// The standard's running totals. Unlike cumsum and cumprod they never flatten, and can start with the empty total.
import { checkFlag, checkOptions } from '../../core/checks.js';
import { type DTypeOf, toNDArray } from '../../core/convert.js';
import type { DType } from '../../core/dtype.js';
import { type ArrayInput, createArray, type NDArray } from '../../core/ndarray.js';
import { type Plan, runInline } from '../../core/plan.js';
import { checkAxis, showShape } from '../../core/shape.js';
import { copyPass } from '../elementwise/pass.js';
import { passPlan } from '../elementwise/plan.js';
import { scanPlan } from '../reductions/scan.js';
import type { SumDType } from '../reductions/types.js';
import { narrow, withRank } from '../shape/axes.js';

/** Options of `cumulativeSum` and `cumulativeProd`. */
export interface CumulativeOptions<D extends DType = DType> {
  /** The axis to run along. Only a vector may leave it out. */
  axis?: number | null;
  /** The dtype of the result. By default floats keep theirs, and integers widen to 64 bits. */
  dtype?: D;
  /** Starts each lane with the total of no elements, 0 or 1, so that it is one longer. */
  includeInitial?: boolean;
}

/** `cumulativeSum` or `cumulativeProd`. */
export type CumulativeFunction = <T extends ArrayInput, D extends DType = SumDType<DTypeOf<T>>>(
  a: T,
  options?: CumulativeOptions<D>,
) => NDArray<NoInfer<D>>;

export function* cumulativePlan(
  fn: 'cumulativeSum' | 'cumulativeProd',
  a: ArrayInput,
  options: CumulativeOptions | undefined,
): Plan<NDArray> {
  checkOptions(fn, options, ['axis', 'dtype', 'includeInitial']);
  const includeInitial = checkFlag(fn, 'includeInitial', options?.includeInitial);
  const array = withRank(toNDArray(fn, a), 1);
  const given = options?.axis ?? (array.ndim === 1 ? 0 : undefined);
  if (given === undefined)
    throw new RangeError(`${fn}: the array has shape ${showShape(array.shape)}; say which axis to run along`);
  const axis = checkAxis(fn, given, array.ndim);
  const scan = scanPlan(fn, fn === 'cumulativeSum' ? 'add' : 'multiply', false);
  const totals = (yield* scan(array, { axis, dtype: options?.dtype })) as NDArray;
  if (!includeInitial) return totals;
  const length = array.shape[axis];
  const result = createArray(totals.dtype, array.shape.with(axis, length + 1), fn);
  if (fn === 'cumulativeProd') narrow(result, axis, 0, 1).fill(1);
  yield* passPlan(copyPass(narrow(result, axis, 1, length), totals));
  return result;
}

/**
 * The running sums along an axis. Throws if the array has several, and none is named.
 *
 * @example
 * nd.cumulativeSum([1, 2, 3], { includeInitial: true }); // [0, 1, 3, 6]
 */
export const cumulativeSum: CumulativeFunction = (a, options) =>
  runInline(cumulativePlan('cumulativeSum', a, options)) as never;

/**
 * The running products along an axis. Throws if the array has several, and none is named.
 *
 * @example
 * nd.cumulativeProd([2, 3], { includeInitial: true }); // [1, 2, 6]
 */
export const cumulativeProd: CumulativeFunction = (a, options) =>
  runInline(cumulativePlan('cumulativeProd', a, options)) as never;
