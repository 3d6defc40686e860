// The top of a k-d tree is grown on a sample. Its leaves are buckets: rows are counted into them and
// then copied to them, a stretch of rows to a chunk, so each bucket keeps its rows in order.

import type { NDArray } from '../../core/ndarray.js';
import { checkpoint, defineTask } from '../../core/plan.js';
import { NODE_LINK, NODE_WORDS } from '../../kernels/constants/tree.js';
import { distanceKernels } from '../../kernels/distance.js';
import type { Nodes } from '../../kernels/tree-contract.js';
import { copyRows, RowReader } from '../../rows/matrix.js';
import { chunkScratch } from '../../rows/scratch.js';
import { Grower } from '../../rows/tree/grow.js';
import { normalised, pickOf, RowOrder } from '../../rows/tree/row-order.js';
import { BUCKET_SAMPLES } from '../tuning.js';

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

const reader = new RowReader();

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

function routeBlock(
  { data, nodes, normalise }: Routing,
  first: number,
  labels: Uint16Array,
  room: Float64Array,
): void {
  const kernels = distanceKernels().tree;
  if (kernels) {
    kernels.route(nodes, reader.range(data, first, labels.length), normalise, labels);
    return;
  }
  const block = room.subarray(0, labels.length * nodes.cols);
  copyRows(data, first, labels.length, block);
  route(
    nodes,
    new RowOrder(normalise ? normalised(block, nodes.cols, block) : block, nodes.cols),
    0,
    0,
    labels.length,
    labels,
  );
}

function tally(labels: Uint16Array, counts: Int32Array): void {
  for (let i = 0; i < labels.length; i++) counts[labels[i]]++;
}

/** Visits a chunk's rows in blocks, each with its labels and with room for its values. */
function forEachBlock(
  routing: Routing,
  chunk: number,
  visit: (first: number, labels: Uint16Array, room: Float64Array) => void,
): void {
  const { data, chunkRows, labels } = routing;
  const end = Math.min(data.shape[0], (chunk + 1) * chunkRows);
  const room = chunkScratch().take(Float64Array, BLOCK_ROWS * data.shape[1]);
  for (let first = chunk * chunkRows; first < end; first += BLOCK_ROWS) {
    checkpoint();
    visit(first, labels.subarray(first, Math.min(first + BLOCK_ROWS, end)), room);
  }
}

export const countRows = defineTask('tree.count', (routing: Routing, chunk: number): void => {
  const counts = new Int32Array(routing.buckets);
  forEachBlock(routing, chunk, (first, labels, room) => {
    routeBlock(routing, first, labels, room);
    tally(labels, counts);
  });
  routing.places.set(counts, chunk * routing.buckets);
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

function scatter(
  { points, ids, nodes: { cols } }: Routing,
  block: Float64Array,
  first: number,
  labels: Uint16Array,
  places: Int32Array,
): void {
  for (let i = 0, from = 0; i < labels.length; i++) {
    const place = places[labels[i]]++;
    ids[place] = first + i;
    for (let to = place * cols, end = to + cols; to < end; to++) points[to] = block[from++];
  }
}

export const moveRows = defineTask('tree.move', (routing: Routing, chunk: number): void => {
  const places = routing.places.slice(chunk * routing.buckets, (chunk + 1) * routing.buckets);
  forEachBlock(routing, chunk, (first, labels, room) => {
    copyRows(routing.data, first, labels.length, room);
    scatter(routing, room, first, labels, places);
  });
});
