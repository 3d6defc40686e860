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

export function exactPass(block: QueryBlock, start: number, end: number, ahead: Lookahead): void {
  const { data, origin, queries, slots, collector, scratch } = block;
  const metric = METRICS[origin.metric];
  const limits = scratch.take(Float64Array, queries.rows);
  const most = exactTargetRows(queries.cols);
  const hits = scratch.take(Float64Array, HIT * queries.rows * most);
  // Few rows are hits, so roots are left to them, unless the kernel has to pick the nearest itself.
  const rootLater = metric.finish === FINISH_ROOT && (collector.rank > 1 || end - start > SCAN_SIZE);
  const formula: Formula = rootLater ? { term: metric.term, finish: FINISH_SUM } : metric;
  const open = (): ExactRows => openExact(formula, { from: queries, list: firstIndices(queries.rows) });
  let opened = open();
  for (let row = start, count = 0; row < end; row += count) {
    checkpoint();
    // Until the limits are tight nearly every row is a hit, so blocks start small and double.
    count = Math.min(most, end - row, collector.rank === 1 ? most : Math.max(row - start, TILE / 2));
    const targets = reader.range(data, row, count);
    if (block.checksData) checkRows(targets, origin, row);
    for (let slot = 0; slot < queries.rows; slot++) {
      limits[slot] = Math.min(
        limitToBeat(collector.threshold(slot), metric.lowest, rootLater),
        rootLater ? unrooted(metric, ahead.ceilings[slot]) : ahead.ceilings[slot],
      );
    }
    if (slots.every((slot) => limits[slot] === -Infinity)) continue;
    const nearest = !rootLater && collector.rank === 1;
    const found = opened.scan(targets, { slots, limits, firstTarget: origin.firstRow + row, hits }, nearest);
    for (let at = 0; at < HIT * found; at += HIT) {
      const distance = rootLater ? Math.sqrt(hits[at + HIT_DISTANCE]) : hits[at + HIT_DISTANCE];
      collector.offer(hits[at + HIT_SLOT] | 0, hits[at + HIT_TARGET] | 0, distance);
    }
    if (ahead.notice(found, row + count)) opened = open();
  }
}
