import type { RandomBits } from '../core/random.js';

/** Fills `block` with draws from `low` up to `low + span`. */
export type FillRandom = (bits: RandomBits, block: Float64Array, low: number, span: number) => void;

/** The loops that compute a block of a new array. Every back end gives the same bits, and draws as many. */
export interface SequenceKernels {
  /** `first + i * step` for each `i` from `start`. */
  readonly steps: (block: Float64Array, start: number, first: number, step: number) => void;
  readonly uniform53: FillRandom;
  /** With 24 bits a draw, rounding to float32 cannot reach 1. */
  readonly uniform24: FillRandom;
  readonly integers: FillRandom;
}
