// One query's walk through a k-d tree, where no kernel does it. A bound is the exact loop run on the nearest
// corner of a box, or on one column alone. Rounding never reverses an order, so no row in the box comes out nearer.

import { checkpoint } from '../../core/plan.js';
import { TERM_ABSOLUTE, TERM_PRODUCT } from '../../kernels/constants/distance.js';
import {
  EQUAL_LEAF,
  NODE_END,
  NODE_LINK,
  NODE_WORDS,
  UNIT_BOX_MARGIN,
} from '../../kernels/constants/tree.js';
import type { RowView } from '../../kernels/distance-contract.js';
import { cosineDistance, type Formula, finishSum, unrooted } from '../../kernels/metrics.js';
import type { Tree } from '../../kernels/tree-contract.js';
import { normalised } from '../../rows/tree/row-order.js';
import type { Collector } from '../collector.js';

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
  private readonly query: Float64Array;
  /** The query where the boxes are, and its own length: under cosine, they are at length 1. */
  private readonly placed: Float64Array;
  private readonly length = new Float64Array(1);
  private measured = 0;
  /** Of rows that tie, no more than the first so many can matter. */
  private readonly rank: number;

  /** Row `i` of the tree is row `firstRow + i` of the data. */
  constructor(
    private readonly tree: Tree,
    private readonly firstRow: number,
    private readonly formula: Formula,
    private readonly collector: Collector,
  ) {
    this.pending = new Int32Array(tree.depth + 1);
    this.bounds = new Float64Array(tree.depth + 1);
    this.query = new Float64Array(tree.nodes.cols);
    this.placed = formula.term === TERM_PRODUCT ? this.query.slice() : this.query;
    this.rank = collector.filters ? Infinity : collector.rank || Infinity;
    this.squared = formula.term !== TERM_ABSOLUTE;
  }

  /** Offers the nearest rows to `slot`, whose query is row `row` of `queries`. */
  search({ data, offset, stride, cols }: RowView, row: number, slot: number): void {
    const { pending, bounds, squared, query, placed } = this;
    const { words, splits } = this.tree.nodes;
    for (let c = 0; c < cols; c++) query[c] = data[offset + row * stride + c];
    if (placed !== query) {
      normalised(query, cols, placed, this.length);
      if (this.length[0] === 0) {
        this.offerFirst(slot);
        return;
      }
    }
    pending[0] = 0;
    bounds[0] = 0;
    let limit = this.boxLimit(slot);
    for (let size = 1; size > 0; ) {
      const top = pending[--size];
      if (bounds[size] > limit || (limit < Infinity && this.boxBound(top) > limit)) continue;
      let node = top;
      for (let axis = words[NODE_WORDS * node]; axis >= 0; axis = words[NODE_WORDS * node]) {
        const gap = placed[axis] - splits[2 * node + 1];
        const left = words[NODE_WORDS * node + NODE_LINK];
        const side = +(gap > 0);
        node = left + side;
        pending[size] = left + 1 - side;
        bounds[size++] = termOf(gap, squared);
      }
      if (node !== top && limit < Infinity && this.boxBound(node) > limit) continue;
      this.scanLeaf(node, slot);
      limit = this.boxLimit(slot);
    }
  }

  /** Under cosine a zero query is as far from every row, so the first ones win. */
  private offerFirst(slot: number): void {
    const { collector, firstRow, tree } = this;
    for (let row = 0; row < Math.min(this.rank, tree.ids.length); row++)
      collector.offer(slot, firstRow + row, 1);
  }

  private boxLimit(slot: number): number {
    const threshold = this.collector.threshold(slot);
    if (this.placed === this.query) return unrooted(this.formula, threshold);
    return 2 * threshold + (this.query.length + 8) * UNIT_BOX_MARGIN;
  }

  private boxBound(node: number): number {
    const { placed, squared } = this;
    const { cols, boxes } = this.tree.nodes;
    let sum = 0;
    for (let c = 0, box = 2 * cols * node; c < cols; c++, box++) {
      const below = boxes[box] - placed[c];
      const above = placed[c] - boxes[box + cols];
      // At most one is positive, and this is that one, or 0, without a branch.
      const gap = (below + Math.abs(below) + (above + Math.abs(above))) / 2;
      sum += termOf(gap, squared);
    }
    return sum;
  }

  private scanLeaf(node: number, slot: number): void {
    const { words } = this.tree.nodes;
    const start = words[NODE_WORDS * node + NODE_LINK];
    const length = words[NODE_WORDS * node + NODE_END] - start;
    // Equal rows tie, and are in order: only the first can win.
    const end = start + (words[NODE_WORDS * node] === EQUAL_LEAF ? Math.min(length, this.rank) : length);
    if (this.placed === this.query) this.scanDifferences(start, end, length, slot);
    else this.scanAngles(start, end, length, slot);
    this.measured += end - start;
    if (this.measured < CHECKPOINT_ROWS) return;
    this.measured = 0;
    checkpoint();
  }

  /** A row's columns lie `step` apart. */
  private scanDifferences(start: number, end: number, step: number, slot: number): void {
    const { query, squared, collector, formula, firstRow } = this;
    const { points, ids } = this.tree;
    const cols = query.length;
    let limit = unrooted(formula, collector.threshold(slot));
    // The first three columns are spelt out, since a loop costs more than they do.
    const x = query[0];
    const y = query[Math.min(1, cols - 1)];
    const z = query[Math.min(2, cols - 1)];
    for (let row = start, p = start * cols; row < end; row++, p++) {
      let sum = termOf(points[p] - x, squared);
      if (cols > 1) sum += termOf(points[p + step] - y, squared);
      if (cols > 2) sum += termOf(points[p + 2 * step] - z, squared);
      for (let c = 3; c < cols; c++) sum += termOf(points[p + c * step] - query[c], squared);
      if (sum > limit) continue;
      collector.offer(slot, firstRow + ids[row], finishSum(formula, sum, 0, 0));
      limit = unrooted(formula, collector.threshold(slot));
    }
  }

  private scanAngles(start: number, end: number, step: number, slot: number): void {
    const { query, collector, firstRow } = this;
    const { points, ids, lengths } = this.tree;
    const own = this.length[0];
    let limit = collector.threshold(slot);
    // Parallel rows share one leaf, however many they are. It is in order, so enough at distance 0 end it.
    let wanted = this.rank;
    for (let row = start, p = start * query.length; row < end && wanted > 0; row++, p++) {
      let dot = 0;
      for (let c = 0; c < query.length; c++) dot += points[p + c * step] * query[c];
      const distance = cosineDistance(dot, own * lengths[row]);
      if (distance > limit) continue;
      if (distance === 0) wanted--;
      collector.offer(slot, firstRow + ids[row], distance);
      limit = collector.threshold(slot);
    }
  }
}
