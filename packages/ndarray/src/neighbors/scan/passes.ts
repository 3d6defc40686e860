// One block of queries against a range of rows: with the narrowest codes that work, else exactly.
import { checkpoint } from '../../core/plan.js';
import { distanceKernels } from '../../kernels/distance.js';
import {
  type Bits,
  type Frame,
  firstIndices,
  HIT,
  recordWords,
  SCAN_SIZE,
} from '../../kernels/distance-contract.js';
import { exactTargetRows, openExact, targetRows } from '../../rows/exact.js';
import { offer } from '../../rows/heap.js';
import { RowReader } from '../../rows/matrix.js';
import { checkRows } from '../../rows/range.js';
import { aligned, filterKernels, quantise, roomFor } from '../../rows/records.js';
import { scratch } from '../../rows/scratch.js';
import type { QueryBlock } from './block.js';
import { Shortlist } from './shortlist.js';

/** The widest integer tile. */
export const TILE = 64;

/** Nanoseconds to keep and measure a candidate, besides its columns. */
const CANDIDATE_COST = 20;

/** The first rows always give many candidates, so a filter is judged as if it had seen this many more. */
const PATIENCE = 512;

const reader = new RowReader();
const queryRecords = scratch(Int32Array);
const dataRecords = scratch(Int32Array);
const hitsBuffer = scratch(Float64Array);
const limits = new Float64Array(SCAN_SIZE);
const rest = new Float64Array(SCAN_SIZE);

/** Whether a scan may tighten its own limits: that takes one neighbour, and no row to leave out. */
function wantsNearest({ heaps, selfRow, queries }: QueryBlock, start: number, count: number): boolean {
  return heaps.k === 1 && (selfRow + queries.rows <= start || selfRow >= start + count);
}

/** Until the limits are tight nearly every row is a hit, so blocks start small and double. */
function nextCount(block: QueryBlock, done: number, most: number, left: number): number {
  return Math.min(most, left, block.heaps.k === 1 ? most : Math.max(done, TILE / 2));
}

/**
 * Scans rows from `start` towards `end` with codes of `bits` bits, from `panels` if there are any.
 * Returns where it stopped, which is early if the next more precise method would be cheaper.
 */
function filterPass(
  block: QueryBlock,
  frame: Frame,
  bits: Bits,
  panels: Int32Array | undefined,
  start: number,
  end: number,
): number {
  const { data, origin, queries } = block;
  const { cols } = queries;
  const words = recordWords(cols, bits);
  const slots = firstIndices(queries.rows);
  const records = queryRecords(roomFor(queries.rows, cols, bits));
  quantise(queries, { frame, bits, asPanels: false }, records, block.queryOrigin, 0);
  const opened = filterKernels().open(records, slots, cols, bits);
  const shortlist = new Shortlist(block, frame);
  const most = targetRows(4 * words, cols > 4096 ? 16 : TILE);
  const fresh = aligned(dataRecords(roomFor(most, cols, bits)));
  const { cost } = distanceKernels();
  // What each row would cost more under the next method, which has to quantise it or read it whole.
  const saving = cols * (cost.pair + queries.rows * (bits === 8 ? cost.scan / 2 : cost.tile - cost.scan));
  let wasted = 0;
  let row = start;
  while (row < end && wasted <= (row - start + PATIENCE) * saving) {
    checkpoint();
    const count = nextCount(block, row - start, most, end - row);
    if (!panels)
      quantise(reader.range(data, row, count), { frame, bits, asPanels: true }, fresh, origin, row);
    // Later blocks seldom improve on the limit, and the plain comparison is cheaper.
    const nearest = row - start < 4 * SCAN_SIZE && wantsNearest(block, row, count);
    const scan = { slots, limits: shortlist.limits, nearest, rest, hits: shortlist.room };
    const found = opened.scan(panels?.subarray(row * words) ?? fresh, count, scan);
    wasted += shortlist.admit(found, row) * (CANDIDATE_COST + cols * cost.pair);
    row += count;
  }
  shortlist.measure();
  return row;
}

/** Multiplying by this gives the next float64 down. */
const STEP_DOWN = 1 - 2 ** -53;

/**
 * The largest distance, or with `squared` the largest square, that beats `worst`. Rows come in
 * order, so one that ties has lost, and data full of ties makes no hits.
 */
function limitToBeat(worst: number, squared: boolean): number {
  if (worst === 0) return -1;
  if (!squared) return worst * STEP_DOWN;
  let square = worst * worst;
  while (square > 1e-300 && square < Infinity && Math.sqrt(square) >= worst) square *= STEP_DOWN;
  return square;
}

function exactPass(block: QueryBlock, start: number, end: number): void {
  const { data, origin, queries, heaps, base, selfRow } = block;
  const slots = firstIndices(queries.rows);
  const most = exactTargetRows(queries.cols);
  const hits = hitsBuffer(HIT * queries.rows * most);
  // Few rows are hits, so roots are left to them, unless the kernel has to pick the nearest itself.
  const rootLater = origin.metric === 'euclidean' && (heaps.k > 1 || end - start > SCAN_SIZE);
  const opened = openExact(rootLater ? 'sqeuclidean' : origin.metric, { from: queries, list: slots });
  for (let row = start, count = 0; row < end; row += count) {
    checkpoint();
    count = nextCount(block, row - start, most, end - row);
    const targets = reader.range(data, row, count);
    if (block.checksData) checkRows(targets, origin, row);
    for (let slot = 0; slot < queries.rows; slot++) {
      limits[slot] = limitToBeat(heaps.distances[base + slot * heaps.k], rootLater);
    }
    if (limits.subarray(0, queries.rows).every((limit) => limit < 0)) continue;
    const nearest = !rootLater && wantsNearest(block, row, count);
    const found = opened.scan(targets, { slots, limits, nearest, rest, hits });
    for (let at = 0; at < HIT * found; at += HIT) {
      const slot = hits[at] | 0;
      const target = row + hits[at + 1];
      const distance = rootLater ? Math.sqrt(hits[at + 2]) : hits[at + 2];
      if (target !== selfRow + slot) offer(heaps, base + slot * heaps.k, distance, origin.firstRow + target);
    }
  }
}

/** Offers the block's heaps all rows from `start` to `end` that matter. `panels` has the narrowest codes. */
export function scanRows(
  block: QueryBlock,
  frame: Frame | undefined,
  panels: Int32Array | undefined,
  start: number,
  end: number,
): void {
  let row = start;
  if (!frame) checkRows(block.queries, block.queryOrigin, 0);
  else {
    const [narrowest, wider] = filterKernels().widths;
    row = filterPass(block, frame, narrowest, panels, row, end);
    // Quantising afresh costs about as much as the exact tile does for a dozen queries.
    if (wider && row < end && block.queries.rows > 12)
      row = filterPass(block, frame, wider, undefined, row, end);
  }
  if (row < end) exactPass(block, row, end);
}
