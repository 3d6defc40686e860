// Each cluster's sum, kept up to date from the points that move. Every sum takes its points in row
// order, so how the work is split changes nothing; and it is compensated, so it does not drift.

import { defineTask, type Plan, step } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import type { Moves } from '../kernels/assign-contract.js';
import { distanceKernels } from '../kernels/distance.js';
import { SMALLEST } from '../kernels/metrics.js';
import { unitFactor } from '../rows/directions.js';
import { denseRows } from '../rows/matrix.js';
import { chunkScratch } from '../rows/scratch.js';
import { LISTED_ROWS } from '../rows/tuning.js';
import { type Assigner, movesOf, type PointRows, sum, totalWeight } from './contract.js';
import { type AnyPoints, opsOf } from './point-set.js';
import { MOST_SUM_CHUNKS, SUM_CHUNK_COST } from './tuning.js';

/** What happened to a cluster since its mean was last taken. */
export const GAINED = 1;
export const LOST = 2;
/** Its sums cancelled too far to be trusted, and start again. */
export const STALE = 4;

export interface Sums {
  readonly sums: Float64Array;
  /** The members that have any weight, in float64 where they may be more than one machine holds. */
  readonly counts: Int32Array | Float64Array;
  /** With weights, their sum for each cluster, kept as `sums` keeps one column. */
  readonly totals: Float64Array | undefined;
  readonly changes: Uint8Array;
}

export function createSums(k: number, cols: number, weighted = false): Sums {
  return {
    sums: allocate('float64', 3 * k * cols, 'kmeans'),
    counts: allocate('int32', k),
    totals: weighted ? allocate('float64', 3 * k) : undefined,
    changes: allocate('uint8', k),
  };
}

function weightOf({ counts, totals }: Sums, cluster: number): number {
  return totals ? totals[3 * cluster] + totals[3 * cluster + 1] : counts[cluster];
}

interface MoveArgs extends Sums {
  readonly block: PointRows;
  /** They start with the block. */
  readonly weights: Float64Array | undefined;
  readonly moves: Moves;
  readonly moved: readonly number[];
  readonly chunkRows: number;
  /** A chunk serves this many clusters. */
  readonly span: number;
}

const moveTask = defineTask(
  'kmeans.move',
  (
    { block, weights, moves, moved, chunkRows, span, sums, counts, totals, changes }: MoveArgs,
    chunk,
  ): void => {
    const first = chunk * span;
    const scratch = chunkScratch();
    const own = {
      rows: scratch.take(Int32Array, 2 * LISTED_ROWS),
      clusters: scratch.take(Int32Array, 2 * LISTED_ROWS),
    };
    // Counted apart, since neighbouring chunks would fight over the cache lines of `counts`.
    const tally = scratch.take(Int32Array, 2 * span).fill(0);
    const ownTotals = totals && scratch.take(Float64Array, totals.length);
    if (totals) ownTotals?.set(totals.subarray(3 * first, 3 * (first + span)), 3 * first);
    const flush = (size: number): number => {
      const list = own.rows.subarray(0, size);
      opsOf(block).accumulate(block, list, own.clusters, sums, weights);
      if (weights && ownTotals)
        distanceKernels().accumulate({ from: denseRows(weights, 1), list }, own.clusters, ownTotals);
      return 0;
    };
    let size = 0;
    for (let part = 0; part < moved.length; part++) {
      for (let at = 2 * part * chunkRows, end = at + moved[part]; at < end; at += LISTED_ROWS) {
        size = distanceKernels().pickMoves(
          moves,
          at,
          Math.min(at + LISTED_ROWS, end),
          first,
          tally,
          own,
          size,
        );
        if (size >= LISTED_ROWS / 2) size = flush(size);
      }
    }
    flush(size);
    if (ownTotals) totals?.set(ownTotals.subarray(3 * first, 3 * (first + span)), 3 * first);
    for (let i = 0; i < span && first + i < counts.length; i++) {
      counts[first + i] += tally[span + i] - tally[i];
      changes[first + i] |= (tally[span + i] && GAINED) | (tally[i] && LOST);
    }
  },
);

/** `(high + low) / count`, corrected so that the mean of equal values is that value. */
function divide(high: number, low: number, count: number): number {
  const quotient = (high + low) / count;
  if (low === 0) return quotient;
  // Dekker's split: the product of a half of each is exact.
  const scaled = quotient * (2 ** 27 + 1);
  const top = scaled - (scaled - quotient);
  const bottom = quotient - top;
  const few = count % 2 ** 16;
  const many = count - few;
  return quotient + (high - top * many - top * few - bottom * many - bottom * few + low) / count;
}

/** The error of a compensated sum is under 2⁻⁵³ of its magnitudes: within rounding, unless they exceed it. */
function cancelled(sums: Float64Array, at: number, cols: number): boolean {
  for (let c = at; c < at + cols; c++)
    if (sums[c + 2 * cols] > Math.abs(sums[c] + sums[c + cols])) return true;
  return false;
}

/** Brings `mean` to length 1, and says whether it had a direction. */
function normalise(mean: Float64Array): boolean {
  let squares = 0;
  for (let c = 0; c < mean.length; c++) squares += mean[c] * mean[c];
  const factor = unitFactor(squares);
  for (let c = 0; c < mean.length; c++) mean[c] *= factor;
  return squares > SMALLEST ** 2;
}

interface MeanArgs extends Sums {
  readonly centroids: Float64Array;
  readonly shifts: Float64Array;
  readonly span: number;
  readonly byDirection: boolean;
}

const meanTask = defineTask('kmeans.mean', (args: MeanArgs, chunk): void => {
  const { centroids, shifts, span, sums, counts, totals, changes, byDirection } = args;
  const cols = centroids.length / counts.length;
  const mean = chunkScratch().take(Float64Array, cols);
  for (let cluster = chunk * span; cluster < Math.min((chunk + 1) * span, counts.length); cluster++) {
    const at = 3 * cols * cluster;
    const change = changes[cluster];
    changes[cluster] = 0;
    if (change & LOST && (cancelled(sums, at, cols) || (totals && cancelled(totals, 3 * cluster, 1)))) {
      sums.fill(0, at, at + 3 * cols);
      totals?.fill(0, 3 * cluster, 3 * cluster + 3);
      counts[cluster] = 0;
      changes[cluster] = STALE;
      continue;
    }
    if (!change || counts[cluster] === 0) continue;
    const weight = weightOf(args, cluster);
    for (let c = 0; c < cols; c++) mean[c] = divide(sums[at + c], sums[at + cols + c], weight);
    if (byDirection && !normalise(mean)) continue;
    let shift = 0;
    for (let c = 0; c < cols; c++) {
      const difference = mean[c] - centroids[cluster * cols + c];
      shift += difference * difference;
      centroids[cluster * cols + c] = mean[c];
    }
    shifts[cluster] += shift;
  }
});

const overallTask = defineTask(
  'kmeans.overall',
  ({ sums, weight, mean }: { sums: Float64Array; weight: number; mean: Float64Array }): void => {
    const cols = mean.length;
    for (let at = 0; at < sums.length; at += 3 * cols)
      for (let c = 0; c < cols; c++) mean[c] += (sums[at + c] + sums[at + cols + c]) / weight;
  },
);

interface DropArgs {
  readonly weights: Float64Array;
  readonly moves: Moves;
  readonly moved: readonly number[];
  readonly chunkRows: number;
}

/** Takes the points without weight out of a chunk's moves, and returns how many are left. */
const dropTask = defineTask(
  'kmeans.drop',
  ({ weights, moves, moved, chunkRows }: DropArgs, chunk): number => {
    const { rows, clusters } = movesOf(moves, chunk * chunkRows);
    let size = 0;
    for (let i = 0; i < moved[chunk]; i++) {
      rows[size] = rows[i];
      clusters[size] = clusters[i];
      size += +(weights[rows[i]] > 0);
    }
    return size;
  },
);

interface MemberArgs {
  readonly labels: Int32Array;
  readonly changes: Uint8Array;
  readonly moves: Moves;
  readonly chunkRows: number;
}

/** Lists the members of stale clusters as moves into them. */
const memberTask = defineTask(
  'kmeans.members',
  ({ labels, changes, moves, chunkRows }: MemberArgs, chunk): number => {
    const start = chunk * chunkRows;
    const { rows, clusters } = movesOf(moves, start);
    let size = 0;
    for (let row = start; row < Math.min(start + chunkRows, labels.length); row++) {
      if (!(changes[labels[row]] & STALE)) continue;
      rows[size] = row;
      clusters[size++] = labels[row];
    }
    return size;
  },
);

function spanFor(k: number, chunks: number): number {
  return Math.ceil(k / Math.max(1, Math.min(Math.floor(chunks), MOST_SUM_CHUNKS)));
}

/** Moves the centroids of the clusters that changed, and adds to their `shifts`. Stale ones are emptied and marked. */
export function takeMeans(
  { sums, counts, totals, changes }: Sums,
  centroids: Float64Array,
  shifts: Float64Array,
  byDirection = false,
): Plan<unknown> {
  const cost = 5 * centroids.length + 20 * shifts.length;
  const span = spanFor(shifts.length, cost / SUM_CHUNK_COST);
  return step(
    meanTask,
    { sums, counts, totals, changes, centroids, shifts, span, byDirection },
    { chunks: Math.ceil(shifts.length / span), cost },
  );
}

/** The mean of all points, whose weights add up to `weight`. */
export function* overallMean({ sums }: Sums, cols: number, weight: number): Plan<Float64Array> {
  const mean = allocate('float64', cols);
  yield* step(overallTask, { sums, weight, mean }, { chunks: 1, cost: sums.length });
  return mean;
}

export class Means {
  /** The squared distance that each centroid moved in the last update. */
  readonly shifts: Float64Array;

  constructor(
    private readonly points: AnyPoints,
    private readonly centroids: Float64Array,
    private readonly state: Sums = createSums(centroids.length / points.cols, points.cols, !!points.weights),
  ) {
    this.shifts = allocate('float64', state.counts.length);
  }

  get counts(): Sums['counts'] {
    return this.state.counts;
  }

  /** Has a block's points assigned, and applies their moves. Returns their number. */
  *follow(assigner: Assigner<PointRows>, block: PointRows, start: number): Plan<number> {
    return yield* this.apply(
      block,
      start,
      yield* assigner.assign(block, start, this.points.moves),
      assigner.chunkRows,
    );
  }

  /** Applies the moves that each chunk of `block` listed, and returns how many had any weight. Its first row is point `start`. */
  *apply(
    block: PointRows,
    start: number,
    listed: readonly number[],
    chunkRows: number = this.points.chunkRows,
  ): Plan<number> {
    const { rows, rowValues, moves, weights: all } = this.points;
    const { sums, counts, totals, changes } = this.state;
    const weights = all?.values.subarray(start);
    const moved =
      weights && all && all.positive < rows
        ? yield* step(
            dropTask,
            { weights, moves, moved: listed, chunkRows },
            { chunks: listed.length, cost: 3 * sum(listed) },
          )
        : listed;
    const total = sum(moved);
    const cost = total * (15 + rowValues / 2) * distanceKernels().cost.sum;
    const span = spanFor(counts.length, Math.min(cost / SUM_CHUNK_COST, 2 + rowValues / 16));
    const args = { sums, counts, totals, changes, block, weights, moves, moved, chunkRows, span };
    if (total > 0) yield* step(moveTask, args, { chunks: Math.ceil(this.counts.length / span), cost });
    return total;
  }

  /** Moves each centroid to its points' mean. One without points stays where it is. */
  *update(labels: Int32Array): Plan<void> {
    this.shifts.fill(0);
    yield* this.takeMeans();
    if (!this.state.changes.includes(STALE)) return;
    yield* this.points.eachBlock((block, start) =>
      this.sumAfresh(block, start, labels.subarray(start, start + block.shape[0])),
    );
    yield* this.takeMeans();
  }

  /** The mean of all points, after an update. */
  overall(): Plan<Float64Array> {
    return overallMean(this.state, this.points.cols, totalWeight(this.points));
  }

  private takeMeans(): Plan<unknown> {
    return takeMeans(this.state, this.centroids, this.shifts, !!this.points.factors);
  }

  /** Adds the block's members of stale clusters to their sums. `labels` are the block's own. */
  *sumAfresh(block: PointRows, start: number, labels: Int32Array): Plan<void> {
    const { chunkRows, moves } = this.points;
    const options = { chunks: Math.ceil(labels.length / chunkRows), cost: 2 * labels.length };
    yield* this.apply(
      block,
      start,
      yield* step(memberTask, { labels, changes: this.state.changes, moves, chunkRows }, options),
    );
  }
}
