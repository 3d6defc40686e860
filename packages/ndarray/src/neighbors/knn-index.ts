import { checkChoice, checkOptions } from '../core/checks.js';
import { attachState, stateOf } from '../core/opaque.js';
import { type Plan, runInline } from '../core/plan.js';
import { isRowSource } from '../core/row-source.js';
import { METRICS, type Metric } from '../kernels/metrics.js';
import { type PointsInput, PREPARED, toPoints } from '../rows/points.js';
import { prepare, type Searcher } from './searcher.js';

/** Options of `cdist` and `knnIndex`. */
export interface MetricOptions {
  /** How distance is measured. The default is 'euclidean'. */
  metric?: Metric;
}

/** Data that `knnIndex` prepared, to pass to `knn` in its place. */
export interface KnnIndex {
  /** The metric that it was prepared for. */
  readonly metric: Metric;
  /** The rows and columns of its data. */
  readonly shape: readonly [rows: number, columns: number];
}

/** What a result of `knnIndex` stands for. */
export function searcherOf(value: unknown): Searcher | undefined {
  return stateOf(value, PREPARED);
}

export function checkMetric(fn: string, metric: Metric = 'euclidean'): Metric {
  return checkChoice(fn, 'metric', metric, Object.keys(METRICS) as Metric[]);
}

export function* knnIndexPlan(data: PointsInput, options?: MetricOptions): Plan<KnnIndex> {
  checkOptions('knnIndex', options, ['metric']);
  const metric = checkMetric('knnIndex', options?.metric);
  if (isRowSource(data))
    throw new TypeError('knnIndex: data is a file; load it first, or pass the file to pool.knn');
  const points = toPoints('knnIndex', 'data', data);
  const [rows, columns] = points.shape;
  if (rows === 0) throw new RangeError('knnIndex: data has no rows; give it at least one');
  const searcher = yield* prepare('knnIndex', points, metric, Infinity);
  const index = { metric, shape: Object.freeze([rows, columns] as const) };
  return Object.freeze(attachState(index, PREPARED, searcher, () => points));
}

/**
 * Checks and prepares `data` once, for many calls of `knn`. The index refers to the data's memory:
 * after changing the data, make a new index. For rows that change, use a `VectorIndex`.
 *
 * @example
 * const index = nd.knnIndex([[1, 0], [0, 1]], { metric: 'cosine' });
 * nd.knn(index, [0.1, 2], { k: 1 }).indices.get(0, 0); // 1
 */
export function knnIndex(data: PointsInput, options?: MetricOptions): KnnIndex {
  return runInline(knnIndexPlan(data, options));
}
