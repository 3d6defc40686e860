// The contract of the reduction kernels: fold each lane of a tile into a running total.
import type { Tile } from './tile.js';

/** What each element x contributes, given its lane's parameter p. Native and wasm use these positions. */
export const TERMS = [
  'value',
  'skipNan', // x, or the identity for NaN
  'nonzero', // 1 or 0
  'present', // 0 for NaN, else 1
  'deviation', // (x - p)²
  'nanDeviation', // (x - p)², or 0 where x is NaN
  'square', // (x × p)²
  'magnitude', // |x|
  'power', // (|x| / p) ** exponent; on js only, since each maths library rounds it differently
] as const;

/** How terms combine. 'min' and 'max' keep a NaN; 'nanmin' and 'nanmax' keep anything else. */
export const COMBINES = ['add', 'multiply', 'min', 'max', 'nanmin', 'nanmax'] as const;

/** The types that totals are kept in. The integer ones wrap, and take the term 'value' only. */
export const TOTALS = ['float64', 'int64', 'uint64'] as const;

export type Term = (typeof TERMS)[number];
export type Combine = (typeof COMBINES)[number];
export type Total = (typeof TOTALS)[number];

export interface Fold {
  readonly term: Term;
  readonly combine: Combine;
  readonly total: Total;
  /** With the term 'value' and a minimum or maximum: also record where it first occurs. */
  readonly track?: boolean;
  readonly exponent?: number;
}

/** The most lanes in a tile: their totals stay in the first-level cache. */
export const MAX_LANES = 2048;

/** The most elements of one lane in a tile. */
export const MAX_LENGTH = 32768;

// Along a lane, every back end halves the range at a multiple of LEAF, deals a leaf's elements to
// WAYS totals in turn, combines those by halves, then takes the leftover elements in order.
// Products alone go in plain order, so that an early zero is never met by a later overflow.
export const LEAF = 256;
export const WAYS = 16;

/** One slot for each lane. The three kinds of total share their memory. */
export interface FoldState {
  readonly float64: Float64Array;
  readonly int64: BigInt64Array;
  readonly uint64: BigUint64Array;
  readonly params: Float64Array;
  readonly positions: Float64Array;
}

export const STATE_BYTES = 3 * 8 * MAX_LANES;

export function stateAt(buffer: ArrayBuffer, address: number): FoldState {
  return {
    float64: new Float64Array(buffer, address, MAX_LANES),
    int64: new BigInt64Array(buffer, address, MAX_LANES),
    uint64: new BigUint64Array(buffer, address, MAX_LANES),
    params: new Float64Array(buffer, address + 8 * MAX_LANES, MAX_LANES),
    positions: new Float64Array(buffer, address + 16 * MAX_LANES, MAX_LANES),
  };
}

export interface FoldKernels {
  readonly state: FoldState;
  /**
   * Folds `tile` into `state`: lane by lane, or `across` all lanes an element at a time.
   * When tracking, a lane whose total changes gets the index of that element as its position.
   */
  fold(fold: Fold, tile: Tile, across: boolean): void;
}
