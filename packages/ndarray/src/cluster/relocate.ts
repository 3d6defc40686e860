import { defineTask, type Plan, step } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import { offer, sortHeap } from '../kernels/js/heap.js';
import { chunkScratch, takeHeaps } from '../rows/scratch.js';
import type { Assigner, PointRows } from './contract.js';
import type { Means, Sums } from './means.js';
import { measureAll } from './measure.js';
import type { AnyPoints } from './point-set.js';
import { type Rounding, reachOf, roundingOf } from './rounding.js';

export interface FarthestArgs {
  readonly distances: Float64Array;
  readonly weights: Float64Array | undefined;
  readonly labels: Int32Array;
  /** For each centroid, the distance within which a point lies on it. */
  readonly reach: Float64Array;
}

/** The points that are farthest from their centroids, one for each centroid, leaving out any that lie on them or have no weight. */
const farthestTask = defineTask(
  'kmeans.farthest',
  ({ distances, weights, labels, reach }: FarthestArgs): number[] => {
    const heaps = takeHeaps(chunkScratch(), 1, reach.length);
    for (let point = 0; point < distances.length; point++) {
      const counts = distances[point] > reach[labels[point]] && weights?.[point] !== 0;
      offer(heaps, 0, counts ? -distances[point] : 0, point);
    }
    sortHeap(heaps, 0);
    return [...heaps.indices].filter((_, rank) => heaps.distances[rank] < 0);
  },
);

const reachTask = defineTask(
  'kmeans.reach',
  ({
    rounding,
    centroids,
    reach,
  }: {
    rounding: Rounding;
    centroids: Float64Array;
    reach: Float64Array;
  }): void => {
    for (let cluster = 0; cluster < reach.length; cluster++)
      reach[cluster] = reachOf(rounding, centroids, cluster);
  },
);

/** Each cluster either takes a point or refuses its last one, so k candidates are enough. */
export function* farthestPoints(args: FarthestArgs): Plan<number[]> {
  const [farthest] = yield* step(farthestTask, args, { chunks: 1, cost: 2 * args.distances.length });
  return farthest;
}

/** Pairs each empty cluster with the first of the `farthest` points that its own cluster can spare. */
export function relocations<Point>(
  farthest: readonly Point[],
  labelOf: (point: Point) => number,
  members: Sums['counts'],
): [point: Point, cluster: number][] {
  const counts = members.slice();
  const pairs: [Point, number][] = [];
  let empty = counts.indexOf(0);
  for (const point of farthest) {
    if (empty < 0) break;
    if (counts[labelOf(point)] < 2) continue;
    counts[labelOf(point)]--;
    counts[empty]++;
    pairs.push([point, empty]);
    empty = counts.indexOf(0, empty);
  }
  return pairs;
}

/**
 * Gives each empty cluster the farthest point that another cluster can spare. Returns how many it
 * gave: fewer than are empty only when there are too few distinct points.
 */
export function* relocateEmpty(
  points: AnyPoints,
  centroids: Float64Array,
  labels: Int32Array,
  means: Means,
  assigner: Assigner<PointRows>,
): Plan<number> {
  const { counts } = means;
  if (!counts.includes(0)) return 0;
  const distances = allocate('float64', points.rows, 'kmeans');
  yield* measureAll(points, centroids, labels, distances);
  const reach = allocate('float64', counts.length);
  if (points.weights || points.factors)
    yield* step(
      reachTask,
      { rounding: roundingOf(points), centroids, reach },
      { chunks: 1, cost: 3 * centroids.length },
    );
  const farthest = yield* farthestPoints({ distances, weights: points.weights?.values, labels, reach });
  const pairs = relocations(farthest, (point) => labels[point], counts);
  for (const [point, empty] of pairs) {
    points.moves.rows.set([0, 0]);
    points.moves.clusters.set([~labels[point], empty]);
    yield* means.apply(yield* points.read(point, 1), point, [2]);
    labels[point] = empty;
    assigner.forget?.(point);
  }
  return pairs.length;
}
