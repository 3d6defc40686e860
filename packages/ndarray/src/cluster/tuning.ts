// Sizes and thresholds of k-means. They affect time and memory, never a result, but for those of k-means||.
// Timed ones come from the sweep's shapes on two Zen 4 cores. A budget was chosen, not measured.

/** From so many centroids and columns, what 8-bit codes save outweighs the points that they leave in doubt. */
export const NARROW_CENTROIDS = 384;
export const NARROW_COLUMNS = 32;
/** Codes beat the exact tile from this k × (columns + 1), if they are kept, and if they are made afresh. */
export const KEPT_CODE_TERMS = 48;
export const FRESH_CODE_TERMS = 200;
/** Codes are given up if the next method has to repeat this share of their pairs. */
export const MOST_REPEATED = 0.6;

/** The most rows in a leaf of a forest. */
export const FOREST_LEAF_ROWS = 64;
/** A larger tree rules out more, and a smaller one grows in the second-level cache. */
export const FOREST_CHUNK_ROWS = [4096, 131072];
export const FOREST_CHUNKS = 4;
/** A budget: a forest takes no more than the input and this. */
export const SPARE_FOREST_BYTES = 72 * 2 ** 20;

/** A group must be worth this many nanoseconds, counting 16 more columns, to pay for a point's bound on it. */
export const GROUP_COST = 15;
export const MOST_GROUPS = 64;
/** Budgets for all bounds: beyond a third of what the codes leave of the input's size, and on a file's points. */
export const SPARE_BOUND_BYTES = 24 * 2 ** 20;
export const FILE_BOUND_BYTES = 128 * 2 ** 20;

/** A chunk of points to assign: how many a step aims for, its least cost, and caps that keep it in the second-level cache. */
export const ASSIGN_CHUNKS = 16;
export const ASSIGN_CHUNK_COST = 5e4;
export const ASSIGN_CHUNK_ROWS = 16384;
export const ASSIGN_CHUNK_BOUNDS = 2 ** 17;
/** A budget: nanoseconds in one call of a kernel, between looks for a cancellation. */
export const CALL_COST = 1e7;

/** Nanoseconds of work that make a chunk of sums, and the most chunks: each reads the whole list of moves. */
export const SUM_CHUNK_COST = 1e5;
export const MOST_SUM_CHUNKS = 32;
/** Records that stay in the second-level cache while wasm copies and reads them. */
export const GAIN_BATCH_WORDS = 2 ** 16;
/** The least cost of a chunk of a seeding pass, which takes 8 µs to start. */
export const SEED_CHUNK_COST = 8e4;
/** An estimate that names no winner, and marks over this share of the points, cost more than it saved. */
export const MOST_MARKED = 0.7;

/** k-means|| draws this many candidates for each centre, and a few more, in each of this many rounds. A seed's start rests on them. */
export const OVERSAMPLING = 0.4;
export const EXTRA_CANDIDATES = 16;
export const SAMPLING_ROUNDS = 5;
/** More rounds follow while fewer than this share of those draws were distinct. */
export const LEAST_DRAWN = 0.75;
