import { defineTask, type Plan, step } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import { CHUNK_VALUES } from '../rows/tuning.js';
import { type Assigner, type PointRows, sum } from './contract.js';
import { Means } from './means.js';
import { meanVariance, measureAll } from './measure.js';
import type { AnyPoints } from './point-set.js';
import { type Reporter, report } from './progress.js';
import { relocateEmpty } from './relocate.js';
import { reachOf, roundingOf } from './rounding.js';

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

/** How far a run has come. */
export interface Course {
  iterations: number;
  converged: boolean;
}

/** The parts of an iteration, wherever the points are. */
export interface Iteration {
  /** Labels every point and fills the empty clusters. Returns how many moves that made. */
  assign(): Plan<number>;
  /** Moves the centroids, and returns the squared distance that each moved. */
  update(): Plan<Float64Array>;
  variance(): Plan<number>;
  /** Follows each update, once `course` and `stopping` are current. */
  save?(): Plan<void>;
}

/** Advances `course` to its end, stopping as scikit-learn does. Returns whether the labels are those of the last centroids. */
export function* iterate(
  iteration: Iteration,
  course: Course,
  stopping: Stopping,
  reporter: Reporter,
): Plan<boolean> {
  const { maxIterations, tolerance } = stopping;
  while (!course.converged && course.iterations < maxIterations) {
    course.converged = (yield* iteration.assign()) === 0;
    const iterations = ++course.iterations;
    if (course.converged) return true;
    const shifts = yield* iteration.update();
    if (tolerance > 0) stopping.variance ??= yield* iteration.variance();
    course.converged = sum(shifts) <= tolerance * (stopping.variance ?? 0);
    if (iteration.save) yield* iteration.save();
    // Most runs end long before the limit, so early iterations count for more.
    yield* report(reporter, Math.max(iterations / maxIterations, iterations / (iterations + 20)));
  }
  return false;
}

class LocalIteration implements Iteration {
  private readonly means: Means;

  constructor(
    private readonly points: AnyPoints,
    private readonly centroids: Float64Array,
    private readonly labels: Int32Array,
    private readonly assigner: Assigner<PointRows>,
  ) {
    this.means = new Means(points, centroids);
  }

  *assign(): Plan<number> {
    const { points, centroids, labels, means, assigner } = this;
    return (
      sum(yield* points.eachBlock((block, start) => means.follow(assigner, block, start))) +
      (yield* relocateEmpty(points, centroids, labels, means, assigner))
    );
  }

  *update(): Plan<Float64Array> {
    const { points, centroids, labels, means, assigner } = this;
    yield* means.update(labels);
    if (assigner.follow) yield* assigner.follow(means.shifts);
    // Centroids that only rounding moves may trade their points for ever.
    const rounding = roundingOf(points);
    const moved = means.shifts.some((shift, i) => shift > 0 && shift > reachOf(rounding, centroids, i));
    return moved ? means.shifts : new Float64Array(means.shifts.length);
  }

  *variance(): Plan<number> {
    return yield* meanVariance(this.points, yield* this.means.overall());
  }
}

/** Lloyd's iterations, which move `centroids`. */
export function* lloyd(
  points: AnyPoints,
  centroids: Float64Array,
  stopping: Stopping,
  reporter: Reporter,
): Plan<Run> {
  const labels = allocate('int32', points.rows, 'kmeans');
  yield* unlabel(labels);
  const assigner = yield* points.assigner(centroids, labels);
  const course = { iterations: 0, converged: false };
  const iteration = new LocalIteration(points, centroids, labels, assigner);
  if (!(yield* iterate(iteration, course, stopping, reporter)))
    yield* points.eachBlock((block, start) => assigner.assign(block, start, points.moves));
  return { centroids, labels, inertia: yield* measureAll(points, centroids, labels), ...course };
}
