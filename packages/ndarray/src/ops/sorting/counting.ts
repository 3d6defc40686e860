import { checkFinite, checkFlag, checkInteger, checkOptions, show } from '../../core/checks.js';
import { toNDArray, toOperand } from '../../core/convert.js';
import { DTYPES } from '../../core/dtype.js';
import { type ArrayInput, createArray, type NDArray } from '../../core/ndarray.js';
import { sameShape, showShape } from '../../core/shape.js';
import { MAX_INT32 } from '../reductions/axes.js';
import { max, min } from '../reductions/functions.js';
import type { Only, OptionOf } from '../reductions/types.js';
import { stripReader } from '../strips.js';
import { STRIP } from '../tuning.js';
import { checkIndexable } from './arrange.js';
import { checkVector, locate } from './search.js';

/** Options of `bincount`. */
export interface BincountOptions {
  /** What each element adds to its bin, in place of 1. It has the array's shape, and makes the result float64. */
  weights?: ArrayInput;
  /** The fewest bins in the result. */
  minlength?: number;
}

/** Options of `histogram`. */
export interface HistogramOptions extends Pick<BincountOptions, 'weights'> {
  /** How many bins of equal width (10 by default), or their edges in rising order. */
  bins?: ArrayInput;
  /** The outer edges of equal bins; by default the least and greatest element. Elements outside are left out. */
  range?: readonly [low: number, high: number];
  /** Gives float64 densities, whose integral is 1, in place of counts. */
  density?: boolean;
}

/** What `histogram` gives. Bin i runs from edge i up to edge i + 1, which only the last bin includes. */
export interface HistogramResult<D extends 'int32' | 'float64' = 'int32' | 'float64'> {
  counts: NDArray<D>;
  edges: NDArray<'float64'>;
}

type CountDType<Weights, Density = false> = Density extends true
  ? 'float64'
  : Weights extends undefined
    ? 'int32'
    : 'float64';

/** Writes each element's bin to `bins`, or a negative number if it has none. */
type Binner = (elements: Float64Array, bins: Int32Array) => void;

/** Gives the bins of a strip of elements from `start` on. They are valid until the next call. */
type BinReader = (start: number) => Int32Array;

function binReader(array: NDArray, assign: Binner): BinReader {
  const read = stripReader(array.reshape(array.size), 'float64');
  const bins = new Int32Array(Math.min(STRIP, array.size));
  return (start) => {
    assign(read(start), bins);
    return bins;
  };
}

function tally(
  fn: string,
  array: NDArray,
  weights: ArrayInput | undefined,
  length: number,
  readBins: BinReader,
): NDArray {
  const amounts = weights === undefined ? undefined : toOperand(fn, 'weights', weights);
  if (!amounts) checkIndexable(fn, array.size);
  else if (!sameShape(amounts.shape, array.shape)) {
    throw new RangeError(
      `${fn}: weights has shape ${showShape(amounts.shape)}; it must match the array's, ${showShape(array.shape)}`,
    );
  }
  const result = createArray(amounts ? 'float64' : 'int32', [length], fn);
  const readAmounts = amounts && stripReader(amounts.reshape(array.size), 'float64');
  for (let start = 0; start < array.size; start += STRIP) {
    const bins = readBins(start);
    if (readAmounts) addAmounts(result.data as Float64Array, bins, readAmounts(start));
    else addOnes(result.data as Int32Array, bins, Math.min(STRIP, array.size - start));
  }
  return result;
}

function addOnes(counts: Int32Array, bins: Int32Array, count: number): void {
  for (let i = 0; i < count; i++) {
    const bin = bins[i];
    if (bin >= 0) counts[bin]++;
  }
}

function addAmounts(totals: Float64Array, bins: Int32Array, amounts: Float64Array): void {
  for (let i = 0; i < amounts.length; i++) if (bins[i] >= 0) totals[bins[i]] += amounts[i];
}

function notABin(value: number): RangeError {
  return new RangeError(
    `bincount: the array holds ${value}; use whole numbers from 0 to ${MAX_INT32}, or histogram`,
  );
}

function ownBins(elements: Float64Array, bins: Int32Array): void {
  for (let i = 0; i < elements.length; i++) {
    bins[i] = elements[i];
    if (bins[i] !== elements[i] || bins[i] < 0) throw notABin(elements[i]);
  }
}

/**
 * How often each of 0, 1, 2, … occurs in a vector. Throws on a negative or fractional element.
 *
 * @example
 * nd.bincount([0, 2, 2]); // [1, 0, 2]
 */
export function bincount<O extends BincountOptions | undefined = undefined>(
  a: ArrayInput,
  options?: Only<O, BincountOptions>,
): NDArray<CountDType<OptionOf<O, 'weights'>>>;
export function bincount(a: ArrayInput, options?: BincountOptions): NDArray {
  checkOptions('bincount', options, ['weights', 'minlength']);
  const array = toNDArray('bincount', a);
  checkVector('bincount', 'a', array);
  const minlength = checkInteger('bincount', 'minlength', options?.minlength ?? 0, 0, MAX_INT32 + 1);
  const top = array.size === 0 ? -1 : Number(max(array));
  if ((top | 0) !== top) throw notABin(top);
  // Two reductions check integers faster than a loop does, once there are enough to repay the call.
  const areBins = array.size > STRIP && DTYPES[array.dtype].kind !== 'float' && Number(min(array)) >= 0;
  const readBins = areBins ? stripReader(array, 'int32') : binReader(array, ownBins);
  return tally('bincount', array, options?.weights, Math.max(minlength, top + 1), readBins);
}

function outerEdges(array: NDArray, range: HistogramOptions['range']): readonly [number, number] {
  if (range === undefined) {
    const [low, high] = array.size === 0 ? [0, 1] : [Number(min(array)), Number(max(array))];
    if (Number.isFinite(low) && Number.isFinite(high)) return [low, high];
    throw new RangeError(
      `histogram: the elements run from ${low} to ${high}; give a finite range to leave the others out`,
    );
  }
  if (Array.isArray(range) && range.length === 2) {
    const [low, high] = range.map((edge, i) => checkFinite('histogram', `range[${i}]`, edge));
    if (low <= high) return [low, high];
  }
  throw new RangeError(`histogram: range is ${show(range)}; use [low, high], with low at most high`);
}

function equalEdges(count: number, [from, to]: readonly [number, number]): NDArray<'float64'> {
  const [low, high] = from === to ? [from - 0.5, to + 0.5] : [from, to];
  const edges = createArray('float64', [count + 1], 'histogram');
  const { data } = edges;
  const width = (high - low) / count;
  for (let i = 0; i <= count; i++) {
    data[i] = i === count ? high : i * width + low;
    if (i > 0 && !(data[i] > data[i - 1])) {
      throw new RangeError(
        `histogram: float64 cannot cut ${low} to ${high} into ${count} bins; use fewer, or give the edges`,
      );
    }
  }
  return edges;
}

function givenEdges(bins: ArrayInput): NDArray<'float64'> {
  const edges = toOperand('histogram', 'bins', bins).astype('float64');
  checkVector('histogram', 'bins', edges);
  checkIndexable('histogram', edges.size);
  const wrong = edges.data.findIndex((edge, i, data) => !(edge >= data[Math.max(0, i - 1)]));
  if (wrong < 0 && edges.size > 0) return edges;
  const fault = wrong < 0 ? 'bins is empty' : `bins[${wrong}] is ${edges.data[wrong]}`;
  throw new RangeError(`histogram: ${fault}; list the edges in rising order`);
}

/** Arithmetic finds the bin to within rounding, and the edges themselves settle it. */
function equalBins({ data: edges }: NDArray<'float64'>): Binner {
  const last = edges.length - 2;
  const [low, high] = [edges[0], edges[last + 1]];
  const scale = (last + 1) / (high - low);
  return (elements, bins) => {
    for (let i = 0; i < elements.length; i++) {
      const x = elements[i];
      let bin = -1;
      if (x >= low && x <= high) {
        bin = Math.min(((x - low) * scale) | 0, last);
        while (x < edges[bin]) bin--;
        while (x >= edges[bin + 1] && bin < last) bin++;
      }
      bins[i] = bin;
    }
  };
}

function unequalBins(edges: NDArray<'float64'>): Binner {
  const inner = edges.slice(':-1');
  const high = edges.get(-1);
  return (elements, bins) => {
    locate(inner, 'float64', elements, true, bins);
    for (let i = 0; i < elements.length; i++) bins[i] = elements[i] <= high ? bins[i] - 1 : -1;
  };
}

function densities(counts: NDArray, { data: edges }: NDArray<'float64'>): NDArray {
  const result = counts.astype('float64');
  const total = result.data.reduce((sum, count) => sum + count, 0);
  result.data.forEach((count, i, data) => {
    data[i] = count / (edges[i + 1] - edges[i]) / total;
  });
  return result;
}

/**
 * How many elements fall in each bin. Throws if it must find the range and meets NaN or Infinity.
 *
 * @example
 * const { counts, edges } = nd.histogram([1, 2, 2, 5], { bins: 2 }); // [3, 1] and [1, 3, 5]
 */
export function histogram<const O extends HistogramOptions | undefined = undefined>(
  a: ArrayInput,
  options?: Only<O, HistogramOptions>,
): HistogramResult<CountDType<OptionOf<O, 'weights'>, OptionOf<O, 'density'>>>;
export function histogram(a: ArrayInput, options?: HistogramOptions): { counts: NDArray; edges: NDArray } {
  checkOptions('histogram', options, ['bins', 'range', 'weights', 'density']);
  const density = checkFlag('histogram', 'density', options?.density);
  const array = toNDArray('histogram', a);
  const bins = options?.bins ?? 10;
  const edges =
    typeof bins === 'object'
      ? givenEdges(bins)
      : equalEdges(checkInteger('histogram', 'bins', bins, 1, MAX_INT32), outerEdges(array, options?.range));
  const assign = typeof bins === 'object' ? unequalBins(edges) : equalBins(edges);
  const counts = tally('histogram', array, options?.weights, edges.size - 1, binReader(array, assign));
  return { counts: density ? densities(counts, edges) : counts, edges };
}
