// A round of an eager reduction whose source is not in memory: a program computes each cell just before it is
// folded. The parts and their order are the eager plan's own, and so are the bits.

import { contiguousStrides } from '../core/layout.js';
import { defineTask, type Plan, type Step, step } from '../core/plan.js';
import { type Shape, sizeOf } from '../core/shape.js';
import { MAX_LANES, WAYS } from '../kernels/constants/fold.js';
import { indexAt } from '../ops/iteration/walk.js';
import { foldChunk, type Round, SOURCE } from '../ops/reductions/round.js';
import { type Axis, countOf } from '../ops/reductions/walk.js';
import type { Demand, Program } from './compile.js';
import type { Node } from './graph.js';
import { runnerFor, type Target } from './runner.js';
import { CELL, CHUNK_NS } from './tuning.js';

/** One side of a cell: consecutive elements of an axis of the round, which merges some axes of the node. */
interface Side {
  /** The node's axes, outermost first, and how many of the side's elements an index of each stands for. */
  readonly axes: readonly number[];
  readonly units: readonly number[];
  readonly count: number;
  /** Its stride in scratch. */
  readonly stride: number;
}

export interface Cells extends Demand {
  readonly shape: Shape;
  readonly lanes: Side;
  readonly along: Side;
  readonly target: Target;
}

function sideOf(shape: Shape, { length, strides }: Axis, count: number, stride: number): Side {
  const all = contiguousStrides(shape);
  const unit = strides[SOURCE];
  const axes = [...shape.keys()].filter(
    (axis) => shape[axis] > 1 && all[axis] >= unit && all[axis] < unit * length,
  );
  return { axes, units: axes.map((axis) => all[axis] / unit), count, stride };
}

/** Cuts a round over all of `node` into cells that fit the cache. How many lanes a cell has changes no bit. */
export function cellsOf({ shape, dtype }: Node, { axis, lane, partLength }: Round): Cells {
  const lanesInner = lane.length > 1 && lane.strides[SOURCE] < axis.strides[SOURCE];
  const fitting = Math.max(Math.floor(CELL / partLength), lanesInner ? 4 * WAYS : 1);
  const count = Math.min(lane.length, MAX_LANES, fitting);
  // Dense lanes fold differently, so only those of the whole are dense here.
  const gap = lanesInner ? count : axis.strides[SOURCE] > 1 ? 2 : 1;
  const lanes = sideOf(shape, lane, count, lanesInner ? 1 : gap * partLength);
  const along = sideOf(shape, axis, partLength, gap);
  const lengths = shape.map(() => 1);
  const cuts = shape.map((length) => length > 1);
  const strides = shape.map(() => 0);
  for (const side of [lanes, along]) {
    for (const [i, at] of side.axes.entries()) {
      const unit = side.units[i];
      lengths[at] = Math.min(shape[at], Math.ceil(side.count / unit));
      cuts[at] = side.count % (unit * shape[at]) !== 0;
      strides[at] = unit * side.stride;
    }
  }
  const data = partLength * gap * (lanesInner ? 1 : count);
  return { shape, lengths, cuts, lanes, along, target: { dtype, data, strides } };
}

/** Visits the boxes that make up `count` elements of a side from `index` on. Each is in `index` and `lengths`. */
function eachBox(
  shape: Shape,
  { axes, units, stride }: Side,
  count: number,
  [index, lengths]: [number[], number[]],
  visit: (position: number) => void,
): void {
  if (axes.length === 0) {
    visit(0);
    return;
  }
  const first = axes.reduce((sum, axis, i) => sum + index[axis] * units[i], 0);
  const moveTo = (element: number): void => {
    for (const [i, axis] of axes.entries()) index[axis] = Math.floor(element / units[i]) % shape[axis];
  };
  for (let done = 0; done < count; ) {
    const level = units.findIndex((unit) => (first + done) % unit === 0 && unit <= count - done);
    const cut = axes[level];
    const taken = Math.min(shape[cut] - index[cut], Math.floor((count - done) / units[level]));
    for (const [i, axis] of axes.entries()) lengths[axis] = i < level ? 1 : i === level ? taken : shape[axis];
    visit(done * stride);
    done += taken * units[level];
    moveTo(first + done);
  }
  moveTo(first);
}

interface Folding {
  readonly program: Program;
  readonly cells: Cells;
  readonly round: Omit<Round, 'source'>;
}

const fusedFoldTask = defineTask(
  'fuse.fold',
  ({ program, cells, round }: Folding, chunk: number): boolean => {
    const { shape, lanes, along, target } = cells;
    const runner = runnerFor(program, target);
    return foldChunk({ ...round, source: { dtype: target.dtype, data: runner.data } }, chunk, (slab) => {
      const box: [number[], number[]] = [indexAt(shape, slab.offset), shape.map(() => 1)];
      eachBox(shape, lanes, slab.lanes, box, (lane) =>
        eachBox(shape, along, slab.length, box, (element) => runner.fill(box[0], box[1], lane + element)),
      );
      return { ...slab, offset: 0, laneStride: lanes.stride, stride: along.stride };
    });
  },
);

/** The step to run in place of an eager round's. */
export function foldStep(program: Program, cells: Cells, eager: Step): Plan<boolean[]> {
  const { source: _, ...round } = eager.args as Round;
  const { axis, lane, outer, partLength } = round;
  const cellLanes = cells.lanes.count;
  const count = countOf(outer) * Math.ceil(axis.length / partLength) * Math.ceil(lane.length / cellLanes);
  const cost = eager.cost + program.cost * sizeOf(cells.shape);
  const chunkCells = Math.ceil((CHUNK_NS * count) / cost);
  return step(
    fusedFoldTask,
    { program, cells, round: { ...round, cellLanes, cells: count, chunkCells } },
    { chunks: Math.ceil(count / chunkCells), cost, progress: eager.progress },
  );
}
