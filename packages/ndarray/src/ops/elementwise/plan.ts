// Passes as steps of a plan.

import type { Scalar } from '../../core/dtype.js';
import { type NDArray, viewOf } from '../../core/ndarray.js';
import { defineTask, type Plan, step } from '../../core/plan.js';
import type { Shape } from '../../core/shape.js';
import { tracer } from '../../core/tracing.js';
import { type OperationName, STREAMING } from '../../generated/elementwise.js';
import { backend } from '../../kernels/backend.js';
import { indexAt, positionAt } from '../iteration/walk.js';
import { CHUNK_SIZE, COMPUTING_COST, COST } from '../tuning.js';
import type { Value } from './operands.js';
import { type Pass, runPass } from './pass.js';
import { prepare, resultOf, type Work } from './prepare.js';

/** A chunk is one index of each axis before `axis`, `length` indices of it, and all of the later axes. */
interface Cut {
  readonly axis: number;
  readonly length: number;
  readonly chunks: number;
}

function cutOf(shape: Shape): Cut {
  let axis = shape.length - 1;
  let inner = 1;
  for (; axis > 0 && inner * shape[axis] <= CHUNK_SIZE; axis--) inner *= shape[axis];
  const length = Math.floor(CHUNK_SIZE / inner);
  const chunks = shape.slice(0, axis).reduce((a, b) => a * b, Math.ceil(shape[axis] / length));
  return { axis, length, chunks };
}

function chunkOf(a: NDArray, { axis, length }: Cut, chunk: number): NDArray {
  const { shape, strides, offset } = a;
  const parts = Math.ceil(shape[axis] / length);
  const start = (chunk % parts) * length;
  const outer = indexAt(shape.slice(0, axis), Math.floor(chunk / parts));
  const position = positionAt([...outer, start], strides, offset);
  const lengths = [Math.min(length, shape[axis] - start), ...shape.slice(axis + 1)];
  return viewOf(a, lengths, strides.slice(axis), position);
}

const passTask = defineTask('elementwise.pass', ({ pass, cut }: { pass: Pass; cut?: Cut }, chunk: number) =>
  runPass(cut ? { ...pass, operands: pass.operands.map((operand) => chunkOf(operand, cut, chunk)) } : pass),
);

/** Nanoseconds for each element. */
export function costOf(name: Pass['name']): number {
  return name === 'copy' || STREAMING.has(name) ? COST.streaming : COMPUTING_COST[backend().name];
}

export function* passPlan(pass: Pass, reportsProgress = false): Plan<void> {
  const { shape, size } = pass.operands[0];
  const cut = size > CHUNK_SIZE ? cutOf(shape) : undefined;
  const cost = size * costOf(pass.name);
  const progress = reportsProgress ? { stage: pass.name, from: 0, to: 1 } : undefined;
  yield* step(passTask, { pass, cut }, { chunks: cut?.chunks ?? 1, cost, progress });
}

export function* workPlan(work: Work): Plan<NDArray | Scalar> {
  if (tracer?.owns(work.out)) tracer.record(work.passes);
  else for (const pass of work.passes) yield* passPlan(pass, pass === work.passes.at(-1));
  return resultOf(work);
}

/** One operation inside a larger plan, which reports the progress itself. */
export function* applied(fn: string, name: OperationName, values: Value[], out?: NDArray): Plan<NDArray> {
  const work = prepare(fn, name, values, out);
  for (const pass of work.passes) yield* passPlan(pass);
  return work.out;
}
