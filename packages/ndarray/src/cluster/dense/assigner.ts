// The state that `assign.ts` needs, kept up to date as the centroids move.

import type { NDArray } from '../../core/ndarray.js';
import { defineTask, type Plan, step } from '../../core/plan.js';
import { allocate } from '../../core/storage.js';
import type { Groups } from '../../kernels/assign-contract.js';
import { PANEL, ROUNDING_MARGIN, UNDERFLOW_MARGIN } from '../../kernels/constants/distance.js';
import { distanceKernels } from '../../kernels/distance.js';
import { type Frame, recordWords } from '../../kernels/distance-contract.js';
import { pairCost, readRowCost } from '../../rows/costs.js';
import { denseRows } from '../../rows/matrix.js';
import { aligned, filterKernels, roomFor } from '../../rows/records.js';
import type { DenseSource } from '../../rows/segments.js';
import { BATCH_VALUES } from '../../rows/tuning.js';
import type { Assigner, PointCodes } from '../contract.js';
import {
  ASSIGN_CHUNK_BOUNDS,
  ASSIGN_CHUNK_COST,
  ASSIGN_CHUNK_ROWS,
  ASSIGN_CHUNKS,
  FRESH_CODE_TERMS,
  KEPT_CODE_TERMS,
  MOST_REPEATED,
} from '../tuning.js';
import { assignTask, type Stage, TALLY, TALLY_MET, TALLY_MOVED } from './assign.js';
import { groupSizeFor, groupTask } from './groups.js';

export interface PreparedPoints {
  readonly source: DenseSource;
  readonly blockRows: number;
  readonly frame: Frame;
  readonly codes?: PointCodes;
  /** Room for bounds, which one assigner after another uses. */
  bounds?: Float32Array;
}

interface CodeArgs {
  readonly groups: Groups;
  readonly stages: readonly Stage[];
  readonly span: number;
}

const codeTask = defineTask(
  'kmeans.code',
  ({ groups: { centroids, order }, stages, span }: CodeArgs, chunk): void => {
    const from = denseRows(centroids, centroids.length / order.length);
    const list = order.subarray(chunk * span, (chunk + 1) * span);
    for (const { frame, bits, panels } of stages)
      filterKernels().quantise(
        from,
        frame,
        bits,
        true,
        panels.subarray(chunk * span * recordWords(from.cols, bits)),
        list,
      );
  },
);

/** Whether codes beat the exact tile. */
export function codesPay(k: number, cols: number, kept: boolean): boolean {
  return k * (cols + 1) > (kept ? KEPT_CODE_TERMS : FRESH_CODE_TERMS) && (kept || k > 4);
}

function stagesFor({ source, codes }: PreparedPoints, k: number): Stage[] {
  const cols = source.shape[1];
  const all: PointCodes[] = !codes
    ? []
    : codes.bits === 16
      ? [codes]
      : [codes, { frame: codes.frame, bits: 16 }];
  return all
    .filter(({ records }) => codesPay(k, cols, !!records))
    .map(({ frame, bits, records }) => ({
      frame,
      bits,
      records,
      panels: aligned(allocate('int32', roomFor(k, cols, bits), 'kmeans')),
    }));
}

function assignRowsFor(rows: number, cols: number, groups: number, pointCost: number): number {
  const wanted = Math.min(Math.max(rows / ASSIGN_CHUNKS, ASSIGN_CHUNK_COST / pointCost), rows);
  const most = Math.min(ASSIGN_CHUNK_ROWS, ASSIGN_CHUNK_BOUNDS / groups, BATCH_VALUES / cols);
  return 2 * PANEL * Math.ceil(rows / Math.ceil(rows / Math.min(wanted, most)) / (2 * PANEL));
}

function* formGroups({ source, frame, codes }: PreparedPoints, centroids: Float64Array): Plan<Groups> {
  const cols = source.shape[1];
  const k = centroids.length / cols;
  const groupSize = groupSizeFor(source, codes?.records?.byteLength ?? 0, k);
  const count = Math.ceil(k / groupSize);
  const [order, groupOf] = [allocate('int32', k), allocate('int32', k)];
  yield* step(
    groupTask,
    { centroids, groupSize, order },
    { chunks: 1, cost: k * (cols + 200) * Math.log2(count) },
  );
  for (let place = 0; place < k; place++) groupOf[order[place]] = Math.floor(place / groupSize);
  return { centroids, order, groupOf, groupSize, drift: allocate('float32', k + count), unit: frame.unit };
}

export function* boundedAssigner(
  points: PreparedPoints,
  centroids: Float64Array,
  labels: Int32Array,
): Plan<Assigner<NDArray>> {
  const { source, blockRows } = points;
  const [rows, cols] = source.shape;
  const groups = yield* formGroups(points, centroids);
  const { order, groupOf, groupSize, drift, unit } = groups;
  const k = order.length;
  const groupCount = drift.length - k;
  let stages = stagesFor(points, k);
  const members = Math.min(k, groupSize);
  const gathering = 1 + distanceKernels().cost.gather / (groupCount > 1 ? members : 4 * members);
  const meetingCost = (stage: number): number =>
    pairCost(cols, stages[stage]?.bits) * gathering + 3 / members;
  const chunkRows = assignRowsFor(blockRows, cols, groupCount, 1 + (k * meetingCost(0)) / 3);
  const blockChunks = Math.ceil(blockRows / chunkRows);
  const placeOf = (point: number): number =>
    Math.floor(point / blockRows) * blockChunks * chunkRows + (point % blockRows);
  const room = placeOf(rows - 1) + PANEL;
  if (!points.bounds || points.bounds.length < room * (1 + groupCount))
    points.bounds = allocate('float32', room * (1 + groupCount), 'kmeans');
  const [upper, lower] = [points.bounds.subarray(0, room), points.bounds.subarray(room)];
  const tallies = allocate('float64', TALLY * blockChunks);
  /** The pairs that each method has met in all, and what a point cost last time. */
  let met = [0, 0, 0];
  let pointCost = k * meetingCost(0);
  let meetAll = gathering > 1;

  function* codeCentroids(): Plan<void> {
    const span = PANEL * Math.ceil(ASSIGN_CHUNK_COST / (PANEL * readRowCost(cols)));
    if (stages.length > 0)
      yield* step(
        codeTask,
        { groups, stages, span },
        { chunks: Math.ceil(k / span), cost: stages.length * k * readRowCost(cols) },
      );
  }

  /** Returns how many points each chunk moved. Drops codes that tell too few centroids apart. */
  function review(chunks: number, count: number): number[] {
    const moved: number[] = [];
    const metBefore = met[0];
    let cost = 0;
    for (let at = 0; at < TALLY * chunks; at += TALLY) {
      moved.push(tallies[at + TALLY_MOVED]);
      for (let stage = 0, before = 0; stage <= stages.length; before = tallies[at + TALLY_MET + stage++]) {
        met[stage] += tallies[at + TALLY_MET + stage] - before;
        cost += (tallies[at + TALLY_MET + stage] - before) * meetingCost(stage);
      }
    }
    pointCost = cost / count;
    meetAll = (met[0] - metBefore) * gathering > count * k;
    const kept = stages.filter((_, stage) => met[stage + 1] <= MOST_REPEATED * met[stage]);
    if (kept.length < stages.length) [stages, met] = [kept, [0, 0, 0]];
    return moved;
  }

  yield* codeCentroids();
  return {
    chunkRows,
    *follow(shifts): Plan<void> {
      drift.fill(0, k);
      for (let centroid = 0; centroid < k; centroid++) {
        drift[centroid] = Math.sqrt(shifts[centroid]) * unit * (1 + ROUNDING_MARGIN) + UNDERFLOW_MARGIN;
        drift[k + groupOf[centroid]] = Math.max(drift[k + groupOf[centroid]], drift[centroid]);
      }
      yield* codeCentroids();
    },
    *assign(block, start, moves): Plan<number[]> {
      const [count] = block.shape;
      const place = placeOf(start);
      const args = {
        block,
        chunkRows,
        groups,
        stages,
        meetAll,
        moves,
        tallies,
        labels: labels.subarray(start),
        upper: upper.subarray(place),
        lower: lower.subarray(place * groupCount),
      };
      const chunks = Math.ceil(count / chunkRows);
      yield* step(assignTask, args, { chunks, cost: count * (1 + groupCount / 2 + pointCost) });
      return review(chunks, count);
    },
    forget(point): void {
      upper[placeOf(point)] = Infinity;
    },
  };
}
