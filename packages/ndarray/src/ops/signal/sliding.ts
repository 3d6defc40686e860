// The dot products of some taps with each window of a signal that is no shorter, in blocks that stay in cache.
import { castBlock } from '../../core/cast.js';
import { DTYPES, type DType, type TypedArray } from '../../core/dtype.js';
import { createArray, type NDArray } from '../../core/ndarray.js';
import { checkpoint, defineTask, type Plan, step } from '../../core/plan.js';
import { backend } from '../../kernels/backend.js';
import { rowDots } from '../../kernels/dots.js';
import { productDType, sumsDType } from '../../kernels/dots-contract.js';
import type { ProductDType } from '../../kernels/matmul-contract.js';
import { copied } from '../elementwise/copies.js';
import { CORRELATION_BLOCK, CORRELATION_CHUNK, COST, TAP_COST } from '../tuning.js';

/** Sum `i` starts at element `i - lead` of the signal, and leaves out the taps that lie beyond its ends. */
interface Sliding {
  readonly signal: NDArray;
  /** Dense, and in the dtype of the sums. */
  readonly taps: NDArray;
  readonly result: NDArray;
  readonly lead: number;
  /** Whether every tap is finite, so that zeros may stand for what lies beyond the ends. */
  readonly finite: boolean;
  readonly blockSums: number;
  readonly chunkSums: number;
}

type Buffers = readonly [window: TypedArray, sums: TypedArray];

const buffers: Partial<Record<DType, Buffers>> = {};

function buffersOf(dtype: DType): Buffers {
  const { Data } = DTYPES[dtype];
  const { mostSums, taps } = CORRELATION_BLOCK;
  buffers[dtype] ??= [new Data(mostSums + taps), new Data(mostSums)];
  return buffers[dtype];
}

/** Where a run of elements starts. */
type Run = readonly [dtype: DType, data: TypedArray, offset: number];

function copyRun([toDType, to, i]: Run, [dtype, from, j]: Run, stride: number, cols: number): void {
  const block = {
    rows: 1,
    cols,
    data: [to, from],
    offset: [i, j],
    rowStride: [0, 0],
    colStride: [1, stride],
  };
  castBlock(block, toDType, dtype);
}

/** The signal from `start` to `end`, dense and in `dtype`, with zeros beyond its ends. */
function windowOf(signal: NDArray, dtype: DType, start: number, end: number): Run {
  const { data, offset, size } = signal;
  const stride = signal.strides[0];
  if (signal.dtype === dtype && stride === 1 && start >= 0 && end <= size)
    return [dtype, data, offset + start];
  const [window] = buffersOf(dtype);
  const [first, last] = [Math.max(start, 0), Math.min(end, size)];
  if (last - first < end - start) window.fill((dtype === 'int64' ? 0n : 0) as never, 0, end - start);
  copyRun(
    [dtype, window, first - start],
    [signal.dtype, data, offset + first * stride],
    stride,
    last - first,
  );
  return [dtype, window, 0];
}

function sumBlock({ signal, taps, result, lead }: Sliding, first: number, n: number): void {
  const dtype = taps.dtype as ProductDType;
  const inPlace = result.dtype === dtype;
  const [data, offset] = inPlace ? [result.data, first] : [buffersOf(dtype)[1], 0];
  const start = first - lead;
  // Only these taps meet the signal in any sum of the block.
  const [firstTap, endTap] = [Math.max(0, 1 - start - n), Math.min(taps.size, signal.size - start)];
  for (let tap = firstTap; tap < endTap; tap += CORRELATION_BLOCK.taps) {
    const k = Math.min(CORRELATION_BLOCK.taps, endTap - tap);
    const [, window, at] = windowOf(signal, dtype, start + tap, start + tap + n + k - 1);
    rowDots({
      dtype,
      n,
      k,
      add: tap > firstTap,
      sums: { data, offset, rowStride: 1, colStride: 1 },
      a: { data: window, offset: at, rowStride: 1, colStride: 1 },
      b: { data: taps.data, offset: tap, rowStride: 0, colStride: 1 },
    });
    checkpoint();
  }
  if (!inPlace) copyRun([result.dtype, result.data, first], [dtype, data, 0], 1, n);
}

const slidingTask = defineTask('correlate', (args: Sliding, chunk: number): void => {
  const { signal, taps, result, lead, finite, blockSums, chunkSums } = args;
  const end = Math.min(result.size, (chunk + 1) * chunkSums);
  for (let first = chunk * chunkSums, n = 0; first < end; first += n) {
    const whole = first < lead ? 0 : signal.size - taps.size + 1 + lead - first;
    n = Math.min(blockSums, end - first, finite ? Infinity : Math.max(whole, 1));
    sumBlock(args, first, n);
  }
});

function allFinite({ dtype, data }: NDArray): boolean {
  for (let i = 0; dtype === 'float64' && i < data.length; i++) if (!Number.isFinite(data[i])) return false;
  return true;
}

/** `count` sums in `dtype`, the first of which starts `lead` places before the signal. */
export function* slidingPlan(
  fn: string,
  signal: NDArray,
  kernel: NDArray,
  { dtype, lead, count }: { dtype: DType; lead: number; count: number },
): Plan<NDArray> {
  const taps = yield* copied(fn, kernel, sumsDType(productDType(dtype)));
  const result = createArray(dtype, [count], fn);
  const { terms, leastSums, mostSums } = CORRELATION_BLOCK;
  const blockSums = Math.min(mostSums, leastSums * Math.ceil(terms / leastSums / taps.size));
  const each = taps.size + COST.streaming / TAP_COST.native;
  const chunkSums = blockSums * Math.ceil(CORRELATION_CHUNK / (blockSums * each));
  const cost = count * (COST.streaming + taps.size * TAP_COST[backend().name]);
  yield* step(
    slidingTask,
    { signal, taps, result, lead, finite: allFinite(taps), blockSums, chunkSums },
    { chunks: Math.ceil(count / chunkSums), cost, progress: { stage: fn, from: 0, to: 1 } },
  );
  return result;
}
