// Turns a call into passes over memory. Every check happens here, before anything is written.

import { checkOptions, show } from '../../core/checks.js';
import { type DType, isFloat, isScalar, type Scalar } from '../../core/dtype.js';
import { broadcastStrides } from '../../core/layout.js';
import { checkWritable, createArray, isNDArray, type NDArray, viewOf } from '../../core/ndarray.js';
import { mayOverlap, sameElements } from '../../core/overlap.js';
import { canCastSameKind, givesBool } from '../../core/promote.js';
import { broadcastShapes, type Shape, sameShape, showShape } from '../../core/shape.js';
import { tracer } from '../../core/tracing.js';
import { type OperationName, RULES } from '../../generated/elementwise.js';
import { type LoopType, lineFor } from '../../kernels/js/elementwise.js';
import { dtypeRead, loopTypeOf, saturate, scalarArray, type Value } from './operands.js';
import { copyPass, type Pass } from './pass.js';

/** Passes to run in order, and the array that then holds the result. */
export interface Work {
  readonly passes: Pass[];
  readonly out: NDArray;
  /** Whether the caller gets the result's one element, because every operand was a scalar. */
  readonly scalar: boolean;
}

export function resultOf({ out, scalar }: Work): NDArray | Scalar {
  return scalar ? out.get() : out;
}

/** The `out` of a function whose options are `known`. */
export function outOf(fn: string, options: unknown, known: readonly string[] = ['out']): NDArray | undefined {
  checkOptions(fn, options, known);
  const out = (options as { out?: unknown } | undefined)?.out;
  if (out === undefined || isNDArray(out)) return out;
  throw new TypeError(`${fn}: out is ${show(out)}; pass an NDArray, such as one from zeros()`);
}

/** Refuses an `out` that cannot take a result of `dtype`. */
export function checkOut(fn: string, out: NDArray, dtype: DType): void {
  checkWritable(fn, 'out', out);
  if (canCastSameKind(dtype, out.dtype)) return;
  throw new TypeError(
    `${fn}: out is ${out.dtype} but the result is ${dtype}; pass a ${dtype} out, or convert the result with astype()`,
  );
}

export function misshapenOut(fn: string, out: NDArray, shape: Shape): Error {
  return new RangeError(
    `${fn}: out has shape ${showShape(out.shape)}; give it the result's shape, ${showShape(shape)}`,
  );
}

/** Refuses an `out` that a result of `dtype` and `shape` cannot be broadcast into. */
export function checkResultFits(fn: string, out: NDArray, dtype: DType, shape: Shape): void {
  checkOut(fn, out, dtype);
  const added = out.ndim - shape.length;
  if (added < 0 || shape.some((length, axis) => length !== 1 && length !== out.shape[axis + added])) {
    throw misshapenOut(fn, out, shape);
  }
}

export function broadcastView(fn: string, array: NDArray, shape: Shape): NDArray {
  if (sameShape(array.shape, shape)) return array;
  return viewOf(array, shape, broadcastStrides(fn, array, shape));
}

/** `input` with the shape of `out`, by way of a copy if writing `out` would spoil it. */
function safeInput(fn: string, input: NDArray, out: NDArray, passes: Pass[]): NDArray {
  const view = broadcastView(fn, input, out.shape);
  if (!mayOverlap(input, out) || sameElements(view, out)) return view;
  const copy = createArray(input.dtype, input.shape, fn);
  passes.push(copyPass(copy, input));
  return broadcastView(fn, copy, out.shape);
}

/** The work of operation `name` in a loop of `type`. */
export function prepareAs(
  fn: string,
  name: OperationName,
  type: LoopType,
  values: readonly Value[],
  given: NDArray | undefined,
): Work {
  if (!lineFor(name, type)) {
    const remedy = type === 'bool' ? "the logical functions, or astype('int32')" : "astype('int32') first";
    throw new TypeError(
      `${fn}: the operands' common dtype is ${type}, which it does not take; use ${remedy}`,
    );
  }
  const rule = RULES[name];
  const dtypes = [givesBool(rule) ? 'bool' : (type as DType)];
  const inputs = values.map((value, p) => {
    dtypes.push(rule === 'select' && p === 0 ? 'bool' : dtypeRead(type, value));
    return isScalar(value) ? scalarArray(fn, value, dtypes[p + 1]) : value;
  });
  const shape = broadcastShapes(
    fn,
    inputs.map((input) => input.shape),
  );
  if (given) checkResultFits(fn, given, dtypes[0], shape);
  const traced = tracer && inputs.find(tracer.owns, tracer);
  if (traced && given) tracer?.checkWrite(`${fn} with out`, traced);
  const out =
    given ?? (traced ? (tracer?.result(dtypes[0], shape) as NDArray) : createArray(dtypes[0], shape, fn));
  const passes: Pass[] = [];
  const operands = [out];
  for (const input of inputs) {
    operands.push(given ? safeInput(fn, input, out, passes) : broadcastView(fn, input, shape));
  }
  passes.push({ name, type, dtypes, operands });
  return { passes, out, scalar: !given && values.every(isScalar) };
}

/** A pass that refuses negative integer exponents. */
function exponentCheck(exponent: NDArray): Pass {
  const sink = broadcastView('power', createArray('bool', []), exponent.shape);
  const { dtype } = exponent;
  return { name: 'checkExponent', type: dtype, dtypes: ['bool', dtype], operands: [sink, exponent] };
}

/** Scalar exponents that have a faster and correctly rounded operation of their own. */
const SHORTCUTS = new Map<Value, OperationName>([
  [2, 'square'],
  [0.5, 'sqrt'],
  [-1, 'reciprocal'],
]);

function preparePower(type: LoopType, [base, exponent]: readonly Value[], out: NDArray | undefined): Work {
  const shortcut = isFloat(type) && SHORTCUTS.get(exponent);
  if (shortcut) return prepareAs('power', shortcut, type, [base], out);
  const work = prepareAs('power', 'power', type, [base, exponent], out);
  const exponents = isScalar(exponent) ? scalarArray('power', exponent, type as DType) : exponent;
  if (!isFloat(type) && work.out.size > 0 && exponents.dtype.startsWith('int')) {
    work.passes.unshift(exponentCheck(exponents));
  }
  return work;
}

/** The work of operation `name`, in the dtype that its rule picks. */
export function prepare(fn: string, name: OperationName, given: readonly Value[], out?: NDArray): Work {
  const values = RULES[name] === 'compare' ? saturate(given) : given;
  const type = loopTypeOf(RULES[name], values);
  return name === 'power' ? preparePower(type, values, out) : prepareAs(fn, name, type, values, out);
}

/** The work of a function that leaves `value` as it is. */
export function prepareCopy(fn: string, value: Value, out: NDArray | undefined): Work {
  // Truncating a whole number copies it, with one operand in place of three.
  if (!isScalar(value) && !isFloat(value.dtype)) return prepare(fn, 'trunc', [value], out);
  return prepare(fn, 'where', [true, value, value], out);
}
