import { checkInteger, checkOptions } from '../core/checks.js';
import type { ArrayInput } from '../core/ndarray.js';
import { type Plan, runInline } from '../core/plan.js';
import { RandomBits } from '../core/random.js';
import { METRICS, type Metric } from '../kernels/metrics.js';
import { checkMetric } from '../neighbors/knn-index.js';
import { take } from '../ops/indexing/take.js';
import { drawDistinct } from '../ops/random/sampling.js';
import { checkEntries } from '../rows/check-entries.js';
import { type PointsInput, toLoadedPoints } from '../rows/points.js';
import { hasTinyValue, tooClose } from '../rows/range.js';
import { Row } from '../rows/sparse-row.js';
import { type Clusters, gatherRows, groupByLabel, toLabels } from './clusters.js';
import { type MeanDistances, meanDistances } from './sweep.js';

/** Options of `silhouette`. */
export interface SilhouetteOptions {
  /** How distance is measured. The default is 'euclidean'. */
  metric?: Metric;
  /** Scores only this many rows, drawn at random, against each other. By default it scores all. */
  sample?: number;
  /** Seeds the sample. The default is 0, so every call is repeatable. */
  seed?: number;
}

const FN = 'silhouette';

function checkClusterCount({ order, starts }: Clusters, isSample: boolean): void {
  const count = starts.length - 1;
  if (count >= 2 && count < order.length) return;
  const found = `${count} distinct value${count === 1 ? '' : 's'} in ${isSample ? 'a sample of ' : ''}${order.length} rows`;
  const remedy = isSample ? 'raise sample, or ' : '';
  throw new RangeError(
    `${FN}: labels has ${found}; ${remedy}give at least 2 clusters, and fewer clusters than rows`,
  );
}

/** The mean score, and the place and size of the smallest distance that a score is divided by. */
function meanScore(
  { own, nearest }: MeanDistances,
  order: Int32Array,
): { mean: number; least: number; leastAt: number } {
  const scores = new Float64Array(order.length);
  let [least, leastAt] = [Infinity, 0];
  for (let place = 0; place < order.length; place++) {
    // Only the dot product has negative distances, whose sign must not turn the score round.
    const larger = Math.max(Math.abs(own[place]), Math.abs(nearest[place]));
    if (larger > 0) scores[order[place]] = (nearest[place] - own[place]) / larger;
    if (larger < least) [least, leastAt] = [larger, place];
  }
  // In the rows' order, so that renaming the clusters changes no bit.
  return { mean: scores.reduce((sum, score) => sum + score, 0) / scores.length, least, leastAt };
}

export function* silhouettePlan(
  input: PointsInput,
  given: ArrayInput,
  options?: SilhouetteOptions,
): Plan<number> {
  checkOptions(FN, options, ['metric', 'sample', 'seed']);
  const { sample, seed = 0 } = options ?? {};
  const metric = checkMetric(FN, options?.metric);
  const points = toLoadedPoints(FN, 'points', input);
  const [rows] = points.shape;
  const labels = toLabels(given, rows);
  const random = new RandomBits(checkInteger(FN, 'seed', seed, 0));
  const drawn =
    sample !== undefined && checkInteger(FN, 'sample', sample, 3) < rows
      ? (drawDistinct(FN, random, rows, [sample]).data as Int32Array).sort()
      : undefined;
  const clusters = yield* groupByLabel(drawn ? take(labels, drawn) : labels);
  checkClusterCount(clusters, drawn !== undefined);
  yield* checkEntries(points, { fn: FN, name: 'points', metric, firstRow: 0 });

  const { order } = clusters;
  const list = drawn ? (take(drawn, order).data as Int32Array) : order;
  const sorted = yield* gatherRows(points, list);
  const { mean, least, leastAt } = meanScore(yield* meanDistances(sorted, clusters, metric), order);
  if (least < METRICS[metric].underflowBelow && hasTinyValue(new Row(sorted), 0, list.length))
    throw tooClose(FN, `row ${list[leastAt]} of points and the rows around it`);
  return mean;
}

/**
 * How well `labels` part the rows of `points`, from −1 to 1: the mean of (b − a) / max(a, b), where a is a row's
 * mean distance to the rest of its cluster and b that to the nearest other cluster. A row that is alone scores 0.
 * The time grows with the square of the rows, so give a `sample` for many. Throws unless the labels are whole
 * numbers with 2 to rows − 1 distinct values, and on NaN, Infinity or a value beyond ±1e140.
 *
 * @example
 * nd.silhouette([[0], [1], [10], [11]], [0, 0, 1, 1]); // 0.8997…
 */
export function silhouette(points: PointsInput, labels: ArrayInput, options?: SilhouetteOptions): number {
  return runInline(silhouettePlan(points, labels, options));
}
