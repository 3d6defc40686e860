// Makes the public function for an operation of the table.

import type { Scalar } from '../../core/dtype.js';
import { isContiguous } from '../../core/layout.js';
import { type ArrayInput, createArray, NDArray } from '../../core/ndarray.js';
import { runInline } from '../../core/plan.js';
import { givesBool } from '../../core/promote.js';
import { sameShape } from '../../core/shape.js';
import { tracer } from '../../core/tracing.js';
import { type OperationName, RULES } from '../../generated/elementwise.js';
import { kernelFor } from '../../kernels/elementwise.js';
import { lineFor } from '../../kernels/js/elementwise.js';
import { KERNEL_SIZE } from '../../kernels/tuning.js';
import { CHUNK_SIZE } from '../tuning.js';
import { toValue } from './operands.js';
import { runPass } from './pass.js';
import { workPlan } from './plan.js';
import { outOf, prepare, resultOf, type Work } from './prepare.js';
import type { BinaryFunction, UnaryFunction } from './types.js';

export function runWork(work: Work): NDArray | Scalar {
  if (tracer || work.out.size > CHUNK_SIZE) return runInline(workPlan(work));
  for (const pass of work.passes) runPass(pass);
  return resultOf(work);
}

export function prepareCall(name: OperationName, inputs: readonly ArrayInput[], options: unknown): Work {
  const out = outOf(name, options);
  return prepare(
    name,
    name,
    inputs.map((input, p) => toValue(name, p === 0 ? 'a' : 'b', input)),
    out,
  );
}

function isSmallAndDense(value: unknown): value is NDArray {
  return value instanceof NDArray && value.size < KERNEL_SIZE && isContiguous(value);
}

/** The result for small dense arrays of one shape and dtype, where preparing would be most of the work. */
function direct(name: OperationName, arity: number, a: unknown, b: unknown): NDArray | undefined {
  if (tracer || !isSmallAndDense(a) || !isSmallAndDense(b) || name === 'power') return undefined;
  // An operation has loops for just the dtypes that its rule leaves as they are.
  const line = a.dtype === b.dtype && sameShape(a.shape, b.shape) && lineFor(name, a.dtype);
  if (!line) return undefined;
  const out = createArray(givesBool(RULES[name]) ? 'bool' : a.dtype, a.shape);
  const kernel = kernelFor(name, a.dtype, a.size);
  if (kernel) {
    const data = [out.data, a.data, b.data].slice(0, arity + 1);
    kernel({
      rows: 1,
      cols: a.size,
      data,
      offset: [0, a.offset, b.offset],
      rowStride: [0, 0, 0],
      colStride: [1, 1, 1],
    });
  } else line(a.size, out.data, 0, 1, a.data, a.offset, 1, b.data, b.offset, 1);
  return out;
}

const names = new Map<unknown, { name: OperationName; arity: number }>();

/** The operation behind a function that `unary` or `binary` made. */
export function operationOf(fn: unknown): { name: OperationName; arity: number } | undefined {
  return names.get(fn);
}

export function unary<Name extends OperationName>(name: Name): UnaryFunction<(typeof RULES)[Name]> {
  const fn: UnaryFunction<(typeof RULES)[Name]> = (a, options) =>
    ((options === undefined && direct(name, 1, a, a)) || runWork(prepareCall(name, [a], options))) as never;
  names.set(fn, { name, arity: 1 });
  return fn;
}

export function binary<Name extends OperationName>(name: Name): BinaryFunction<(typeof RULES)[Name]> {
  const fn: BinaryFunction<(typeof RULES)[Name]> = (a, b, options) =>
    ((options === undefined && direct(name, 2, a, b)) ||
      runWork(prepareCall(name, [a, b], options))) as never;
  names.set(fn, { name, arity: 2 });
  return fn;
}
