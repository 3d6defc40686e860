// What is left out under an emulator, unless --full is given.

/** A property gets one in this many of its runs, and at least one. */
export const RUNS_DIVISOR = 10;

/** Slow tests whose native kernels others also reach, by the start of their full names. */
export const LEFT_OUT: readonly string[] = [
  'cluster/segments',
  'neighbors/projection > a projected search is exact: gaussian, cosine',
  'neighbors/projection > a projected search is exact: hugeRow',
  'neighbors/projection > a projected search is exact: ties',
  'neighbors/projection > a projected search is exact: zeroRows',
  'vector-index/model',
];
