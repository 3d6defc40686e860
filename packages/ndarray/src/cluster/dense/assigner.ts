// The state that `assign.ts` needs, kept up to date as the centroids move.

import type { NDArray } from '../../core/ndarray.js';
import { defineTask, type Plan, step } from '../../core/plan.js';
import { allocate } from '../../core/storage.js';
import { PANEL } from '../../kernels/constants/distance.js';
import { distanceKernels } from '../../kernels/distance.js';
import { type Frame, firstIndices, recordWords } from '../../kernels/distance-contract.js';
import { METRICS } from '../../kernels/metrics.js';
import { exactTargetRows, openExact } from '../../rows/exact.js';
import { denseRows } from '../../rows/matrix.js';
import { aligned, filterFor, filterKernels, roomFor } from '../../rows/records.js';
import { chunkScratch } from '../../rows/scratch.js';
import type { DenseSource } from '../../rows/segments.js';
import type { Assigner } from '../contract.js';
import { BITS } from '../tuning.js';
import { assignTask } from './assign.js';
import { groupSizeFor, groupTask } from './groups.js';
import { atLeast, atMost, type Targets } from './scanner.js';

export interface PreparedPoints {
  readonly frame: Frame;
  readonly records?: Int32Array;
  readonly source: DenseSource;
  readonly chunkRows: number;
}

interface ArrangeArgs extends Targets {
  readonly centroids: Float64Array;
  readonly order: Int32Array;
  readonly clearance?: Float64Array;
}

/** Half of each listed centroid's distance to the nearest other one. */
function measureClearance(
  { centroids, frame }: ArrangeArgs,
  list: Int32Array,
  clearance: Float64Array,
): void {
  const k = clearance.length;
  const cols = centroids.length / k;
  const opened = openExact(METRICS.sqeuclidean, { from: denseRows(centroids, cols), list });
  const lines = chunkScratch().take(Float64Array, list.length * k);
  for (let first = 0, width = exactTargetRows(cols); first < k; first += width) {
    opened.distances(denseRows(centroids, cols, first, Math.min(width, k - first)), lines.subarray(first), k);
  }
  for (const i of firstIndices(list.length)) {
    let least = Infinity;
    for (let other = 0; other < k; other++)
      if (other !== list[i]) least = Math.min(least, lines[i * k + other]);
    clearance[list[i]] = atLeast(least, frame.unit) / 2;
  }
}

/** Puts one panel's worth of centroids in group order. */
const arrangeTask = defineTask('kmeans.arrange', (args: ArrangeArgs, chunk): void => {
  const { centroids, order, arranged, panels, frame, clearance } = args;
  const cols = centroids.length / order.length;
  const first = chunk * PANEL;
  const list = order.subarray(first, first + PANEL);
  list.forEach((centroid, i) => {
    arranged.set(centroids.subarray(centroid * cols, (centroid + 1) * cols), (first + i) * cols);
  });
  if (panels)
    filterKernels().quantise(
      denseRows(arranged, cols, first, list.length),
      frame,
      BITS,
      true,
      panels.subarray(first * recordWords(cols, BITS)),
    );
  if (clearance) measureClearance(args, list, clearance);
});

export function* boundedAssigner(
  { source, chunkRows, frame, records }: PreparedPoints,
  centroids: Float64Array,
  labels: Int32Array,
): Plan<Assigner<NDArray>> {
  const [rows, cols] = source.shape;
  const k = centroids.length / cols;
  const { cost } = distanceKernels();
  const groupSize = groupSizeFor(source, k);
  const groups = Math.ceil(k / groupSize);
  const order = allocate('int32', k);
  yield* step(
    groupTask,
    { centroids, groupSize, order },
    { chunks: 1, cost: 4 * k * (cols + 50) * Math.log2(groups) },
  );
  const groupOf = allocate('int32', k);
  order.forEach((centroid, place) => {
    groupOf[centroid] = Math.floor(place / groupSize);
  });
  const [drift, groupDrift, clearance] = [k, groups, k].map((length) => allocate('float64', length));
  const arranged = allocate('float64', k * cols);
  const upper = allocate('float32', rows);
  const lower = allocate('float32', rows * groups);
  // Quantising a point afresh costs as much as measuring it against a few centroids.
  const quantises = filterFor('sqeuclidean', cols) && (records || k > PANEL);
  let panels = quantises ? aligned(allocate('int32', roomFor(k, cols, BITS))) : undefined;
  // Clearances are worth it while they cost a small share of what a scan of all points does.
  const clears = 64 * k * (1 + cols * cost.tile) < rows * cols * (panels ? cost.scan : cost.tile);

  function* arrange(): Plan<void> {
    const args = { frame, arranged, order, centroids, panels, clearance: clears ? clearance : undefined };
    yield* step(arrangeTask, args, {
      chunks: Math.ceil(k / PANEL),
      cost: k * (cols + (clears ? k * (1 + cols * cost.tile) : 0)),
    });
  }

  yield* arrange();
  return {
    *follow(shifts): Plan<void> {
      groupDrift.fill(0);
      for (let centroid = 0; centroid < k; centroid++) {
        drift[centroid] = atMost(shifts[centroid], frame.unit);
        groupDrift[groupOf[centroid]] = Math.max(groupDrift[groupOf[centroid]], drift[centroid]);
      }
      yield* arrange();
    },
    *assign(block, start, moves): Plan<number[]> {
      // Spelt out, since objects made by spreading differ in hidden class, which deoptimises the loops.
      const args = {
        frame,
        arranged,
        order,
        panels,
        block,
        records,
        chunkRows,
        moves,
        groupSize,
        groupOf,
        drift,
        groupDrift,
        clearance,
        labels: labels.subarray(start),
        upper: upper.subarray(start),
        lower: lower.subarray(start * groups),
      };
      const tallies = yield* step(assignTask, args, {
        chunks: Math.ceil(block.shape[0] / chunkRows),
        cost: block.shape[0] * (20 + k * (cols + 16) * (panels ? cost.scan : cost.tile)),
      });
      // Where codes cannot tell the centroids apart, the exact tile is faster.
      const loss = tallies.reduce(
        (sum, { measured, scanned }) => sum + measured * cost.pair - scanned * cost.tile,
        0,
      );
      if (loss > 0) panels = undefined;
      return tallies.map(({ moved }) => moved);
    },
    forget(point): void {
      upper[point] = Infinity;
      lower.fill(0, point * groups, (point + 1) * groups);
    },
  };
}
