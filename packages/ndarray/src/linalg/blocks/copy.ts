// Copies into and out of the working matrices, with the checks and the scaling that go with them.
import { castInto, type TypedOperand } from '../../core/cast.js';
import { defineTask, type Plan } from '../../core/plan.js';
import { linalgKernels } from '../../kernels/linalg.js';
import { SMALL_COPY } from '../tuning.js';
import { failure } from './failure.js';
import { at, band, type Mat, part, transposed } from './mat.js';
import { perChunk, run } from './steps.js';

const operandOf = ({ data, offset, rowStride, colStride }: Mat): TypedOperand => ({
  dtype: 'float64',
  data,
  offset,
  strides: [rowStride, colStride],
});

/** Sets `to` to `factor` times `from`. They are the same view, or do not overlap. */
export function copyNow(to: Mat, from: Mat, factor = 1): void {
  const { rows, cols, data, rowStride } = to;
  if (factor === 1 && data === from.data && to.offset === from.offset) return;
  if (factor === 1 && rows * cols >= SMALL_COPY) {
    castInto([rows, cols], operandOf(to), operandOf(from));
    return;
  }
  const { data: source, rowStride: stride } = from;
  for (let j = 0; j < cols; j++) {
    for (let i = 0, p = at(to, 0, j), q = at(from, 0, j); i < rows; i++, p += rowStride, q += stride)
      data[p] = factor * source[q];
  }
}

/** The largest magnitude in a matrix with a dense axis. It is not finite if any element is not. */
export const largestOf = (a: Mat): number =>
  linalgKernels().largest(a.rowStride === 1 && (a.rows > 1 || a.colStride !== 1) ? a : transposed(a));

interface Copy {
  readonly to: Mat;
  readonly from: Mat;
  readonly factor: number;
  readonly upper: boolean;
  readonly rows: number;
}

const copyTask = defineTask(
  'linalg.copy',
  ({ to, from, factor, upper, rows }: Copy, chunk: number): number => {
    const first = upper ? chunk * rows : 0;
    const target = part(band(to, chunk, rows), 0, first);
    copyNow(target, part(band(from, chunk, rows), 0, first), factor);
    for (let i = 1; upper && i < target.rows; i++) for (let j = 0; j < i; j++) to.data[at(target, i, j)] = 0;
    return largestOf(target);
  },
);

/**
 * Sets `to`, which has a dense axis, to `factor` times `from`, and gives its largest magnitude. With `upper` only
 * that triangle is read, and the rest of `to` must hold zeros.
 */
export function* copy(to: Mat, from: Mat, factor = 1, upper = false): Plan<number> {
  const size = to.rows * to.cols;
  if (size === 0) return 0;
  const flip = !upper && to.cols > 4 * to.rows;
  const length = flip ? to.cols : to.rows;
  const rows = perChunk(length, size, 32);
  const args = { to: flip ? transposed(to) : to, from: flip ? transposed(from) : from, factor, upper, rows };
  let largest = 0;
  for (const each of yield* run(copyTask, args, Math.ceil(length / rows), size))
    largest = Math.max(largest, each);
  return largest;
}

/** The even power of two nearest below 1 / `size`, or else the largest that has a reciprocal. */
export const unitScale = (size: number): number =>
  size === 0 ? 1 : 4 ** Math.max(-511, Math.min(511, -Math.ceil(Math.log2(size) / 2)));

// Between these, sums of elements do not overflow, and their rounding errors do not underflow. A huge matrix is
// scaled no further than it must be, to spare its small elements.
export const TINY = 2 ** -200;
export const HUGE = 2 ** 1000;
const HEADROOM = 2 ** -24;

/** Passes on the largest magnitude in an input, or throws if it is not finite. */
export function finite(largest: number, operand = 0): number {
  if (largest < Infinity) return largest;
  throw failure('holds NaN or Infinity; replace those values, as nanToNum does', operand);
}

/** Copies an input, times a power of four if it is tiny or huge, and gives that factor. Throws unless it is finite. */
export function* load(to: Mat, from: Mat, operand = 0, upper = false): Plan<number> {
  const largest = finite(yield* copy(to, from, 1, upper), operand);
  const scale = largest > HUGE ? HEADROOM : largest < TINY ? unitScale(largest) : 1;
  if (scale !== 1) yield* copy(to, from, scale, upper);
  return scale;
}

/** Writes a solution that was found from inputs times `aScale` and `bScale`. Throws if it is not finite. */
export function* storeSolution(to: Mat, from: Mat, aScale: number, bScale: number): Plan<void> {
  // The quotient of the scales may overflow, though its root does not.
  const root = Math.sqrt(aScale) / Math.sqrt(bScale);
  let largest = yield* copy(to, from, root);
  if (root !== 1) largest = yield* copy(to, to, root);
  if (largest < Infinity) return;
  throw failure(
    'is so small or so nearly singular that the result overflows; scale it up, or drop its dependent columns',
  );
}

interface Gather {
  readonly to: Mat;
  readonly from: Mat;
  readonly order: readonly number[];
  readonly rows: number;
}

/** Sets column j of `to` to column `order[j]` of `from`, whose columns are dense. */
export function gatherNow(to: Mat, from: Mat, order: readonly number[]): void {
  const { data, rows, rowStride } = to;
  const source = from.data;
  for (let j = 0; j < to.cols; j++) {
    for (let i = 0, p = at(to, 0, j), q = at(from, 0, order[j]); i < rows; i++, p += rowStride)
      data[p] = source[q + i];
  }
}

const gatherTask = defineTask('linalg.gather', ({ to, from, order, rows }: Gather, chunk: number): void =>
  gatherNow(band(to, chunk, rows), band(from, chunk, rows), order),
);

export function gather(to: Mat, from: Mat, order: readonly number[]): Plan<unknown> {
  const cost = 2 * to.rows * to.cols;
  const rows = perChunk(to.rows, cost, 64);
  return run(gatherTask, { to, from, order, rows }, Math.ceil(to.rows / rows), cost);
}
