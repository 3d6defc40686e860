// For few columns: each chunk of the points is kept as a k-d tree, whose boxes rule out centroids for many points at once.

import { DTYPES } from '../../core/dtype.js';
import { defineTask, type Plan, step } from '../../core/plan.js';
import { isRowSource } from '../../core/row-source.js';
import { allocate } from '../../core/storage.js';
import type { Moves } from '../../kernels/assign-contract.js';
import { NODE_WORDS } from '../../kernels/constants/tree.js';
import { distanceKernels } from '../../kernels/distance.js';
import type { Nodes, Tree } from '../../kernels/tree-contract.js';
import { copyRows, type DenseRows } from '../../rows/matrix.js';
import type { DenseSource } from '../../rows/segments.js';
import type { Allocator } from '../../rows/temporaries.js';
import { createNodes, nodeBytes, nodeRoom } from '../../rows/tree/nodes.js';
import { growSubtree } from '../../rows/tree/subtree.js';
import { type Assigner, movesOf } from '../contract.js';
import { FOREST_CHUNK_ROWS, FOREST_CHUNKS, FOREST_LEAF_ROWS, SPARE_FOREST_BYTES } from '../tuning.js';

/** A tree for each chunk, one after another in the same arrays. */
export interface Forest {
  readonly chunkRows: number;
  readonly nodes: Nodes;
  readonly points: Float64Array;
  readonly ids: Int32Array;
  readonly depths: Int32Array;
  /** What the kernel remembers of each tree's labels. */
  readonly known: Int32Array;
}

const NO_LENGTHS = new Float64Array(0);

const nodesFor = (chunkRows: number): number => 1 + nodeRoom(chunkRows, FOREST_LEAF_ROWS);

function treeRows(rows: number): number {
  const [fewest, most] = FOREST_CHUNK_ROWS;
  const chunks = 2 ** Math.floor(Math.log2(Math.max(1, Math.min(rows / fewest, FOREST_CHUNKS))));
  return Math.ceil(rows / Math.max(chunks, Math.ceil(rows / most)));
}

/** The bytes of a forest, if one will assign these points faster than bounds and fits the budget. */
export function forestBytes(source: DenseSource, k: number): number | undefined {
  const [rows, cols] = source.shape;
  const [fewest, rowsEach] = distanceKernels().forestFrom[cols - 1] ?? [Infinity, 0];
  if (isRowSource(source) || k < fewest || treeRows(rows) < k * rowsEach) return undefined;
  const bytes = rows * (8 * cols + 8 + (3 * nodeBytes(cols)) / FOREST_LEAF_ROWS);
  return bytes <= source.size * DTYPES[source.dtype].bytes + SPARE_FOREST_BYTES ? bytes : undefined;
}

function treeOf({ chunkRows, nodes, points, ids, depths }: Forest, chunk: number): Tree {
  const { cols, words, splits, boxes } = nodes;
  const [start, room] = [chunk * chunkRows, nodesFor(chunkRows)];
  const first = chunk * room;
  return {
    nodes: {
      cols,
      words: words.subarray(NODE_WORDS * first, NODE_WORDS * (first + room)),
      splits: splits.subarray(2 * first),
      boxes: boxes.subarray(2 * cols * first),
    },
    points: points.subarray(start * cols),
    ids: ids.subarray(start, start + chunkRows),
    lengths: NO_LENGTHS,
    depth: depths[chunk],
  };
}

const plantTask = defineTask(
  'kmeans.plant',
  ({ source, forest }: { source: DenseRows; forest: Forest }, chunk): void => {
    const tree = treeOf(forest, chunk);
    copyRows(source, chunk * forest.chunkRows, tree.ids.length, tree.points);
    const where = {
      leafRows: FOREST_LEAF_ROWS,
      firstRow: 0,
      root: 0,
      firstNode: 1,
      nodeLimit: nodesFor(forest.chunkRows),
      keepsIds: false,
    };
    forest.depths[chunk] = growSubtree(tree, tree.ids.length, where);
  },
);

export function* growForest(source: DenseRows, memory: Allocator): Plan<Forest> {
  const [rows, cols] = source.shape;
  const chunkRows = treeRows(rows);
  const depths = allocate('int32', Math.ceil(rows / chunkRows));
  const ids = memory('int32', rows, 'kmeans');
  const known = memory('int32', depths.length * (chunkRows + nodesFor(chunkRows)), 'kmeans');
  const nodes = createNodes(depths.length * nodesFor(chunkRows), cols, memory, 'kmeans');
  const forest = { chunkRows, nodes, points: memory('float64', rows * cols, 'kmeans'), ids, depths, known };
  yield* step(
    plantTask,
    { source, forest },
    { chunks: depths.length, cost: rows * (10 + 8 * cols) * distanceKernels().cost.forest },
  );
  return forest;
}

interface LabelArgs {
  readonly forest: Forest;
  readonly centroids: Float64Array;
  readonly labels: Int32Array;
  readonly moves: Moves;
  /** Whether the labels were set by something other than the last such step. */
  readonly stale: boolean;
}

const labelTask = defineTask(
  'kmeans.label',
  ({ forest, centroids, labels, moves, stale }: LabelArgs, chunk): number => {
    const tree = treeOf(forest, chunk);
    const start = chunk * forest.chunkRows;
    const room = forest.known.length / forest.depths.length;
    const known = forest.known.subarray(chunk * room, (chunk + 1) * room);
    if (stale) known.fill(-1);
    return distanceKernels().assignByTree(
      tree,
      centroids,
      known,
      labels.subarray(start),
      start,
      movesOf(moves, start),
    );
  },
);

export class TreeAssigner implements Assigner<DenseRows> {
  readonly chunkRows: number;
  private readonly cost: number;
  private stale = true;

  constructor(
    private readonly forest: Forest,
    private readonly centroids: Float64Array,
    private readonly labels: Int32Array,
  ) {
    const { cols } = forest.nodes;
    const k = centroids.length / cols;
    this.chunkRows = forest.chunkRows;
    // A leaf keeps about the centroids that lie in it, and those that border on it.
    const rivals = Math.min(k, (((k * FOREST_LEAF_ROWS) / this.chunkRows) ** (1 / cols) + 1.3) ** cols);
    const cost = labels.length * (4 + 0.2 * (cols + 1) * rivals) + forest.depths.length * k * 4 * cols;
    this.cost = cost * distanceKernels().cost.forest;
  }

  assign(_block: DenseRows, _start: number, moves: Moves): Plan<number[]> {
    const { forest, centroids, labels, stale, cost } = this;
    this.stale = false;
    return step(
      labelTask,
      { forest, centroids, labels, moves, stale },
      { chunks: forest.depths.length, cost },
    );
  }

  forget(): void {
    this.stale = true;
  }
}
