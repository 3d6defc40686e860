// What k-means needs from its points, however they are stored. All distances are squared.

import type { Plan } from '../core/plan.js';
import type { Moves } from '../kernels/assign-contract.js';
import type { Bits, Frame, RowView } from '../kernels/distance-contract.js';
import type { ScaledRows } from '../rows/matrix.js';
import type { Scratch } from '../rows/scratch.js';
import type { Matrix } from '../rows/sparse-row.js';
import type { Allocator } from '../rows/temporaries.js';

/** Some points in memory. */
export type PointRows = Matrix | ScaledRows;

/** How much each point counts, in units that make the largest weight about 1. */
export interface Weights {
  readonly values: Float64Array;
  /** The sum for each chunk of the points. */
  readonly sums: Float64Array;
  /** How many points count at all. */
  readonly positive: number;
}

/** How points are quantised. Without `records`, they are quantised as they come. */
export interface PointCodes {
  readonly frame: Frame;
  readonly bits: Bits;
  readonly records?: Int32Array;
}

/** Would-be centres. One wins a row if it is nearer than the row's entry in `closest`. */
export interface Candidates {
  readonly candidates: RowView;
  readonly closest: Float64Array;
  /** If known, a bit for each candidate that may win the row. */
  readonly closer?: Uint16Array;
}

/** Takes some rows, and for each in turn its distance to every candidate. */
export type DistanceVisitor = (rows: Int32Array, distances: Float64Array) => void;

/** Exact loops over the rows of a block. Rows are counted from the block's first. */
export interface BlockOps<Stored> {
  /** Writes a row, zeros included, to the start of `out`. */
  copyRow(block: Stored, row: number, out: Float64Array): void;
  /** Writes the distance of row `rows[i]` and centre `which[i]` to `out[i]`. */
  distances(block: Stored, rows: Int32Array, centres: RowView, which: Int32Array, out: Float64Array): void;
  /** Whether a row differs from a centre at all. */
  differs(block: Stored, row: number, centres: RowView, which: number): boolean;
  /** Shows `visit` the listed rows in order. It may give Infinity for a candidate that does not win. */
  measureCandidates(
    block: Stored,
    rows: Int32Array,
    of: Candidates,
    visit: DistanceVisitor,
    scratch: Scratch,
  ): void;
  /** `DistanceKernels.accumulate`, for any number of rows. `weights` starts with the block. */
  accumulate(
    block: Stored,
    rows: Int32Array,
    clusters: Int32Array,
    sums: Float64Array,
    weights?: Float64Array,
  ): void;
}

/** Adds in order, which fixes the bits. */
export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function allocateMoves(points: number, memory: Allocator): Moves {
  return { rows: memory('int32', 2 * points, 'kmeans'), clusters: memory('int32', 2 * points, 'kmeans') };
}

/** The room of a chunk that starts at `row`. */
export function movesOf({ rows, clusters }: Moves, row: number): Moves {
  return { rows: rows.subarray(2 * row), clusters: clusters.subarray(2 * row) };
}

/** Finds each point's nearest centroid, over the iterations of one run. */
export interface Assigner<Stored> {
  readonly chunkRows: number;
  /** Learns that the centroids changed, and by what squared distances. */
  follow?(shifts: Float64Array): Plan<void>;
  /**
   * Updates the labels of a block whose first row is point `start`. Each chunk lists its moves
   * at `movesOf` its first row. Returns the lengths of those lists.
   */
  assign(block: Stored, start: number, moves: Moves): Plan<number[]>;
  /** Learns that a point's label was changed from outside. */
  forget?(point: number): void;
}

export interface PointSet<Stored> {
  readonly rows: number;
  readonly cols: number;
  /** The values stored for a typical row, to estimate costs. */
  readonly rowValues: number;
  /** Sums are taken chunk by chunk, so this follows from the shape alone. */
  readonly chunkRows: number;
  /** The rows of every block but the last: a multiple of `chunkRows`, or all rows. */
  readonly blockRows: number;
  readonly codes?: PointCodes;
  /** Present if the rows are read at length 1, and centroids are kept at it: what each row is multiplied by. */
  readonly factors?: Float64Array;
  readonly weights?: Weights;
  /** Scratch for one block's moves. */
  readonly moves: Moves;
  /**
   * Visits all rows in order, a block at a time, and lists the results. Pass an arrow that calls a generator:
   * making a generator function takes V8 longer than a small iteration does.
   */
  eachBlock<Result>(visit: (block: Stored, start: number) => Plan<Result>): Plan<Result[]>;
  read(start: number, count: number): Plan<Stored>;
  /** The assigner keeps both arrays: it reads the centroids and writes the labels, which start as -1. */
  assigner(centroids: Float64Array, labels: Int32Array): Plan<Assigner<Stored>>;
}

export function totalWeight({ rows, weights }: PointSet<PointRows>): number {
  return weights ? sum(weights.sums) : rows;
}

/** A seed's start rests on these chunks, so they must not change between releases. */
export function chunkRowsFor(rows: number, rowValues: number): number {
  return Math.ceil(Math.min(2 ** 19 / rowValues, 16384, Math.max(256, rows / 64)));
}
