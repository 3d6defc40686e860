// The contract of the reduction kernels: fold each lane of a slab into a running total.
import * as F from './constants/fold.js';
import type { Slab } from './slab.js';

const TERMS = {
  value: F.VALUE,
  skipNan: F.SKIP_NAN,
  nonzero: F.NONZERO,
  present: F.PRESENT,
  deviation: F.DEVIATION,
  nanDeviation: F.NAN_DEVIATION,
  square: F.SQUARE,
  magnitude: F.MAGNITUDE,
  power: F.POWER,
};
const COMBINES = {
  add: F.ADD,
  multiply: F.MULTIPLY,
  min: F.MIN,
  max: F.MAX,
  nanmin: F.NANMIN,
  nanmax: F.NANMAX,
};
export const TOTALS = { float64: F.FLOAT_TOTAL, int64: F.SIGNED_TOTAL, uint64: F.UNSIGNED_TOTAL };

export type Term = keyof typeof TERMS;
export type Combine = keyof typeof COMBINES;
export type Total = keyof typeof TOTALS;

export interface Fold {
  readonly term: Term;
  readonly combine: Combine;
  readonly total: Total;
  /** With the term 'value' and a minimum or maximum: also record where it first occurs. */
  readonly track?: boolean;
  readonly exponent?: number;
}

/** A fold as compiled kernels take it. */
export function numbersOf({ term, combine, total, track = false }: Fold): [number, number, number, number] {
  return [TERMS[term], COMBINES[combine], TOTALS[total], +track];
}

/** One slot for each lane. The three kinds of total share their memory. */
export interface FoldState {
  readonly float64: Float64Array;
  readonly int64: BigInt64Array;
  readonly uint64: BigUint64Array;
  readonly params: Float64Array;
  readonly positions: Float64Array;
}

export function stateAt(buffer: ArrayBuffer, address: number): FoldState {
  return {
    float64: new Float64Array(buffer, address, F.MAX_LANES),
    int64: new BigInt64Array(buffer, address, F.MAX_LANES),
    uint64: new BigUint64Array(buffer, address, F.MAX_LANES),
    params: new Float64Array(buffer, address + 8 * F.PARAMS_AT, F.MAX_LANES),
    positions: new Float64Array(buffer, address + 8 * F.POSITIONS_AT, F.MAX_LANES),
  };
}

export interface FoldKernels {
  readonly state: FoldState;
  /**
   * Folds `slab` into `state`: lane by lane, or `across` all lanes an element at a time.
   * When tracking, a lane whose total changes gets the index of that element as its position.
   */
  fold(fold: Fold, slab: Slab, across: boolean): void;
}
