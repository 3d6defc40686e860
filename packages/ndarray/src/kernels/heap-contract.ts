// What each back end provides to keep and sort the k nearest rows of each query.
import type { Pairs } from './distance-contract.js';

/**
 * Max-heaps of `k` entries in two flat arrays. Neighbours are ranked by distance, then by index, so the order
 * of offers changes nothing. A heap fills from its end (Floyd's construction). Until it is full, its top holds
 * a threshold and minus the room left; after that, its k-th best.
 */
export interface Heaps {
  readonly distances: Float64Array;
  readonly indices: Int32Array;
  readonly k: number;
}

/** Slot 0 is heap number `first`. */
export interface HeapKernels {
  /** Offers row `firstRow + target` of each pair to its slot. It may rearrange a slot's targets and distances. */
  offerAll(heaps: Heaps, first: number, pairs: Pairs, distances: Float64Array, firstRow: number): void;
  /** Turns heaps into lists, nearest first, filled up with NO_ROW at infinity. */
  sortAll(heaps: Heaps, first: number, slots: Int32Array): void;
}
