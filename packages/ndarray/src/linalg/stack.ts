// Runs a routine for one matrix over stacks of them. Small matrices are shared out whole, and large ones step by step.
import { checkNoMore, show } from '../core/checks.js';
import { toOperand } from '../core/convert.js';
import type { DType } from '../core/dtype.js';
import { type ArrayInput, createArray, type NDArray } from '../core/ndarray.js';
import { checkpoint, defineTask, inStage, type Plan, runInline, step } from '../core/plan.js';
import { type Shape, showShape, sizeOf } from '../core/shape.js';
import { matmulKernels } from '../kernels/matmul.js';
import { converted } from '../ops/elementwise/copies.js';
import { broadcastView } from '../ops/elementwise/prepare.js';
import { indexAt } from '../ops/iteration/walk.js';
import { startOf } from '../ops/linalg/blocking.js';
import { stackOf } from '../ops/linalg/plan.js';
import { isFailure } from './blocks/failure.js';
import { locally, type Mat, mat } from './blocks/mat.js';
import { perChunk, productCost } from './blocks/steps.js';
import { MANY_MATRICES, WHOLE_MATRIX_NS } from './tuning.js';

export interface Routine {
  /** Takes one matrix of each input and then of each output, all float64. The outputs hold zeros. */
  plan(matrices: readonly Mat[], parameter: number): Plan<unknown>;
  /** A way round the plan for small matrices. It tells whether it served. */
  shortcut?(matrices: readonly Mat[]): boolean;
  /** The multiply-adds for an m × n first input, over m n min(m, n). */
  readonly work: number;
}

export interface Problem {
  readonly fn: string;
  /** The stack a, or a and b, which broadcast. */
  readonly inputs: readonly NDArray[];
  /** The shape of each output for one matrix, of up to two axes. */
  readonly outputs: readonly Shape[];
  /** A number for the routine, such as a tolerance. */
  readonly parameter?: number;
  /** Of the outputs. By default that of `floatDType`. */
  readonly dtype?: DType;
  /** What to do if the outputs are too large. */
  readonly remedy?: string;
}

interface Batch {
  readonly fn: string;
  readonly parameter: number;
  readonly arrays: readonly NDArray[];
  /** Each input's stack before broadcasting. */
  readonly stacks: readonly Shape[];
  readonly count: number;
  readonly each: number;
}

/** As in NumPy, results are float32 if all inputs are. They are always computed in float64. */
export const floatDType = (...inputs: NDArray[]): 'float32' | 'float64' =>
  inputs.every(({ dtype }) => dtype === 'float32') ? 'float32' : 'float64';

/** An argument as a matrix or a stack of them. */
export function toMatrices(fn: string, value: ArrayInput, square = false): NDArray {
  const a = toOperand(fn, 'a', value);
  if (a.ndim < 2)
    throw new RangeError(
      `${fn}: a has shape ${showShape(a.shape)}; give a matrix, or a stack of them in the last two axes`,
    );
  const [m, n] = sidesOf(a);
  if (square && m !== n)
    throw new RangeError(`${fn}: a has shape ${showShape(a.shape)}; its last two axes must be equal`);
  return a;
}

/** Refuses any option. The pool hands on an empty object once it has taken its own. */
export function checkNoOptions(fn: string, surplus: readonly unknown[]): void {
  const isEmpty = show(surplus[0]) === 'an object' && Object.keys(surplus[0] as object).length === 0;
  checkNoMore(fn, isEmpty ? surplus.slice(1) : surplus);
}

export const sidesOf = ({ shape }: NDArray): number[] => shape.slice(-2);

function matOf(array: NDArray, index: number): Mat {
  const { data, shape, strides, ndim } = array;
  return mat(
    data as Float64Array,
    startOf(array, index),
    shape[ndim - 2],
    shape[ndim - 1],
    strides[ndim - 2],
    strides[ndim - 1],
  );
}

/** Puts the function and the matrix at fault before a routine's failure. */
function named(error: unknown, { fn, arrays, stacks }: Batch, index: number): unknown {
  if (!isFailure(error)) return error;
  const [name, stack] = ['ab'[error.operand], stacks[error.operand]];
  const position = indexAt(arrays[0].shape.slice(0, -2), index);
  const own = stack.map((length, axis) => position[position.length - stack.length + axis] % length);
  const message = `${fn}: ${name}${own.length > 0 ? `[${own.join(', ')}]` : ''} ${error.message}`;
  return Object.assign(new RangeError(message), { code: 'ERR_LINALG' });
}

function runChunk({ plan, shortcut }: Routine, batch: Batch, chunk: number): void {
  const { arrays, count, each } = batch;
  const { shape, ndim } = arrays[0];
  const matrices = arrays.map((array) => matOf(array, 0));
  const strides = arrays.map((array) => array.strides[ndim - 3]);
  const whole = (): unknown => runInline(plan(matrices, batch.parameter));
  let index = chunk * each;
  try {
    // Along the stack's last axis, each matrix lies one stride after the last.
    for (let end = Math.min(count, index + each), left = 0; index < end; index++, left--) {
      for (let i = 0; i < arrays.length; i++)
        matrices[i].offset = left > 0 ? matrices[i].offset + strides[i] : startOf(arrays[i], index);
      if (left === 0) left = ndim > 2 ? shape[ndim - 3] - (index % shape[ndim - 3]) : 1;
      if (!shortcut?.(matrices)) locally(whole);
    }
  } catch (error) {
    throw named(error, batch, index);
  }
  checkpoint();
}

/** Nanoseconds for one matrix: its products, the work on each element, and what any call of a plan takes. */
function costOf({ work, shortcut }: Routine, matrices: readonly Mat[]): number {
  const { rows, cols } = matrices[0];
  const order = Math.min(rows, cols);
  const size = matrices.reduce((sum, each) => sum + each.rows * each.cols, 0);
  return productCost(work * size * order) + size * (4 + 10 * work) + (shortcut ? 0 : 1000 * order);
}

function createOutput(fn: string, shape: Shape, remedy: string | undefined): NDArray {
  try {
    return createArray('float64', shape, fn);
  } catch (cause) {
    if (!remedy) throw cause;
    throw new RangeError(`${fn}: a result of shape ${showShape(shape)} is too large; ${remedy}`, { cause });
  }
}

/** Makes the plan of a routine over stacks. Call it at the top level of a module, so that workers know it too. */
export function overStacks(name: string, routine: Routine): (problem: Problem) => Plan<NDArray[]> {
  const task = defineTask(`linalg.stack.${name}`, (batch: Batch, chunk: number) =>
    runChunk(routine, batch, chunk),
  );
  return function* ({ fn, inputs, outputs, parameter = 0, dtype = floatDType(...inputs), remedy }) {
    const stack = stackOf(fn, inputs[0], inputs[inputs.length - 1]);
    const count = sizeOf(stack);
    const results = outputs.map((shape) => createOutput(fn, [...stack, ...shape], remedy));
    // Every thread must take the side of the product kernels that this one has.
    matmulKernels();
    const arrays: NDArray[] = [];
    for (const input of inputs)
      arrays.push(broadcastView(fn, yield* converted(fn, input, 'float64'), [...stack, ...sidesOf(input)]));
    arrays.push(
      ...results.map((result, i) => result.reshape([...stack, outputs[i][0] ?? 1, outputs[i][1] ?? 1])),
    );
    const cost = costOf(
      routine,
      arrays.map((array) => matOf(array, 0)),
    );
    const each = perChunk(count, count * cost);
    const batch: Batch = {
      fn,
      parameter,
      arrays,
      stacks: inputs.map(({ shape }) => shape.slice(0, -2)),
      count,
      each,
    };
    if (cost < WHOLE_MATRIX_NS || count >= MANY_MATRICES) {
      const progress = { stage: fn, from: 0, to: 1 };
      yield* step(task, batch, { chunks: Math.ceil(count / each), cost: count * cost, progress });
    } else {
      for (let index = 0; index < count; index++) {
        const plan = routine.plan(
          arrays.map((array) => matOf(array, index)),
          parameter,
        );
        try {
          yield* inStage(plan, fn, index / count, (index + 1) / count);
        } catch (error) {
          throw named(error, batch, index);
        }
      }
    }
    const delivered: NDArray[] = [];
    for (const result of results) delivered.push(yield* converted(fn, result, dtype));
    return delivered;
  };
}
