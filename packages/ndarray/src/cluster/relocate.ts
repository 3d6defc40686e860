import { defineTask, type Plan, step } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import { offer, sortHeap } from '../kernels/js/heap.js';
import { chunkScratch, takeHeaps } from '../rows/scratch.js';
import type { Matrix } from '../rows/sparse-row.js';
import type { Assigner } from './contract.js';
import type { Means } from './means.js';
import { measureAll } from './measure.js';
import type { AnyPoints } from './point-set.js';

/** The `k` points that are farthest from their centroids, leaving out any that lie on them. */
const farthestTask = defineTask(
  'kmeans.farthest',
  ({ distances, k }: { distances: Float64Array; k: number }): number[] => {
    const heaps = takeHeaps(chunkScratch(), 1, k);
    for (let point = 0; point < distances.length; point++) offer(heaps, 0, -distances[point], point);
    sortHeap(heaps, 0);
    return [...heaps.indices].filter((_, rank) => heaps.distances[rank] < 0);
  },
);

/**
 * Gives each empty cluster the farthest point that another cluster can spare. Returns how many it
 * gave: fewer than are empty only when there are too few distinct points.
 */
export function* relocateEmpty(
  points: AnyPoints,
  centroids: Float64Array,
  labels: Int32Array,
  means: Means,
  assigner: Assigner<Matrix>,
): Plan<number> {
  const { counts } = means;
  if (!counts.includes(0)) return 0;
  const distances = allocate('float64', points.rows, 'kmeans');
  yield* measureAll(points, centroids, labels, distances);
  // Each cluster either takes a point or refuses its last one, so k candidates are enough.
  const [farthest] = yield* step(
    farthestTask,
    { distances, k: counts.length },
    { chunks: 1, cost: 2 * points.rows },
  );
  let given = 0;
  let empty = counts.indexOf(0);
  for (const point of farthest) {
    if (empty < 0) break;
    if (counts[labels[point]] < 2) continue;
    points.moves.rows.set([0, 0]);
    points.moves.clusters.set([~labels[point], empty]);
    yield* means.apply(yield* points.read(point, 1), [2]);
    given++;
    labels[point] = empty;
    assigner.forget?.(point);
    empty = counts.indexOf(0, empty);
  }
  return given;
}
