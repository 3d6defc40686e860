// Sizes and costs of the factorisations. Unless its comment names a timing, take each as a budget, for the reason
// it gives. All follow from shapes alone, and most decide the last bits of a result.

/** Work of fewer nanoseconds is done where it arises, since a step would cost a good part of that. */
export const STEP_NS = 30_000;
/** The work in a chunk: enough to dwarf its claim, and little enough to share a step of a millisecond. */
export const CHUNK_NS = 100_000;
/**
 * A reduction takes thousands of products with vectors, one after the other. Shorter ones than this are not shared
 * out: at 1,500 columns, where they take up to about this long, two Zen 5 cores were slower than one.
 */
export const SHARED_VECTOR_NS = 250_000;
/** Each chunk of a symmetric matrix times a vector has a vector of sums of its own. */
export const MOST_SYMMETRIC_CHUNKS = 16;
/** A matrix of less work than this is one thread's, and so is each of `MANY_MATRICES` that are too large for it. */
export const WHOLE_MATRIX_NS = 1_000_000;
export const MANY_MATRICES = 8;
/** The float64s that each thread keeps for the temporaries of a chunk: 4 MB. */
export const ARENA_LENGTH = 2 ** 19;
/** Below this many elements a JS loop has copied before the strided driver has started. */
export const SMALL_COPY = 512;

/** The columns that LU eliminates between two updates, and the most that it takes one by one. */
export const LU_BLOCK = 96;
export const LU_LEAF = 8;
/** Above this many rows the block is twice as wide, which saved a fifth of the time at 1,500 on two Zen 5 cores. */
export const LU_WIDE_FROM = 900;
/**
 * A pivot below this share of the terms that made it is computed again, which takes a few passes over the matrix.
 * Only so many are, the smallest shares first, besides the last pivot.
 */
export const DOUBTFUL_SHARE = 2 ** -16;
export const DOUBTED_PIVOTS = 2;
/** Elimination may enlarge elements by this times the order. More would take its residuals beyond LAPACK's test. */
export const MOST_GROWTH = 16;
/** A matrix that seems singular is eliminated once more, with its rows scaled, if they differ in size by this factor. */
export const UNEVEN_ROWS = 2 ** 16;
/** Up to this order, elimination and Cholesky are one plain loop each. */
export const SMALL_ORDER = 32;
/** The largest triangle that Cholesky takes element by element. */
export const CHOLESKY_LEAF = 24;
/** The rows or columns of a chunk of a triangular solve or update. Fewer spend too much of their time packing. */
export const STRIP = 96;
/** The reflectors that are applied at once, and the most that QR finds one by one. */
export const REFLECTOR_BLOCK = 96;
export const QR_LEAF = 12;
/** The terms that the dot products of reflectors add in one run, if they have up to `GRAM_ROWS`. */
export const GRAM_DEPTH = 48;
export const GRAM_ROWS = 1024;
/** The columns that a reduction to tridiagonal or bidiagonal form takes between two updates. */
export const REDUCTION_BLOCK = 32;
/** From this many times as many rows as columns, a QR first saves the SVD more than it costs. */
export const TALL_RATIO = 1.5;
/** The largest piece that divide and conquer leaves to QR iteration, and the largest that is one chunk. */
export const SPECTRAL_LEAF = 16;
export const SPECTRAL_SUBTREE = 128;
