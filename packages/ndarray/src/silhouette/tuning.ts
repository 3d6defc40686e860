// Sizes of the silhouette's blocks. They affect time and memory, never a result.

/** The distances between two blocks of this many points take half of a 1 MB second-level cache. */
export const MOST_BLOCK_ROWS = 256;
/** Budgets: smaller inputs are still cut into this many blocks, so that a step has chunks to share. */
export const WANTED_BLOCKS = 32;
export const FEWEST_BLOCK_ROWS = 64;
/** A cache line between lines of distances keeps a walk down a column from meeting one set of the cache. */
export const LINE_PADDING = 8;
/** A budget: the values that one chunk copies into cluster order. */
export const GATHERED_VALUES = 2 ** 18;
