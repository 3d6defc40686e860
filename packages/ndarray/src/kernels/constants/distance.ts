/** A scan takes at most this many rows, and this many targets. */
export const SCAN_SIZE = 512;
