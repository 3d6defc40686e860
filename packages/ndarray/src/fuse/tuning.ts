// Sizes of fused evaluation. No result depends on them. Times are for the fuse benchmark on Zen 5, with 1 MB of L2.

/** Elements in a block's largest temporary. 2¹³ took a fifth longer, and 2¹⁶ the same. */
export const BLOCK = 2 ** 15;
/** The same where a block holds a reduction, which takes some microseconds to start. 2¹⁵ took up to a tenth longer. */
export const REDUCING_BLOCK = 2 ** 16;
/** A temporary may grow to this, 512 KB, to keep a row whole. It holds the longest lane that is one part. */
export const MAX_BLOCK = 2 ** 16;
/** Elements computed for one cell of a reduction, unless its lanes need more. 2¹⁴ took a quarter longer. */
export const CELL = 2 ** 16;
/** Nanoseconds of work in a chunk. */
export const CHUNK_NS = 200_000;
/** A value that is read through more slices than this is stored, rather than computed for each. A budget. */
export const MAX_REPEATS = 5;
/** Scratch up to this size is kept for the thread's next call. A budget. */
export const KEPT_SCRATCH_BYTES = 8 * 2 ** 20;
/** How many shapes of block a program remembers its loops for. A budget. */
export const KEPT_SHAPES = 64;
/** Captured arrays up to this size are copied when they are used: 32 KB, about a microsecond. */
export const SNAPSHOT_SIZE = 4096;
/** The most operations in a function. Planning recurses as deep as they nest, and this fits the default stack. */
export const MAX_OPERATIONS = 1000;
/** What an elementwise loop costs in cache, as a share of its cost in memory. An estimate. */
export const IN_CACHE = 0.3;
