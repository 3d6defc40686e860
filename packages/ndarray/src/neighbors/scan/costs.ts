// What a scan costs in nanoseconds, and the cheapest way to cut one into chunks.

import { DTYPES } from '../../core/dtype.js';
import { SCAN_SIZE } from '../../kernels/constants/distance.js';
import { distanceKernels } from '../../kernels/distance.js';
import type { Bits } from '../../kernels/distance-contract.js';
import type { Metric } from '../../kernels/metrics.js';
import { pairCost, readRowCost } from '../../rows/costs.js';
import { batchRows } from '../../rows/exact.js';
import { filterFor } from '../../rows/records.js';
import type { DenseSource } from '../../rows/segments.js';
import type { Request } from '../request.js';
import {
  BLOCK_NEIGHBOURS,
  CANDIDATE_COST,
  CHUNK_COST,
  CHUNKS_A_THREAD,
  FEWEST_NARROW_COLUMNS,
  HIT_COST,
  IDLE_SHARE,
  MOST_QUERIES,
  QUERY_STEP,
  ROW_BYTE_COST,
  SCAN_NEIGHBOUR_COST,
  SCAN_QUERY_COST,
  SHARD_NEIGHBOURS,
  SURPLUS_POWER,
  SURPLUS_SHARE,
  TILE,
} from '../tuning.js';

/** The codes to start with, if any serve. Narrow ones scan faster, and leave more candidates to measure. */
export function bitsFor(
  metric: Metric,
  { shape: [rows, cols], dtype }: DenseSource,
  k: number,
): Bits | undefined {
  const [narrow, wide = narrow] = filterFor(metric, cols)?.widths ?? [];
  const growth = distanceKernels().cost.coarseness ** SURPLUS_POWER;
  const candidates = k * SURPLUS_SHARE * growth * Math.sqrt(cols);
  const surplus = candidates * (CANDIDATE_COST + cols * DTYPES[dtype].bytes * ROW_BYTE_COST);
  return cols >= FEWEST_NARROW_COLUMNS && surplus < rows * (pairCost(cols, wide) - pairCost(cols, narrow))
    ? narrow
    : wide;
}

/** What one query spends on the hits and neighbours of one shard. */
export function shardCost(rows: number, cols: number, k: number): number {
  const { upkeep, pair } = distanceKernels().cost;
  const hits = (SCAN_QUERY_COST + HIT_COST * Math.min(k, 32)) * Math.log2(2 + rows / SCAN_SIZE);
  return upkeep * (hits + k * SCAN_NEIGHBOUR_COST) + 2 * k * cols * pair;
}

export function mostQueries(cols: number, k: number): number {
  return Math.min(MOST_QUERIES, batchRows(cols), Math.ceil(BLOCK_NEIGHBOURS / k));
}

export interface Split {
  readonly blockRows: number;
  readonly blocks: number;
  readonly shards: number;
  /** Of all chunks together. */
  readonly cost: number;
}

/** What sets a search of partitions apart from a scan. */
export interface Probing {
  /** Of the rows, that one query meets. */
  readonly share: number;
  /** To choose a query's partitions, which each shard does again. */
  readonly cost: number;
  readonly mostQueries: number;
}

const WHOLE: Probing = { share: 1, cost: 0, mostQueries: Infinity };

/** Each block of queries reads its rows again, at `rowCost` each, and each shard finds k neighbours again. */
export function split(
  [rows, cols]: readonly number[],
  queries: number,
  { out: { k }, threads }: Request,
  bits: Bits | undefined,
  rowCost: number,
  probing: Probing = WHOLE,
): Split {
  const { share } = probing;
  const counts = threads > 1 ? [1, ...CHUNKS_A_THREAD.map((each) => each * threads)] : [1];
  let best: Split | undefined;
  let least = Infinity;
  for (const wanted of counts) {
    const even = Math.ceil(queries / wanted);
    const blockRows = Math.min(
      mostQueries(cols, k),
      probing.mostQueries,
      even > QUERY_STEP ? Math.ceil(even / QUERY_STEP) * QUERY_STEP : even,
    );
    const blocks = Math.ceil(queries / blockRows);
    for (const shards of counts) {
      if (shards > 1 && shards * Math.max((queries * k) / SHARD_NEIGHBOURS, TILE / rows) > 1) break;
      const chunks = blocks * shards;
      const cost =
        rows * (blocks * (1 - (1 - share) ** blockRows) * rowCost + queries * share * pairCost(cols, bits)) +
        chunks * CHUNK_COST +
        shards * queries * (readRowCost(cols) + probing.cost + shardCost((rows * share) / shards, cols, k));
      const time = (cost / chunks) * (Math.ceil(chunks / threads) + IDLE_SHARE);
      if (time < least) [best, least] = [{ blockRows, blocks, shards, cost }, time];
    }
  }
  return best as Split;
}
