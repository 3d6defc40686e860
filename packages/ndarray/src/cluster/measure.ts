// Exact squared distances of all points to their centroids.

import { defineTask, type Plan, step } from '../core/plan.js';
import { distanceKernels } from '../kernels/distance.js';
import { METRICS } from '../kernels/metrics.js';
import { denseRows } from '../rows/matrix.js';
import { tooClose } from '../rows/range.js';
import { chunkScratch, type Scratch } from '../rows/scratch.js';
import { type PointRows, sum, totalWeight } from './contract.js';
import { type AnyPoints, opsOf } from './point-set.js';

interface MeasureArgs {
  readonly block: PointRows;
  readonly start: number;
  readonly chunkRows: number;
  readonly centroids: Float64Array;
  /** Without labels, every point is measured against the first centroid. */
  readonly labels?: Int32Array;
  readonly out?: Float64Array;
  readonly weights?: Float64Array;
  /** A distance below this must be that of equal rows. */
  readonly threshold: number;
}

/** Writes to `out` the distances of as many rows, from `first` on, to the centroids that `which` names. */
export function measureRows(
  block: PointRows,
  first: number,
  centroids: Float64Array,
  which: Int32Array,
  out: Float64Array,
  scratch: Scratch,
): void {
  const rows = scratch.take(Int32Array, out.length);
  for (let i = 0; i < rows.length; i++) rows[i] = first + i;
  opsOf(block).distances(block, rows, denseRows(centroids, block.shape[1]), which, out);
}

const measureTask = defineTask(
  'kmeans.measure',
  ({ block, start, chunkRows, centroids, labels, out, weights, threshold }: MeasureArgs, chunk): number => {
    const first = chunk * chunkRows;
    const count = Math.min(chunkRows, block.shape[0] - first);
    const scratch = chunkScratch();
    const which = labels?.subarray(start + first) ?? scratch.take(Int32Array, count).fill(0);
    const distances =
      out?.subarray(start + first, start + first + count) ?? scratch.take(Float64Array, count);
    measureRows(block, first, centroids, which, distances, scratch);
    let total = 0;
    for (let i = 0; i < count; i++) {
      total += weights ? distances[i] * weights[start + first + i] : distances[i];
      if (
        distances[i] < threshold &&
        opsOf(block).differs(block, first + i, denseRows(centroids, block.shape[1]), which[i])
      ) {
        throw tooClose('kmeans', `row ${start + first + i} of points and centroid ${which[i]}`);
      }
    }
    return total;
  },
);

/** Returns the weighted sum of the distances, and writes each distance to `out` if it is given. */
export function* measureAll(
  points: AnyPoints,
  centroids: Float64Array,
  labels?: Int32Array,
  out?: Float64Array,
): Plan<number> {
  const { chunkRows, rowValues } = points;
  const weights = points.weights?.values;
  const threshold = labels ? METRICS[points.factors ? 'cosine' : 'sqeuclidean'].underflowBelow : 0;
  const sums = yield* points.eachBlock((block, start) => {
    const [rows] = block.shape;
    const cost = rows * (10 + rowValues / 3) * distanceKernels().cost.sum;
    const options = { chunks: Math.ceil(rows / chunkRows), cost };
    return step(
      measureTask,
      { block, start, chunkRows, centroids, labels, out, weights, threshold },
      options,
    );
  });
  return sum(sums.flat());
}

/** The columns' mean variance about the points' `mean`. */
export function* meanVariance(points: AnyPoints, mean: Float64Array): Plan<number> {
  return (yield* measureAll(points, mean)) / (totalWeight(points) * points.cols);
}
