// A k-d tree in flat arrays that every thread can read, and what a back end may provide to walk it.

import type { ListedRows, Scan } from './distance-contract.js';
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
  /** Leaf after leaf, and within a leaf column after column. A leaf of equal rows is known by its box alone. */
  readonly points: Float64Array;
  /** The index that each row had. Within a leaf, rows keep the order they came in. */
  readonly ids: Int32Array;
  /** No leaf has more branches above it. */
  readonly depth: number;
}

export interface TreeKernels {
  /**
   * Writes hits that include each query's `rank` nearest rows within its limit, by distance and then by index.
   * Limits are sums, before any root. `hits` has room for `2 * rank + WALK_SPARE` of each. Returns their number.
   * Missing where the tree would have to be copied first.
   */
  walk?(formula: Formula, tree: Tree, queries: ListedRows, rank: number, scan: Scan): number;
}
