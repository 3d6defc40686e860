import { checkChoice, checkInteger, checkOptions, show } from '../core/checks.js';
import { type ArrayInput, NDArray } from '../core/ndarray.js';
import { type Plan, runInline } from '../core/plan.js';
import { RandomBits } from '../core/random.js';
import type { RowSource } from '../core/row-source.js';
import type { Shape } from '../core/shape.js';
import { checkEntries } from '../rows/check-entries.js';
import { checkSameColumns, matrixOf } from '../rows/matrix.js';
import { type PointsInput, toLoadedPoints, toPoints } from '../rows/points.js';
import { refuseFile } from '../rows/segments.js';
import type { Matrix } from '../rows/sparse-row.js';
import { Temporaries } from '../rows/temporaries.js';
import type { PointRows } from './contract.js';
import { givenDirections, labelZeroRows } from './cosine.js';
import { lloyd, type Run, type Stopping } from './lloyd.js';
import { kmeansParallel } from './oversampling.js';
import { type AnyPoints, preparePoints } from './point-set.js';
import { givenRows, kmeansPlusPlus, randomRows } from './seeding.js';
import { toWeights, weigh } from './weights.js';

/** Options of `kmeans`. */
export interface KmeansOptions {
  /** The number of clusters. It may be left out when `init` is an array. */
  k?: number;
  /**
   * Where to start: greedy 'k-means++' (the default), 'random' rows, or centroids of shape [k, columns].
   * 'k-means||' reads the points about six times rather than k times, for large k and for files.
   */
  init?: 'k-means++' | 'k-means||' | 'random' | PointsInput;
  /** How much each row counts: a weight of 2 acts as two copies of it. A row of weight 0 only gets a label. */
  weights?: ArrayInput;
  /** 'cosine' clusters the rows by direction alone, as embeddings need, with centroids of length 1. */
  metric?: 'euclidean' | 'cosine';
  /** Seeds the choice of the start. The default is 0, so every call is repeatable. */
  seed?: number;
  /** How many starts to try; the lowest inertia wins. The default is 1. Given centroids are tried once. */
  restarts?: number;
  /** The most iterations of one start. The default is 300. */
  maxIterations?: number;
  /**
   * Stops once the centroids' squared moves add up to at most this times the columns' mean
   * variance, as scikit-learn's `tol` does. The default is 1e-4; 0 runs until no label changes.
   */
  tolerance?: number;
}

/** A clustering. Each label is the nearest of the returned centroids, the lowest if several tie. */
export interface KmeansResult {
  /** The centres, of shape [k, columns]. */
  centroids: NDArray<'float64'>;
  /** Each point's cluster. */
  labels: NDArray<'int32'>;
  /** The weighted sum of the points' squared distances, or cosine distances, to their centroids. */
  inertia: number;
  /** How many iterations the winning start took. */
  iterations: number;
  /** False if `maxIterations` ended it. */
  converged: boolean;
}

const SEEDERS = { 'k-means++': kmeansPlusPlus, 'k-means||': kmeansParallel, random: randomRows };

const OPTIONS = ['k', 'init', 'weights', 'metric', 'seed', 'restarts', 'maxIterations', 'tolerance'];

/** The share of a start's progress that seeding stands for. */
export const SEEDING_SHARE = 0.3;

export function checkStopping({ maxIterations = 300, tolerance = 1e-4 }: KmeansOptions): Stopping {
  if (!(Number.isFinite(tolerance) && tolerance >= 0)) {
    throw new RangeError(`kmeans: tolerance is ${show(tolerance)}; use a number from 0 up`);
  }
  return { maxIterations: checkInteger('kmeans', 'maxIterations', maxIterations, 1), tolerance };
}

export function checkK(wanted: number | undefined, given: Matrix | undefined, shape: Shape): number {
  const k = checkInteger('kmeans', 'k', wanted ?? given?.shape[0], 1);
  if (k > shape[0])
    throw new RangeError(`kmeans: k is ${k} but points has only ${shape[0]} rows; lower k or add rows`);
  if (given && given.shape[0] !== k)
    throw new RangeError(
      `kmeans: k is ${k} but init has ${given.shape[0]} rows; make them agree, or leave k out`,
    );
  if (given) checkSameColumns('kmeans', 'init', given.shape, 'points', shape);
  return k;
}

function checkWeighty({ weights, factors }: AnyPoints, k: number, given: boolean): void {
  if (!weights || k <= weights.positive) return;
  const needs = [given && 'a weight above 0', factors && 'a value other than 0']
    .filter(Boolean)
    .join(' and ');
  throw new RangeError(
    `kmeans: k is ${k} but only ${weights.positive} rows of points have ${needs}; lower k or add such rows`,
  );
}

export function* kmeansPlan(input: PointsInput | RowSource, options: KmeansOptions = {}): Plan<KmeansResult> {
  checkOptions('kmeans', options, OPTIONS);
  const { init = 'k-means++', metric = 'euclidean', seed = 0 } = options;
  const source = toPoints('kmeans', 'points', input);
  if (typeof init === 'string') checkChoice('kmeans', 'init', init, Object.keys(SEEDERS));
  const given = typeof init === 'string' ? undefined : toLoadedPoints('kmeans', 'init', init);
  const k = checkK(options.k, given, source.shape);
  const byDirection = checkChoice('kmeans', 'metric', metric, ['euclidean', 'cosine']) === 'cosine';
  const weights = options.weights === undefined ? undefined : toWeights(options.weights, source.shape[0]);
  const stopping = checkStopping(options);
  const restarts = checkInteger('kmeans', 'restarts', options.restarts ?? 1, 1);
  const random = new RandomBits(checkInteger('kmeans', 'seed', seed, 0));
  if (given) yield* checkEntries(given, { fn: 'kmeans', name: 'init', metric: 'sqeuclidean', firstRow: 0 });
  const first =
    given && byDirection ? yield* givenDirections(yield* givenRows(given), given.shape[1]) : given;

  const temporaries = new Temporaries();
  const prepared = yield* preparePoints(source, k, init === 'k-means++', temporaries.allocate, byDirection);
  const { points, unit, aside } = yield* weigh(prepared, weights, temporaries.allocate);
  checkWeighty(points, k, !!weights);
  const starts = given ? 1 : restarts;
  let best: Run | undefined;
  for (let start = 0; start < starts; start++) {
    const seeded = (start + (given || init === 'random' ? 0 : SEEDING_SHARE)) / starts;
    const seeding = { stage: 'seeding', from: start / starts, to: seeded };
    const centroids = yield* typeof init === 'string'
      ? SEEDERS[init](points, k, random, seeding)
      : givenRows(first as PointRows);
    const run = yield* lloyd(points, centroids, stopping, {
      stage: 'iterating',
      from: seeded,
      to: (start + 1) / starts,
    });
    if (!best || run.inertia < best.inertia) best = run;
  }
  const { centroids, labels, inertia, iterations, converged } = best as Run;
  if (points.factors && points.weights) yield* labelZeroRows(labels, points.factors);
  temporaries.release();
  return {
    centroids: matrixOf(centroids, points.cols),
    labels: new NDArray('int32', labels, [points.rows], [1], 0),
    inertia: (byDirection ? inertia / 2 : inertia) * unit + aside,
    iterations,
    converged,
  };
}

/**
 * Clusters the rows of `points` by Lloyd's algorithm, exactly as a plain float64 loop would. A
 * cluster that falls empty takes the point farthest from its centroid. Throws if `k` exceeds the
 * rows, and on NaN, Infinity or a value beyond ±1e140.
 *
 * @example
 * const { centroids, labels } = nd.kmeans([[0], [1], [10], [11]], { k: 2, seed: 1 });
 * nd.kmeans([[1, 0], [9, 1], [0, 2]], { k: 2, metric: 'cosine', weights: [1, 5, 2] });
 */
export function kmeans(points: PointsInput, options: KmeansOptions): KmeansResult {
  refuseFile('kmeans', 'points', points);
  return runInline(kmeansPlan(points, options));
}
