// Search with a k-d tree, for few columns.
import { DTYPES } from '../../core/dtype.js';
import type { NDArray } from '../../core/ndarray.js';
import { defineTask, type Plan, step } from '../../core/plan.js';
import type { Metric } from '../../kernels/distance-contract.js';
import { clearHeaps } from '../../rows/heap.js';
import { denseRows, rowRange } from '../../rows/matrix.js';
import { checkRows, rowsDiffer } from '../../rows/range.js';
import { checkValues } from '../../rows/records.js';
import { finishQuery } from '../finish.js';
import type { Request } from '../request.js';
import { copyRows } from './buckets.js';
import { buildTree, type Tree, treeBytesPerRow } from './build.js';
import { Walker } from './walk.js';

/** Without a tree, each search builds one for `slab` rows at a time. */
export interface TreeSearcher {
  readonly kind: 'tree';
  readonly data: NDArray;
  readonly slab: number;
  readonly tree?: Tree;
}

/** A tree that is not kept takes no more than the data itself and this. */
const SPARE_BYTES = 48 * 2 ** 20;

/** Nanoseconds of work in a chunk of queries. */
const CHUNK_COST = 2e6;

function slabRows({ shape: [rows, cols], size, dtype }: NDArray): number {
  const slabs = Math.ceil((rows * treeBytesPerRow(cols)) / (size * DTYPES[dtype].bytes + SPARE_BYTES));
  return Math.ceil(rows / slabs);
}

/** Nanoseconds for one query among evenly spread rows, which is the tree's hardest usual case. */
export function walkCost(rows: number, cols: number, k: number, metric: Metric): number {
  const growth = metric === 'manhattan' ? 2.1 : 1.75;
  const measured = Math.min(rows, (8 + 2 * k ** 0.7) * growth ** cols);
  return 6 * Math.log2(rows + 1) + measured * (2 + cols) + 20 * k * Math.log2(k + 1);
}

export function* prepareTree(fn: string, data: NDArray, metric: Metric, kept: boolean): Plan<TreeSearcher> {
  yield* checkValues(data, { fn, name: 'data', metric, firstRow: 0 });
  const slab = kept ? data.shape[0] : slabRows(data);
  return { kind: 'tree', data, slab, tree: slab === data.shape[0] ? yield* buildTree(data) : undefined };
}

interface WalkArgs {
  readonly data: NDArray;
  readonly tree: Tree;
  readonly firstRow: number;
  readonly isLast: boolean;
  readonly queries: NDArray;
  readonly request: Request;
  readonly chunkRows: number;
}

const walkTask = defineTask('tree.walk', (args: WalkArgs, chunk): void => {
  const { data, tree, firstRow, isLast, queries, request, chunkRows } = args;
  const { fn, metric, self, out, firstQuery } = request;
  const [total, cols] = queries.shape;
  const first = chunk * chunkRows;
  const count = Math.min(chunkRows, total - first);
  // In the tree's own order, each query finds in cache what the last one used.
  const inTreeOrder = self && firstRow === 0 && isLast;
  const block = inTreeOrder
    ? tree.points.subarray(first * cols, (first + count) * cols)
    : new Float64Array(count * cols);
  const rows = denseRows(block, cols);
  if (!inTreeOrder) copyRows(queries, first, count, block);
  if (!self && firstRow === 0) checkRows(rows, { fn, name: 'queries', metric, firstRow: firstQuery }, first);
  if (!inTreeOrder && firstRow === 0) clearHeaps(out, first * out.k, count);
  const walker = new Walker(tree, firstRow, metric, out, block);
  const mayUnderflow = data.dtype === 'float64' || queries.dtype === 'float64';
  let slot = 0;
  const differs = (row: number): boolean => mayUnderflow && rowsDiffer(data, row, rows, slot);
  for (; slot < count; slot++) {
    const query = inTreeOrder ? tree.ids[first + slot] : first + slot;
    if (inTreeOrder) clearHeaps(out, query * out.k, 1);
    walker.search(slot * cols, query * out.k, self ? query : -1);
    if (isLast) finishQuery(request, query, differs);
  }
});

export function* treeSearch(
  { data, slab, tree: whole }: TreeSearcher,
  queries: NDArray,
  request: Request,
): Plan<void> {
  const [rows, cols] = data.shape;
  const [count] = queries.shape;
  const { metric, out, from, to } = request;
  const cost = walkCost(slab, cols, out.k, metric);
  const chunkRows = Math.ceil(Math.min(CHUNK_COST / cost, count / 16));
  const done = (row: number): number => from + ((to - from) * row) / rows;
  let tree = whole;
  for (let firstRow = 0; firstRow < rows; firstRow += slab) {
    const end = Math.min(firstRow + slab, rows);
    tree = whole ?? (yield* buildTree(rowRange(data, firstRow, end - firstRow), tree));
    yield* step(
      walkTask,
      { data, tree, firstRow, isLast: end === rows, queries, request, chunkRows },
      {
        chunks: Math.ceil(count / chunkRows),
        cost: count * cost,
        progress: { stage: 'search', from: done(firstRow), to: done(end) },
      },
    );
  }
}
