// Sizes and thresholds for reading and quantising rows. They affect time and memory, never a result.

/** A block of targets takes a quarter of a 1 MB second-level cache. */
export const TARGET_BYTES = 2 ** 18;
/** Budgets: values converted at once (4 MB of float64), made dense at once (32 MB), and checked in one chunk. */
export const BATCH_VALUES = 2 ** 19;
export const DENSE_BLOCK_VALUES = 2 ** 22;
export const CHUNK_VALUES = 2 ** 18;
/** Fewer values than this take no longer than starting a chunk does, about 5 µs. */
export const FEWEST_CHUNK_VALUES = 2 ** 14;
/** A budget: a file is read in segments of about this size, one while the last is worked on. */
export const SEGMENT_BYTES = 32 * 2 ** 20;
/** A budget: records are kept if they take no more than the matrix itself and this. */
export const SPARE_RECORD_BYTES = 32 * 2 ** 20;
/** The mean of this many rows lies within about a fifth of a standard deviation of the true one. */
export const FRAME_SAMPLE_ROWS = 24;
/** Finishing a pair's distance from its dot product takes as long as this many 16-bit columns. */
export const PAIR_COLUMNS = 6;
/** A budget: listed rows in one call, which then takes some 30 µs or more. */
export const LISTED_ROWS = 8192;
/** Budgets: the smallest working array that is left for the next job, and the most in all. */
export const LEAST_REUSED_BYTES = 2 ** 14;
export const MOST_REUSED_BYTES = 64 * 2 ** 20;
