import type { NDArray } from '../../core/ndarray.js';
import { type Bits, firstIndices, type RowView } from '../../kernels/distance-contract.js';
import { RowReader } from '../../rows/matrix.js';
import type { Origin } from '../../rows/range.js';
import { chunkScratch, type Scratch } from '../../rows/scratch.js';
import type { Collector } from '../collector.js';
import type { Chunk, Sharding } from '../shards.js';

/** The first `count` of `rows` are row numbers, in order. */
export interface RowList {
  readonly rows: Int32Array;
  readonly count: number;
}

/** One chunk of a scan: a block of queries, their collector, and the data that they are compared with. */
export interface QueryBlock {
  /** Row `i` of it is row `origin.firstRow + i` of the caller's data. */
  readonly data: NDArray;
  readonly origin: Origin;
  /** The row at each place of the scan. Without it, a place is a row. */
  readonly list?: Int32Array;
  /** Whether this block is the one to check the data's values. */
  readonly checksData: boolean;
  readonly queries: RowView;
  readonly queryOrigin: Origin;
  /** The queries still to be served. A query's slot is its place in `queries`. */
  readonly slots: Int32Array;
  /** Given where all of a block's scans start in one frame: the queries' codes there, once they are made. */
  readonly coded?: { [bits in Bits]?: Int32Array };
  readonly collector: Collector;
  readonly scratch: Scratch;
}

const reader = new RowReader();

/** Call it once, as a chunk starts. */
export function openBlock(
  { queries, request }: Sharding,
  { first, count, collector }: Chunk,
  {
    data,
    list,
    firstRow,
    checksData,
  }: Pick<QueryBlock, 'data' | 'list' | 'checksData'> & { firstRow: number },
): QueryBlock {
  const { fn, metric, self, firstQuery } = request;
  return {
    data,
    origin: { fn, name: 'data', metric, firstRow },
    list,
    checksData,
    queries: reader.range(queries, first, count),
    queryOrigin: { fn, name: self ? 'data' : 'queries', metric, firstRow: firstQuery + first },
    slots: firstIndices(count),
    coded: undefined,
    collector,
    scratch: chunkScratch(),
  };
}
