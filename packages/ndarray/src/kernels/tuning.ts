// Sizes and costs of the kernels. Unless its comment names a timing, take each as a budget, for the
// reason it gives. A number that compiled code needs too is in constants/.

/** Below this many elements, a call into wasm or native code costs more than it saves. */
export const KERNEL_SIZE = 256;
/** The same for the float functions of js/math, from where log, sin and tanh broke even on one Zen 5 core. */
export const MATH_KERNEL_SIZE = 32;

/** In JS, rows shorter than this cost more in calls than in elements, so the lines run down the columns. */
export const SHORT_ROW = 12;
/** How many such rows are walked at once: few enough to stay in the cache between columns. */
export const SHORT_ROW_BAND = 256;

/** Rows of A that js and wasm pack at once: few enough to stay in the second-level cache. */
export const PACKED_ROWS = 64;
/** The blocks decide where sums are cut, and so the bits of a product. */
export const MATMUL = {
  js: { block: { m: 256, n: 256, k: 256 }, nanoseconds: 0.4 },
  wasm: { block: { m: 512, n: 512, k: 512 }, nanoseconds: 0.08 },
  // 256 × 256 doubles of packed B are half of a 1 MB second-level cache.
  native: { block: { m: 1024, n: 256, k: 256 }, nanoseconds: 0.03 },
};

/**
 * The loops of the factorisations: nanoseconds for each element of a matrix times a vector, and the side up to
 * which substitution beats halving the triangle. Timed on one Zen 5 core.
 */
export const LINALG = {
  js: { nanoseconds: 0.5, triangle: 16 },
  native: { nanoseconds: 0.12, triangle: 64 },
};

/** `KERNEL_SIZE` for the terms of a secular equation, each of which takes a division. */
export const SECULAR_KERNEL_SIZE = 96;

/** The share of a block's rows from which a full run of postings is added faster than a list. */
export const FULL_SHARE = { js: 2 / 3, wasm: 1 / 6, native: 1 / 8 };

/** The elements of an operand that an elementwise loop copies into wasm at once. */
export const STREAM_LENGTH = 8192;
/** A shorter row of an elementwise loop, or run of a slab, is not worth a call to copy it. */
export const LONG_ROW = 512;
export const LONG_RUN = 256;
/** A block copy with its gaps beats a JS gather while the gaps take up to this many times the room. */
export const MAX_SPREAD = 4;
/** Slabs are copied into wasm and folded in pieces of about this size, which stay in cache. */
export const PIECE_BYTES = 128 * 1024;
/** Wasm memory never shrinks, so a larger slab is sorted in an instance of its own, which is then collected. */
export const KEPT_ELEMENTS = 2 ** 21;
/** Below this size the call into Node costs more than it saves. `set` goes byte by byte when alignments differ. */
export const MEMCPY_BYTES = 1024;
export const MISALIGNED_MEMCPY_BYTES = 192;

/** The distance kernels' `Costs`, from profiles on one Zen 4 core. */
export const JS_DISTANCE_COSTS = {
  pair: 0.6,
  tile: 0.6,
  scan: 0.6,
  narrowScan: 0.6,
  coarseness: 1,
  quantise: 0,
  gather: 0,
  upkeep: 3,
  sum: 8,
  forest: 10,
};
export const WASM_DISTANCE_COSTS = {
  pair: 0.6,
  tile: 0.2,
  scan: 0.035,
  narrowScan: 0.035,
  coarseness: 1,
  quantise: 1.2,
  gather: 0,
  upkeep: 3,
  sum: 8,
  forest: 10,
};
/** With relaxed SIMD, from where 8 and 16 bits broke even in whole searches on one Zen 5 core. */
export const WASM_NARROW_COSTS = {
  fused: { narrowScan: 0.017, coarseness: 4 },
  paired: { narrowScan: 0.024, coarseness: 6.3 },
};

/** `narrower` is how many times narrower than 512 bits the vectors are. Zen 4 runs 256 bits as fast. */
export function nativeDistanceCosts(
  narrower: number,
  byteCost: number,
  largestByte: number,
): typeof JS_DISTANCE_COSTS {
  const slower = Math.max(1, narrower / 2);
  return {
    pair: 0.15 + 0.05 * narrower,
    tile: 0.07 * slower,
    scan: 0.01 * slower,
    narrowScan: 0.01 * slower * byteCost,
    coarseness: 127 / largestByte,
    quantise: 0.3 * slower,
    gather: 20 / narrower,
    upkeep: 1,
    sum: 1,
    forest: 1,
  };
}

/** `forestFrom`, from timings on one Zen 4 core. With four columns, bounds were as fast or faster. */
export const NATIVE_FOREST_FROM = [
  [6, 0],
  [8, 2],
  [8, 16],
] as const;
export const JS_FOREST_FROM = [
  [4, 2],
  [8, 24],
  [16, 160],
] as const;

/** Wasm measures pairs and adds rows from these widths, since JS does narrower ones before they are copied. */
export const FEWEST_PAIR_COLUMNS = 24;
export const FEWEST_SUM_COLUMNS = 6;
/** A row that is copied by itself costs 200 ns, which this many columns make up for. */
export const FEWEST_SCATTERED_COLUMNS = 256;
export const FEWEST_COPIED_VALUES = 4096;
export const MOST_COPIED_VALUES = 2 ** 20;
/** A cluster's sums are copied in and out, which costs about as much as adding this many rows saves. */
export const ROWS_A_CLUSTER = 3;

/** Up to this many neighbours are sorted by insertion alone. */
export const INSERTION_LENGTH = 16;
