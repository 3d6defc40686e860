// Rounding seldom leaves a singular matrix a pivot of exactly zero. A pivot also counts as zero if it is no more than
// the rounding errors of the terms that cancelled to make it. Scaling rows or columns does not change that.
import { defineTask, type Plan } from '../../core/plan.js';
import { largestOf } from '../blocks/copy.js';
import { failure } from '../blocks/failure.js';
import { at, type Mat, part } from '../blocks/mat.js';
import { perChunk, run } from '../blocks/steps.js';

export const singular = (): Error =>
  failure('is singular to working precision; use lstsq or pinv for a least-squares answer');

/** `terms` is Σ |lₖⱼ uⱼₖ| for pivot k. The errors of many terms mostly cancel, so only a few are counted. */
export const isLost = (pivot: number, k: number, terms: number): boolean =>
  Math.abs(pivot) <= Math.min(k * k, 16) * (Number.EPSILON / 2) * terms;

export interface Factored {
  /** U, and below it each block of L with its rows as they lay when the block was factored. */
  readonly lu: Mat;
  /** The row that each was exchanged with, counted from the start of its block. */
  readonly pivots: Int32Array;
  readonly starts: readonly number[];
}

/** Follows row k back through the exchanges, to find its multipliers in each block. */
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

const lostTask = defineTask(
  'linalg.lostPivots',
  ({ factored, cols }: { factored: Factored; cols: number }, chunk: number): boolean => {
    const { lu } = factored;
    const [first, end] = [chunk * cols, Math.min(lu.rows, (chunk + 1) * cols)];
    const largest = largestOf(part(lu, 0, first, end, end - first));
    if (!(largest < Infinity)) throw failure('overflows during elimination; scale it down, or use lstsq');
    for (let k = first; k < end; k++) {
      const pivot = lu.data[at(lu, k, k)];
      if (isLost(pivot, k, k * largest) && isLost(pivot, k, termsOf(factored, k))) return true;
    }
    return false;
  },
);

/** Throws if the factors have overflowed. */
export function* hasLostPivot(factored: Factored): Plan<boolean> {
  const n = factored.lu.rows;
  const cost = n * n * 0.2;
  const cols = perChunk(n, cost, 128);
  return (yield* run(lostTask, { factored, cols }, Math.ceil(n / cols), cost)).includes(true);
}
