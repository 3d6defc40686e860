// Exact distances in pieces that suit the kernels and the caches.

import { checkpoint } from '../core/plan.js';
import { MAX_TILED_COLUMNS, SCAN_SIZE } from '../kernels/constants/distance.js';
import { distanceKernels } from '../kernels/distance.js';
import type { ExactRows, ListedRows, RowView } from '../kernels/distance-contract.js';
import { openByPairs } from '../kernels/js/distance.js';
import { type Formula, METRICS, type Metric } from '../kernels/metrics.js';
import { type DenseRows, isScaled, RowReader, readCost } from './matrix.js';
import { BATCH_VALUES, LISTED_ROWS, TARGET_BYTES } from './tuning.js';

/** How many rows to open, list or convert at once. */
export function batchRows(cols: number): number {
  return Math.max(8, Math.min(SCAN_SIZE, Math.floor(BATCH_VALUES / cols)));
}

/** How many targets of `bytes` bytes to scan at once, in whole tiles of `tile`. */
export function targetRows(bytes: number, tile: number): number {
  return Math.min(SCAN_SIZE, Math.max(1, Math.floor(TARGET_BYTES / bytes / tile)) * tile);
}

export function exactTargetRows(cols: number): number {
  return targetRows(8 * cols, cols > MAX_TILED_COLUMNS ? 8 : 32);
}

export function openExact(formula: Formula, rows: ListedRows): ExactRows {
  const kernels = distanceKernels();
  // Packing the targets only pays when several rows share them.
  const tiled = rows.list.length > 2 && rows.from.cols <= MAX_TILED_COLUMNS;
  return tiled ? kernels.open(formula, rows) : openByPairs(kernels.pairs, formula, rows);
}

/** How many listed rows to hand a kernel at once. Rows that are read in place need no room. */
export function listedBatch(matrix: DenseRows): number {
  const cols = matrix.shape[1];
  // Scaling is as fast as memory, so it pays to keep its copy in cache.
  if (isScaled(matrix)) return targetRows(8 * cols, 8);
  return readCost(matrix) > 0
    ? batchRows(cols)
    : Math.max(8, Math.floor(Math.min(LISTED_ROWS, (2 * BATCH_VALUES) / cols)));
}

const reader = new RowReader();

/** Writes the distance of row `aList[i]` of `a` and row `bList[i]` of `b` to `out[i]`. */
export function measurePairs(
  metric: Metric,
  a: DenseRows,
  aList: Int32Array,
  b: RowView,
  bList: Int32Array,
  out: Float64Array,
): void {
  const batch = listedBatch(a);
  for (let i = 0; i < aList.length; i += batch) {
    checkpoint();
    const end = Math.min(i + batch, aList.length);
    distanceKernels().pairs(
      METRICS[metric],
      reader.listed(a, aList.subarray(i, end)),
      { from: b, list: bList.subarray(i, end) },
      out.subarray(i, end),
    );
  }
}
