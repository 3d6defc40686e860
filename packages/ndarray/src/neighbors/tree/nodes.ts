// The nodes of a k-d tree, in flat arrays that every thread can read.
import { allocate } from '../../core/storage.js';

/**
 * A node is four words. A branch has its axis, its left child (the right one is next) and, as a
 * float64, its split: rows at or below the split are on the left. A leaf has a negative kind, then
 * the start and end of its rows.
 */
export const NODE_LINK = 1;
export const NODE_END = 2;
export const NODE_WORDS = 4;
export const LEAF = -1;
/** A leaf of equal rows, however many. */
export const EQUAL_LEAF = -2;

export interface Nodes {
  readonly cols: number;
  readonly words: Int32Array;
  /** The memory of `words`: a branch's split is `splits[2 * node + 1]`. */
  readonly splits: Float64Array;
  /** For each node, the least value of each column, then the greatest. */
  readonly boxes: Float64Array;
}

export function nodeBytes(cols: number): number {
  return 4 * NODE_WORDS + 16 * cols;
}

export function createNodes(count: number, cols: number): Nodes {
  const splits = allocate('float64', 2 * count, 'knn');
  const words = new Int32Array(splits.buffer, splits.byteOffset, NODE_WORDS * count);
  return { cols, words, splits, boxes: allocate('float64', 2 * cols * count, 'knn') };
}

/** Sets a branch's box to the one round its children's. */
export function joinBoxes({ cols, words, boxes }: Nodes, node: number): void {
  const to = 2 * cols * node;
  const left = 2 * cols * words[NODE_WORDS * node + NODE_LINK];
  const right = left + 2 * cols;
  for (let low = 0, high = cols; low < cols; low++, high++) {
    boxes[to + low] = Math.min(boxes[left + low], boxes[right + low]);
    boxes[to + high] = Math.max(boxes[left + high], boxes[right + high]);
  }
}
