import { checkChoice, checkFlag, checkOptions } from '../../core/checks.js';
import { toNDArray, toOperand } from '../../core/convert.js';
import { type DType, isBigDType, type TypedArray } from '../../core/dtype.js';
import { type ArrayInput, createArray, type NDArray } from '../../core/ndarray.js';
import { promoteTypes } from '../../core/promote.js';
import { sameShape, showShape } from '../../core/shape.js';
import { searchLoops } from '../../generated/lanes.js';
import { take } from '../indexing/take.js';
import { stripReader } from '../strips.js';
import { STRIP, TABLE_SPAN } from '../tuning.js';
import { checkIndexable } from './arrange.js';
import { sort } from './order.js';

/** Options of `searchsorted`. */
export interface SearchsortedOptions {
  /** Whether a value goes before its equals ('left', the default) or after them. */
  side?: 'left' | 'right';
  /** The indices that sort `a`, if it is not in order, as from `argsort`. */
  sorter?: ArrayInput;
}

/** Options of `isin`. */
export interface IsinOptions {
  /** With true, marks the elements that are not among the values. */
  invert?: boolean;
}

export function checkVector(fn: string, name: string, { shape }: NDArray): void {
  if (shape.length === 1) return;
  throw new RangeError(
    `${fn}: ${name} has shape ${showShape(shape)}; it must have one axis, as reshape(-1) gives`,
  );
}

/** Writes where each needle belongs in the sorted `vector` to `at`. */
export function locate(
  vector: NDArray,
  dtype: DType,
  needles: TypedArray,
  right: boolean,
  at: Int32Array,
): void {
  searchLoops[`${vector.dtype} ${dtype}`](vector, needles as never, needles.length, right, at);
}

function sortedBy(fn: string, vector: NDArray, sorter: ArrayInput): NDArray {
  const order = toOperand(fn, 'sorter', sorter);
  const { size } = vector;
  const fits = order.dtype !== 'bool' && sameShape(order.shape, [size]);
  const isIndex = (i: number): boolean => Number.isInteger(i) && i >= 0 && i < size;
  if (fits && order.astype('float64').data.every(isIndex)) return take(vector, order);
  throw new RangeError(`${fn}: sorter is not ${size} indices from 0 to ${size - 1}; pass argsort(a)`);
}

/**
 * Where each value would go in the sorted vector `a` to keep it sorted: a number for a scalar, else an array.
 * Throws unless `a` has one axis. It does not check the order.
 *
 * @example
 * nd.searchsorted([10, 20, 30], [20, 25], { side: 'right' }); // [2, 2]
 */
export function searchsorted<V extends ArrayInput>(
  a: ArrayInput,
  values: V,
  options?: SearchsortedOptions,
): V extends object ? NDArray<'int32'> : number {
  const fn = 'searchsorted';
  checkOptions(fn, options, ['side', 'sorter']);
  const right = checkChoice(fn, 'side', options?.side ?? 'left', ['left', 'right']) === 'right';
  const [given, needles] = [toNDArray(fn, a), toOperand(fn, 'values', values)];
  checkVector(fn, 'a', given);
  const vector = options?.sorter === undefined ? given : sortedBy(fn, given, options.sorter);
  checkIndexable(fn, vector.size);
  const exact = isBigDType(vector.dtype) && promoteTypes(vector.dtype, needles.dtype) === vector.dtype;
  const dtype = exact ? vector.dtype : 'float64';
  const result = createArray('int32', needles.shape, fn);
  const read = stripReader(needles.reshape(needles.size), dtype);
  for (let start = 0; start < result.size; start += STRIP) {
    locate(vector, dtype, read(start), right, result.data.subarray(start));
  }
  return (typeof values === 'object' ? result : result.data[0]) as never;
}

/** The values that `dtype` holds exactly, sorted. No other can equal one of its elements. */
function candidates(values: NDArray, dtype: DType): NDArray {
  const flat = values.reshape(values.size);
  if (values.dtype === dtype || !(isBigDType(values.dtype) || isBigDType(dtype)))
    return sort(flat.astype(dtype));
  const [given, cast] = [flat.copy().data, flat.astype(dtype)];
  let count = 0;
  // Comparing a number with a bigint is exact.
  for (let i = 0; i < given.length; i++) {
    if (cast.data[i] >= given[i] && cast.data[i] <= given[i]) cast.data[count++] = cast.data[i];
  }
  return sort(cast.slice(`:${count}`));
}

type Mark = (elements: TypedArray, found: Uint8Array) => void;

function byTable(set: Float64Array, elements: number): Mark | undefined {
  const low = set[0];
  const span = set[set.length - 1] - low;
  if (!(span < Math.min(TABLE_SPAN, 16 * elements)) || !set.every((value) => (value | 0) === value))
    return undefined;
  const table = new Uint8Array(span + 1);
  for (const value of set) table[value - low] = 1;
  return (strip, found) => {
    for (let i = 0; i < strip.length; i++) {
      const value = strip[i] as number;
      const at = ((value | 0) - low) >>> 0;
      found[i] = (value | 0) === value && at <= span ? table[at] : 0;
    }
  };
}

function bySearch(set: NDArray, elements: number): Mark {
  const at = new Int32Array(Math.min(STRIP, elements));
  const { data, size } = set;
  return (strip, found) => {
    locate(set, set.dtype, strip, false, at);
    for (let i = 0; i < strip.length; i++) found[i] = +(data[Math.min(at[i], size - 1)] === strip[i]);
  };
}

/**
 * Whether each element is among `values`, of any shape, in O((n + m) log m) time. NaN is never found.
 *
 * @example
 * nd.isin([[1, 2], [3, 4]], [2, 3]); // [[false, true], [true, false]]
 */
export function isin(a: ArrayInput, values: ArrayInput, options?: IsinOptions): NDArray<'bool'> {
  checkOptions('isin', options, ['invert']);
  const invert = checkFlag('isin', 'invert', options?.invert);
  const array = toNDArray('isin', a);
  const dtype = isBigDType(array.dtype) ? array.dtype : 'float64';
  const set = candidates(toOperand('isin', 'values', values), dtype);
  checkIndexable('isin', set.size);
  const result = createArray('bool', array.shape, 'isin');
  const { data, size } = result;
  const mark = (dtype === 'float64' && byTable(set.data as Float64Array, size)) || bySearch(set, size);
  const read = stripReader(array.reshape(size), dtype);
  for (let start = 0; set.size > 0 && start < size; start += STRIP) mark(read(start), data.subarray(start));
  for (let i = 0; invert && i < size; i++) data[i] ^= 1;
  return result;
}
