import { checkOptions } from '../../core/checks.js';
import { toOperand } from '../../core/convert.js';
import { type ArrayInput, createArray, type NDArray } from '../../core/ndarray.js';
import { type Plan, runInline } from '../../core/plan.js';
import { promoteTypes } from '../../core/promote.js';
import { broadcastShapes, checkAxis } from '../../core/shape.js';
import { workPlan } from '../elementwise/plan.js';
import { prepare } from '../elementwise/prepare.js';
import { entriesAlong } from '../shape/unstack.js';
import type { ProductResult } from './products.js';

/** Options of `cross`. */
export interface CrossOptions {
  /** The axis of the vectors in `a`, `b` and the result. It overrides the other three. */
  axis?: number;
  /** The axis of the vectors in `a`. The last by default. */
  axisa?: number;
  /** The axis of the vectors in `b`. The last by default. */
  axisb?: number;
  /** The axis of the vectors in the result. The last by default. */
  axisc?: number;
}

const AXIS_OPTIONS = ['axisa', 'axisb', 'axisc'] as const;

export function* crossPlan(
  left: ArrayInput,
  right: ArrayInput,
  options: CrossOptions | undefined,
  fn = 'cross',
): Plan<NDArray> {
  checkOptions(fn, options, ['axis', ...AXIS_OPTIONS]);
  const axisOf = (p: number, ndim: number): number => {
    const name = options?.axis === undefined ? AXIS_OPTIONS[p] : 'axis';
    return checkAxis(fn, options?.[name] ?? -1, ndim, name);
  };
  const [a, b] = [left, right].map((input, p) => {
    const array = toOperand(fn, 'ab'[p], input);
    const axis = axisOf(p, array.ndim);
    const length = array.shape[axis];
    if (length === 2 || length === 3) return entriesAlong(array, axis);
    throw new RangeError(`${fn}: the vectors of ${'ab'[p]} have length ${length}; give vectors of length 3`);
  });
  const dtype = promoteTypes(a[0].dtype, b[0].dtype);
  if (dtype === 'bool') throw new TypeError(`${fn}: both operands are bool; use astype('int32') first`);
  const stack = broadcastShapes(fn, [a[0].shape, b[0].shape]);
  const inPlane = a.length === 2 && b.length === 2;
  const axis = inPlane ? 0 : axisOf(2, stack.length + 1);
  const result = createArray(dtype, inPlane ? stack : stack.toSpliced(axis, 0, 3), fn);
  const c = inPlane ? [undefined, undefined, result] : entriesAlong(result, axis);
  const [first, second] = [createArray(dtype, stack, fn), createArray(dtype, stack, fn)];
  for (const [axis, to] of c.entries()) {
    if (!to) continue;
    // A vector of the plane lacks its third coordinate, and so one of the two terms.
    const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
    const [plus, minus] = [a[i] && b[j], a[j] && b[i]];
    if (plus) yield* workPlan(prepare(fn, 'multiply', [a[i], b[j]], minus ? first : to));
    if (!minus) continue;
    yield* workPlan(prepare(fn, 'multiply', [a[j], b[i]], second));
    yield* workPlan(
      plus ? prepare(fn, 'subtract', [first, second], to) : prepare(fn, 'negative', [second], to),
    );
  }
  return result;
}

/**
 * The cross product of each vector of `a` with the matching one of `b`. The other axes broadcast. A vector of
 * length 2 lies in the plane, and two such give only the third coordinate. Throws on other lengths than 2 and 3.
 *
 * @example
 * nd.cross([1, 0, 0], [0, 1, 0]); // [0, 0, 1]
 */
export function cross<A extends ArrayInput, B extends ArrayInput>(
  a: A,
  b: B,
  options?: CrossOptions,
): ProductResult<A, B, undefined> {
  return runInline(crossPlan(a, b, options)) as never;
}
