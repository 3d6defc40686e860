// One block of queries against a range of rows, by the exact tile.

import { checkpoint } from '../../core/plan.js';
import {
  FINISH_ROOT,
  FINISH_SUM,
  HIT,
  HIT_DISTANCE,
  HIT_SLOT,
  HIT_TARGET,
  SCAN_SIZE,
  VISIT,
  VISIT_COUNT,
  VISIT_FIRST_SLOT,
  VISIT_SLOTS_END,
  VISIT_START,
} from '../../kernels/constants/distance.js';
import { type ExactRows, firstIndices } from '../../kernels/distance-contract.js';
import { type Formula, METRICS, unrooted } from '../../kernels/metrics.js';
import { exactTargetRows, openExact } from '../../rows/exact.js';
import { RowReader } from '../../rows/matrix.js';
import { checkRows } from '../../rows/range.js';
import { TILE } from '../tuning.js';
import type { Lookahead } from './lookahead.js';
import type { QueryBlock } from './query-block.js';

const reader = new RowReader();

/** Multiplying by this gives the next float64 down. */
const STEP_DOWN = 1 - 2 ** -53;

/** A limit, or with `squared` its square, that lets in every distance which beats `worst`, and few that tie. */
function limitToBeat(worst: number, lowest: number, squared: boolean): number {
  if (worst <= lowest) return -Infinity;
  if (worst === 0) return -Number.MIN_VALUE;
  if (!squared) return worst < 0 ? worst : worst * STEP_DOWN;
  let square = worst * worst;
  while (square > 1e-300 && square < Infinity && Math.sqrt(square) >= worst) square *= STEP_DOWN;
  return square;
}

export class ExactScan {
  /** The most rows that one scan takes. */
  readonly mostRows: number;
  private readonly limits: Float64Array;
  private readonly hits: Float64Array;
  /** Whether the kernel picks each scan's nearest row, and whether it leaves roots to the few rows that are hits. */
  private readonly picksNearest: boolean;
  private readonly rootLater: boolean;
  private opened: ExactRows;

  /** `rows` is how many will be scanned. `ceilings` are a Lookahead's, and promise that rows come in order. */
  constructor(
    private readonly block: QueryBlock,
    rows: number,
    private readonly ceilings?: Float64Array,
  ) {
    const { origin, queries, collector, scratch } = block;
    const single = collector.rank === 1 && !collector.filters;
    this.mostRows = exactTargetRows(queries.cols);
    this.limits = scratch.take(Float64Array, queries.rows);
    this.hits = scratch.take(Float64Array, HIT * queries.rows * this.mostRows);
    this.rootLater = METRICS[origin.metric].finish === FINISH_ROOT && (!single || rows > SCAN_SIZE);
    this.picksNearest = single && !this.rootLater;
    this.opened = this.open();
  }

  private open(): ExactRows {
    const { origin, queries } = this.block;
    const metric = METRICS[origin.metric];
    const formula: Formula = this.rootLater ? { term: metric.term, finish: FINISH_SUM } : metric;
    return openExact(formula, { from: queries, list: firstIndices(queries.rows) });
  }

  /** Call it after other rows were opened. */
  reopen(): void {
    this.opened = this.open();
  }

  /** Offers `count` places from `start` on, and returns how many hits there were. */
  scan(start: number, count: number, slots = this.block.slots): number {
    const { block, limits, hits, rootLater, ceilings } = this;
    const { data, list, origin, collector } = block;
    const metric = METRICS[origin.metric];
    checkpoint();
    const targets = list
      ? reader.gathered(data, list.subarray(start, start + count))
      : reader.range(data, start, count);
    if (block.checksData) checkRows(targets, origin, start);
    for (const slot of slots) {
      const worst = collector.threshold(slot);
      const known = Math.min(worst, ceilings?.[slot] ?? Infinity);
      // Of rows in order, one that ties has lost, so data full of ties makes no hits.
      const toBeat =
        ceilings && collector.isFull(slot) ? limitToBeat(worst, metric.lowest, rootLater) : Infinity;
      limits[slot] = Math.min(toBeat, rootLater ? unrooted(metric, known) : known);
    }
    if (slots.every((slot) => limits[slot] === -Infinity)) return 0;
    const found = this.opened.scan(targets, { slots, limits, firstTarget: start, hits }, this.picksNearest);
    for (let at = 0; at < HIT * found; at += HIT) {
      const distance = rootLater ? Math.sqrt(hits[at + HIT_DISTANCE]) : hits[at + HIT_DISTANCE];
      const place = hits[at + HIT_TARGET] | 0;
      collector.offer(hits[at + HIT_SLOT] | 0, list ? list[place] : origin.firstRow + place, distance);
    }
    return found;
  }

  /** A scan for each visit of a schedule. */
  visit(visits: Int32Array, slots: Int32Array): void {
    for (let at = 0; at < visits.length; at += VISIT) {
      const own = slots.subarray(visits[at + VISIT_FIRST_SLOT], visits[at + VISIT_SLOTS_END]);
      this.scan(visits[at + VISIT_START], visits[at + VISIT_COUNT], own);
    }
  }
}

export function exactPass(block: QueryBlock, start: number, end: number, ahead: Lookahead): void {
  const scan = new ExactScan(block, end - start, ahead.ceilings);
  const most = scan.mostRows;
  for (let row = start, count = 0; row < end; row += count) {
    // Until the limits are tight nearly every row is a hit, so blocks start small and double.
    count = Math.min(most, end - row, block.collector.rank <= 1 ? most : Math.max(row - start, TILE / 2));
    if (ahead.notice(scan.scan(row, count), row + count)) scan.reopen();
  }
}
