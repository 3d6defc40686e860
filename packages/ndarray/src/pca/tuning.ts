// Sizes and thresholds of pca. Those that decide where sums are cut change the last bits of a result.

/** A job of the Gram matrix covers a square of at most this side, so that its rows stay near the second-level cache. */
export const GRAM_BLOCK = 1024;
/** The columns of a triangle that are multiplied at once: one tile of AVX-512. The excess is half a panel a row. */
export const GRAM_PANEL = { native: 64, wasm: 128, js: 64 };
/** Terms that are centred and multiplied at once. On Fashion-MNIST and one Zen 5 core, 256 took a tenth longer. */
export const SLICE_TERMS = 512;
/** Budgets: the jobs that a Gram matrix is cut into, the least that one costs in ns, and the bytes of their sums. */
export const WANTED_JOBS = 32;
export const LEAST_JOB_NS = 2e5;
export const PARTIAL_BYTES = 48 * 2 ** 20;
/** The columns of any other product that are multiplied at once, as in matmul. */
export const PRODUCT_BLOCK = 256;
/** A budget: the values that a chunk of a plain pass takes, or that a chunk of a projection centres at once. */
export const CHUNK_VALUES = 2 ** 16;
/** A rough cost, in nanoseconds, to centre or copy one value. */
export const CENTRING_NS = 0.5;
/** The provisional centre is the mean of every so many rows. That is at most √8 deviations off, which costs 3 bits. */
export const CENTRE_STEP = 8;
export const FEWEST_CENTRE_ROWS = 256;

/** Subspace iteration carries this share of spare vectors, or at least this many, to widen the gap that it works on. */
export const SPARE_SHARE = 0.5;
export const SPARE_VECTORS = 10;
/** It is tried on a matrix whose side is this many times its vectors, since it takes some 40 products to finish. */
export const FEWEST_ITERATED = 8;
/**
 * In products of the matrix and the vectors: what `eigh` of the matrix costs, per side over vectors; and one round.
 * At 784 × 80 on two Zen 5 cores, a product took 1.4 ms, a round 5 ms, and `eigh` 80 to 100 ms.
 */
export const ITERATION_BUDGET = 6;
export const ROUND_PRODUCTS = 4;
/** A budget: the products between two looks at the residuals. */
export const MOST_DEGREE = 10;
/** A budget: the rows of a triangle that are added, corrected or mirrored at once. */
export const BAND = 32;
