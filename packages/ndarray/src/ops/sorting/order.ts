import { checkFlag, checkInteger, checkOptions, show } from '../../core/checks.js';
import type { DTypeOf } from '../../core/convert.js';
import type { DType } from '../../core/dtype.js';
import { type ArrayInput, checkWritable, createArray, isNDArray, type NDArray } from '../../core/ndarray.js';
import { type Plan, runInline } from '../../core/plan.js';
import { sameShape, showShape } from '../../core/shape.js';
import { takeAlongAxis } from '../indexing/index.js';
import { alongAxis } from '../reductions/axes.js';
import { ordered, type Ranks, sortInto } from './arrange.js';

/** Options of `argsort`, `partition` and `argpartition`. */
export interface ArgsortOptions {
  /** The axis to sort along; the last by default. With null, the array is flattened first. */
  axis?: number | null;
}

/** Options of `sort`. */
export interface SortOptions extends ArgsortOptions {
  /** Where to write the result, which saves new memory. It has the result's dtype and shape, and may be the input. */
  out?: NDArray;
}

/** Options of `topk`. */
export interface TopkOptions extends ArgsortOptions {
  /** With false, the k smallest, in rising order. */
  largest?: boolean;
}

/** What `topk` gives: arrays with length k along the axis. */
export interface TopkResult<D extends DType = DType> {
  values: NDArray<D>;
  indices: NDArray<'int32'>;
}

/** A position in sorted order, or several. Negative ones count from the end. */
export type Kth = number | readonly number[];

function lanesOf(
  fn: string,
  a: ArrayInput,
  options: ArgsortOptions | undefined,
  known = ['axis'],
): [NDArray, number] {
  checkOptions(fn, options, known);
  return alongAxis(fn, a, options?.axis === undefined ? -1 : options.axis);
}

/** The span from the lowest kth to the highest. As in NumPy, an empty array takes any. */
function ranksOf(fn: string, kth: Kth, { size, shape }: NDArray, axis: number): Ranks {
  const length = size === 0 ? Number.MAX_SAFE_INTEGER : shape[axis];
  const ranks = { first: length - 1, end: 1 };
  for (const k of Array.isArray(kth) && kth.length > 0 ? kth : [kth]) {
    const rank = checkInteger(fn, 'kth', k, -length, length - 1) + (k < 0 ? length : 0);
    ranks.first = Math.min(ranks.first, rank);
    ranks.end = Math.max(ranks.end, rank + 1);
  }
  return ranks;
}

function checkOut(out: NDArray, { dtype, shape }: NDArray): NDArray {
  if (!isNDArray(out) || out.dtype !== dtype || !sameShape(out.shape, shape)) {
    const given = isNDArray(out) ? `${out.dtype} of shape ${showShape(out.shape)}` : show(out);
    throw new TypeError(`sort: out is ${given}; pass a ${dtype} array of shape ${showShape(shape)}`);
  }
  checkWritable('sort', 'out', out);
  return out;
}

export function sortPlan(a: ArrayInput, options?: SortOptions): Plan<NDArray> {
  const [array, axis] = lanesOf('sort', a, options, ['axis', 'out']);
  const to =
    options?.out === undefined ? createArray(array.dtype, array.shape, 'sort') : checkOut(options.out, array);
  return sortInto('sort', to, array, axis, { first: 0, end: array.shape[axis] });
}

export function argsortPlan(a: ArrayInput, options?: ArgsortOptions): Plan<NDArray<'int32'>> {
  return ordered('argsort', ...lanesOf('argsort', a, options));
}

export function partitionPlan(a: ArrayInput, kth: Kth, options?: ArgsortOptions): Plan<NDArray> {
  const [array, axis] = lanesOf('partition', a, options);
  const ranks = ranksOf('partition', kth, array, axis);
  return sortInto('partition', createArray(array.dtype, array.shape, 'partition'), array, axis, ranks);
}

export function argpartitionPlan(a: ArrayInput, kth: Kth, options?: ArgsortOptions): Plan<NDArray<'int32'>> {
  const [array, axis] = lanesOf('argpartition', a, options);
  const { end } = ranksOf('argpartition', kth, array, axis);
  return ordered('argpartition', array, axis, { count: end, width: array.shape[axis], descending: false });
}

export function* topkPlan(a: ArrayInput, k: number, options?: TopkOptions): Plan<TopkResult> {
  const [array, axis] = lanesOf('topk', a, options, ['axis', 'largest']);
  const count = checkInteger('topk', 'k', k, 0, array.shape[axis]);
  const descending = checkFlag('topk', 'largest', options?.largest, true);
  const indices = yield* ordered('topk', array, axis, { count, width: count, descending });
  return { values: takeAlongAxis(array, indices, { axis }), indices };
}

/**
 * A sorted copy, with NaN last. The sort is stable, so 0 and -0 keep their order. Throws on a bad axis.
 *
 * @example
 * nd.sort([[3, 1], [0, 2]], { axis: 0 }); // [[0, 1], [3, 2]]
 */
export function sort<T extends ArrayInput>(a: T, options?: SortOptions): NDArray<DTypeOf<T>> {
  return runInline(sortPlan(a, options)) as NDArray<DTypeOf<T>>;
}

/**
 * The indices that sort an array. Ties keep their order, and NaN comes last. Throws on a bad axis.
 *
 * @example
 * nd.argsort([30, 10, 20, 10]); // [1, 3, 2, 0]
 */
export function argsort(a: ArrayInput, options?: ArgsortOptions): NDArray<'int32'> {
  return runInline(argsortPlan(a, options));
}

/**
 * A copy with each `kth` element in its sorted place, nothing larger before it and nothing smaller after.
 * The order within the sides is not specified. Throws if a `kth` is out of range.
 *
 * @example
 * nd.partition([9, 1, 8, 2, 5], 2).get(2); // 5
 */
export function partition<T extends ArrayInput>(
  a: T,
  kth: Kth,
  options?: ArgsortOptions,
): NDArray<DTypeOf<T>> {
  return runInline(partitionPlan(a, kth, options)) as NDArray<DTypeOf<T>>;
}

/**
 * The indices that partition an array, as `partition` does. Throws if a `kth` is out of range.
 *
 * @example
 * nd.argpartition([9, 1, 8, 2, 5], 2).get(2); // 4
 */
export function argpartition(a: ArrayInput, kth: Kth, options?: ArgsortOptions): NDArray<'int32'> {
  return runInline(argpartitionPlan(a, kth, options));
}

/**
 * The `k` largest elements along an axis, largest first, with their indices. Ties go to the lowest
 * index, and NaN counts as largest. Throws if `k` is more than the length of the axis.
 *
 * @example
 * nd.topk([9, 1, 8, 9], 3); // { values: [9, 9, 8], indices: [0, 3, 2] }
 */
export function topk<T extends ArrayInput>(a: T, k: number, options?: TopkOptions): TopkResult<DTypeOf<T>> {
  return runInline(topkPlan(a, k, options)) as TopkResult<DTypeOf<T>>;
}
