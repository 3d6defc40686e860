import { defineTask, type Plan, step } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import { CHUNK_VALUES } from '../rows/tuning.js';
import { sum } from './contract.js';
import { Means } from './means.js';
import { meanVariance, measureAll } from './measure.js';
import type { AnyPoints } from './point-set.js';
import { type Reporter, report } from './progress.js';
import { relocateEmpty } from './relocate.js';

export interface Stopping {
  readonly maxIterations: number;
  readonly tolerance: number;
  /** The points' mean variance, once a run has measured it. */
  variance?: number;
}

export interface Run {
  readonly centroids: Float64Array;
  readonly labels: Int32Array;
  readonly inertia: number;
  readonly iterations: number;
  readonly converged: boolean;
}

const unlabelTask = defineTask('kmeans.unlabel', (labels: Int32Array, chunk): void => {
  labels.fill(-1, chunk * CHUNK_VALUES, (chunk + 1) * CHUNK_VALUES);
});

export function unlabel(labels: Int32Array): Plan<unknown> {
  return step(unlabelTask, labels, {
    chunks: Math.ceil(labels.length / CHUNK_VALUES),
    cost: 3 * labels.length,
  });
}

/** Lloyd's iterations, which move `centroids`. It stops as scikit-learn does. */
export function* lloyd(
  points: AnyPoints,
  centroids: Float64Array,
  stopping: Stopping,
  reporter: Reporter,
): Plan<Run> {
  const { maxIterations, tolerance } = stopping;
  const labels = allocate('int32', points.rows, 'kmeans');
  yield* unlabel(labels);
  const assigner = yield* points.assigner(centroids, labels);
  const means = new Means(points, centroids);
  let iterations = 0;
  let stable = false;
  let converged = false;
  while (!converged && iterations < maxIterations) {
    const moved =
      sum(yield* points.eachBlock((block, start) => means.follow(assigner, block, start))) +
      (yield* relocateEmpty(points, centroids, labels, means, assigner));
    iterations++;
    stable = moved === 0;
    if (stable) break;
    yield* means.update(labels);
    if (assigner.follow) yield* assigner.follow(means.shifts);
    if (tolerance > 0) stopping.variance ??= yield* meanVariance(points, yield* means.overall());
    converged = sum(means.shifts) <= tolerance * (stopping.variance ?? 0);
    // Most runs end long before the limit, so early iterations count for more.
    yield* report(reporter, Math.max(iterations / maxIterations, iterations / (iterations + 20)));
  }
  if (!stable) yield* points.eachBlock((block, start) => assigner.assign(block, start, points.moves));
  return {
    centroids,
    labels,
    inertia: yield* measureAll(points, centroids, labels),
    iterations,
    converged: converged || stable,
  };
}
