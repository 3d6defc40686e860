// The state that `assign.ts` needs, kept up to date as the centroids move.

import { defineTask, type Plan, step } from '../../core/plan.js';
import { allocate } from '../../core/storage.js';
import type { Groups, Moves } from '../../kernels/assign-contract.js';
import { PANEL, ROUNDING_MARGIN, UNDERFLOW_MARGIN } from '../../kernels/constants/distance.js';
import { distanceKernels } from '../../kernels/distance.js';
import { type Frame, recordWords } from '../../kernels/distance-contract.js';
import { pairCost, readRowCost } from '../../rows/costs.js';
import { type DenseRows, denseRows } from '../../rows/matrix.js';
import { aligned, filterKernels, roomFor } from '../../rows/records.js';
import type { DenseSource } from '../../rows/segments.js';
import type { Allocator } from '../../rows/temporaries.js';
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
  readonly memory: Allocator;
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

class BoundedAssigner implements Assigner<DenseRows> {
  readonly chunkRows: number;
  private readonly groupCount: number;
  /** How much dearer a pair is when points are gathered group by group. */
  private readonly gathering: number;
  private readonly upper: Float32Array;
  private readonly lower: Float32Array;
  private readonly tallies: Float64Array;
  private stages: Stage[];
  /** The pairs that each method has met in all; and from the last step, a point's cost and whether bounds failed. */
  private met = [0, 0, 0];
  private pointCost: number;
  private meetAll: boolean;

  constructor(
    private readonly points: PreparedPoints,
    private readonly groups: Groups,
    private readonly labels: Int32Array,
  ) {
    const { source, blockRows, memory } = points;
    const k = groups.order.length;
    this.groupCount = groups.drift.length - k;
    this.gathering = 1 + distanceKernels().cost.gather / (this.groupCount > 1 ? groups.groupSize : 4 * k);
    this.stages = stagesFor(points, k);
    this.pointCost = k * this.pairCost(0);
    this.meetAll = this.gathering > 1;
    this.chunkRows = assignRowsFor(blockRows, source.shape[1], this.groupCount, 1 + this.pointCost / 3);
    const room = this.placeOf(labels.length - 1) + PANEL;
    const length = room * (1 + this.groupCount);
    if (!points.bounds || points.bounds.length < length) points.bounds = memory('float32', length, 'kmeans');
    [this.upper, this.lower] = [points.bounds.subarray(0, room), points.bounds.subarray(room)];
    this.tallies = allocate('float64', TALLY * Math.ceil(blockRows / this.chunkRows));
  }

  *follow(shifts: Float64Array): Plan<void> {
    const {
      order: { length: k },
      groupOf,
      drift,
      unit,
    } = this.groups;
    drift.fill(0, k);
    for (let centroid = 0; centroid < k; centroid++) {
      drift[centroid] = Math.sqrt(shifts[centroid]) * unit * (1 + ROUNDING_MARGIN) + UNDERFLOW_MARGIN;
      drift[k + groupOf[centroid]] = Math.max(drift[k + groupOf[centroid]], drift[centroid]);
    }
    yield* this.codeCentroids();
  }

  *codeCentroids(): Plan<void> {
    const { groups, stages } = this;
    const [k, cost] = [groups.order.length, 3 * stages.length * readRowCost(this.points.source.shape[1])];
    const span = PANEL * Math.ceil(ASSIGN_CHUNK_COST / (PANEL * cost));
    if (stages.length > 0)
      yield* step(codeTask, { groups, stages, span }, { chunks: Math.ceil(k / span), cost: k * cost });
  }

  *assign(block: DenseRows, start: number, moves: Moves): Plan<number[]> {
    const { chunkRows, groups, groupCount, stages, meetAll, tallies } = this;
    const [[count], place] = [block.shape, this.placeOf(start)];
    const [labels, upper, lower] = [
      this.labels.subarray(start),
      this.upper.subarray(place),
      this.lower.subarray(place * groupCount),
    ];
    const chunks = Math.ceil(count / chunkRows);
    const cost = count * (2 + groupCount / 2 + this.pointCost);
    yield* step(
      assignTask,
      { block, chunkRows, groups, stages, meetAll, labels, upper, lower, moves, tallies },
      { chunks, cost },
    );
    return this.review(chunks, count);
  }

  forget(point: number): void {
    this.upper[this.placeOf(point)] = Infinity;
  }

  /** Where a point's upper bound is. Each block has whole chunks. */
  private placeOf(point: number): number {
    const {
      chunkRows,
      points: { blockRows },
    } = this;
    return Math.floor(point / blockRows) * Math.ceil(blockRows / chunkRows) * chunkRows + (point % blockRows);
  }

  private pairCost(stage: number): number {
    const { order, groupSize } = this.groups;
    return (
      pairCost(this.points.source.shape[1], this.stages[stage]?.bits) * this.gathering +
      10 / Math.min(order.length, groupSize)
    );
  }

  /** Returns the length of each chunk's moves. Drops codes that tell too few centroids apart. */
  private review(chunks: number, count: number): number[] {
    const { tallies, stages, met } = this;
    const moved: number[] = [];
    const now = [0, 0, 0];
    for (let at = 0; at < TALLY * chunks; at += TALLY) {
      moved.push(tallies[at + TALLY_MOVED]);
      for (let stage = 0, before = 0; stage <= stages.length; before = tallies[at + TALLY_MET + stage++])
        now[stage] += tallies[at + TALLY_MET + stage] - before;
    }
    this.pointCost = now.reduce((cost, pairs, stage) => cost + pairs * this.pairCost(stage), 0) / count;
    this.meetAll = now[0] * this.gathering > count * this.groups.order.length;
    this.met = met.map((pairs, stage) => pairs + now[stage]);
    this.stages = stages.filter((_, stage) => this.met[stage + 1] <= MOST_REPEATED * this.met[stage]);
    if (this.stages.length < stages.length) this.met.fill(0);
    return moved;
  }
}

export function* boundedAssigner(
  points: PreparedPoints,
  centroids: Float64Array,
  labels: Int32Array,
): Plan<Assigner<DenseRows>> {
  const assigner = new BoundedAssigner(points, yield* formGroups(points, centroids), labels);
  yield* assigner.codeCentroids();
  return assigner;
}
