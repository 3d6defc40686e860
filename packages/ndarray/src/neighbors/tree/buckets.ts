// The top of a k-d tree is grown on a sample. Its leaves are buckets: rows are counted into them and
// then copied to them, a stretch of rows to a chunk, so each bucket keeps its rows in order.

import type { NDArray } from '../../core/ndarray.js';
import { checkpoint, defineTask } from '../../core/plan.js';
import { NODE_LINK, NODE_WORDS } from '../../kernels/constants/tree.js';
import type { Nodes } from '../../kernels/tree-contract.js';
import { copyRows } from '../../rows/matrix.js';
import { BUCKET_SAMPLES } from '../tuning.js';
import { Grower } from './grow.js';
import { normalised, pickOf, RowOrder } from './row-order.js';

/** Rows are routed this many at a time, so that they stay in the second-level cache. */
const BLOCK_ROWS = 8192;

export interface Top {
  /** The node of each bucket. Until the bucket is grown, that node's second word is the bucket's number. */
  readonly roots: number[];
  readonly nodeCount: number;
  readonly depth: number;
}

export const growTop = defineTask(
  'tree.top',
  ({
    data,
    nodes,
    samples,
    normalise,
  }: {
    data: NDArray;
    nodes: Nodes;
    samples: number;
    normalise: boolean;
  }): Top => {
    const { cols, words } = nodes;
    const sample = new Float64Array(samples * cols);
    for (let i = 0; i < samples; i++) copyRows(data, pickOf(i, samples, data.shape[0]), 1, sample, i * cols);
    if (normalise) normalised(sample, cols, sample);
    const grower = new Grower(nodes, new RowOrder(sample, cols), BUCKET_SAMPLES, 0, 1, sample);
    grower.grow(0);
    const roots: number[] = [];
    const visit = (node: number): void => {
      const at = NODE_WORDS * node;
      if (words[at] < 0) words[at + NODE_LINK] = roots.push(node) - 1;
      else for (const side of [0, 1]) visit(words[at + NODE_LINK] + side);
    };
    visit(0);
    return { roots, nodeCount: grower.next, depth: grower.depth };
  },
);

export interface Routing {
  readonly data: NDArray;
  readonly nodes: Nodes;
  readonly chunkRows: number;
  readonly buckets: number;
  /** The bucket of each row. */
  readonly labels: Uint16Array;
  /** By chunk, then bucket: first how many rows there are, then where they go. */
  readonly places: Int32Array;
  readonly points: Float64Array;
  readonly ids: Int32Array;
  readonly normalise: boolean;
}

function forEachBlock(
  { data, chunkRows }: Routing,
  chunk: number,
  visit: (block: Float64Array, first: number) => void,
): void {
  const [rows, cols] = data.shape;
  const end = Math.min(rows, (chunk + 1) * chunkRows);
  const scratch = new Float64Array(BLOCK_ROWS * cols);
  for (let first = chunk * chunkRows; first < end; first += BLOCK_ROWS) {
    const count = Math.min(BLOCK_ROWS, end - first);
    checkpoint();
    copyRows(data, first, count, scratch);
    visit(scratch.subarray(0, count * cols), first);
  }
}

function route(
  nodes: Nodes,
  rows: RowOrder,
  node: number,
  start: number,
  end: number,
  labels: Uint16Array,
): void {
  const axis = nodes.words[NODE_WORDS * node];
  const link = nodes.words[NODE_WORDS * node + NODE_LINK];
  if (axis < 0) {
    for (let i = start; i < end; i++) labels[rows.order[i]] = link;
  } else if (start < end) {
    const middle = rows.partition(start, end, axis, nodes.splits[2 * node + 1]);
    route(nodes, rows, link, start, middle, labels);
    route(nodes, rows, link + 1, middle, end, labels);
  }
}

export const countRows = defineTask('tree.count', (routing: Routing, chunk: number): void => {
  const { nodes, buckets, places } = routing;
  forEachBlock(routing, chunk, (block, first) => {
    const rows = new RowOrder(routing.normalise ? normalised(block, nodes.cols, block) : block, nodes.cols);
    const labels = routing.labels.subarray(first, first + rows.order.length);
    route(nodes, rows, 0, 0, labels.length, labels);
    for (let i = 0; i < labels.length; i++) places[chunk * buckets + labels[i]]++;
  });
});

/** Turns counts into places, and returns where each bucket starts and the last one ends. */
export function placeBuckets({ places, buckets }: Routing): number[] {
  const starts = [0];
  for (let bucket = 0, next = 0; bucket < buckets; bucket++) {
    for (let at = bucket; at < places.length; at += buckets) {
      const count = places[at];
      places[at] = next;
      next += count;
    }
    starts.push(next);
  }
  return starts;
}

export const moveRows = defineTask('tree.move', (routing: Routing, chunk: number): void => {
  const { buckets, labels, points, ids } = routing;
  const { cols } = routing.nodes;
  const places = routing.places.slice(chunk * buckets, (chunk + 1) * buckets);
  forEachBlock(routing, chunk, (block, first) => {
    for (let from = 0, row = first; from < block.length; row++) {
      const place = places[labels[row]]++;
      ids[place] = row;
      for (let to = place * cols, end = to + cols; to < end; to++) points[to] = block[from++];
    }
  });
});
