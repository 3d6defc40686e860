// What each back end provides for sparse search.
import * as P from './constants/postings.js';

export * from './constants/postings.js';

/**
 * A block is 32-bit words, and starts with `height` float32 starting scores. A run whose count is the
 * height is a float32 for every row. Any other is `count` float32 values, then as many uint16 rows.
 */
export interface OpenBlock {
  /** The caller writes terms here. `weights` is the same memory. */
  readonly terms: Int32Array;
  readonly weights: Float32Array;
  readonly scores: Float32Array;
  readonly found: Int32Array;
  /**
   * Adds `weight * value` to the score of each row of each term's run, or with `overlap` the lesser
   * magnitude of the two if their signs agree. With `fresh`, scores first take their starting values.
   */
  add(termCount: number, overlap: boolean, fresh: boolean): void;
  /** Lists rows whose score is `floor` or more, from the start of a group on, and returns how many. */
  collect(from: number, floor: number): number;
}

export interface PostingKernels {
  /** The block stays usable until another is opened. */
  open(block: Int32Array, height: number): OpenBlock;
  /** The share of a block's rows from which a full run is added faster than a list. */
  readonly fullShare: number;
}

export type Workspace = Omit<OpenBlock, 'add' | 'collect'>;

export function workspaceAt(buffer: ArrayBufferLike, byteOffset: number): Workspace {
  return {
    scores: new Float32Array(buffer, byteOffset, P.BLOCK_ROWS),
    terms: new Int32Array(buffer, byteOffset + 4 * P.TERMS_AT, P.TERM_WORDS * P.MAX_TERMS),
    weights: new Float32Array(buffer, byteOffset + 4 * P.TERMS_AT, P.TERM_WORDS * P.MAX_TERMS),
    found: new Int32Array(buffer, byteOffset + 4 * P.FOUND_AT, P.ENOUGH_FOUND + P.ROW_GROUP),
  };
}

/** `OpenBlock`'s methods as compiled code exports them. `At` is a typed array, or an address in wasm. */
export interface CompiledPostings<At> {
  addPostings(work: At, height: number, block: At, termCount: number, overlap: number, fresh: number): void;
  collectScores(work: At, height: number, from: number, floor: number): number;
}
