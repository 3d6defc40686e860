// The nodes of a k-d tree, as kernels/tree-contract.ts describes them.

import { NODE_LINK, NODE_WORDS } from '../../kernels/constants/tree.js';
import type { Nodes } from '../../kernels/tree-contract.js';
import type { Allocator } from '../temporaries.js';

/** Room for the nodes below a root, if leaves are at least a third full on average. */
export function nodeRoom(rows: number, leafRows: number): number {
  return Math.ceil((6 * rows) / leafRows);
}

export function nodeBytes(cols: number): number {
  return 4 * NODE_WORDS + 16 * cols;
}

export function createNodes(count: number, cols: number, memory: Allocator, fn: string): Nodes {
  const splits = memory('float64', 2 * count, fn);
  const words = new Int32Array(splits.buffer, splits.byteOffset, NODE_WORDS * count);
  return { cols, words, splits, boxes: memory('float64', 2 * cols * count, fn) };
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
