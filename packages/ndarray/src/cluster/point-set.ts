// Which code serves which kind of points.

import type { Plan } from '../core/plan.js';
import type { Points } from '../rows/points.js';
import { isSparse } from '../rows/sparse-row.js';
import type { Allocator } from '../rows/temporaries.js';
import type { BlockOps, PointRows, PointSet } from './contract.js';
import { denseOps } from './dense/ops.js';
import { densePoints } from './dense/points.js';
import { sparseOps } from './sparse/ops.js';
import { sparsePoints } from './sparse/points.js';

export type AnyPoints = PointSet<PointRows>;

export function opsOf(block: PointRows): BlockOps<PointRows> {
  return isSparse(block) ? sparseOps : denseOps;
}

/** Checks every value, and prepares what all runs share. With `byDirection`, the rows are read at length 1. */
export function preparePoints(
  points: Points,
  k: number,
  seeds: boolean,
  memory: Allocator,
  byDirection = false,
): Plan<AnyPoints> {
  return isSparse(points)
    ? sparsePoints(points, byDirection)
    : densePoints(points, k, seeds, memory, byDirection);
}
