// The core's tuning. No result depends on it. Times are from Node 20 on Zen 5.

/** Arrays this small are carved from a slab: a view took 80 ns, a shared buffer 470. Both sizes are budgets. */
export const SMALL_BYTES = 256;
export const SLAB_BYTES = 8192;
/** From this size, two huge pages, those fault in faster than small ones. */
export const LARGE_BYTES = 4 * 2 ** 20;
/** From this length `TypedArray.set` and `fill` are used. With its view, `set` tied with a JS loop at 64. */
export const BULK_LENGTH = 128;
/** Below this many elements, a call into native code costs more than it saves. An estimate. */
export const MIN_KERNEL_SIZE = 256;
/**
 * Sides of a tile, timed on a transposed float64 add in JS: at 2000 × 2000, 256 is a third faster than 64; at
 * 2048 × 2048 it is a quarter slower, since a stride with many factors of two reaches few of the cache's sets.
 */
export const TILE = 256;
export const ALIASED_TILE = 64;
/** A budget for garbage: the shared bytes between two collections. */
export const CHECK_EVERY = 64 * 2 ** 20;
/** A budget for growth before a full collection. */
export const MIN_GROWTH = 48 * 2 ** 20;
/** A larger heap costs more to mark, and gets this share of its size. Growth then stays under that size. */
export const HEAP_SHARE = 0.5;
/** Checks closer than this outrun marking in the background, which took 300 to 700 ms for a heap of 650 MB. */
export const HURRIED_MS = 1000;
