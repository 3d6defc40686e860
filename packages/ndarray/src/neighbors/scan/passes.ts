// One block of queries against a range of rows: with the narrowest codes that work, else exactly.

import { SCAN_SIZE } from '../../kernels/constants/distance.js';
import { distanceKernels } from '../../kernels/distance.js';
import type { Bits } from '../../kernels/distance-contract.js';
import { pairCost } from '../../rows/costs.js';
import { readCost } from '../../rows/matrix.js';
import { checkRows } from '../../rows/range.js';
import {
  CANDIDATE_COST,
  GRACE_ROWS,
  GUESS_DEVIATIONS,
  HIT_COST,
  REQUANTISE_QUERIES,
  TRIAL_ROWS,
} from '../tuning.js';
import { exactPass } from './exact-pass.js';
import { Lookahead } from './lookahead.js';
import type { Codes } from './open-queries.js';
import type { QueryBlock } from './query-block.js';
import { Shortlist } from './shortlist.js';

/** Nanoseconds that each row would cost more under the next method, which must also quantise or read it. */
function savingOf(
  { data, queries: { cols }, slots }: QueryBlock,
  { bits, axes, panels }: Codes,
  next?: Bits,
): number {
  const reading = cols * distanceKernels().cost.pair + (panels ? readCost(data) : 0);
  return reading + slots.length * (pairCost(cols, next) - pairCost(axes?.shape[1] ?? cols, bits));
}

/**
 * Scans rows from `start` towards `end`. Returns where it stopped, which is early if full rows of `next`
 * bits, or else the exact tile, would be cheaper; and the nanoseconds that surplus candidates cost for each row.
 */
function filterPass(
  block: QueryBlock,
  codes: Codes,
  next: Bits | undefined,
  start: number,
  end: number,
  ahead: Lookahead,
): [row: number, waste: number] {
  const { data, queries, collector } = block;
  const shortlist = new Shortlist(block, codes, ahead.ceilings);
  const saving = savingOf(block, codes, next);
  const candidateCost = CANDIDATE_COST + queries.cols * distanceKernels().cost.pair + readCost(data);
  const measure = (): number => shortlist.measureAll();
  let wasted = 0;
  let row = start;
  for (let measureAt = start; row < end && wasted <= (row - start + GRACE_ROWS) * saving; ) {
    const count = Math.min(shortlist.mostRows, end - row);
    const { added, crowded } = shortlist.scan(row, count, codes.axes ? 0 : collector.rank);
    row += count;
    if (crowded) {
      wasted += measure() * candidateCost;
      shortlist.tighten();
    } else if (codes.axes && collector.rank > 0 && row >= measureAt) {
      // Projections have no upper bounds, so only exact distances tighten their limits: whenever the rows have doubled.
      shortlist.measureBest();
      measureAt = 2 * row - start;
    }
    if (ahead.notice(added, row, measure)) shortlist.reopen();
  }
  measure();
  return [row, wasted / (row - start)];
}

/** Tries each filter in turn, from the cheapest. Returns where the last one gave up. */
function filterRows(block: QueryBlock, codes: Codes, start: number, end: number, ahead: Lookahead): number {
  const { frame, axes, bits } = codes;
  const narrow = axes ? { frame, bits } : codes;
  const next = bits === 8 && block.slots.length > REQUANTISE_QUERIES ? 16 : undefined;
  let [row, waste] = [start, 0];
  if (axes) [row] = filterPass(block, codes, bits, row, end, ahead);
  if (row < end) [row, waste] = filterPass(block, narrow, next, row, end, ahead);
  if (row === end || !next) return row;
  const wide: Codes = { frame, bits: next };
  const trialEnd = Math.min(end, row + TRIAL_ROWS);
  const [reached, wideWaste] = filterPass(block, wide, undefined, row, trialEnd, ahead);
  if (reached < trialEnd || reached === end) return reached;
  return filterPass(block, wideWaste > waste / 2 ? narrow : wide, undefined, reached, end, ahead)[0];
}

/** A proven limit lets in about `rank` more hits each time the rows double. A failed guess repeats the scan. */
function guessingPays(
  { queries, collector: { rank } }: QueryBlock,
  { bits, axes }: Codes,
  rows: number,
): boolean {
  const spared = (rank - 3 * GUESS_DEVIATIONS) * Math.log2(rows / Math.max(2 * rank, SCAN_SIZE));
  return !axes && rank > 16 && spared * HIT_COST > (rows * pairCost(queries.cols, bits)) / 8;
}

/**
 * Scans with limits that are guessed from the rows so far: in random order, a tenth of the rows hold about a
 * tenth of the neighbours. A guess is proven at the end, by enough rows within it. Returns the slots where it was not.
 */
function guessPass(
  block: QueryBlock,
  codes: Codes,
  start: number,
  end: number,
  ahead: Lookahead,
): Int32Array {
  const {
    slots,
    collector: { rank },
  } = block;
  const shortlist = new Shortlist(block, codes, ahead.ceilings);
  for (let row = start; row < end; row += shortlist.mostRows) {
    const stop = Math.min(row + shortlist.mostRows, end);
    const share = (stop - start) / (end - start);
    const guess = Math.ceil(rank * share + GUESS_DEVIATIONS * (Math.sqrt(rank * share * (1 - share)) + 1));
    // Codes that cannot tell rows apart are left to the proven limits.
    if (shortlist.scan(row, stop - row, Math.min(guess, rank)).crowded) return slots;
  }
  const served = block.scratch.take(Uint8Array, slots.length).fill(0);
  shortlist.measureBest(served);
  const failed = slots.filter((slot) => !served[slot]);
  shortlist.measureRest(failed.length > 0 ? slots.filter((slot) => served[slot]) : slots);
  return failed;
}

/** Offers the block's collector all rows from `start` to `end` that matter. With `isFirst`, it has had no others. */
export function scanRows(
  whole: QueryBlock,
  { frame, bits, panels, axes }: Partial<Codes>,
  start: number,
  end: number,
  isFirst: boolean,
): void {
  const ahead = new Lookahead(whole, start, end);
  const codes = frame && bits && { frame, bits, panels, axes };
  if (!codes) checkRows(whole.queries, whole.queryOrigin, 0);
  const guesses = codes && isFirst && guessingPays(whole, codes, end - start);
  const block = guesses ? { ...whole, slots: guessPass(whole, codes, start, end, ahead) } : whole;
  if (block.slots.length === 0) return;
  const row = codes ? filterRows(block, codes, start, end, ahead) : start;
  if (row < end) exactPass(block, row, end, ahead);
}
