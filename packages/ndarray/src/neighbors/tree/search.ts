// Search with a k-d tree, for few columns.

import { DTYPES } from '../../core/dtype.js';
import type { NDArray } from '../../core/ndarray.js';
import { checkpoint, defineTask, type Plan, step } from '../../core/plan.js';
import { allocate } from '../../core/storage.js';
import { SCAN_SIZE } from '../../kernels/constants/distance.js';
import { METRICS, type Metric } from '../../kernels/metrics.js';
import type { Tree } from '../../kernels/tree-contract.js';
import { RowReader, rowRange } from '../../rows/matrix.js';
import { mayUnderflow, rowsDiffer } from '../../rows/range.js';
import { checkValues } from '../../rows/records.js';
import type { Allocator } from '../../rows/temporaries.js';
import { allOf, type Found, type Request } from '../request.js';
import { collectorFor } from '../shards.js';
import {
  CHUNK_COST,
  SORT_FROM_QUERIES,
  SORT_FROM_ROWS,
  SORTED_BYTES,
  SPARE_TREE_BYTES,
  WALK_CHUNK_COST,
  WALK_NEIGHBOURS,
} from '../tuning.js';
import { buildTree, treeBytesPerRow } from './build.js';
import { walkCost } from './costs.js';
import { openWalk } from './walks.js';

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

export function* prepareTree(
  fn: string,
  data: NDArray,
  metric: Metric,
  kept: boolean,
  memory: Allocator = allocate,
): Plan<TreeSearcher> {
  yield* checkValues(data, { fn, name: 'data', metric, firstRow: 0 });
  const slab = kept ? data.shape[0] : slabRows(data);
  return {
    kind: 'tree',
    data,
    slab,
    tree:
      slab === data.shape[0]
        ? yield* buildTree(data, METRICS[metric].tree?.normalise, undefined, memory)
        : undefined,
  };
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
  /** Those queries in the order of a tree of them, in which each finds in cache much of what the last one used. */
  readonly order?: Int32Array;
  readonly request: Request;
  readonly chunkRows: number;
}

const reader = new RowReader();

const walkTask = defineTask('tree.walk', (args: WalkArgs, chunk): Found[] => {
  const { data, tree, firstRow, isLast, queries, start, order, request, chunkRows } = args;
  const end = Math.min((chunk + 1) * chunkRows, queries.shape[0]);
  const batch = Math.min(SCAN_SIZE, Math.ceil(WALK_NEIGHBOURS / request.out.k));
  const collector = collectorFor(request, start);
  const walk = openWalk(tree, firstRow, METRICS[request.metric], collector, batch);
  const inOrder = new Int32Array(batch);
  for (let first = chunk * chunkRows; first < end; first += batch) {
    checkpoint();
    const count = Math.min(batch, end - first);
    const slots = order?.subarray(first, first + count) ?? inOrder.subarray(0, count);
    for (let i = 0; !order && i < count; i++) slots[i] = first + i;
    for (let i = 0; firstRow === 0 && i < count; i++) collector.start(slots[i]);
    const listed = reader.listed(queries, slots);
    walk(slots, listed);
    const differs = (row: number, i: number): boolean => rowsDiffer(data, row, listed.from, listed.list[i]);
    if (isLast || collector.rank === 0)
      collector.finish(slots, isLast, mayUnderflow(data, queries) ? differs : undefined);
  }
  return collector.found();
});

export function* treeSearch(
  { data, slab, tree: whole }: TreeSearcher,
  all: NDArray,
  request: Request,
): Plan<Found[]> {
  const [rows, cols] = data.shape;
  const [total] = all.shape;
  const { fn, metric, self, firstQuery, out, from, to } = request;
  if (!self) yield* checkValues(all, { fn, name: 'queries', metric, firstRow: firstQuery });
  const cost = walkCost(slab, cols, out.k, metric);
  const normalise = METRICS[metric].tree?.normalise;
  const own = self ? whole : undefined;
  const sorts = !own && slab >= SORT_FROM_ROWS && total >= SORT_FROM_QUERIES;
  const part = sorts ? Math.ceil(total / Math.ceil((total * treeBytesPerRow(cols)) / SORTED_BYTES)) : total;
  const chunkRows = Math.ceil(Math.min(WALK_CHUNK_COST / cost, Math.max(part / 16, CHUNK_COST / cost)));
  let [tree, sorted] = [whole, own];
  const found: Found[][] = [];
  for (let firstRow = 0; firstRow < rows; firstRow += slab) {
    const height = Math.min(slab, rows - firstRow);
    const done = (query: number): number =>
      from + ((to - from) * (firstRow + (height * query) / total)) / rows;
    tree = whole ?? (yield* buildTree(rowRange(data, firstRow, height), normalise, tree));
    for (let start = 0; start < total; start += part) {
      const count = Math.min(part, total - start);
      const queries = rowRange(all, start, count);
      if (sorts && (firstRow === 0 || part < total)) sorted = yield* buildTree(queries, normalise, sorted);
      const isLast = firstRow + height === rows;
      const chunks = yield* step(
        walkTask,
        { data, tree, firstRow, isLast, queries, start, order: sorted?.ids, request, chunkRows },
        {
          chunks: Math.ceil(count / chunkRows),
          cost: count * cost,
          progress: { stage: 'search', from: done(start), to: done(start + count) },
        },
      );
      found.push(allOf(chunks));
    }
  }
  return allOf(found);
}
