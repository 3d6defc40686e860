// What a k-d tree costs in nanoseconds. Fitted to timings of 1,000 to 1,000,000 uniform rows of 2 to 11 columns,
// with k = 1, 10 and 100, on one Zen 4 core.

import { TERM_ABSOLUTE } from '../../kernels/constants/distance.js';
import { distanceKernels } from '../../kernels/distance.js';
import { METRICS, type Metric } from '../../kernels/metrics.js';
import { BUCKET_ROWS } from '../tuning.js';

export function buildCost(rows: number, cols: number): number {
  if (!distanceKernels().tree) return rows * (80 + 40 * cols);
  return rows * (rows <= BUCKET_ROWS ? 8 + 5 * cols : 20 + 9 * cols);
}

/** For one query. */
export function walkCost(rows: number, cols: number, k: number, metric: Metric): number {
  const { term, tree } = METRICS[metric];
  // Directions have one degree of freedom less.
  const freedom = tree?.normalise ? cols - 1 : cols;
  const growth = (term === TERM_ABSOLUTE ? 1.7 : 1.55) ** freedom * k ** 0.42;
  // More rows have fewer near the edge of the data, and outgrow the cache.
  const unbounded = 115 * growth * (rows / 20_000) ** Math.min(0.6, freedom / 12);
  const leaves = 1 / (1 / unbounded + 1 / (0.35 * rows * cols));
  return distanceKernels().tree ? 100 + 20 * k + leaves : 50 + 20 * k * Math.log2(k + 1) + 3 * leaves;
}
