// Which points no candidate of k-means++ can win, by the triangle inequality.

import { defineTask, type Plan, step } from '../core/plan.js';
import { distanceKernels } from '../kernels/distance.js';
import { firstIndices } from '../kernels/distance-contract.js';
import { METRICS } from '../kernels/metrics.js';
import { batchRows, openExact } from '../rows/exact.js';
import { denseRows } from '../rows/matrix.js';
import { chunkScratch } from '../rows/scratch.js';

interface ClearanceArgs {
  readonly centres: Float64Array;
  readonly candidates: Float64Array;
  readonly clearances: Float64Array;
}

const clearanceTask = defineTask(
  'kmeans.clearances',
  ({ centres, candidates, clearances }: ClearanceArgs, chunk): void => {
    const cols = centres.length / clearances.length;
    const first = chunk * batchRows(cols);
    const count = Math.min(batchRows(cols), clearances.length - first);
    const targets = denseRows(candidates, cols);
    const distances = chunkScratch().take(Float64Array, count * targets.rows);
    openExact(METRICS.sqeuclidean, {
      from: denseRows(centres, cols, first, count),
      list: firstIndices(count),
    }).distances(targets, distances, targets.rows);
    for (let i = 0; i < count; i++) {
      let least = Infinity;
      for (let j = 0; j < targets.rows; j++) least = Math.min(least, distances[i * targets.rows + j]);
      // A quarter, less a margin for rounding.
      clearances[first + i] = 0.249 * least;
    }
  },
);

/** A point within half the distance from its centre to every candidate cannot be won by any of them. */
export function* measureClearances(
  centres: Float64Array,
  candidates: Float64Array,
  clearances: Float64Array,
): Plan<void> {
  const chunks = Math.ceil(clearances.length / batchRows(centres.length / clearances.length));
  yield* step(
    clearanceTask,
    { centres, candidates, clearances },
    { chunks, cost: clearances.length * candidates.length * distanceKernels().cost.tile },
  );
}

/** The rows from `first` to `end` that are beyond their centre's clearance. */
export function listExposed(
  closest: Float64Array,
  owners: Int32Array,
  clearances: Float64Array,
  first: number,
  end: number,
  rows: Int32Array,
): Int32Array {
  let count = 0;
  for (let row = first; row < end; row++) {
    rows[count] = row;
    count += +(closest[row] >= clearances[owners[row]]);
  }
  return rows.subarray(0, count);
}
