// The step that writes a program's result to an array.
import type { NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import { type Shape, sizeOf } from '../core/shape.js';
import { indexAt, positionAt } from '../ops/iteration/walk.js';
import type { Program } from './compile.js';
import { runnerFor } from './runner.js';
import { CHUNK_NS } from './tuning.js';

interface Filling {
  readonly program: Program;
  readonly out: NDArray;
  /** The lengths of a chunk, and how many chunks there are along each axis. */
  readonly box: Shape;
  readonly grid: Shape;
}

const fillTask = defineTask('fuse.fill', ({ program, out, box, grid }: Filling, chunk: number): void => {
  const start = indexAt(grid, chunk).map((index, axis) => index * box[axis]);
  const lengths = box.map((length, axis) => Math.min(length, out.shape[axis] - start[axis]));
  runnerFor(program, out).fill(start, lengths, positionAt(start, out.strides, out.offset));
});

export function* fillPlan(program: Program, out: NDArray): Plan<void> {
  const { shape, size } = out;
  const box = program.block.slice();
  for (let axis = box.length - 1; axis >= 0; axis--) {
    const blocks = Math.max(1, Math.floor(CHUNK_NS / (program.cost * sizeOf(box))));
    box[axis] = Math.min(shape[axis], box[axis] * blocks);
  }
  const grid = box.map((length, axis) => Math.ceil(shape[axis] / length));
  const progress = { stage: 'evaluate', from: 0, to: 1 };
  yield* step(
    fillTask,
    { program, out, box, grid },
    { chunks: sizeOf(grid), cost: program.cost * size, progress },
  );
}
