// Sizes and thresholds for reading and quantising rows. They affect time and memory, never a result.

/** A block of targets takes a quarter of a 1 MB second-level cache. */
export const TARGET_BYTES = 2 ** 18;
/** Budgets: values converted at once (4 MB of float64), made dense at once (32 MB), and checked in one chunk. */
export const BATCH_VALUES = 2 ** 19;
export const DENSE_BLOCK_VALUES = 2 ** 22;
export const CHUNK_VALUES = 2 ** 18;
/** A budget: a file is read in segments of about this size, one while the last is worked on. */
export const SEGMENT_BYTES = 32 * 2 ** 20;
/** A budget: records are kept if they take no more than the matrix itself and this. */
export const SPARE_RECORD_BYTES = 32 * 2 ** 20;
/** Below this, a scan's fixed cost for each pair outweighs its cheaper columns. */
export const MIN_QUANTISED_COLUMNS = 8;
/** The mean of this many rows lies within about a fifth of a standard deviation of the true one. */
export const FRAME_SAMPLE_ROWS = 24;
