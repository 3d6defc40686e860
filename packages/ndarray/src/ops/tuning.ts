// Sizes and costs of the operations. Unless its comment names a timing, take each as a budget, for the
// reason it gives. Those that cut the sums of reductions and products also decide their bits.

/** Nanoseconds for each element. They decide only whether a step is worth sending to the pool. */
export const COST = { streaming: 1, fold: 0.25, power: 20, total: 2 };
/** The same for an elementwise function that computes. Timed: tanh and its like take 0.4 to 1.6 natively, and about 3 on wasm. */
export const COMPUTING_COST = { native: 1, wasm: 3, js: 10 };
export const LANE_COST = { scan: 2, quantile: 4, sort: 5, argsort: 8 };

/** The most elements in an elementwise chunk. The slowest operations take some tens of nanoseconds for each. */
export const CHUNK_SIZE = 2 ** 18;
/** Elements converted at a time for an elementwise loop: three float64 buffers fit a second-level cache. */
export const BUFFER_LENGTH = 8192;
/** Elements computed at a time for a new array: 16 KB, which stays in the first-level cache. */
export const FILL_LENGTH = 2048;
/** Elements of a vector converted at a time: 32 KB at most. */
export const STRIP = 4096;
/** Fewer bools are searched in JS, at 0.4 ns each, before a fold would have started. */
export const SEARCHED_BOOLS = 8192;
/** Narrow pieces are joined in bands of about this many elements, so the result stays in cache. */
export const JOIN_BAND = 32_768;
/** `isin` looks up whole numbers that span less than this in a table of bytes. */
export const TABLE_SPAN = 2 ** 22;
/** Below this share of a population, remembering only the swaps of a shuffle beats laying it all out. */
export const SPARSE_SHARE = 1 / 32;

/** Elements in a chunk of a reduction: about 0.1 ms at `COST.fold`. */
export const FOLD_CHUNK = 2 ** 19;
/** Going across, totals grow one row at a time; parts this short keep the rounding error low. */
export const ACROSS_ROWS = 256;
/** Folding an axis this long first leaves few partial totals, whatever the other axes are. */
export const LONG_AXIS = 64;
/** Elements in a slab that is sorted or scanned: 512 KB at most, unless its lanes need more. */
export const SLAB_ELEMENTS = 2 ** 16;
/** A piece of a running sum is converted and then scanned while it is still in cache. */
export const SCAN_PIECE = 2 ** 15;

/** Enough jobs of a product to share out evenly, if each is still worth this many nanoseconds. */
export const WANTED_JOBS = 16;
export const LEAST_JOB_NS = 300_000;
/** Narrower blocks spend too much of their time packing. */
export const LEAST_SIDE = 96;
/** Sums are split only when there are this few, since every part needs its own copy of them. */
export const FEW_SUMS = 2 ** 16;
export const LEAST_DEPTH = 2048;
/** Up to this many multiply-adds, the plain loop is done before a kernel has packed. */
export const TINY_PRODUCT = 512;

/** Nanoseconds for a term of a dot product that is read from memory, and for one of a correlation, from cache. */
export const DOT_COST = { native: 0.4, wasm: 0.8, js: 0.8 };
export const TAP_COST = { native: 0.05, wasm: 0.4, js: 0.4 };
/** Terms of dot products in a chunk: about 0.1 ms. */
export const DOT_CHUNK = 2 ** 18;
/** A dot product is summed in parts this long. A few rows of them stay in cache, and rounding errors stay low. */
export const DOT_DEPTH = { dense: 2 ** 14, strided: 2 ** 10 };
/** So many rows repay a call of the kernel. In a stack no more than `stacked` go at once, to stay in cache for the next. */
export const DOT_ROWS = { least: 16, stacked: 512 };
/** A product with up to this many sums in each matrix is taken as dot products, which need no packing. */
export const FEW_DOTS = 16;

/** A block of a correlation has about this many terms, within these bounds on its sums. Its buffers stay in cache. */
export const CORRELATION_BLOCK = { terms: 2 ** 16, leastSums: 256, mostSums: 8192, taps: 2048 };
/** Terms of a correlation in a chunk: about 0.1 ms natively. */
export const CORRELATION_CHUNK = 2 ** 21;

/** Points in a chunk of `interp`, and nanoseconds for each. */
export const INTERP_CHUNK = 2 ** 15;
export const INTERP_COST = { native: 5, wasm: 15, js: 15 };

/** A covariance matrix is multiplied in bands of this many rows, from the diagonal on. */
export const COVARIANCE_BAND = 128;
/** Observations are centred in slabs of about this many elements, unless too few would then repay a product. */
export const COVARIANCE_SLAB = { elements: 2 ** 19, observations: 2048 };

/** `einsum` tries every order for this many operands: 18 orders, or on request 2,700. */
export const SEARCHED_OPERANDS = { usual: 4, optimal: 6 };
/** Elements of a result on the way, unless an operand or the output has more. Slices of 32 MiB still repay `matmul`. */
export const EINSUM_ROOM = 2 ** 22;
/** Choosing an order takes time in the cube of this. */
export const MAX_OPERANDS = 64;
/** Each part of a split is a JS object, so more of them would exhaust the heap. */
export const MAX_PARTS = 2 ** 22;
