// Sizes and thresholds of k-means. They affect time and memory, never a result. A budget was chosen, not measured.

/** With 8 bits, too many points would be too close to call between two centroids. */
export const BITS = 16;
/** A group must be worth this many multiply-adds to pay for a point's bound on it. */
export const GROUP_TERMS = 2048;
export const MOST_GROUPS = 64;
/** A budget for all bounds on a file's points. */
export const FILE_BOUND_BYTES = 128 * 2 ** 20;
/** Nanoseconds of work that make a chunk of sums, and the most chunks: each reads the whole list of moves. */
export const SUM_CHUNK_COST = 1e5;
export const MOST_SUM_CHUNKS = 32;
/** Records that stay in the second-level cache while wasm copies and reads them. */
export const GAIN_BATCH_WORDS = 2 ** 16;
