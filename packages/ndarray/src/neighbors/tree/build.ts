// Builds a k-d tree in steps: rows go to buckets, and each bucket grows its own subtree in cache.

import type { NDArray } from '../../core/ndarray.js';
import { defineTask, type Plan, step } from '../../core/plan.js';
import { allocate } from '../../core/storage.js';
import { NODE_WORDS } from '../../kernels/constants/tree.js';
import { distanceKernels } from '../../kernels/distance.js';
import type { Tree } from '../../kernels/tree-contract.js';
import { copyRows } from '../../rows/matrix.js';
import type { Allocator } from '../../rows/temporaries.js';
import { createNodes, joinBoxes, nodeBytes, nodeRoom } from '../../rows/tree/nodes.js';
import { growSubtree } from '../../rows/tree/subtree.js';
import { BUCKET_ROWS, BUCKET_SAMPLES, LEAF_ROWS, MOST_SAMPLES, VECTOR_LEAF_ROWS } from '../tuning.js';
import { countRows, growTop, moveRows, placeBuckets, type Top } from './buckets.js';
import { buildCost } from './costs.js';

const MAX_CHUNKS = 128;

function leafRowsFor(rows: number, cols: number): number {
  // A vector measures a leaf's rows at once. In JS, nodes are cheaper than rows while the tree fits in cache.
  if (distanceKernels().tree) return VECTOR_LEAF_ROWS;
  return rows <= BUCKET_ROWS ? Math.min(6 * cols, LEAF_ROWS) : LEAF_ROWS;
}

function samplesFor(rows: number): number {
  return Math.min(Math.ceil((rows * BUCKET_SAMPLES) / BUCKET_ROWS), MOST_SAMPLES);
}

/** The memory that building takes for each row of a large tree. */
export function treeBytesPerRow(cols: number): number {
  return 8 * cols + 14 + (nodeRoom(2 ** 20, leafRowsFor(2 ** 20, cols)) * nodeBytes(cols)) / 2 ** 20;
}

interface Growth {
  readonly tree: Tree;
  readonly leafRows: number;
  readonly roots: readonly number[];
  /** Where each bucket's rows start, and where its nodes do. */
  readonly starts: readonly number[];
  readonly firstNodes: readonly number[];
  /** The rows, if the one bucket has yet to copy them. */
  readonly data?: NDArray;
}

const growBucket = defineTask('tree.grow', (growth: Growth, bucket: number): number => {
  const { tree, leafRows, roots, starts, firstNodes, data } = growth;
  const [firstRow, end] = [starts[bucket], starts[bucket + 1]];
  const [firstNode, nodeLimit] = [firstNodes[bucket], firstNodes[bucket + 1]];
  if (data) copyRows(data, 0, end, tree.points);
  const where = { leafRows, firstRow, root: roots[bucket], firstNode, nodeLimit, keepsIds: !data };
  return growSubtree(tree, end - firstRow, where);
});

function* fillBuckets(data: NDArray, tree: Tree): Plan<Top & { starts: number[] }> {
  const [rows, cols] = data.shape;
  const { nodes, points, ids } = tree;
  const samples = samplesFor(rows);
  const normalise = tree.lengths.length > 0;
  const [top] = yield* step(growTop, { data, nodes, samples, normalise }, { chunks: 1, cost: 400 * samples });
  const buckets = top.roots.length;
  const chunkRows = Math.max(BUCKET_ROWS, Math.ceil(rows / MAX_CHUNKS));
  const chunks = Math.ceil(rows / chunkRows);
  const labels = allocate('uint16', rows, 'knn');
  const places = allocate('int32', chunks * buckets, 'knn');
  const routing = { data, nodes, chunkRows, buckets, labels, places, points, ids, normalise };
  yield* step(countRows, routing, { chunks, cost: rows * (20 + 3 * cols) });
  const starts = placeBuckets(routing);
  yield* step(moveRows, routing, { chunks, cost: rows * 4 * cols });
  return { ...top, starts };
}

/** A tree of the rows of `data`, or of their directions. It takes over the memory of `spent`, a tree of as many rows or more. */
export function* buildTree(
  data: NDArray,
  normalise = false,
  spent?: Tree,
  memory: Allocator = allocate,
): Plan<Tree> {
  const [rows, cols] = data.shape;
  const leafRows = leafRowsFor(spent?.ids.length ?? rows, cols);
  const topRoom = 1 + nodeRoom(samplesFor(rows), BUCKET_SAMPLES);
  const tree = {
    // Each bucket's room is rounded up, and there are fewer buckets than nodes in the top.
    nodes: spent?.nodes ?? createNodes(2 * topRoom + nodeRoom(rows, leafRows), cols, memory, 'knn'),
    points: spent?.points ?? memory('float64', rows * cols, 'knn'),
    ids: spent?.ids ?? memory('int32', rows, 'knn'),
    lengths: spent?.lengths ?? memory('float64', normalise ? rows : 0, 'knn'),
    depth: 0,
  };
  const whole = rows <= BUCKET_ROWS;
  const { roots, starts, nodeCount, depth } = whole
    ? { roots: [0], starts: [0, rows], nodeCount: 1, depth: 0 }
    : yield* fillBuckets(data, tree);
  const branches: number[] = [];
  for (let node = nodeCount - 1; node >= 0 && !whole; node--) {
    if (tree.nodes.words[NODE_WORDS * node] >= 0) branches.push(node);
  }
  const firstNodes = [nodeCount];
  for (let i = 0; i < roots.length; i++)
    firstNodes.push(firstNodes[i] + nodeRoom(starts[i + 1] - starts[i], leafRows));
  const growth = { tree, leafRows, roots, starts, firstNodes, data: whole ? data : undefined };
  const depths = yield* step(growBucket, growth, { chunks: roots.length, cost: buildCost(rows, cols) });
  // Children are numbered after their parents, so these go from the bottom up.
  for (const node of branches) joinBoxes(tree.nodes, node);
  return { ...tree, depth: depth + Math.max(...depths) };
}
