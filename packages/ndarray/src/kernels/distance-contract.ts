// What each back end provides for distances. See distance.ts for what they all promise, and
// constants/distance.ts for the layouts.

import { HEADER_WORDS, PANEL, SCAN_SIZE } from './constants/distance.js';
import type { Formula } from './metrics.js';

/** Row `i` is the `cols` elements from `data[offset + i * stride]` on. */
export interface RowView {
  readonly data: Float32Array | Float64Array | Uint8Array;
  readonly offset: number;
  readonly stride: number;
  readonly rows: number;
  readonly cols: number;
}

/** Some rows of a RowView, in any order. */
export interface ListedRows {
  readonly from: RowView;
  readonly list: Int32Array;
}

let counting = new Int32Array(0);

/** The list 0, 1, 2, … It must not be written. */
export function firstIndices(count: number): Int32Array {
  if (counting.length < count) {
    counting = new Int32Array(2 * count);
    for (let i = 0; i < counting.length; i++) counting[i] = i;
  }
  return counting.subarray(0, count);
}

let picked = new Float64Array(0);

/** The listed values, side by side. They last until the next call. */
export function pickValues(values: Float64Array, list: Int32Array): Float64Array {
  if (picked.length < list.length) picked = new Float64Array(2 * list.length);
  for (let i = 0; i < list.length; i++) picked[i] = values[list[i]];
  return picked.subarray(0, list.length);
}

/** Compares opened rows with targets. A slot is a position in the list of opened rows. */
export interface Scan {
  readonly slots: Int32Array;
  /** By slot. Every target that may lie within the limit becomes a hit. */
  readonly limits: Float64Array;
  /** The number that hits give the first target. */
  readonly firstTarget: number;
  /** Room for every pair. Hits are written slot by slot, with targets in order. */
  readonly hits: Float64Array;
}

/** Rows opened for exact distances. They stay usable until other rows are opened. */
export interface ExactRows {
  /** Writes the distance of slot `i` and target `j` to `out[i * stride + j]`. */
  distances(targets: RowView, out: Float64Array, stride: number): void;
  /** Returns the number of hits. With `nearest`, limits first fall to the nearest target. */
  scan(targets: RowView, scan: Scan, nearest: boolean): number;
}

/** The width of a quantised element. */
export type Bits = 8 | 16;

export function recordWords(cols: number, bits: Bits): number {
  return HEADER_WORDS + Math.ceil((cols * bits) / 32);
}

/** Rows are quantised as `(row - centre) * unit`, after scaling to length 1 if `normalise` is set. */
export interface Frame {
  readonly centre: Float64Array;
  /** A power of two that brings typical distances near 1, where float32 has room on both sides. */
  readonly unit: number;
  readonly normalise: boolean;
}

/** Memory for each opened row's list of candidates, in the back end's own order. */
export interface Lists {
  /** The candidates that a list has room for: those that may wait, and LIST_SPARE more. */
  readonly room: number;
  /** Two zeros for each slot, and three words for each candidate. */
  readonly counts: Int32Array;
  readonly words: Int32Array;
}

/** Room in a list for one scan's targets, and for a vector that is stored beyond them. */
export const LIST_SPARE = SCAN_SIZE + PANEL;

/** Pairs of a slot and a target. A slot's pairs lie together. */
export interface Pairs {
  readonly slots: Int32Array;
  readonly targets: Int32Array;
}

/**
 * Which rows each slot may find. A slot's moment is a count of rows and a time: it sees the rows below that count
 * which were not removed by then.
 */
export interface Visibility {
  /** By row: 0, or the time of its removal, from 1 up. */
  readonly removedAt: Int32Array;
  /** A moment for each slot, or one for all. */
  readonly moments: Int32Array;
}

/** What changes a scan's meaning. */
export interface Opening {
  /** Targets that a slot cannot see are passed over. Target 0 is row `firstRow`. */
  readonly visibility?: Visibility & { readonly firstRow: number };
  /** Makes a distance −2 × the dot product with an opened row of length 1, and widens its bounds by this much. */
  readonly productSlack?: number;
}

/** The slots of a quantised scan, their limits, and the targets' numbers: counted up from one, or listed. */
export interface CodeScan {
  readonly slots: Int32Array;
  readonly limits: Float64Array;
  readonly firstTarget: number;
  /** It has an entry for each lane of the panels. */
  readonly targets?: Int32Array;
}

/**
 * Rows opened for quantised scans, each with a list of candidates. Both last until other rows are opened.
 * Distances are Euclidean, in the frame's units.
 */
export interface QuantisedRows {
  /**
   * Scans `count` targets from the start of `panels`, and adds to each list those that may lie within the limit.
   * Unless `rank` is 0, limits fall towards the list's `rank`-th lowest upper bound. If that leaves a list
   * `crowded`, the lists must be emptied before the next scan.
   */
  scan(panels: Int32Array, count: number, scan: CodeScan, rank: number): { added: number; crowded: boolean };
  /**
   * A `scan` for each of the `visits`, which name parts of the panels, of `targets` and of the slots. Returns how
   * many it made, or the complement of that if the last left a list crowded. Missing where a call costs little
   * beside copying its panels.
   */
  visit?(
    panels: Int32Array,
    visits: Int32Array,
    scan: Required<Omit<CodeScan, 'firstTarget'>>,
    rank: number,
  ): number;
  /**
   * Moves the candidates that may lie within the limits to `out`, which has room for full lists, and returns
   * how many. With a `rank`, it takes only about so many with the lowest upper bounds, and none from a list
   * that has fewer upper bounds within its limit.
   */
  take(slots: Int32Array, limits: Float64Array, rank: number, out: Pairs): number;
}

/** A target's gain is how far it would lower the sum of the rows' `closest`, which are squared distances. */
export interface Gains {
  readonly bits: Bits;
  /** Records of `words` words, one for each entry of `closest`. */
  readonly records: Int32Array;
  readonly words: number;
  readonly panel: Int32Array;
  readonly unit: number;
  readonly closest: Float64Array;
  /** How much each row's gain counts, if not once: 0, or a number that float32 holds without underflow. */
  readonly weights?: Float64Array;
  /** Written: bit `j` is set wherever target `j` may be nearer than `closest`. */
  readonly closer: Uint16Array;
  /** Added to, in the frame's units: each target's gain, and then the most that each may be off by. */
  readonly sums: Float64Array;
}

export interface FilterKernels {
  /** The widths on offer, fastest first. */
  readonly widths: readonly Bits[];
  /** How many words to skip for `words` to start on a cache line. */
  alignment(words: Int32Array): number;
  /**
   * Writes a record for each row, or each in `list`, one after another or as panels. A row that cannot be
   * quantised gets an infinite residual, and so passes every scan. Returns how many did.
   */
  quantise(
    rows: RowView,
    frame: Frame,
    bits: Bits,
    asPanels: boolean,
    out: Int32Array,
    list?: Int32Array,
  ): number;
  /** `records` has one for each slot of the lists. */
  open(records: Int32Array, cols: number, bits: Bits, lists: Lists, opening?: Opening): QuantisedRows;
  gains(call: Gains): void;
}

export interface DistanceKernels {
  /** Writes the distance of the i-th listed row of `a` and the i-th of `b` to `out[i]`. */
  pairs(formula: Formula, a: ListedRows, b: ListedRows, out: Float64Array): void;
  open(formula: Formula, rows: ListedRows): ExactRows;
  /**
   * Adds each listed row to the sums of its cluster `c`, or takes it out where `clusters` holds `~c`.
   * A cluster has three runs of `cols` sums: the rounded total, what rounding dropped from it, and
   * the magnitudes that this second sum has had, which bound its own error.
   * With `factors`, row `r` is first multiplied by `factors[r]`, and rounded.
   */
  accumulate(rows: ListedRows, clusters: Int32Array, sums: Float64Array, factors?: Float64Array): void;
  /** Writes the listed rows side by side to `out`, row `r` multiplied by `factors[r]`. */
  scale(rows: ListedRows, factors: Float64Array, out: Float64Array): void;
  /** Whether every value is zero, or has a magnitude from `least` to `most`. Missing where JS is as fast. */
  within?(rows: RowView, least: number, most: number): boolean;
  /** Missing where integers are no faster than the exact loop. */
  readonly filter?: FilterKernels;
  readonly cost: Costs;
}

/** Nanoseconds for one column, to choose between methods. */
export interface Costs {
  /** Of a listed pair, of a pair in the exact tile, and of a pair in a 16-bit scan. */
  readonly pair: number;
  readonly tile: number;
  readonly scan: number;
  /** Of a pair in an 8-bit scan, where there is one. */
  readonly narrowScan: number;
  /** Not a time: how much 8-bit codes leave in doubt. It is 127 over the largest code, and more where doubt costs more. */
  readonly coarseness: number;
  /** Of a row that is quantised. */
  readonly quantise: number;
  /** Not a time: gathering a point for one group of centroids costs as much as this many more in the group. */
  readonly gather: number;
  /** Not a time either: how many times longer than on native it takes to keep a candidate or a neighbour. */
  readonly upkeep: number;
  /** The same, to add a row to its cluster or measure it against its centroid. */
  readonly sum: number;
  /** The same, to grow and label a forest. */
  readonly forest: number;
}
