import type { NDArray } from '../../core/ndarray.js';
import type { RowView } from '../../kernels/distance-contract.js';
import type { Origin } from '../../rows/range.js';
import type { Scratch } from '../../rows/scratch.js';
import type { Collector } from '../collector.js';

/** One chunk of a scan: a block of queries, their collector, and the data that they are compared with. */
export interface QueryBlock {
  /** Row `i` of it is row `origin.firstRow + i` of the caller's data. */
  readonly data: NDArray;
  readonly origin: Origin;
  /** Whether this block is the one to check the data's values. */
  readonly checksData: boolean;
  readonly queries: RowView;
  readonly queryOrigin: Origin;
  /** The queries still to be served. A query's slot is its place in `queries`. */
  readonly slots: Int32Array;
  readonly collector: Collector;
  readonly scratch: Scratch;
}
