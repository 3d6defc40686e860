// Cuts an operation that maps each lane of one array onto a lane of another into chunks of slabs.

import type { NDArray } from '../../core/ndarray.js';
import { checkpoint, type Plan, step, type Task } from '../../core/plan.js';
import type { Slab } from '../../kernels/slab.js';
import { SLAB_ELEMENTS } from '../tuning.js';
import type { Progress } from './axes.js';
import { type Axis, countOf, mergeAxes, offsetAt, takeInner } from './walk.js';

/** `from` and `to` differ in shape along `axis` at most. */
export interface LanePair {
  readonly from: NDArray;
  readonly to: NDArray;
  readonly axis: number;
}

export interface SlabGrid extends LanePair {
  readonly lane: Axis;
  readonly outer: readonly Axis[];
  readonly slabLanes: number;
  readonly slabs: number;
  readonly chunkSlabs: number;
}

export interface SlabOptions {
  /** Nanoseconds for each element. */
  readonly cost: number;
  readonly progress: Progress;
  /** The fewest lanes in a slab, where neighbouring lanes lie closer together than a lane's elements. */
  readonly together?: number;
}

/** Runs `task` on every slab. Its arguments are the grid and `settings`. */
export function* mapLanes<Settings>(
  task: Task<SlabGrid & Settings, void>,
  { from, to, axis }: LanePair,
  settings: Settings,
  { cost, progress, together = 1 }: SlabOptions,
): Plan<void> {
  if (to.size === 0) return;
  const axes = from.shape.map((length, i) => ({ length, strides: [from.strides[i], to.strides[i]] }));
  const [{ length, strides }] = axes.splice(axis, 1);
  const outer = mergeAxes(axes);
  const lane = takeInner(outer, 16);
  const fewest = Math.abs(lane.strides[0]) < Math.abs(strides[0]) ? together : 1;
  const slabLanes = Math.min(lane.length, Math.max(fewest, Math.floor(SLAB_ELEMENTS / (length || 1))));
  const slabs = countOf(outer) * Math.ceil(lane.length / slabLanes);
  const chunkSlabs = Math.ceil(SLAB_ELEMENTS / Math.max(slabLanes * length, 256));
  const args = { from, to, axis, lane, outer, slabLanes, slabs, chunkSlabs, ...settings };
  yield* step(task, args, { chunks: Math.ceil(slabs / chunkSlabs), cost: cost * from.size, progress });
}

export function eachSlab(grid: SlabGrid, chunk: number, visit: (from: Slab, to: Slab) => void): void {
  const { axis, lane, outer, slabLanes, slabs, chunkSlabs } = grid;
  const groups = Math.ceil(lane.length / slabLanes);
  for (let slab = chunk * chunkSlabs; slab < Math.min(slabs, (chunk + 1) * chunkSlabs); slab++) {
    const first = (slab % groups) * slabLanes;
    const slabOf = ({ dtype, data, offset, shape, strides }: NDArray, p: number): Slab => ({
      dtype,
      data,
      offset: offset + offsetAt(outer, Math.floor(slab / groups), p) + first * lane.strides[p],
      lanes: Math.min(slabLanes, lane.length - first),
      laneStride: lane.strides[p],
      length: shape[axis],
      stride: strides[axis],
    });
    visit(slabOf(grid.from, 0), slabOf(grid.to, 1));
    checkpoint();
  }
}
