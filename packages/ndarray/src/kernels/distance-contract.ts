// What each back end provides for distances. See distance.ts for what they all promise, and
// constants/distance.ts for the layouts.

import { HEADER_WORDS, MODE_HITS, MODE_NEAREST, MODE_REST, SCAN_SIZE } from './constants/distance.js';
import type { Formula } from './metrics.js';

/** Row `i` is the `cols` elements from `data[offset + i * stride]` on. */
export interface FloatRows {
  readonly data: Float32Array | Float64Array;
  readonly offset: number;
  readonly stride: number;
  readonly rows: number;
  readonly cols: number;
}

/** Some rows of a FloatRows, in any order. */
export interface ListedRows {
  readonly from: FloatRows;
  readonly list: Int32Array;
}

const counting = Int32Array.from({ length: SCAN_SIZE }, (_, i) => i);

/** The list 0, 1, 2, … of at most SCAN_SIZE indices. It must not be written. */
export function firstIndices(count: number): Int32Array {
  return counting.subarray(0, count);
}

/** Compares opened rows with targets. A slot is a position in the list of opened rows. */
export interface Scan {
  readonly slots: Int32Array;
  /** By slot. Every target that may lie within the limit becomes a hit. */
  readonly limits: Float64Array;
  /** Whether to lower each limit first, to the upper bound of the nearest target. */
  readonly nearest: boolean;
  /** Written with `nearest`, by slot: a lower bound on the distance to every target that is not a hit. */
  readonly rest?: Float64Array;
  /** Room for every pair. Hits are written slot by slot, with targets in order. */
  readonly hits: Float64Array;
}

export function modeOf({ nearest, rest }: Scan): number {
  return nearest ? (rest ? MODE_REST : MODE_NEAREST) : MODE_HITS;
}

/** Rows opened for exact distances. They stay usable until other rows are opened. */
export interface ExactRows {
  /** Writes the distance of slot `i` and target `j` to `out[i * stride + j]`. */
  distances(targets: FloatRows, out: Float64Array, stride: number): void;
  /** Returns the number of hits. Both bounds of a hit are its distance. */
  scan(targets: FloatRows, scan: Scan): number;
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

/** Rows opened for quantised scans. They stay usable until other rows are opened. */
export interface QuantisedRows {
  /** Scans `count` targets from the start of `panels`. Distances are Euclidean, in the frame's units. */
  scan(panels: Int32Array, count: number, scan: Scan): number;
}

/** A target's gain is how far it would lower the sum of the rows' `closest`, which are squared distances. */
export interface Gains {
  /** 16-bit records of `words` words, one for each entry of `closest`. */
  readonly records: Int32Array;
  readonly words: number;
  readonly panel: Int32Array;
  readonly unit: number;
  readonly closest: Float64Array;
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
   * Writes a record for each row, one after another or as panels. A row that cannot be
   * quantised gets an infinite residual, and so passes every scan. Returns how many did.
   */
  quantise(rows: FloatRows, frame: Frame, bits: Bits, asPanels: boolean, out: Int32Array): number;
  open(records: Int32Array, list: Int32Array, cols: number, bits: Bits): QuantisedRows;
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
   */
  accumulate(rows: ListedRows, clusters: Int32Array, sums: Float64Array): void;
  /** Missing where integers are no faster than the exact loop. */
  readonly filter?: FilterKernels;
  /** Nanoseconds per column of a pair, to choose between methods. A 16-bit scan takes `scan`. */
  readonly cost: { readonly pair: number; readonly tile: number; readonly scan: number };
}
