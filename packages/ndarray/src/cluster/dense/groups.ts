// Which centroids form the groups of kernels/assign-contract.ts. Grouping affects the time alone.
import { DTYPES } from '../../core/dtype.js';
import { checkpoint, defineTask } from '../../core/plan.js';
import { isRowSource } from '../../core/row-source.js';
import { PANEL } from '../../kernels/constants/distance.js';
import { distanceKernels } from '../../kernels/distance.js';
import { firstIndices } from '../../kernels/distance-contract.js';
import { sortNeighbours } from '../../kernels/js/sort-neighbours.js';
import { METRICS } from '../../kernels/metrics.js';
import { denseRows } from '../../rows/matrix.js';
import { chunkScratch } from '../../rows/scratch.js';
import type { DenseSource } from '../../rows/segments.js';
import { FILE_BOUND_BYTES, GROUP_COST, MOST_GROUPS, SPARE_BOUND_BYTES } from '../tuning.js';

/** How many centroids make a group: whole panels, and few enough groups for their bounds to be small. */
export function groupSizeFor(source: DenseSource, codeBytes: number, k: number): number {
  const [rows, cols] = source.shape;
  const spare = Math.max(0, rows * cols * DTYPES[source.dtype].bytes - codeBytes);
  const bytes = isRowSource(source) ? FILE_BOUND_BYTES : spare / 3 + SPARE_BOUND_BYTES;
  const groups = Math.max(
    1,
    Math.floor(
      Math.min((k * (cols + 16) * distanceKernels().cost.scan) / GROUP_COST, MOST_GROUPS, bytes / rows / 4),
    ),
  );
  return Math.ceil(k / groups / PANEL) * PANEL;
}

interface GroupArgs {
  readonly centroids: Float64Array;
  readonly groupSize: number;
  /** Written: the centroids, group after group, and within each by number. */
  readonly order: Int32Array;
}

/** Halves the centroids again and again, across the line between two that are far apart. */
export const groupTask = defineTask('kmeans.group', ({ centroids, groupSize, order }: GroupArgs): void => {
  const from = denseRows(centroids, centroids.length / order.length);
  const scratch = chunkScratch();
  const [toOne, toOther] = [0, 1].map(() => scratch.take(Float64Array, order.length));
  const repeated = scratch.take(Int32Array, order.length);
  /** Returns the farthest of the list. */
  const measure = (centroid: number, list: Int32Array, out: Float64Array): number => {
    checkpoint();
    distanceKernels().pairs(
      METRICS.sqeuclidean,
      { from, list },
      { from, list: repeated.subarray(0, list.length).fill(centroid) },
      out,
    );
    let farthest = 0;
    for (let i = 1; i < list.length; i++) if (out[i] > out[farthest]) farthest = i;
    return list[farthest];
  };
  const halve = (list: Int32Array): void => {
    if (list.length <= groupSize) {
      list.sort();
      return;
    }
    measure(measure(measure(list[0], list, toOne), list, toOne), list, toOther);
    for (let i = 0; i < list.length; i++) toOne[i] -= toOther[i];
    sortNeighbours(toOne, list, 0, list.length);
    const middle = Math.round(list.length / groupSize / 2) * groupSize;
    halve(list.subarray(0, middle));
    halve(list.subarray(middle));
  };
  order.set(firstIndices(order.length));
  halve(order);
});
