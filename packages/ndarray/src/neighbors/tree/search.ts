// Search with a k-d tree, for few columns.
import { DTYPES } from '../../core/dtype.js';
import type { NDArray } from '../../core/ndarray.js';
import { defineTask, type Plan, step } from '../../core/plan.js';
import { TERM_ABSOLUTE } from '../../kernels/constants/distance.js';
import { METRICS, type Metric } from '../../kernels/metrics.js';
import { copyRows, denseRows, rowRange } from '../../rows/matrix.js';
import { rowsDiffer } from '../../rows/range.js';
import { checkValues } from '../../rows/records.js';
import { chunkScratch } from '../../rows/scratch.js';
import { type Request, TopK } from '../collector.js';
import {
  SORT_FROM_QUERIES,
  SORT_FROM_ROWS,
  SORTED_BYTES,
  SPARE_TREE_BYTES,
  WALK_CHUNK_COST,
} from '../tuning.js';
import { buildTree, type Tree, treeBytesPerRow } from './build.js';
import { Walker } from './walk.js';

/** Without a tree, each search builds one for `slab` rows at a time. */
export interface TreeSearcher {
  readonly kind: 'tree';
  readonly data: NDArray;
  readonly slab: number;
  readonly tree?: Tree;
}

function slabRows({ shape: [rows, cols], size, dtype }: NDArray): number {
  const slabs = Math.ceil((rows * treeBytesPerRow(cols)) / (size * DTYPES[dtype].bytes + SPARE_TREE_BYTES));
  return Math.ceil(rows / slabs);
}

/** Nanoseconds for one query. Fitted to timings on 250 to 100,000 Gaussian rows of 1 to 10 columns, k = 1 and 10. */
export function walkCost(rows: number, cols: number, k: number, metric: Metric): number {
  const reach = 20 * k ** 0.45 * (METRICS[metric].term === TERM_ABSOLUTE ? 1.95 : 1.78) ** cols;
  const measured = 1 / (1 / reach + 1 / rows);
  return 6 * Math.log2(rows + 1) + 2 * cols * measured + 20 * k * Math.log2(k + 1);
}

export function* prepareTree(fn: string, data: NDArray, metric: Metric, kept: boolean): Plan<TreeSearcher> {
  yield* checkValues(data, { fn, name: 'data', metric, firstRow: 0 });
  const slab = kept ? data.shape[0] : slabRows(data);
  return { kind: 'tree', data, slab, tree: slab === data.shape[0] ? yield* buildTree(data) : undefined };
}

interface WalkArgs {
  readonly data: NDArray;
  readonly tree: Tree;
  /** The row of the data that the tree starts with, and whether it reaches the end. */
  readonly firstRow: number;
  readonly isLast: boolean;
  /** Some of the queries, from number `start` on. */
  readonly queries: NDArray;
  readonly start: number;
  /** A tree of those queries. In its order, each finds in cache much of what the last one used. */
  readonly sorted?: Tree;
  readonly request: Request;
  readonly chunkRows: number;
}

const walkTask = defineTask('tree.walk', (args: WalkArgs, chunk): void => {
  const { data, tree, firstRow, isLast, queries, start, sorted, request, chunkRows } = args;
  const collector = new TopK(request, start);
  const [total, cols] = queries.shape;
  const first = chunk * chunkRows;
  const count = Math.min(chunkRows, total - first);
  const block = sorted?.points.subarray(first * cols) ?? chunkScratch().take(Float64Array, count * cols);
  if (!sorted) copyRows(queries, first, count, block);
  const walker = new Walker(tree, firstRow, METRICS[request.metric], collector, block);
  const rows = denseRows(block, cols, 0, count);
  const mayUnderflow = data.dtype === 'float64' || queries.dtype === 'float64';
  let i = 0;
  const differs = (row: number): boolean => rowsDiffer(data, row, rows, i);
  for (; i < count; i++) {
    const slot = sorted ? sorted.ids[first + i] : first + i;
    if (firstRow === 0) collector.start(slot);
    walker.search(i * cols, slot);
    if (isLast && mayUnderflow) collector.checkUnderflow(slot, differs);
    if (isLast) collector.finish(slot);
  }
});

export function* treeSearch(
  { data, slab, tree: whole }: TreeSearcher,
  all: NDArray,
  request: Request,
): Plan<void> {
  const [rows, cols] = data.shape;
  const [total] = all.shape;
  const { fn, metric, self, firstQuery, out, from, to } = request;
  if (!self) yield* checkValues(all, { fn, name: 'queries', metric, firstRow: firstQuery });
  const cost = walkCost(slab, cols, out.k, metric);
  const own = self ? whole : undefined;
  const sorts = !own && slab >= SORT_FROM_ROWS && total >= SORT_FROM_QUERIES;
  const part = sorts ? Math.ceil(total / Math.ceil((total * treeBytesPerRow(cols)) / SORTED_BYTES)) : total;
  const chunkRows = Math.ceil(Math.min(WALK_CHUNK_COST / cost, part / 16));
  let [tree, sorted] = [whole, own];
  for (let firstRow = 0; firstRow < rows; firstRow += slab) {
    const height = Math.min(slab, rows - firstRow);
    const done = (query: number): number =>
      from + ((to - from) * (firstRow + (height * query) / total)) / rows;
    tree = whole ?? (yield* buildTree(rowRange(data, firstRow, height), tree));
    for (let start = 0; start < total; start += part) {
      const count = Math.min(part, total - start);
      const queries = rowRange(all, start, count);
      if (sorts && (firstRow === 0 || part < total)) sorted = yield* buildTree(queries, sorted);
      const isLast = firstRow + height === rows;
      yield* step(
        walkTask,
        { data, tree, firstRow, isLast, queries, start, sorted, request, chunkRows },
        {
          chunks: Math.ceil(count / chunkRows),
          cost: count * cost,
          progress: { stage: 'search', from: done(start), to: done(start + count) },
        },
      );
    }
  }
}
