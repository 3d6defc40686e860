import { checkChoice, checkInteger, checkOptions } from '../core/checks.js';
import { createArray, type NDArray } from '../core/ndarray.js';
import { type Plan, runInline } from '../core/plan.js';
import { isRowSource, type RowSource } from '../core/row-source.js';
import { METRICS, type Metric } from '../kernels/metrics.js';
import { checkSameColumns } from '../rows/matrix.js';
import { knnIndexes, type PointsInput, toPoints } from '../rows/points.js';
import { refuseFile } from '../rows/segments.js';
import { Temporaries } from '../rows/temporaries.js';
import { prepare, type Searcher, search } from './searcher.js';

/** Options of `cdist` and `knnIndex`. */
export interface MetricOptions {
  /** How distance is measured. The default is 'euclidean'. */
  metric?: Metric;
}

/** Options of `knn`. With an index as the data, the metric is the index's own. */
export interface KnnOptions extends MetricOptions {
  /** How many neighbours to find for each query. The default is 1. */
  k?: number;
}

/** Each query's neighbours in one row, nearest first, with ties going to the lowest index. */
export interface KnnResult {
  /** Rows of the data, of shape [queries, k]. */
  indices: NDArray<'int32'>;
  /** Their distances, of shape [queries, k]. */
  distances: NDArray<'float64'>;
}

/** Data that `knnIndex` prepared, to pass to `knn` in its place. */
export interface KnnIndex {
  /** The metric that it was prepared for. */
  readonly metric: Metric;
  /** The rows and columns of its data. */
  readonly shape: readonly [rows: number, columns: number];
}

/** What each result of `knnIndex` stands for. */
const searchers = new WeakMap<object, Searcher>();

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
  const index: KnnIndex = Object.freeze({ metric, shape: Object.freeze([rows, columns] as const) });
  knnIndexes.add(index);
  searchers.set(index, yield* prepare('knnIndex', points, metric, Infinity));
  return index;
}

export function* knnPlan(
  threads: number,
  data: PointsInput | KnnIndex | RowSource,
  queries: PointsInput | RowSource | null,
  options?: KnnOptions,
): Plan<KnnResult> {
  checkOptions('knn', options, ['k', 'metric']);
  const k = checkInteger('knn', 'k', options?.k ?? 1, 1);
  const prepared = searchers.get(data as object);
  const own = prepared && (data as KnnIndex).metric;
  const metric = checkMetric('knn', options?.metric ?? own);
  if (own && metric !== own) {
    throw new RangeError(
      `knn: metric is '${metric}' but the index was made for '${own}'; leave it out, or make another index`,
    );
  }
  if (queries === undefined)
    throw new TypeError("knn: queries is undefined; pass rows to look up, or null for the data's own");
  const points = prepared?.data ?? toPoints('knn', 'data', data as PointsInput);
  const self = queries === null;
  const wanted = self ? points : toPoints('knn', 'queries', queries, true);
  checkSameColumns('knn', 'queries', wanted.shape, 'data', points.shape);
  const available = Math.max(0, points.shape[0] - +self);
  if (k > available) {
    throw new RangeError(
      `knn: k is ${k} but data has only ${available} ${self ? 'other ' : ''}row${available === 1 ? '' : 's'}; lower k or add rows`,
    );
  }

  const count = wanted.shape[0];
  const indices = createArray('int32', [count, k], 'knn');
  const distances = createArray('float64', [count, k], 'knn');
  if (count > 0) {
    const temporaries = new Temporaries();
    const searcher = prepared ?? (yield* prepare('knn', points, metric, count, k, temporaries.allocate));
    const out = { distances: distances.data, indices: indices.data, k };
    yield* search(searcher, wanted, { fn: 'knn', metric, firstQuery: 0, self, out, threads, from: 0, to: 1 });
    temporaries.release();
  }
  return { indices, distances };
}

/**
 * The exact `k` nearest rows of `data` for each row of `queries`. With `null` as the queries, each
 * row's neighbours among the others. A 1-d array is one query. Throws if `k` exceeds the rows, and
 * on NaN, Infinity or a value beyond ±1e140.
 *
 * @example
 * nd.knn([[0, 0], [3, 4], [1, 1]], [[1, 2]], { k: 2 }).indices.toArray(); // [[2, 0]]
 */
export function knn(
  data: PointsInput | KnnIndex,
  queries: PointsInput | null,
  options?: KnnOptions,
): KnnResult {
  refuseFile('knn', 'data', data);
  refuseFile('knn', 'queries', queries);
  return runInline(knnPlan(1, data, queries, options));
}

/**
 * Checks and prepares `data` once, for many calls of `knn`. The index refers to the data's memory:
 * after changing the data, make a new index.
 *
 * @example
 * const index = nd.knnIndex([[1, 0], [0, 1]], { metric: 'cosine' });
 * nd.knn(index, [0.1, 2], { k: 1 }).indices.get(0, 0); // 1
 */
export function knnIndex(data: PointsInput, options?: MetricOptions): KnnIndex {
  return runInline(knnIndexPlan(data, options));
}
