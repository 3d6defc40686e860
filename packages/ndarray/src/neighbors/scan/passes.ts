// One block of queries against a range of rows: with the narrowest codes that work, else exactly.

import type { NDArray } from '../../core/ndarray.js';
import { checkpoint } from '../../core/plan.js';
import {
  FINISH_ROOT,
  FINISH_SUM,
  HIT,
  HIT_LOWER,
  HIT_SLOT,
  HIT_TARGET,
  SCAN_SIZE,
} from '../../kernels/constants/distance.js';
import { distanceKernels } from '../../kernels/distance.js';
import {
  type Bits,
  type ExactRows,
  type FloatRows,
  type Frame,
  firstIndices,
  recordWords,
} from '../../kernels/distance-contract.js';
import { type Formula, METRICS, unrooted } from '../../kernels/metrics.js';
import { exactTargetRows, openExact, targetRows } from '../../rows/exact.js';
import { RowReader, readCost } from '../../rows/matrix.js';
import { checkRows } from '../../rows/range.js';
import { aligned, filterKernels, quantise, roomFor } from '../../rows/records.js';
import { CANDIDATE_COST, GRACE_ROWS, REQUANTISE_QUERIES, TILE, TRIAL_ROWS } from '../tuning.js';
import { Lookahead } from './lookahead.js';
import { quantiseProjected } from './projection.js';
import type { QueryBlock } from './query-block.js';
import { Shortlist } from './shortlist.js';

const reader = new RowReader();

/** Until the limits are tight nearly every row is a hit, so blocks start small and double. */
function nextCount(tightensItself: boolean, done: number, most: number, left: number): number {
  return Math.min(most, left, tightensItself ? most : Math.max(done, TILE / 2));
}

/** What has been prepared of the data. Without `panels`, rows are quantised as they come. */
interface Prepared {
  readonly frame: Frame;
  readonly panels?: Int32Array;
  readonly axes?: NDArray;
}

/** Nanoseconds that each row would cost more under the next method, which must also quantise or read it. */
function savingOf({ rows, cols }: FloatRows, { bits, next }: Method, width: number): number {
  const { cost } = distanceKernels();
  const columnCost = (size?: Bits): number => (size ? (cost.scan * size) / 16 : cost.tile);
  return cols * cost.pair + rows * (cols * columnCost(next) - width * columnCost(bits));
}

/** A scan with codes of `bits` bits. It gives way to full rows of `next` bits, or else to the exact tile. */
interface Method extends Prepared {
  readonly bits: Bits;
  readonly next?: Bits;
}

/**
 * Scans rows from `start` towards `end`. Returns where it stopped, which is early if the next method
 * would be cheaper, and the nanoseconds that surplus candidates cost for each row.
 */
function filterPass(
  block: QueryBlock,
  method: Method,
  start: number,
  end: number,
  ahead: Lookahead,
): [row: number, waste: number] {
  const { frame, panels, axes, bits } = method;
  const { data, origin, queries, queryOrigin, collector, scratch } = block;
  const { cols } = queries;
  const width = axes?.shape[1] ?? cols;
  const words = recordWords(width, bits);
  const slots = firstIndices(queries.rows);
  const records = scratch.take(Int32Array, roomFor(queries.rows, width, bits));
  const coding = { frame, bits, asPanels: false };
  if (axes) quantiseProjected(queries, axes, coding, records, queryOrigin, 0, scratch);
  else quantise(queries, coding, records, queryOrigin, 0);
  let opened = filterKernels().open(records, slots, width, bits);
  const shortlist = new Shortlist(block, frame, axes ? end - start : 0, ahead.ceilings);
  const most = targetRows(4 * words, cols > 4096 ? 16 : TILE);
  const fresh = aligned(scratch.take(Int32Array, roomFor(most, width, bits)));
  const saving = savingOf(queries, method, width) + (panels ? readCost(data) : 0);
  const candidateCost = CANDIDATE_COST + cols * distanceKernels().cost.pair + readCost(data);
  let wasted = 0;
  let row = start;
  while (row < end && wasted <= (row - start + GRACE_ROWS) * saving) {
    checkpoint();
    const count = nextCount(!axes && collector.rank === 1, row - start, most, end - row);
    if (!panels)
      quantise(reader.range(data, row, count), { frame, bits, asPanels: true }, fresh, origin, row);
    // Later blocks seldom improve on the limit, and the plain comparison is cheaper.
    const nearest = !axes && row - start < 4 * SCAN_SIZE && collector.rank === 1;
    const scan = { slots, limits: shortlist.limits, nearest, hits: shortlist.room };
    const found = opened.scan(panels?.subarray(row * words) ?? fresh, count, scan);
    wasted += shortlist.admit(found, row) * candidateCost;
    row += count;
    if (!ahead.notice(found, row)) continue;
    shortlist.tighten();
    opened = filterKernels().open(records, slots, width, bits);
  }
  shortlist.measure();
  return [row, wasted / (row - start)];
}

/** Tries each filter in turn, from the cheapest. Returns where the last one gave up. */
function filterRows(
  block: QueryBlock,
  prepared: Prepared,
  start: number,
  end: number,
  ahead: Lookahead,
): number {
  const { frame, axes } = prepared;
  const [bits, wider] = filterKernels().widths;
  const narrow = { ...(axes ? { frame } : prepared), bits };
  const next = block.queries.rows > REQUANTISE_QUERIES ? wider : undefined;
  let [row, waste] = [start, 0];
  if (axes) [row] = filterPass(block, { ...prepared, bits, next: bits }, row, end, ahead);
  if (row < end) [row, waste] = filterPass(block, { ...narrow, next }, row, end, ahead);
  if (row === end || !next) return row;
  const wide = { frame, bits: next };
  const trialEnd = Math.min(end, row + TRIAL_ROWS);
  const [reached, wideWaste] = filterPass(block, wide, row, trialEnd, ahead);
  if (reached < trialEnd || reached === end) return reached;
  return filterPass(block, wideWaste > waste / 2 ? narrow : wide, reached, end, ahead)[0];
}

/** Multiplying by this gives the next float64 down. */
const STEP_DOWN = 1 - 2 ** -53;

/**
 * The largest distance, or with `squared` the largest square, that beats `worst`. Rows come in
 * order, so one that ties has lost, and data full of ties makes no hits.
 */
function limitToBeat(worst: number, lowest: number, squared: boolean): number {
  if (worst <= lowest) return -Infinity;
  if (!squared) return worst * STEP_DOWN;
  let square = worst * worst;
  while (square > 1e-300 && square < Infinity && Math.sqrt(square) >= worst) square *= STEP_DOWN;
  return square;
}

function exactPass(block: QueryBlock, start: number, end: number, ahead: Lookahead): void {
  const { data, origin, queries, collector, scratch } = block;
  const metric = METRICS[origin.metric];
  const limits = scratch.take(Float64Array, queries.rows);
  const slots = firstIndices(queries.rows);
  const most = exactTargetRows(queries.cols);
  const hits = scratch.take(Float64Array, HIT * queries.rows * most);
  // Few rows are hits, so roots are left to them, unless the kernel has to pick the nearest itself.
  const rootLater = metric.finish === FINISH_ROOT && (collector.rank > 1 || end - start > SCAN_SIZE);
  const formula: Formula = rootLater ? { term: metric.term, finish: FINISH_SUM } : metric;
  const open = (): ExactRows => openExact(formula, { from: queries, list: slots });
  let opened = open();
  for (let row = start, count = 0; row < end; row += count) {
    checkpoint();
    count = nextCount(collector.rank === 1, row - start, most, end - row);
    const targets = reader.range(data, row, count);
    if (block.checksData) checkRows(targets, origin, row);
    for (let slot = 0; slot < queries.rows; slot++) {
      limits[slot] = Math.min(
        limitToBeat(collector.threshold(slot), metric.lowest, rootLater),
        rootLater ? unrooted(metric, ahead.ceilings[slot]) : ahead.ceilings[slot],
      );
    }
    if (limits.every((limit) => limit === -Infinity)) continue;
    const nearest = !rootLater && collector.rank === 1;
    const found = opened.scan(targets, { slots, limits, nearest, hits });
    for (let at = 0; at < HIT * found; at += HIT) {
      const distance = rootLater ? Math.sqrt(hits[at + HIT_LOWER]) : hits[at + HIT_LOWER];
      collector.offer(hits[at + HIT_SLOT] | 0, origin.firstRow + row + hits[at + HIT_TARGET], distance);
    }
    if (ahead.notice(found, row + count)) opened = open();
  }
}

/** Offers the block's collector all rows from `start` to `end` that matter. */
export function scanRows(
  block: QueryBlock,
  { frame, panels, axes }: Partial<Prepared>,
  start: number,
  end: number,
): void {
  const ahead = new Lookahead(block, start, end);
  if (!frame) checkRows(block.queries, block.queryOrigin, 0);
  const row = frame ? filterRows(block, { frame, panels, axes }, start, end, ahead) : start;
  if (row < end) exactPass(block, row, end, ahead);
}
