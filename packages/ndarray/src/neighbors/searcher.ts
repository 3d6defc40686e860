// Which search serves which input.

import type { NDArray } from '../core/ndarray.js';
import type { Plan } from '../core/plan.js';
import { isRowSource } from '../core/row-source.js';
import { allocate } from '../core/storage.js';
import { recordWords } from '../kernels/distance-contract.js';
import { METRICS, type Metric } from '../kernels/metrics.js';
import { pairCost, readRowCost } from '../rows/costs.js';
import { eachDenseBlock } from '../rows/densify.js';
import { MAX_ROWS } from '../rows/matrix.js';
import type { Points } from '../rows/points.js';
import { checkValues } from '../rows/records.js';
import { Segments } from '../rows/segments.js';
import { isSparse } from '../rows/sparse-row.js';
import type { Allocator } from '../rows/temporaries.js';
import { partitionSearch } from './partitions/search.js';
import type { PartitionSearcher } from './partitions/searcher.js';
import { allOf, type Found, isWithin, type Request } from './request.js';
import { bitsFor, mostQueries, shardCost } from './scan/costs.js';
import type { RowList } from './scan/query-block.js';
import { prepareScan, type ScanSearcher, scanSearch } from './scan/search.js';
import { prepareSparse, type SparseSearcher, sparseSearch } from './sparse/search.js';
import { buildCost, walkCost } from './tree/costs.js';
import { prepareTree, type TreeSearcher, treeSearch } from './tree/search.js';
import { CODE_BYTE_COST, MOST_TREE_COLUMNS, PLANNED_NEIGHBOURS } from './tuning.js';

export type Searcher = ScanSearcher | TreeSearcher | SparseSearcher | PartitionSearcher;

/** A scan of `rows` of the data that has no codes yet. */
function freshScanCost(data: NDArray, rows: number, metric: Metric, queries: number, k: number): number {
  const cols = data.shape[1];
  return (
    rows * readRowCost(cols) +
    queries * (rows * pairCost(cols, bitsFor(metric, data, k)) + shardCost(rows, cols, k))
  );
}

function treeCost(data: NDArray, metric: Metric, queries: number, k: number): number {
  const [rows, cols] = data.shape;
  if (!METRICS[metric].tree || cols > MOST_TREE_COLUMNS) return Infinity;
  return buildCost(rows, cols) + queries * walkCost(rows, cols, k, metric);
}

function treeIsFaster(data: NDArray, metric: Metric, queries: number, k: number): boolean {
  return treeCost(data, metric, queries, k) < freshScanCost(data, data.shape[0], metric, queries, k);
}

/** Whether to scan `count` listed rows alone, or else to search all the data and pass over the others. */
export function listIsFaster(
  data: NDArray,
  prepared: Searcher | undefined,
  count: number,
  metric: Metric,
  queries: number,
  k: number,
): boolean {
  const [rows, cols] = data.shape;
  const blocks = Math.ceil(queries / mostQueries(cols, k));
  // The rows of a list are quantised again for each block of queries.
  const listed = freshScanCost(data, count, metric, queries, k) + (blocks - 1) * count * readRowCost(cols);
  // A walk meets the rows that it passes over as if they were more neighbours.
  const rank = (k * rows) / count;
  if (prepared?.kind === 'tree') return listed < queries * walkCost(rows, cols, rank, metric);
  const whole = freshScanCost(data, rows, metric, queries, k);
  if (!prepared) return listed < Math.min(whole, treeCost(data, metric, queries, rank));
  if (prepared.kind !== 'scan' || !prepared.panels || !prepared.bits) return true;
  return listed < whole + rows * (4 * recordWords(cols, prepared.bits) * CODE_BYTE_COST - readRowCost(cols));
}

/** A scan of the listed rows. Unless the data is `checked`, all of it is checked now, as every other search does. */
export function* prepareList(
  fn: string,
  data: NDArray,
  list: RowList,
  metric: Metric,
  k: number,
  checked: boolean,
): Plan<ScanSearcher> {
  if (!checked) yield* checkValues(data, { fn, name: 'data', metric, firstRow: 0 });
  return { kind: 'scan', data, list, checked: true, bits: bitsFor(metric, data, k) };
}

/**
 * Makes `data` ready for about `queries` queries of `k` neighbours. For an index that is Infinity,
 * and every value is checked now.
 */
export function* prepare(
  fn: string,
  data: Points,
  metric: Metric,
  queries: number,
  k = PLANNED_NEIGHBOURS,
  memory: Allocator = allocate,
): Plan<Searcher> {
  if (isSparse(data)) return yield* prepareSparse(fn, data, metric);
  if (!isRowSource(data) && treeIsFaster(data, metric, Math.min(queries, MAX_ROWS), k)) {
    return yield* prepareTree(fn, data, metric, queries === Infinity, memory);
  }
  return yield* prepareScan(fn, data, metric, queries, k, memory);
}

/** The request for the queries from `start` up to `end`, of `total`. */
function partOf(request: Request, start: number, end: number, total: number): Request {
  const { out, from, to } = request;
  const { k } = out;
  return {
    ...request,
    firstQuery: start,
    out: isWithin(out)
      ? out
      : {
          distances: out.distances.subarray(start * k, end * k),
          indices: out.indices.subarray(start * k, end * k),
          k,
        },
    from: from + ((to - from) * start) / total,
    to: from + ((to - from) * end) / total,
  };
}

export function* search(searcher: Searcher, queries: Points, request: Request): Plan<Found[]> {
  if (isSparse(queries) && searcher.kind === 'sparse') return yield* sparseSearch(searcher, queries, request);
  const [total] = queries.shape;
  const searchBlock = (block: NDArray, start: number): Plan<Found[]> => {
    const part = block.shape[0] === total ? request : partOf(request, start, start + block.shape[0], total);
    if (searcher.kind === 'sparse') return sparseSearch(searcher, block, part);
    if (searcher.kind === 'partitions') return partitionSearch(searcher, block, part);
    return searcher.kind === 'tree' ? treeSearch(searcher, block, part) : scanSearch(searcher, block, part);
  };
  const blocks = isSparse(queries)
    ? eachDenseBlock(queries, searchBlock)
    : new Segments(queries).eachBlock(searchBlock);
  return allOf(yield* blocks);
}
