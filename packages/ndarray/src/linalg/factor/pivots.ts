// Whether an elimination can be trusted. Rounding seldom leaves a singular matrix a pivot of exactly zero, so the
// doubtful pivots are computed again, from the matrix itself.
import { largestOf } from '../blocks/copy.js';
import { failure } from '../blocks/failure.js';
import { at, byColumns, byRows, locally, type Mat, part, transposed } from '../blocks/mat.js';
import { addProductNow } from '../blocks/products.js';
import { solveTriangleNow } from '../blocks/triangular.js';
import { DOUBTED_PIVOTS, DOUBTFUL_SHARE, MOST_GROWTH } from '../tuning.js';

export const singular = (): Error =>
  failure('is singular to working precision; use lstsq or pinv for a least-squares answer');

/** Four roundings. */
const LOST_SHARE = 2 * Number.EPSILON;

export interface Factored {
  /** `scale` times this is what was eliminated. */
  readonly a: Mat;
  readonly scale: number;
  /** U, and below it each block of L with its rows as they lay when the block was factored. Its rows are dense. */
  readonly lu: Mat;
  /** The row that each was exchanged with, counted from the start of its block. */
  readonly pivots: Int32Array;
  readonly starts: readonly number[];
}

/** Σ |lₖⱼ uⱼₖ| for pivot k. It follows row k back through the exchanges, to find its multipliers in each block. */
function termsOf({ lu, pivots, starts }: Factored, k: number): number {
  let sum = 0;
  for (let block = starts.length - 1, end = lu.rows, row = k; block >= 0; end = starts[block--]) {
    const start = starts[block];
    for (let j = start; j < Math.min(end, k); j++)
      sum += Math.abs(lu.data[at(lu, row, j)] * lu.data[at(lu, j, k)]);
    for (let i = Math.min(end - 1, k); i >= start; i--) {
      if (row === i) row = start + pivots[i];
      else if (row === start + pivots[i]) row = i;
    }
  }
  return sum;
}

/** The weights of the rows of A whose sum is row k of U. */
function mixOfRows({ lu, pivots, starts }: Factored, k: number): Mat {
  const y = byColumns(lu.rows, 1);
  const { data, offset } = y;
  data[offset + k] = 1;
  for (let block = starts.length - 1, end = lu.rows; block >= 0; end = starts[block--]) {
    const start = starts[block];
    if (end < lu.rows) {
      const below = transposed(part(lu, end, start, lu.rows - end, end - start));
      addProductNow(part(y, start, 0, end - start), below, part(y, end, 0), -1);
    }
    for (let i = end - 1; i > start; i--) {
      const weight = data[offset + i];
      for (let j = start, p = at(lu, i); j < i; j++) data[offset + j] -= weight * lu.data[p + j];
    }
    for (let i = end - 1; i >= start; i--) {
      const other = offset + start + pivots[i];
      const held = data[offset + i];
      data[offset + i] = data[other];
      data[other] = held;
    }
  }
  return y;
}

/** The weights of the columns of U whose sum is zero above row k, and `value` there. */
function mixOfColumns(u: Mat, k: number, value: number): Mat {
  const x = byRows(k + 1, 1);
  x.data[at(x, k)] = value;
  solveTriangleNow(part(u, 0, 0, k + 1, k + 1), 'upper', x);
  return x;
}

function sumOfSizes({ data, offset, rows }: Mat): number {
  let sum = 0;
  for (let i = 0; i < rows; i++) sum += Math.abs(data[offset + i]);
  return sum;
}

/**
 * With those weights, pivot k is in proportion to yᵀ A x, on which the errors of y and x have only a second-order
 * effect. It is lost if a few roundings of each element of A could make that zero, or if elimination has missed it
 * by half. Scaling rows or columns changes neither. `largest` is that of U.
 */
function isLost(factored: Factored, k: number, largest: number): boolean {
  const { a, scale, lu } = factored;
  // This keeps the weights in range, whatever the scales of the columns.
  const expected = Math.sqrt(Math.abs(lu.data[at(lu, k, k)]));
  const y = mixOfRows(factored, k);
  const x = mixOfColumns(lu, k, expected);
  if (expected > a.rows * LOST_SHARE * (largest * sumOfSizes(x)) * sumOfSizes(y)) return false;
  let sum = 0;
  let dropped = 0;
  let size = 0;
  for (let i = 0; i < a.rows; i++) {
    const weight = y.data[y.offset + i];
    for (let j = 0, p = at(a, i); j <= k && weight !== 0; j++, p += a.colStride) {
      const term = a.data[p] * scale * x.data[x.offset + j] * weight;
      const next = sum + term;
      const taken = next - sum;
      dropped += sum - (next - taken) + (term - taken);
      sum = next;
      size += Math.abs(term);
    }
  }
  sum += dropped;
  // Weights beyond float64 tell nothing.
  return size < Infinity && (Math.abs(sum) <= LOST_SHARE * size || Math.abs(sum / expected - 1) >= 0.5);
}

/** Whether `largest`, of U, is so far above all of A that its rounding errors swamp that. */
function hasGrown({ a, scale }: Factored, largest: number): boolean {
  const least = largest / (MOST_GROWTH * a.rows);
  for (let i = 0; i < a.rows; i++)
    for (let j = 0; j < a.cols; j++) if (Math.abs(a.data[at(a, i, j)] * scale) >= least) return false;
  return true;
}

/** An elimination that stopped at a pivot of zero may be judged too. */
export function judge(factored: Factored): 'sound' | 'singular' | 'grown' {
  const { lu } = factored;
  const n = lu.rows;
  if (n === 0) return 'sound';
  let largest = 0;
  for (let i = 0; i < n; i++) largest = Math.max(largest, largestOf(part(lu, i, i, 1)));
  if (hasGrown(factored, largest)) return 'grown';
  const doubted: { k: number; share: number }[] = [];
  for (let k = 0; k < n; k++) if (lu.data[at(lu, k, k)] === 0) return 'singular';
  for (let k = 1; k < n - 1; k++) {
    const pivot = Math.abs(lu.data[at(lu, k, k)]);
    const share = pivot > DOUBTFUL_SHARE * k * largest ? 1 : pivot / termsOf(factored, k);
    if (share <= DOUBTFUL_SHARE) doubted.push({ k, share });
  }
  doubted.sort((first, second) => first.share - second.share);
  // The last is always doubted: errors that build up from row to row can make a large pivot out of a zero.
  const chosen = [n - 1, ...doubted.slice(0, DOUBTED_PIVOTS).map(({ k }) => k)];
  return chosen.some((k) => locally(() => isLost(factored, k, largest))) ? 'singular' : 'sound';
}
