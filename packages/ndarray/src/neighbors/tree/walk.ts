// One query's walk through a k-d tree. A bound is the exact loop run on the nearest corner of a box,
// or on one column alone. Rounding never reverses an order, so no row in the box comes out nearer.

import { checkpoint } from '../../core/plan.js';
import { TERM_SQUARE } from '../../kernels/constants/distance.js';
import { type Formula, finishSum, unrooted } from '../../kernels/metrics.js';
import type { Collector } from '../collector.js';
import type { Tree } from './build.js';
import { EQUAL_LEAF, NODE_END, NODE_LINK, NODE_WORDS } from './nodes.js';

/** Rows to measure between two looks for a cancellation. */
const CHECKPOINT_ROWS = 2 ** 18;

function termOf(difference: number, squared: boolean): number {
  return squared ? difference * difference : Math.abs(difference);
}

export class Walker {
  /** Branches not taken, each with a bound from its split. */
  private readonly pending: Int32Array;
  private readonly bounds: Float64Array;
  private readonly squared: boolean;
  private measured = 0;

  /** Row `i` of the tree is row `firstRow + i` of the data. */
  constructor(
    private readonly tree: Tree,
    private readonly firstRow: number,
    private readonly formula: Formula,
    private readonly collector: Collector,
    private readonly queries: Float64Array,
  ) {
    this.pending = new Int32Array(tree.depth + 1);
    this.bounds = new Float64Array(tree.depth + 1);
    this.squared = formula.term === TERM_SQUARE;
  }

  /** Offers the nearest rows to `slot`, which is the query from `queries[at]` on. */
  search(at: number, slot: number): void {
    const { pending, bounds, squared, queries, formula, collector } = this;
    const { words, splits } = this.tree.nodes;
    pending[0] = 0;
    bounds[0] = 0;
    let limit = unrooted(formula, collector.threshold(slot));
    for (let size = 1; size > 0; ) {
      const top = pending[--size];
      if (bounds[size] > limit || (limit < Infinity && this.boxBound(top, at) > limit)) continue;
      let node = top;
      for (let axis = words[NODE_WORDS * node]; axis >= 0; axis = words[NODE_WORDS * node]) {
        const gap = queries[at + axis] - splits[2 * node + 1];
        const left = words[NODE_WORDS * node + NODE_LINK];
        const side = +(gap > 0);
        node = left + side;
        pending[size] = left + 1 - side;
        bounds[size++] = termOf(gap, squared);
      }
      if (node !== top && limit < Infinity && this.boxBound(node, at) > limit) continue;
      this.scanLeaf(node, at, slot);
      limit = unrooted(formula, collector.threshold(slot));
    }
  }

  private boxBound(node: number, at: number): number {
    const { queries, squared } = this;
    const { cols, boxes } = this.tree.nodes;
    let sum = 0;
    for (let c = 0, box = 2 * cols * node; c < cols; c++, box++) {
      const below = boxes[box] - queries[at + c];
      const above = queries[at + c] - boxes[box + cols];
      // At most one is positive, and this is that one, or 0, without a branch.
      const gap = (below + Math.abs(below) + (above + Math.abs(above))) / 2;
      sum += termOf(gap, squared);
    }
    return sum;
  }

  private scanLeaf(node: number, at: number, slot: number): void {
    const { queries, squared, collector, formula, firstRow } = this;
    const { points, ids, nodes } = this.tree;
    const { cols, words } = nodes;
    const start = words[NODE_WORDS * node + NODE_LINK];
    let end = words[NODE_WORDS * node + NODE_END];
    // Equal rows tie, and are in order: only the first can win.
    if (words[NODE_WORDS * node] === EQUAL_LEAF) end = Math.min(end, start + collector.rank);
    let limit = unrooted(formula, collector.threshold(slot));
    // The first three columns are spelt out, since a loop costs more than they do.
    const x = queries[at];
    const y = queries[at + Math.min(1, cols - 1)];
    const z = queries[at + Math.min(2, cols - 1)];
    for (let row = start, p = start * cols; row < end; row++, p += cols) {
      let sum = termOf(points[p] - x, squared);
      if (cols > 1) sum += termOf(points[p + 1] - y, squared);
      if (cols > 2) sum += termOf(points[p + 2] - z, squared);
      for (let c = 3; c < cols; c++) sum += termOf(points[p + c] - queries[at + c], squared);
      if (sum > limit) continue;
      collector.offer(slot, firstRow + ids[row], finishSum(formula, sum, 0, 0));
      limit = unrooted(formula, collector.threshold(slot));
    }
    this.measured += end - start;
    if (this.measured < CHECKPOINT_ROWS) return;
    this.measured = 0;
    checkpoint();
  }
}
