// The contract of the sorting kernels. NaN sorts last. `from` and `to` have the same number of lanes,
// and are either apart or the very same elements.
import type { Slab } from './slab.js';

export interface SortKernels {
  /**
   * Copies each lane so that the ranks from `first` up to `end` are in their sorted places, with nothing
   * larger before them and nothing smaller after. It puts -0 before 0, and gives false only if there was no -0.
   */
  sort(from: Slab, to: Slab, first: number, end: number): boolean;
  /**
   * Writes each lane's indices as int32: the first `count` in sorted order with ties by index, then as many
   * of the others as `to` has room for. Here -0 ties with 0.
   */
  argsort(from: Slab, to: Slab, count: number, descending: boolean): void;
}
