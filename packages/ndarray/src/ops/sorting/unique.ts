import { checkFlag, checkOptions } from '../../core/checks.js';
import type { DTypeOf } from '../../core/convert.js';
import { toNDArray } from '../../core/convert.js';
import type { DType } from '../../core/dtype.js';
import { type ArrayInput, createArray, type NDArray } from '../../core/ndarray.js';
import { allocate } from '../../core/storage.js';
import { edgeLoops } from '../../generated/lanes.js';
import { take } from '../indexing/index.js';
import { alongAxis } from '../reductions/axes.js';
import type { Only, OptionOf } from '../reductions/types.js';
import { moveaxis } from '../shape/axes.js';
import { checkIndexable } from './arrange.js';
import { argsort, sort } from './order.js';

type Indices = NDArray<'int32'>;

/** Options of `unique`. */
export interface UniqueOptions {
  /** Finds the distinct slices along this axis, such as rows. By default the array is flattened. */
  axis?: number | null;
  /** Also gives `indices`: where each value first occurs. */
  returnIndex?: boolean;
  /** Also gives `inverse`: for each element, the position of its value. */
  returnInverse?: boolean;
  /** Also gives `counts`: how often each value occurs. */
  returnCounts?: boolean;
  /** With false, each NaN is a value of its own. */
  equalNan?: boolean;
}

type Extra<O, Flag extends string, Name extends string> = [OptionOf<O, Flag>] extends [true]
  ? Record<Name, Indices>
  : true extends OptionOf<O, Flag>
    ? Partial<Record<Name, Indices>>
    : unknown;

type Flag = 'returnIndex' | 'returnInverse' | 'returnCounts';

/** What `unique` gives: the values, or with a `return…` option, an object that holds them and the extras. */
export type UniqueResult<D extends DType, O> =
  | (O extends { returnIndex: true } | { returnInverse: true } | { returnCounts: true } ? never : NDArray<D>)
  | (true extends OptionOf<O, Flag>
      ? { values: NDArray<D> } & Extra<O, 'returnIndex', 'indices'> &
          Extra<O, 'returnInverse', 'inverse'> &
          Extra<O, 'returnCounts', 'counts'>
      : never);

export interface Distinct {
  readonly values: NDArray;
  readonly indices?: Indices;
  readonly inverse?: Indices;
  readonly counts?: Indices;
}

const FLAGS: Flag[] = ['returnIndex', 'returnInverse', 'returnCounts'];

/** The slices along `axis` as the columns of a table, whose rows are then the sort keys. One slice needs none. */
function keysOf(array: NDArray, axis: number): NDArray {
  const length = array.shape[axis];
  if (length < 2) return createArray(array.dtype, [0, length]);
  return moveaxis(array, axis, -1).reshape([array.size / length, length]);
}

/** A stable sort by each key, from the last to the first. */
function orderBy(keys: NDArray): Indices {
  let order: Indices | undefined;
  for (const key of keys.slice('::-1')) order = order ? take(order, argsort(take(key, order))) : argsort(key);
  return order ?? argsort(createArray('bool', [keys.shape[1]]));
}

/** Where each run starts. */
function startsOf(marks: Uint8Array): Indices {
  let count = 0;
  for (let i = 0; i < marks.length; i++) count += marks[i];
  const starts = createArray('int32', [count]);
  const { data } = starts;
  for (let i = 0, run = 0; run < count; run += marks[i++]) data[run] = i;
  return starts;
}

function countsOf({ data: starts }: Indices, length: number): Indices {
  const counts = createArray('int32', [starts.length]);
  const { data } = counts;
  for (let run = 0; run < data.length; run++)
    data[run] = (run + 1 < data.length ? starts[run + 1] : length) - starts[run];
  return counts;
}

function inverseOf({ data: order }: Indices, marks: Uint8Array): Indices {
  const inverse = createArray('int32', [order.length]);
  const { data } = inverse;
  for (let i = 0, run = -1; i < order.length; i++) {
    run += marks[i];
    data[order[i]] = run;
  }
  return inverse;
}

/** The values, and the extras that the options ask for. */
export function uniqueOf(fn: string, a: ArrayInput, options: UniqueOptions | undefined): Distinct {
  checkOptions(fn, options, ['axis', ...FLAGS, 'equalNan']);
  const [wantsIndex, wantsInverse, wantsCounts] = FLAGS.map((flag) => checkFlag(fn, flag, options?.[flag]));
  const equalNan = checkFlag(fn, 'equalNan', options?.equalNan, true);
  const input = toNDArray(fn, a);
  const given = options?.axis ?? null;
  const [array, axis] = alongAxis(fn, input, given);
  const length = array.shape[axis];
  checkIndexable(fn, length);

  const marks = allocate('uint8', length, fn).fill(1, 0, 1);
  const markEdges = (key: NDArray): NDArray => {
    edgeLoops[key.dtype](key.data as never, marks, equalNan);
    return key;
  };
  if (array.ndim === 1 && !wantsIndex && !wantsInverse) {
    const inOrder = markEdges(sort(array));
    const starts = startsOf(marks);
    const values = take(inOrder, starts);
    return wantsCounts ? { values, counts: countsOf(starts, length) } : { values };
  }
  const keys = keysOf(array, axis);
  const order = orderBy(keys);
  for (const key of keys) markEdges(take(key, order));
  const starts = startsOf(marks);
  const indices = take(order, starts);
  const values = take(array, indices, { axis });
  return {
    values,
    ...(wantsIndex && { indices }),
    ...(wantsInverse && { inverse: inverseOf(order, marks).reshape(given === null ? input.shape : length) }),
    ...(wantsCounts && { counts: countsOf(starts, length) }),
  };
}

/**
 * The distinct elements in sorted order, or along an axis the distinct slices. Throws on a bad axis.
 *
 * @example
 * nd.unique([3, 1, 3]); // [1, 3]
 * const { values, counts } = nd.unique([3, 1, 3], { returnCounts: true }); // [1, 3] and [1, 2]
 */
export function unique<T extends ArrayInput, const O extends UniqueOptions | undefined = undefined>(
  a: T,
  options?: Only<O, UniqueOptions>,
): UniqueResult<DTypeOf<T>, O>;
export function unique(a: ArrayInput, options?: UniqueOptions): unknown {
  const found = uniqueOf('unique', a, options);
  return FLAGS.some((flag) => options?.[flag]) ? found : found.values;
}
