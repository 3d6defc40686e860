// A k-d tree in flat arrays that every thread can read, and what a back end may provide for one.

import type { Moves } from './assign-contract.js';
import type { ListedRows, Opening, Pairs, RowView } from './distance-contract.js';
import type { Formula } from './metrics.js';

export interface Nodes {
  readonly cols: number;
  /** As constants/tree.ts lays them out. Children come after their parents. */
  readonly words: Int32Array;
  /** The memory of `words`: a branch's split is `splits[2 * node + 1]`. */
  readonly splits: Float64Array;
  /** For each node, the least value of each column, then the greatest. */
  readonly boxes: Float64Array;
}

export interface Tree {
  readonly nodes: Nodes;
  /** Leaf after leaf, and within a leaf column after column. */
  readonly points: Float64Array;
  /** For cosine, whose nodes describe the rows at length 1: each row's own length. Otherwise it is empty. */
  readonly lengths: Float64Array;
  /** The index that each row had. Within a leaf, rows keep the order they came in. */
  readonly ids: Int32Array;
  /** No leaf has more branches above it. */
  readonly depth: number;
}

/** Where a subtree goes: its rows from `firstRow` on, its root, and its other nodes from `firstNode` up to `nodeLimit`. */
export interface Subtree {
  readonly leafRows: number;
  readonly firstRow: number;
  readonly root: number;
  readonly firstNode: number;
  readonly nodeLimit: number;
  /** Whether the tree's `ids` already name these rows. Otherwise they are numbered from 0. */
  readonly keepsIds: boolean;
}

export interface TreeKernels {
  /** Writes the link of the leaf that each row, or with `normalise` its direction, falls in. */
  route(nodes: Nodes, rows: RowView, normalise: boolean, out: Uint16Array): void;
  /** Grows a subtree of at most GROWN_ROWS rows, which may lie where its points will. Returns its depth. */
  grow(tree: Tree, rows: RowView, where: Subtree): number;
  /**
   * Lists rows that include each query's `rank` nearest within its limit, by distance and then by index, and
   * returns how many. The i-th query has `slots[i]`, and `limits[i]` before any root. `out` has room for
   * `2 * rank + WALK_SPARE` rows a query. Rows that a slot cannot see are passed over.
   */
  walk(
    formula: Formula,
    tree: Tree,
    queries: ListedRows,
    rank: number,
    slots: Int32Array,
    limits: Float64Array,
    out: Pairs,
    distances: Float64Array,
    visibility?: Opening['visibility'],
  ): number;
}

export interface ForestKernels {
  /** For each number of columns that `assignByTree` takes: from how many centroids, and rows of a tree for each, it beats bounds. */
  readonly forestFrom: readonly (readonly [centroids: number, rowsEach: number])[];
  /**
   * Gives each of the tree's rows its nearest centroid by the plain loop, the lowest-numbered of any that tie, and
   * lists the moves as `listMoves` does. `known` is the kernel's memory of the labels, an entry for each row and
   * each node: fill it with -1 whenever something else has set them.
   */
  assignByTree(
    tree: Tree,
    centroids: Float64Array,
    known: Int32Array,
    labels: Int32Array,
    firstRow: number,
    moves: Moves,
  ): number;
}
