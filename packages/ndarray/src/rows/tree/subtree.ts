// Turns a run of a tree's points into a subtree, by the back end's kernel or in JS.

import { GROWN_ROWS } from '../../kernels/constants/tree.js';
import { distanceKernels } from '../../kernels/distance.js';
import type { Subtree, Tree } from '../../kernels/tree-contract.js';
import { denseRows } from '../matrix.js';
import { chunkScratch, type Scratch } from '../scratch.js';
import { Grower, type Leaf } from './grow.js';
import { normalised, RowOrder } from './row-order.js';

/** Puts rows in `order`, leaf by leaf and within each column by column. Of equal rows, only one is held meanwhile. */
function arrange(
  points: Float64Array,
  { cols, order }: RowOrder,
  leaves: readonly Leaf[],
  scratch: Scratch,
): void {
  const heldRows = ({ start, end, equal }: Leaf): number => (equal ? 1 : end - start);
  const held = scratch.take(Float64Array, cols * leaves.reduce((sum, leaf) => sum + heldRows(leaf), 0));
  let at = 0;
  for (const leaf of leaves) {
    for (let axis = 0, end = leaf.start + heldRows(leaf); axis < cols; axis++) {
      for (let i = leaf.start; i < end; i++) held[at++] = points[order[i] * cols + axis];
    }
  }
  at = 0;
  for (const { start, end, equal } of leaves) {
    for (let axis = 0, to = cols * start; equal && axis < cols; axis++, to += end - start)
      points.fill(held[at++], to, to + end - start);
    for (let to = cols * start; !equal && to < cols * end; to++) points[to] = held[at++];
  }
}

/** The `count` rows lie one after another where their points will. Returns the subtree's depth. */
export function growSubtree(tree: Tree, count: number, where: Subtree): number {
  const { nodes } = tree;
  const { cols } = nodes;
  const { leafRows, firstRow, root, firstNode, keepsIds } = where;
  const points = tree.points.subarray(firstRow * cols, (firstRow + count) * cols);
  const kernels = distanceKernels().tree;
  if (kernels && count <= GROWN_ROWS) return kernels.grow(tree, denseRows(points, cols), where);
  const scratch = chunkScratch();
  const lengths = scratch.take(Float64Array, tree.lengths.length && count);
  const rows = new RowOrder(
    tree.lengths.length
      ? normalised(points, cols, scratch.take(Float64Array, points.length), lengths)
      : points,
    cols,
  );
  const grower = new Grower(nodes, rows, leafRows, firstRow, firstNode, points);
  grower.grow(root);
  arrange(points, rows, grower.leaves, scratch);
  const { order } = rows;
  const ids = tree.ids.subarray(firstRow, firstRow + count);
  for (let i = 0; i < lengths.length; i++) tree.lengths[firstRow + i] = lengths[order[i]];
  for (let i = 0; keepsIds && i < count; i++) order[i] = ids[order[i]];
  ids.set(order);
  return grower.depth;
}
