import type { DType } from './dtype.js';
import type { NDArray } from './ndarray.js';

export const READ_ROWS: unique symbol = Symbol.for('ndshare.readRows');

/** Rows that are read on demand, such as a file from `openNpy`. The pool streams them. */
export interface RowSource {
  /** The shape of the whole array. */
  readonly shape: readonly number[];
  /** The element type. */
  readonly dtype: DType;
  /** Fills the row-major array `out` with the rows from `start` on, past any cache. */
  [READ_ROWS](start: number, out: NDArray): Promise<void>;
  /** @internal Memory for its two segments, which one pass leaves to the next. No two passes may overlap. */
  readonly segmentMemory?: ArrayBufferLike[];
}

export function isRowSource(value: unknown): value is RowSource {
  return typeof value === 'object' && value !== null && READ_ROWS in value;
}
