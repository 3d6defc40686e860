/** The most rows in a block: their scores fill 32 KB, and so stay in the first-level cache. */
export const BLOCK_ROWS = 8192;

/** A block's height is its number of rows, rounded up to a multiple of this. */
export const ROW_GROUP = 64;

/** The most terms in one call of `add`. */
export const MAX_TERMS = 256;

// A term's words: where its run starts in the block, the run's count, and a float32 weight.
export const TERM_START = 0;
export const TERM_COUNT = 1;
export const TERM_WEIGHT = 2;
export const TERM_WORDS = 3;

/** `collect` stops at the end of the group of rows in which it has found this many. */
export const ENOUGH_FOUND = 32;

// Where the arrays of an open block start in one workspace, in words. The scores come first.
export const TERMS_AT = BLOCK_ROWS;
export const FOUND_AT = TERMS_AT + TERM_WORDS * MAX_TERMS;
export const WORKSPACE_WORDS = FOUND_AT + ENOUGH_FOUND + ROW_GROUP;
