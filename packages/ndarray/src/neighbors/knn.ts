import { checkInteger, checkOptions } from '../core/checks.js';
import { createArray, type NDArray } from '../core/ndarray.js';
import { type Plan, ready, runInline } from '../core/plan.js';
import type { RowSource } from '../core/row-source.js';
import type { PointsInput } from '../rows/points.js';
import { refuseFile } from '../rows/segments.js';
import type { KnnIndex } from './knn-index.js';
import { type NeighborOptions, type Problem, select, solve, toProblem } from './problem.js';
import { isSingle, kindOfK, type Single, stackRows } from './single.js';
import { createHeaps } from './top-k.js';

/** Options of `knn`. With an index as the data, the metric is the index's own. */
export interface KnnOptions extends NeighborOptions {
  /** How many neighbours to find for each query. The default is 1. If `where` leaves fewer, all of those. */
  k?: number;
}

/** Each query's neighbours in one row, nearest first, with ties going to the lowest index. */
export interface KnnResult {
  /** Rows of the data, of shape [queries, k]. */
  indices: NDArray<'int32'>;
  /** Their distances, of shape [queries, k]. */
  distances: NDArray<'float64'>;
}

export interface KnnProblem extends Problem {
  readonly k: number;
}

export function toKnnProblem(
  data: PointsInput | KnnIndex | RowSource,
  queries: PointsInput | RowSource | null,
  options?: KnnOptions,
): KnnProblem {
  checkOptions('knn', options, ['k', 'metric', 'where']);
  const k = checkInteger('knn', 'k', options?.k ?? 1, 1);
  const problem = toProblem('knn', data, queries, options);
  const available = Math.max(0, problem.data.shape[0] - +problem.self);
  if (k > available && !problem.mask) {
    throw new RangeError(
      `knn: k is ${k} but data has only ${available} ${problem.self ? 'other ' : ''}row${available === 1 ? '' : 's'}; lower k or add rows`,
    );
  }
  return Object.assign(problem, { k });
}

function createResult(queries: number, k: number): KnnResult {
  return {
    indices: createArray('int32', [queries, k], 'knn'),
    distances: createArray('float64', [queries, k], 'knn'),
  };
}

export function* knnPlan(threads: number, problem: KnnProblem): Plan<KnnResult> {
  const selection = yield* select(problem);
  const rows = selection?.count ?? problem.data.shape[0];
  const k = Math.min(problem.k, Math.max(0, rows - +problem.self));
  const { indices, distances } = createResult(problem.queries.shape[0], k);
  if (indices.size > 0)
    yield* solve(problem, selection, { distances: distances.data, indices: indices.data, k }, threads);
  return { indices, distances };
}

/** The problem as a call that can share a pass, if it is one query to an index. */
export function singleKnn(threads: number, problem: KnnProblem): Single<KnnProblem, KnnResult> | undefined {
  const { prepared, queries, self, mask, k } = problem;
  if (!prepared || self || mask || !isSingle(queries, problem)) return undefined;
  return {
    target: prepared,
    kind: kindOfK(k),
    call: problem,
    *pass(calls) {
      const heaps = createHeaps(calls.length, Math.max(...calls.map((call) => call.k)), 'knn');
      const all = stackRows(calls.map((call) => call.queries as NDArray));
      yield* solve({ ...problem, queries: all }, undefined, heaps, threads);
      return heaps;
    },
    result(heaps, place) {
      const result = createResult(1, k);
      result.indices.data.set(heaps.indices.subarray(place * heaps.k, place * heaps.k + k));
      result.distances.data.set(heaps.distances.subarray(place * heaps.k, place * heaps.k + k));
      return ready(result);
    },
  };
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
  return runInline(knnPlan(1, toKnnProblem(data, queries, options)));
}
