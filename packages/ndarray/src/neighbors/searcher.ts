// Which search serves which input.
import type { ArrayInput, NDArray } from '../core/ndarray.js';
import type { Plan } from '../core/plan.js';
import { isRowSource, type RowSource } from '../core/row-source.js';
import type { Metric } from '../kernels/distance-contract.js';
import { checkMatrixShape, toMatrix } from '../rows/matrix.js';
import { type Rows, Segments, toRows } from '../rows/segments.js';
import { type CsrMatrix, isCsr } from '../sparse/matrix.js';
import type { CsrParts } from '../sparse/parts.js';
import type { Request } from './request.js';
import { prepareScan, type ScanSearcher, scanCost, scanSearch } from './scan/search.js';
import { eachDenseBlock } from './sparse/dense-blocks.js';
import { isSparse, type Matrix } from './sparse/row.js';
import { prepareSparse, type SparseSearcher, sparseSearch } from './sparse/search.js';
import { buildCost } from './tree/build.js';
import { prepareTree, type TreeSearcher, treeSearch, walkCost } from './tree/search.js';

/** A dense or sparse matrix with one point in each row. */
export type PointsInput = ArrayInput | CsrMatrix;

export type Points = Rows | CsrParts;

export type Searcher = ScanSearcher | TreeSearcher | SparseSearcher;

/** What each result of `knnIndex` stands for. */
export const indexes = new WeakMap<object, Searcher>();

/** Catches objects that look like points, but hold none. */
function refuseLookalike(fn: string, name: string, value: unknown): void {
  if (typeof value !== 'object' || value === null) return;
  if (indexes.has(value))
    throw new TypeError(
      `${fn}: ${name} is a knnIndex, which serves only as knn's data; pass its points instead`,
    );
  if ('metric' in value && 'shape' in value)
    throw new TypeError(
      `${fn}: ${name} is a copy of a knnIndex, which holds no data; call knnIndex on this thread`,
    );
  if ('indptr' in value && !isCsr(value))
    throw new TypeError(`${fn}: ${name} is not a CsrMatrix, though it has an indptr; pass it through csr()`);
}

/** Points that are in memory. */
export function toLoadedPoints(fn: string, name: string, value: PointsInput): Matrix {
  refuseLookalike(fn, name, value);
  if (!isCsr(value)) return toMatrix(fn, name, value);
  checkMatrixShape(fn, name, value.shape);
  return value;
}

/** With `loneRow`, a 1-d array counts as one point. */
export function toPoints(fn: string, name: string, value: PointsInput | RowSource, loneRow = false): Points {
  refuseLookalike(fn, name, value);
  return isCsr(value) ? toLoadedPoints(fn, name, value) : toRows(fn, name, value, loneRow);
}

function treeIsFaster({ shape: [rows, cols] }: NDArray, metric: Metric, queries: number, k: number): boolean {
  if (metric === 'cosine') return false;
  const tree = buildCost(rows, cols) / queries + walkCost(rows, cols, k, metric);
  // A scan starts with no limit, so it spends longer on its heap: timed at k = 1 and 10 on 250 rows.
  return tree < 100 + 200 * k + rows * scanCost(metric, cols);
}

/**
 * Makes `data` ready for about `queries` queries of `k` neighbours. For an index that is Infinity,
 * and every value is checked now.
 */
export function* prepare(fn: string, data: Points, metric: Metric, queries: number, k = 10): Plan<Searcher> {
  if (isSparse(data)) return yield* prepareSparse(fn, data, metric);
  if (!isRowSource(data) && treeIsFaster(data, metric, queries, k)) {
    return yield* prepareTree(fn, data, metric, queries === Infinity);
  }
  return yield* prepareScan(fn, data, metric, queries);
}

export function* search(searcher: Searcher, queries: Points, request: Request): Plan<void> {
  const { distances, indices, k } = request.out;
  const total = queries.shape[0];
  const searchBlock = (block: NDArray, start: number): Plan<void> => {
    const end = start + block.shape[0];
    const out = {
      distances: distances.subarray(start * k, end * k),
      indices: indices.subarray(start * k, end * k),
      k,
    };
    const part = { ...request, firstQuery: start, out, from: start / total, to: end / total };
    if (searcher.kind === 'sparse') return sparseSearch(searcher, block, part);
    return searcher.kind === 'tree' ? treeSearch(searcher, block, part) : scanSearch(searcher, block, part);
  };
  if (!isSparse(queries)) yield* new Segments(queries).eachBlock(searchBlock);
  else if (searcher.kind === 'sparse') yield* sparseSearch(searcher, queries, request);
  else yield* eachDenseBlock(queries, searchBlock);
}
