// How a shard answers each request of contract.ts.

import { movesOf } from '../cluster/contract.js';
import { unlabel } from '../cluster/lloyd.js';
import { createSums, Means, STALE } from '../cluster/means.js';
import { countOwned, type Nearest, pickPoints } from '../cluster/oversampling.js';
import { farthestPoints } from '../cluster/relocate.js';
import { checkInteger } from '../core/checks.js';
import { createArray, isNDArray, NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import type { Moves } from '../kernels/assign-contract.js';
import { distanceKernels } from '../kernels/distance.js';
import type { Metric } from '../kernels/metrics.js';
import { knnPlan, toKnnProblem } from '../neighbors/knn.js';
import { checkMetric, type KnnIndex, knnIndexPlan, searcherOf } from '../neighbors/knn-index.js';
import { rowRange } from '../rows/matrix.js';
import { checkValues } from '../rows/records.js';
import { type DenseSource, readRows } from '../rows/segments.js';
import {
  checkArray,
  checkIndices,
  checkNumbers,
  type Floats,
  type ShardCalls,
  type ShardMemory,
} from './contract.js';
import { bytesBeside, indexBytes, inSegments } from './footprint.js';
import { POINTS, ShardPoints, totalOf } from './shard-points.js';
import { partOf } from './sums.js';
import { MAX_CENTROID_VALUES, MAX_NEIGHBOURS } from './tuning.js';

interface OpenShard {
  readonly source: DenseSource;
  readonly memory: ShardMemory;
  /** Tells one run of k-means from another. */
  readonly run: string;
  readonly threads: number;
}

type Unchecked<Kind extends keyof ShardCalls> = {
  readonly [Field in keyof ShardCalls[Kind]['request']]?: unknown;
};
type Answers = {
  readonly [Kind in keyof ShardCalls]: (
    shard: OpenShard,
    request: Unchecked<Kind>,
  ) => Plan<ShardCalls[Kind]['answer']>;
};

/** The rows with their codes, if there is room for those. */
function* searchable({ source, memory }: OpenShard, metric: Metric): Plan<KnnIndex | DenseSource> {
  const name = `index ${metric}`;
  if (!isNDArray(source)) return inSegments(source, memory);
  let index = memory.take<KnnIndex>(name);
  if (!index && !memory.hasRoom(indexBytes(source))) return inSegments(source, memory);
  index ??= yield* knnIndexPlan(source, { metric });
  memory.keep(name, index, bytesBeside(searcherOf(index), source));
  return index;
}

function* copyRows({ source }: OpenShard, rows: readonly number[]): Plan<{ values: Floats }> {
  checkInteger('job', 'the number of values', rows.length * source.shape[1], 0, MAX_CENTROID_VALUES);
  const values = createArray('float64', [rows.length, source.shape[1]], 'kmeans');
  for (const [at, firstRow] of rows.entries()) {
    const row = yield* readRows(source, firstRow, 1);
    yield* checkValues(row, { ...POINTS, firstRow });
    rowRange(values, at, 1).assign(row);
  }
  return { values };
}

function* checkCentres({ source }: OpenShard, name: string, value: unknown, count?: number): Plan<Floats> {
  const centres = checkArray(name, value, 'float64', [count, source.shape[1]]);
  checkInteger('job', `the number of ${name}`, centres.shape[0], 1);
  yield* checkValues(centres, { ...POINTS, name });
  return centres;
}

function pointsOf({ source, memory, run }: OpenShard, k: unknown): ShardPoints {
  const most = Math.floor(MAX_CENTROID_VALUES / source.shape[1]);
  return new ShardPoints(source, memory, `k-means ${run}`, checkInteger('job', 'k', k, 1, most));
}

function* sample(shard: OpenShard, request: Unchecked<'meet'>): Plan<Nearest> {
  const candidates = yield* checkCentres(shard, 'candidates', request.candidates);
  const points = pointsOf(shard, request.k);
  const nearest = yield* points.nearestOf(candidates.data);
  points.keep();
  return nearest;
}

function* withCentroids(shard: OpenShard, value: unknown): Plan<[ShardPoints, Float64Array, k: number]> {
  const { data, shape } = yield* checkCentres(shard, 'centroids', value);
  return [pointsOf(shard, shape[0]), data, shape[0]];
}

/** Gives the relocated rows their clusters, in `labels` that begin at row `start`. */
function relocate(labels: Int32Array, start: number, relocated: readonly number[]): void {
  for (let at = 0; at < relocated.length; at += 2) {
    const row = relocated[at] - start;
    if (row >= 0 && row < labels.length) labels[row] = relocated[at + 1];
  }
}

function checkRelocated(value: unknown, rows: number, k: number): number[] {
  const relocated = checkNumbers('relocated', value);
  for (let at = 0; at < relocated.length; at += 2) {
    checkInteger('job', 'a relocated row', relocated[at], 0, rows - 1);
    checkInteger('job', "a relocated row's cluster", relocated[at + 1], 0, k - 1);
  }
  return relocated;
}

interface ChangeArgs {
  readonly before: Int32Array;
  readonly after: Int32Array;
  readonly moves: Moves;
  readonly chunkRows: number;
}

/** Lists a chunk's changes of label as moves. An assigner's own would start from labels that vary with its past. */
const changeTask = defineTask(
  'shards.changes',
  ({ before, after, moves, chunkRows }: ChangeArgs, chunk): number => {
    const start = chunk * chunkRows;
    const [now, then] = [after, before].map((labels) => labels.subarray(start, start + chunkRows));
    return distanceKernels().listMoves(now, then, start, movesOf(moves, start));
  },
);

export const ANSWERS: Answers = {
  *search(shard, request) {
    const [rows, cols] = shard.source.shape;
    const metric = checkMetric('job', request.metric as Metric);
    const dtype = isNDArray(request.queries) ? request.queries.dtype : 'float64';
    const queries = checkArray('queries', request.queries, dtype, [undefined, cols]);
    const k = checkInteger(
      'job',
      'k',
      request.k,
      1,
      Math.min(rows, Math.floor(MAX_NEIGHBOURS / queries.shape[0])),
    );
    return yield* knnPlan(
      shard.threads,
      toKnnProblem(yield* searchable(shard, metric), queries, { k, metric }),
    );
  },

  rows: (shard, { rows }) => copyRows(shard, checkIndices('rows', rows, shard.source.shape[0])),

  *meet(shard, request) {
    return { total: yield* totalOf((yield* sample(shard, request)).closest) };
  },

  *draw(shard, request) {
    const targets = checkNumbers('targets', request.targets);
    return yield* copyRows(shard, yield* pickPoints(yield* sample(shard, request), targets));
  },

  *count(shard, request) {
    const nearest = yield* sample(shard, request);
    const counts = yield* countOwned(nearest, (request.candidates as Floats).shape[0]);
    return { counts: new NDArray('float64', counts, [counts.length], [1], 0) };
  },

  *assign(shard, request) {
    const [points, centroids, k] = yield* withCentroids(shard, request.centroids);
    const relocated = checkRelocated(request.relocated, points.rows, k);
    const before = allocate('int32', points.rows, 'kmeans');
    if (request.previous === undefined) yield* unlabel(before);
    else before.set(yield* points.label((yield* checkCentres(shard, 'previous', request.previous, k)).data));
    relocate(before, 0, relocated);
    const sums = createSums(k, points.cols);
    let moved = 0;
    yield* points.label(centroids, function* ({ points: set, rows, start }, labels): Plan<void> {
      const { moves, chunkRows } = set;
      const args = {
        before: before.subarray(start),
        after: labels.subarray(start, start + set.rows),
        moves,
        chunkRows,
      };
      const listed = yield* step(changeTask, args, {
        chunks: Math.ceil(set.rows / chunkRows),
        cost: 2 * set.rows,
      });
      moved += yield* new Means(set, centroids, sums).apply(rows, 0, listed);
    });
    points.keep();
    return partOf(sums, moved);
  },

  *resum(shard, request) {
    const [points, centroids, k] = yield* withCentroids(shard, request.centroids);
    const relocated = checkRelocated(request.relocated, points.rows, k);
    const sums = createSums(k, points.cols);
    for (const cluster of checkIndices('clusters', request.clusters, k)) sums.changes[cluster] = STALE;
    yield* points.label(centroids, ({ points: set, rows, start }, labels) => {
      const own = allocate('int32', set.rows, 'kmeans');
      own.set(labels.subarray(start, start + set.rows));
      relocate(own, start, relocated);
      return new Means(set, centroids, sums).sumAfresh(rows, 0, own);
    });
    points.keep();
    return partOf(sums, 0);
  },

  *farthest(shard, request) {
    const [points, centroids, k] = yield* withCentroids(shard, request.centroids);
    const { distances, labels } = yield* points.measure(centroids);
    const rows = yield* farthestPoints({
      distances,
      labels,
      weights: undefined,
      reach: allocate('float64', k),
    });
    const picked = createArray('float64', [rows.length]);
    picked.data.set(rows.map((row) => distances[row]));
    points.keep();
    return { rows, labels: rows.map((row) => labels[row]), distances: picked };
  },

  *spread(shard, request) {
    const mean = yield* checkCentres(shard, 'mean', request.mean, 1);
    const points = pointsOf(shard, request.k);
    const total = yield* totalOf(yield* points.measureFrom(mean.data));
    points.keep();
    return { total };
  },

  *finish(shard, request) {
    if (shard.source.shape[0] === 0) return { total: 0, labels: createArray('int32', [0]) };
    const [points, centroids] = yield* withCentroids(shard, request.centroids);
    const { distances, labels } = yield* points.measure(centroids);
    return {
      total: yield* totalOf(distances),
      labels: new NDArray('int32', labels, [labels.length], [1], 0),
    };
  },
};
