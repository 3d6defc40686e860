// Grows a subtree on one thread. Halving the widest side keeps cells near cubes and needs no
// selection. Where that is lopsided, as with outliers and clusters, a sampled median keeps the depth low.

import {
  EQUAL_LEAF,
  LEAST_SPLIT_SHARE,
  NODE_END,
  NODE_LINK,
  NODE_WORDS,
  PLAIN_LEAF,
} from '../../kernels/constants/tree.js';
import type { Nodes } from '../../kernels/tree-contract.js';
import { joinBoxes, nodeRoom } from './nodes.js';
import type { RowOrder } from './row-order.js';

export interface Leaf {
  readonly start: number;
  readonly end: number;
  readonly equal: boolean;
}

export class Grower {
  /** The most branches above any leaf. */
  depth = 0;
  readonly leaves: Leaf[] = [];

  /** New nodes are numbered from `next`, and leaves count their rows from `firstRow`. */
  constructor(
    private readonly nodes: Nodes,
    private readonly rows: RowOrder,
    private readonly leafRows: number,
    private readonly firstRow: number,
    public next: number,
    /** The rows as they are. Under cosine, `rows` has their directions, which unequal rows may share. */
    private readonly values: Float64Array,
  ) {}

  grow(root: number): void {
    const count = this.rows.order.length;
    this.rows.measure(0, count, this.nodes.boxes, 2 * this.nodes.cols * root);
    this.divide(root, 0, count, this.next + nodeRoom(count, this.leafRows), 0);
  }

  /** On entry the node's box holds its rows, and on exit it is tight. Nodes stay below `limit`. */
  private divide(node: number, start: number, end: number, limit: number, depth: number): void {
    const { nodes, rows } = this;
    const { cols, words, splits, boxes } = nodes;
    const box = 2 * cols * node;
    if (end - start <= this.leafRows || this.next + 2 > limit) {
      rows.measure(start, end, boxes, box);
      this.leaf(node, PLAIN_LEAF, start, end, depth);
      return;
    }
    let axis = this.widestAxis(box);
    let split = boxes[box + axis] / 2 + boxes[box + cols + axis] / 2;
    let middle = rows.partition(start, end, axis, split);
    if (Math.min(middle - start, end - middle) < LEAST_SPLIT_SHARE * (end - start)) {
      rows.measure(start, end, boxes, box);
      axis = this.widestAxis(box);
      const high = boxes[box + cols + axis];
      if (boxes[box + axis] === high) {
        this.leaf(node, rows.areEqual(start, end, this.values) ? EQUAL_LEAF : PLAIN_LEAF, start, end, depth);
        return;
      }
      split = rows.medianSplit(start, end, axis, high);
      middle = rows.partition(start, end, axis, split);
    }
    const left = this.next;
    this.next += 2;
    words[NODE_WORDS * node] = axis;
    words[NODE_WORDS * node + NODE_LINK] = left;
    splits[2 * node + 1] = split;
    const cells = 2 * cols * left;
    for (let i = 0; i < 2 * cols; i++) boxes[cells + i] = boxes[cells + 2 * cols + i] = boxes[box + i];
    boxes[cells + cols + axis] = split;
    boxes[cells + 2 * cols + axis] = split;
    const spare = Math.floor(((limit - this.next) * (end - middle)) / (end - start));
    this.divide(left, start, middle, limit - spare, depth + 1);
    this.divide(left + 1, middle, end, limit, depth + 1);
    joinBoxes(nodes, node);
  }

  private leaf(node: number, kind: number, start: number, end: number, depth: number): void {
    const { words } = this.nodes;
    words[NODE_WORDS * node] = kind;
    words[NODE_WORDS * node + NODE_LINK] = this.firstRow + start;
    words[NODE_WORDS * node + NODE_END] = this.firstRow + end;
    this.leaves.push({ start, end, equal: kind === EQUAL_LEAF });
    if (depth > this.depth) this.depth = depth;
  }

  private widestAxis(box: number): number {
    const { cols, boxes } = this.nodes;
    let widest = 0;
    for (let axis = 0, most = 0; axis < cols; axis++) {
      const width = boxes[box + cols + axis] - boxes[box + axis];
      if (width > most) {
        most = width;
        widest = axis;
      }
    }
    return widest;
  }
}
