// Which code serves which kind of points.
import type { NDArray } from '../core/ndarray.js';
import type { Plan } from '../core/plan.js';
import type { Points } from '../neighbors/searcher.js';
import type { BlockOps, PointSet } from './contract.js';
import { denseOps } from './dense/ops.js';
import { densePoints } from './dense/points.js';

/** Consecutive points, in a form that travels to workers. */
export type Block = NDArray;

export type AnyPoints = PointSet<Block>;

export function opsOf(_block: Block): BlockOps<Block> {
  return denseOps;
}

/** Checks every value, and prepares what all runs share. */
export function preparePoints(points: Points): Plan<AnyPoints> {
  return densePoints(points);
}
