// Which search serves which input.

import type { NDArray } from '../core/ndarray.js';
import type { Plan } from '../core/plan.js';
import { isRowSource } from '../core/row-source.js';
import { allocate } from '../core/storage.js';
import { METRICS, type Metric } from '../kernels/metrics.js';
import { pairCost, readRowCost } from '../rows/costs.js';
import { eachDenseBlock } from '../rows/densify.js';
import { MAX_ROWS } from '../rows/matrix.js';
import type { Points } from '../rows/points.js';
import { Segments } from '../rows/segments.js';
import { isSparse } from '../rows/sparse-row.js';
import type { Allocator } from '../rows/temporaries.js';
import type { Request } from './collector.js';
import { bitsFor, shardCost } from './scan/costs.js';
import { prepareScan, type ScanSearcher, scanSearch } from './scan/search.js';
import { prepareSparse, type SparseSearcher, sparseSearch } from './sparse/search.js';
import { buildCost, walkCost } from './tree/costs.js';
import { prepareTree, type TreeSearcher, treeSearch } from './tree/search.js';
import { MOST_TREE_COLUMNS } from './tuning.js';

export type Searcher = ScanSearcher | TreeSearcher | SparseSearcher;

function treeIsFaster(data: NDArray, metric: Metric, queries: number, k: number): boolean {
  const [rows, cols] = data.shape;
  if (!METRICS[metric].tree || cols > MOST_TREE_COLUMNS) return false;
  const tree = buildCost(rows, cols) + queries * walkCost(rows, cols, k, metric);
  const scan =
    rows * readRowCost(cols) +
    queries * (rows * pairCost(cols, bitsFor(metric, data, k)) + shardCost(rows, cols, k));
  return tree < scan;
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
  k = 10,
  memory: Allocator = allocate,
): Plan<Searcher> {
  if (isSparse(data)) return yield* prepareSparse(fn, data, metric);
  if (!isRowSource(data) && treeIsFaster(data, metric, Math.min(queries, MAX_ROWS), k)) {
    return yield* prepareTree(fn, data, metric, queries === Infinity, memory);
  }
  return yield* prepareScan(fn, data, metric, queries, k, memory);
}

export function* search(searcher: Searcher, queries: Points, request: Request): Plan<void> {
  const { fn, metric, self, threads } = request;
  const { distances, indices, k } = request.out;
  const total = queries.shape[0];
  const searchBlock = (block: NDArray, start: number): Plan<void> => {
    const end = start + block.shape[0];
    const out = {
      distances: distances.subarray(start * k, end * k),
      indices: indices.subarray(start * k, end * k),
      k,
    };
    const part = { fn, metric, firstQuery: start, self, out, threads, from: start / total, to: end / total };
    if (searcher.kind === 'sparse') return sparseSearch(searcher, block, part);
    return searcher.kind === 'tree' ? treeSearch(searcher, block, part) : scanSearch(searcher, block, part);
  };
  if (!isSparse(queries)) yield* new Segments(queries).eachBlock(searchBlock);
  else if (searcher.kind === 'sparse') yield* sparseSearch(searcher, queries, request);
  else yield* eachDenseBlock(queries, searchBlock);
}
