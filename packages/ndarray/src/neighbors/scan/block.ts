import type { NDArray } from '../../core/ndarray.js';
import type { FloatRows } from '../../kernels/distance-contract.js';
import type { Heaps } from '../../rows/heap.js';
import type { Origin } from '../../rows/range.js';

/** One chunk of a scan: a block of queries, their heaps, and the data that they are compared with. */
export interface QueryBlock {
  /** Row `i` of it is row `origin.firstRow + i` of the caller's data. */
  readonly data: NDArray;
  readonly origin: Origin;
  /** Whether this block is the one to check the data's values. */
  readonly checksData: boolean;
  readonly queries: FloatRows;
  readonly queryOrigin: Origin;
  /** The row of `data` that the first query is, and must not find; out of reach if there is none. */
  readonly selfRow: number;
  readonly heaps: Heaps;
  /** Where the first query's heap starts. */
  readonly base: number;
}
