// What each back end provides for sparse search.

/** The most rows in a block: their scores fill 32 KB, and so stay in the first-level cache. */
export const BLOCK_ROWS = 8192;

/** A block's height is its number of rows, rounded up to a multiple of this. */
export const ROW_GROUP = 64;

/** The most terms in one call of `add`. */
export const MAX_TERMS = 256;

/** A term is three words: where its run starts in the block, the run's count, and a float32 weight. */
export const TERM_WORDS = 3;

/** `collect` stops at the end of the group of rows in which it has found this many. */
export const ENOUGH_FOUND = 32;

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

/** Where the arrays of an open block start in one workspace, in words. Compiled kernels rely on it. */
const TERMS_AT = BLOCK_ROWS;
const FOUND_AT = TERMS_AT + TERM_WORDS * MAX_TERMS;
export const WORKSPACE_WORDS = FOUND_AT + ENOUGH_FOUND + ROW_GROUP;

export type Workspace = Omit<OpenBlock, 'add' | 'collect'>;

export function workspaceAt(buffer: ArrayBufferLike, byteOffset: number): Workspace {
  return {
    scores: new Float32Array(buffer, byteOffset, BLOCK_ROWS),
    terms: new Int32Array(buffer, byteOffset + 4 * TERMS_AT, TERM_WORDS * MAX_TERMS),
    weights: new Float32Array(buffer, byteOffset + 4 * TERMS_AT, TERM_WORDS * MAX_TERMS),
    found: new Int32Array(buffer, byteOffset + 4 * FOUND_AT, ENOUGH_FOUND + ROW_GROUP),
  };
}
