// Which code serves which kind of points.
import type { NDArray } from '../core/ndarray.js';
import type { Plan } from '../core/plan.js';
import type { Points } from '../neighbors/searcher.js';
import { isSparse } from '../neighbors/sparse/row.js';
import type { CsrParts } from '../sparse/parts.js';
import type { BlockOps, PointSet } from './contract.js';
import { denseOps } from './dense/ops.js';
import { densePoints } from './dense/points.js';
import { sparseOps } from './sparse/ops.js';
import { sparsePoints } from './sparse/points.js';

/** Consecutive points, in a form that travels to workers. */
export type Block = NDArray | CsrParts;

export type AnyPoints = PointSet<Block>;

export function opsOf(block: Block): BlockOps<Block> {
  return isSparse(block) ? sparseOps : denseOps;
}

/** Checks every value, and prepares what all runs share. */
export function preparePoints(points: Points): Plan<AnyPoints> {
  return isSparse(points) ? sparsePoints(points) : densePoints(points);
}
