// Which centroids form the groups of kernels/assign-contract.ts. Grouping affects the time alone.
import { DTYPES } from '../../core/dtype.js';
import { checkpoint, defineTask } from '../../core/plan.js';
import { isRowSource } from '../../core/row-source.js';
import { PANEL } from '../../kernels/constants/distance.js';
import { distanceKernels } from '../../kernels/distance.js';
import { METRICS } from '../../kernels/metrics.js';
import { denseRows } from '../../rows/matrix.js';
import type { DenseSource } from '../../rows/segments.js';
import { FILE_BOUND_BYTES, GROUP_TERMS, MOST_GROUPS, SPARE_BOUND_BYTES } from '../tuning.js';

/** How many centroids make a group: whole panels, and few enough groups for their bounds to be small. */
export function groupSizeFor(source: DenseSource, codeBytes: number, k: number): number {
  const [rows, cols] = source.shape;
  const spare = Math.max(0, rows * cols * DTYPES[source.dtype].bytes - codeBytes);
  const bytes = isRowSource(source) ? FILE_BOUND_BYTES : spare / 3 + SPARE_BOUND_BYTES;
  const groups = Math.max(
    1,
    Math.floor(Math.min((k * (cols + 16)) / GROUP_TERMS, MOST_GROUPS, bytes / rows / 4)),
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
  const distancesTo = (centroid: number, list: Int32Array): Float64Array => {
    checkpoint();
    const out = new Float64Array(list.length);
    distanceKernels().pairs(
      METRICS.sqeuclidean,
      { from, list },
      { from, list: list.map(() => centroid) },
      out,
    );
    return out;
  };
  const farthest = (distances: Float64Array): number =>
    distances.reduce((best, d, i) => (d > distances[best] ? i : best), 0);
  const halve = (list: Int32Array): void => {
    if (list.length <= groupSize) {
      list.sort();
      return;
    }
    const toOne = distancesTo(list[farthest(distancesTo(list[0], list))], list);
    const toOther = distancesTo(list[farthest(toOne)], list);
    const ranked = [...list.keys()].sort((a, b) => toOne[a] - toOther[a] - (toOne[b] - toOther[b]));
    list.set(ranked.map((i) => list[i]));
    const middle = Math.round(list.length / groupSize / 2) * groupSize;
    halve(list.subarray(0, middle));
    halve(list.subarray(middle));
  };
  order.set([...order.keys()]);
  halve(order);
});
