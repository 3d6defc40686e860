// The plans of matmul and dot.

import { toOperand } from '../../core/convert.js';
import type { DType } from '../../core/dtype.js';
import { reshapedStrides } from '../../core/layout.js';
import { type ArrayInput, createArray, type NDArray } from '../../core/ndarray.js';
import { mayOverlap } from '../../core/overlap.js';
import { type Plan, step } from '../../core/plan.js';
import { promoteTypes } from '../../core/promote.js';
import { broadcastShapes, checkShape, type Shape, sameShape, showShape, sizeOf } from '../../core/shape.js';
import { productDType } from '../../kernels/dots-contract.js';
import { converted, reshaped } from '../elementwise/copies.js';
import { copyPass } from '../elementwise/pass.js';
import { applied, passPlan, workPlan } from '../elementwise/plan.js';
import { broadcastView, checkOut, misshapenOut, outOf, prepare } from '../elementwise/prepare.js';
import { blockingOf, multiplyTask } from './blocking.js';

/**
 * Writes the products of two stacks of matrices to `c`, whose rows are dense and which overlaps neither. With
 * `subtract` they are taken from `c`.
 */
export function* multiplyInto(
  fn: string,
  c: NDArray,
  a: NDArray,
  b: NDArray,
  { subtract = false, reportsProgress = true } = {},
): Plan<void> {
  const stack = c.shape.slice(0, -2);
  const [m, n] = c.shape.slice(-2);
  const k = a.shape[a.ndim - 1];
  const blocking = blockingOf(sizeOf(stack), m, n, k);
  const { parts, jobs, jobsPerChunk, cost } = blocking;
  const sums = parts > 1 ? createArray(c.dtype, [parts, ...c.shape], fn) : c;
  const operands = {
    c: sums,
    a: broadcastView(fn, a, [...stack, m, k]),
    b: broadcastView(fn, b, [...stack, k, n]),
  };
  const progress = reportsProgress ? { stage: fn, from: 0, to: 1 } : undefined;
  yield* step(
    multiplyTask,
    { operands, blocking, subtract: subtract && parts === 1 },
    { chunks: Math.ceil(jobs / jobsPerChunk), cost, progress },
  );
  if (parts === 1) return;
  for (let part = subtract ? 0 : 1; part < parts; part++) {
    const sofar = part === 1 && !subtract ? sums.slice(0) : c;
    yield* applied(fn, subtract ? 'subtract' : 'add', [sofar, sums.slice(part)], c);
  }
}

export function stackOf(fn: string, a: NDArray, b: NDArray): Shape {
  try {
    return broadcastShapes(fn, [a.shape.slice(0, -2), b.shape.slice(0, -2)]);
  } catch {
    throw new RangeError(
      `${fn}: the stacks of shapes ${showShape(a.shape)} and ${showShape(b.shape)} do not broadcast; ` +
        'before the last two axes, lengths must be equal or 1',
    );
  }
}

function checkResultOut(fn: string, out: NDArray | undefined, shape: Shape, dtype: DType): void {
  if (!out) return;
  checkOut(fn, out, dtype);
  if (!sameShape(out.shape, shape)) throw misshapenOut(fn, out, shape);
}

/** The product of stacks `a` (…, m, k) and `b` (…, k, n), read as `shape`. */
function* productPlan(
  fn: string,
  a: NDArray,
  b: NDArray,
  shape: Shape,
  out: NDArray | undefined,
): Plan<NDArray> {
  const dtype = promoteTypes(a.dtype, b.dtype);
  checkResultOut(fn, out, shape, dtype);
  const full = [...stackOf(fn, a, b), a.shape[a.ndim - 2], b.shape[b.ndim - 1]];
  if (sizeOf(full) === 0) return out ?? createArray(dtype, shape, fn);
  const working = productDType(dtype);
  const inPlace =
    out?.dtype === dtype &&
    dtype === working &&
    reshapedStrides(out, full)?.at(-1) === 1 &&
    !mayOverlap(out, a) &&
    !mayOverlap(out, b);
  const sums = inPlace ? out : createArray(working, shape, fn);
  yield* multiplyInto(
    fn,
    sums.reshape(full),
    yield* converted(fn, a, working),
    yield* converted(fn, b, working),
  );
  const result = yield* converted(fn, sums, dtype);
  if (out && !inPlace) yield* passPlan(copyPass(out, result));
  return out ?? result;
}

/** The length that `a` and `b` are summed over. */
function sharedLength(fn: string, a: NDArray, b: NDArray): number {
  const [k, other] = [a.shape[a.ndim - 1], b.shape[Math.max(0, b.ndim - 2)]];
  if (k === other) return k;
  throw new RangeError(
    `${fn}: shapes ${showShape(a.shape)} and ${showShape(b.shape)} do not line up, since a has ${k} columns ` +
      `but b has ${other} rows; transpose or reshape one of them`,
  );
}

export function* matmulPlan(left: ArrayInput, right: ArrayInput, options: unknown): Plan<NDArray> {
  const fn = 'matmul';
  const out = outOf(fn, options);
  const [a, b] = [toOperand(fn, 'a', left), toOperand(fn, 'b', right)];
  if (a.ndim === 0 || b.ndim === 0) {
    throw new RangeError(`${fn}: ${a.ndim ? 'b' : 'a'} has no axes; use multiply() to scale an array`);
  }
  const k = sharedLength(fn, a, b);
  const stack = stackOf(fn, a, b);
  const shape = [...stack, ...a.shape.slice(-2, -1), ...(b.ndim > 1 ? b.shape.slice(-1) : [])];
  // A stack times one matrix is a single tall product, if its rows are evenly spaced.
  const tall = [sizeOf(a.shape.slice(0, -1)), k];
  const rows = b.ndim <= 2 && reshapedStrides(a, tall) ? a.reshape(tall) : a.ndim === 1 ? a.slice(null) : a;
  return yield* productPlan(fn, rows, b.ndim === 1 ? b.slice(':, None') : b, shape, out);
}

export function* dotPlan(left: ArrayInput, right: ArrayInput, options: unknown): Plan<NDArray> {
  const fn = 'dot';
  const out = outOf(fn, options);
  const [a, b] = [toOperand(fn, 'a', left), toOperand(fn, 'b', right)];
  if (a.ndim === 0 || b.ndim === 0) {
    checkResultOut(fn, out, [...a.shape, ...b.shape], promoteTypes(a.dtype, b.dtype));
    return (yield* workPlan(prepare(fn, 'multiply', [a, b], out))) as NDArray;
  }
  const k = sharedLength(fn, a, b);
  const summed = Math.max(0, b.ndim - 2);
  const columns = b.transpose([summed, ...[...b.shape.keys()].filter((axis) => axis !== summed)]);
  const [outer, inner] = [a.shape.slice(0, -1), columns.shape.slice(1)];
  const shape = checkShape(fn, [...outer, ...inner], 'the result');
  return yield* productPlan(
    fn,
    yield* reshaped(fn, a, [sizeOf(outer), k]),
    yield* reshaped(fn, columns, [k, sizeOf(inner)]),
    shape,
    out,
  );
}

export function* outerPlan(left: ArrayInput, right: ArrayInput, options: unknown): Plan<NDArray> {
  const fn = 'outer';
  const out = outOf(fn, options);
  const [a, b] = [toOperand(fn, 'a', left), toOperand(fn, 'b', right)];
  const factors = [yield* reshaped(fn, a, [a.size, 1]), yield* reshaped(fn, b, [1, b.size])];
  return (yield* workPlan(prepare(fn, 'multiply', factors, out))) as NDArray;
}
