// Which code serves which kind of points.

import type { Plan } from '../core/plan.js';
import type { Points } from '../rows/points.js';
import { isSparse, type Matrix } from '../rows/sparse-row.js';
import type { Allocator } from '../rows/temporaries.js';
import type { BlockOps, PointSet } from './contract.js';
import { denseOps } from './dense/ops.js';
import { densePoints } from './dense/points.js';
import { sparseOps } from './sparse/ops.js';
import { sparsePoints } from './sparse/points.js';

export type AnyPoints = PointSet<Matrix>;

export function opsOf(block: Matrix): BlockOps<Matrix> {
  return isSparse(block) ? sparseOps : denseOps;
}

/** Checks every value, and prepares what all runs share. */
export function preparePoints(points: Points, k: number, seeds: boolean, memory: Allocator): Plan<AnyPoints> {
  return isSparse(points) ? sparsePoints(points) : densePoints(points, k, seeds, memory);
}
