// What each back end provides for the assignment step of k-means. Centroids that lie near each other form a
// group. A point keeps an upper bound on the distance to its own centroid and, for each group, a lower bound
// on the distance to the others (Yinyang k-means; with one group, Hamerly's). It meets only the groups that
// these bounds do not rule out. Bounds are in the frame's units.
import type { Bits, ListedRows } from './distance-contract.js';

export interface Groups {
  readonly centroids: Float64Array;
  /** The centroids group by group, and within a group by number. */
  readonly order: Int32Array;
  readonly groupOf: Int32Array;
  /** A whole number of panels. The last group may have fewer. */
  readonly groupSize: number;
  /** How far each centroid moved since the bounds were set, and then the most that any in each group did. */
  readonly drift: Float32Array;
  readonly unit: number;
}

/** One chunk of points. Bounds have room for whole panels of them, and `lower` is in the back end's own order. */
export interface Bounds {
  /** A label of -1, or an infinite upper bound, means that nothing is known of the point. */
  readonly labels: Int32Array;
  readonly upper: Float32Array;
  readonly lower: Float32Array;
  /** Scratch: the labels as they were, and a list with room for one panel more than `upper`. */
  readonly before: Int32Array;
  readonly list: Int32Array;
  /** Its one entry counts the pairs of a point and a centroid that had to meet. */
  readonly met: Float64Array;
}

/** The records of some points, and the centroids' panels in group order, in a frame that does not normalise. */
export interface CodedPoints {
  readonly bits: Bits;
  readonly words: number;
  readonly records: Int32Array;
  readonly list: Int32Array;
  readonly panels: Int32Array;
}

/** A chunk whose bounds have been loosened by the drift. `points` are in order, and name the listed rows one by one. */
export interface Assignment {
  /** The points whose bounds no longer prove their labels. */
  readonly doubtful: Int32Array;
  /**
   * Labels and bounds them by codes. Moves those that stay in doubt to the front, and returns how many.
   * `everyGroup` says that the points are a run, and that bounds rule out too little to be worth heeding.
   */
  byCodes?(points: Int32Array, codes: CodedPoints, everyGroup: boolean): number;
  /** Gives each its nearest centroid by the plain loop, the lowest-numbered of any that tie. */
  exactly(points: Int32Array, rows: ListedRows): void;
  /** Stores the labels and bounds. */
  close?(): void;
}

/** Rows in order, each with `~cluster` as it leaves one, and then `cluster` as it joins one. There is room for two a point. */
export interface Moves {
  readonly rows: Int32Array;
  readonly clusters: Int32Array;
}

export interface AssignKernels {
  assignment(bounds: Bounds, groups: Groups): Assignment;
  /** Lists the rows from `first` to `end` whose marks have a bit of `mask`, and returns how many. `out` has a panel to spare. */
  listMarked(marks: Uint16Array, mask: number, first: number, end: number, out: Int32Array): number;
  /** Lists how labels changed, with rows counted from `firstRow`, and returns the length of the list. */
  listMoves(labels: Int32Array, before: Int32Array, firstRow: number, moves: Moves): number;
  /**
   * Appends to the first `held` of `out` the moves from `start` to `end` that concern a span of clusters, and returns
   * the new length. `out` has a panel to spare. `tally` counts the losses of each cluster from `first` on, then the gains.
   */
  pickMoves(
    moves: Moves,
    start: number,
    end: number,
    first: number,
    tally: Int32Array,
    out: Moves,
    held: number,
  ): number;
}
