// Products over chosen axes: tensordot and vecdot.
import { checkFlag, checkInteger, checkOptions, show } from '../../core/checks.js';
import { toOperand } from '../../core/convert.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import { type Plan, runInline } from '../../core/plan.js';
import { promoteTypes } from '../../core/promote.js';
import { broadcastShapes, checkAxes, checkAxis, sameShape, showShape } from '../../core/shape.js';
import { copyPass } from '../elementwise/pass.js';
import { passPlan } from '../elementwise/plan.js';
import { checkOut, misshapenOut, outOf } from '../elementwise/prepare.js';
import type { OutOptions } from '../elementwise/types.js';
import { withRank } from '../shape/axes.js';
import { axisLast } from '../shape/matrices.js';
import { contractPlan } from './contract.js';
import type { ProductResult } from './products.js';

type Axes = number | readonly number[];

/** Options of `tensordot`. */
export interface TensordotOptions {
  /** How many of the last axes of `a` meet the first of `b` (2 by default); or the axes of `a`, and of `b`. */
  axes?: number | readonly [Axes, Axes] | readonly Axes[];
}

/** Options of `vecdot`. */
export interface VecdotOptions<Out extends NDArray | undefined = NDArray | undefined>
  extends OutOptions<Out> {
  /** The axis of the vectors in each operand. The last by default. */
  axis?: number;
  /** Keeps that axis in the result, with length 1. */
  keepdims?: boolean;
}

function summedAxes(fn: string, a: NDArray, b: NDArray, axes: unknown): [number[], number[]] {
  if (!Array.isArray(axes)) {
    const length = checkInteger(fn, 'axes', axes, 0, Math.min(a.ndim, b.ndim));
    const first = Array.from({ length }, (_, axis) => axis);
    return [first.map((axis) => a.ndim - length + axis), first];
  }
  if (axes.length === 2) {
    const [left, right] = [a, b].map(({ ndim }, p) => checkAxes(fn, axes[p], ndim, `axes[${p}]`));
    if (left.length === right.length) return [left, right];
  }
  throw new RangeError(
    `${fn}: axes is ${show(axes)}; give a count, or two lists of axes that are equally long`,
  );
}

export function* tensordotPlan(
  left: ArrayInput,
  right: ArrayInput,
  options: TensordotOptions | undefined,
  fn = 'tensordot',
): Plan<NDArray> {
  checkOptions(fn, options, ['axes']);
  const [a, b] = [toOperand(fn, 'a', left), toOperand(fn, 'b', right)];
  const [ofA, ofB] = summedAxes(fn, a, b, options?.axes ?? 2);
  const odd = ofA.findIndex((axis, i) => a.shape[axis] !== b.shape[ofB[i]]);
  if (odd >= 0) {
    throw new RangeError(
      `${fn}: axis ${ofA[odd]} of a has length ${a.shape[ofA[odd]]} but axis ${ofB[odd]} of b has ` +
        `${b.shape[ofB[odd]]}; sum over axes of equal length`,
    );
  }
  const others = (x: NDArray, axes: number[]): number[] =>
    [...x.shape.keys()].filter((i) => !axes.includes(i));
  const [x, y] = [a.transpose([...others(a, ofA), ...ofA]), b.transpose([...others(b, ofB), ...ofB])];
  return yield* contractPlan(fn, x, y, 0, ofA.length);
}

export function* vecdotPlan(
  left: ArrayInput,
  right: ArrayInput,
  options: VecdotOptions | undefined,
  fn = 'vecdot',
): Plan<NDArray> {
  const out = outOf(fn, options, ['axis', 'keepdims', 'out']);
  const keepdims = checkFlag(fn, 'keepdims', options?.keepdims);
  const axis = options?.axis ?? -1;
  const [a, b] = [toOperand(fn, 'a', left), toOperand(fn, 'b', right)];
  const [x, y] = [axisLast(a, checkAxis(fn, axis, a.ndim)), axisLast(b, checkAxis(fn, axis, b.ndim))];
  if (x.shape.at(-1) !== y.shape.at(-1)) {
    throw new RangeError(
      `${fn}: shapes ${showShape(a.shape)} and ${showShape(b.shape)} differ along axis ${axis}; ` +
        'give vectors of one length',
    );
  }
  const stack = broadcastShapes(fn, [x.shape.slice(0, -1), y.shape.slice(0, -1)]);
  const rank = stack.length + 1;
  const shape = keepdims ? stack.toSpliced(checkAxis(fn, axis, rank), 0, 1) : stack;
  if (out) {
    checkOut(fn, out, promoteTypes(a.dtype, b.dtype));
    if (!sameShape(out.shape, shape)) throw misshapenOut(fn, out, shape);
  }
  const sums = yield* contractPlan(fn, withRank(x, rank), withRank(y, rank), stack.length, 1);
  const result = keepdims ? sums.reshape(shape) : sums;
  if (out) yield* passPlan(copyPass(out, result));
  return out ?? result;
}

/**
 * Sums of products over pairs of axes. The result has the other axes of `a`, then those of `b`.
 * Throws if two paired axes differ in length.
 *
 * @example
 * nd.tensordot(nd.ones([2, 3, 4]), nd.ones([4, 3]), { axes: [[1, 2], [1, 0]] }); // [12, 12]
 */
export function tensordot<A extends ArrayInput, B extends ArrayInput>(
  a: A,
  b: B,
  options?: TensordotOptions,
): ProductResult<A, B, undefined> {
  return runInline(tensordotPlan(a, b, options)) as never;
}

/**
 * The dot product of each vector of `a` with the matching one of `b`. The other axes broadcast, and two
 * single vectors give a 0-d array. Throws if the vectors differ in length.
 *
 * @example
 * nd.vecdot([[1, 2], [3, 4]], [[1, 1], [2, 0]]); // [3, 6]
 */
export function vecdot<
  A extends ArrayInput,
  B extends ArrayInput,
  Out extends NDArray | undefined = undefined,
>(a: A, b: B, options?: VecdotOptions<Out>): ProductResult<A, B, NoInfer<Out>> {
  return runInline(vecdotPlan(a, b, options)) as never;
}
