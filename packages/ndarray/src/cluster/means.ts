// Each cluster's sum, kept up to date from the points that move. Every sum takes its points in row
// order, so how the work is split changes nothing; and it is compensated, so it does not drift.

import { defineTask, type Plan, step } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import type { Moves } from '../kernels/assign-contract.js';
import { distanceKernels } from '../kernels/distance.js';
import { chunkScratch } from '../rows/scratch.js';
import type { Matrix } from '../rows/sparse-row.js';
import { LISTED_ROWS } from '../rows/tuning.js';
import { type Assigner, movesOf, sum } from './contract.js';
import { type AnyPoints, opsOf } from './point-set.js';
import { MOST_SUM_CHUNKS, SUM_CHUNK_COST } from './tuning.js';

/** What happened to a cluster since its mean was last taken. */
const GAINED = 1;
const LOST = 2;
/** Its sums cancelled too far to be trusted, and start again. */
const STALE = 4;

interface Sums {
  readonly sums: Float64Array;
  readonly counts: Int32Array;
  readonly changes: Uint8Array;
}

interface MoveArgs extends Sums {
  readonly block: Matrix;
  readonly moves: Moves;
  readonly moved: readonly number[];
  readonly chunkRows: number;
  /** A chunk serves this many clusters. */
  readonly span: number;
}

const moveTask = defineTask(
  'kmeans.move',
  ({ block, moves, moved, chunkRows, span, sums, counts, changes }: MoveArgs, chunk): void => {
    const first = chunk * span;
    const scratch = chunkScratch();
    const own = {
      rows: scratch.take(Int32Array, 2 * LISTED_ROWS),
      clusters: scratch.take(Int32Array, 2 * LISTED_ROWS),
    };
    // Counted apart, since neighbouring chunks would fight over the cache lines of `counts`.
    const tally = scratch.take(Int32Array, 2 * span).fill(0);
    const flush = (size: number): number => {
      opsOf(block).accumulate(block, own.rows.subarray(0, size), own.clusters, sums);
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
  const few = count & 0xffff;
  const many = count - few;
  return quotient + (high - top * many - top * few - bottom * many - bottom * few + low) / count;
}

/** The error of a compensated sum is under 2⁻⁵³ of its magnitudes: within rounding, unless they exceed it. */
function cancelled(sums: Float64Array, at: number, cols: number): boolean {
  for (let c = at; c < at + cols; c++)
    if (sums[c + 2 * cols] > Math.abs(sums[c] + sums[c + cols])) return true;
  return false;
}

interface MeanArgs extends Sums {
  readonly centroids: Float64Array;
  readonly shifts: Float64Array;
  readonly span: number;
}

const meanTask = defineTask(
  'kmeans.mean',
  ({ centroids, shifts, span, sums, counts, changes }: MeanArgs, chunk): void => {
    const cols = centroids.length / counts.length;
    for (let cluster = chunk * span; cluster < Math.min((chunk + 1) * span, counts.length); cluster++) {
      const at = 3 * cols * cluster;
      const count = counts[cluster];
      if (changes[cluster] & LOST && cancelled(sums, at, cols)) {
        sums.fill(0, at, at + 3 * cols);
        counts[cluster] = 0;
        changes[cluster] = STALE;
        continue;
      }
      let shift = 0;
      for (let c = 0, end = changes[cluster] && count && cols; c < end; c++) {
        const mean = divide(sums[at + c], sums[at + cols + c], count);
        const difference = mean - centroids[cluster * cols + c];
        shift += difference * difference;
        centroids[cluster * cols + c] = mean;
      }
      shifts[cluster] += shift;
      changes[cluster] = 0;
    }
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

export class Means {
  /** The squared distance that each centroid moved in the last update. */
  readonly shifts: Float64Array;
  private readonly state: Sums;

  constructor(
    private readonly points: AnyPoints,
    private readonly centroids: Float64Array,
  ) {
    const k = centroids.length / points.cols;
    this.shifts = allocate('float64', k);
    this.state = {
      sums: allocate('float64', 3 * centroids.length, 'kmeans'),
      counts: allocate('int32', k),
      changes: allocate('uint8', k),
    };
  }

  get counts(): Int32Array {
    return this.state.counts;
  }

  /** Has a block's points assigned, and applies their moves. Returns their number. */
  *follow(assigner: Assigner<Matrix>, block: Matrix, start: number): Plan<number> {
    return yield* this.apply(
      block,
      yield* assigner.assign(block, start, this.points.moves),
      assigner.chunkRows,
    );
  }

  /** Applies the moves that each chunk of `block` listed, and returns their number. */
  *apply(block: Matrix, moved: readonly number[], chunkRows: number = this.points.chunkRows): Plan<number> {
    const { rowValues, moves } = this.points;
    const { sums, counts, changes } = this.state;
    const total = sum(moved);
    const cost = total * (15 + rowValues / 2) * distanceKernels().cost.sum;
    const span = this.spanFor(Math.min(cost / SUM_CHUNK_COST, 2 + rowValues / 16));
    const args = { sums, counts, changes, block, moves, moved, chunkRows, span };
    if (total > 0) yield* step(moveTask, args, { chunks: Math.ceil(this.counts.length / span), cost });
    return total;
  }

  /** Moves each centroid to its points' mean. One without points stays where it is. */
  *update(labels: Int32Array): Plan<void> {
    this.shifts.fill(0);
    yield* this.takeMeans();
    if (!this.state.changes.includes(STALE)) return;
    yield* this.points.eachBlock((block, start) =>
      this.sumAfresh(block, labels.subarray(start, start + block.shape[0])),
    );
    yield* this.takeMeans();
  }

  private takeMeans(): Plan<unknown> {
    const {
      centroids,
      shifts,
      state: { sums, counts, changes },
    } = this;
    const cost = 5 * centroids.length + 20 * shifts.length;
    const span = this.spanFor(cost / SUM_CHUNK_COST);
    return step(
      meanTask,
      { sums, counts, changes, centroids, shifts, span },
      { chunks: Math.ceil(shifts.length / span), cost },
    );
  }

  private *sumAfresh(block: Matrix, labels: Int32Array): Plan<void> {
    const { chunkRows, moves } = this.points;
    const options = { chunks: Math.ceil(labels.length / chunkRows), cost: 2 * labels.length };
    yield* this.apply(
      block,
      yield* step(memberTask, { labels, changes: this.state.changes, moves, chunkRows }, options),
    );
  }

  private spanFor(chunks: number): number {
    return Math.ceil(this.counts.length / Math.max(1, Math.min(Math.floor(chunks), MOST_SUM_CHUNKS)));
  }
}
