// The functions that `linalg` shares with the top level, where NumPy gives them stricter rules or other axes.
import { checkOptions } from '../core/checks.js';
import { toOperand } from '../core/convert.js';
import type { ArrayInput, NDArray } from '../core/ndarray.js';
import { type Plan, ready } from '../core/plan.js';
import { checkAxis, showShape } from '../core/shape.js';
import { crossPlan } from '../ops/linalg/cross.js';
import { outerPlan } from '../ops/linalg/plan.js';
import { type TraceOptions, tracePlan } from '../ops/linalg/trace.js';
import { chosenDiagonal } from '../ops/shape/diagonals.js';
import { matrixTranspose } from '../ops/shape/matrices.js';
import { checkNoOptions, toMatrices } from './stack.js';

const LAST_AXES = { axis1: -2, axis2: -1 };

export function lastDiagonalPlan(a: ArrayInput, options?: { offset?: number }): Plan<NDArray> {
  const fn = 'linalg.diagonal';
  checkOptions(fn, options, ['offset']);
  return ready(chosenDiagonal(fn, toMatrices(fn, a), { ...options, ...LAST_AXES }));
}

export function lastTracePlan(
  a: ArrayInput,
  options?: Pick<TraceOptions, 'offset' | 'dtype'>,
): Plan<NDArray> {
  const fn = 'linalg.trace';
  checkOptions(fn, options, ['offset', 'dtype']);
  return tracePlan(toMatrices(fn, a), { ...options, ...LAST_AXES }, fn);
}

export function matrixTransposePlan(a: ArrayInput, ...surplus: unknown[]): Plan<NDArray> {
  const fn = 'linalg.matrixTranspose';
  checkNoOptions(fn, surplus);
  return ready(matrixTranspose(toMatrices(fn, a)));
}

/** Both operands, once `fits` has passed each. */
function operandsOf(
  fn: string,
  inputs: ArrayInput[],
  fits: (a: NDArray) => boolean,
  remedy: string,
): NDArray[] {
  return inputs.map((input, p) => {
    const array = toOperand(fn, 'ab'[p], input);
    if (fits(array)) return array;
    throw new RangeError(`${fn}: ${'ab'[p]} has shape ${showShape(array.shape)}; ${remedy}`);
  });
}

export function vectorOuterPlan(left: ArrayInput, right: ArrayInput, ...surplus: unknown[]): Plan<NDArray> {
  const fn = 'linalg.outer';
  checkNoOptions(fn, surplus);
  const [a, b] = operandsOf(
    fn,
    [left, right],
    ({ ndim }) => ndim === 1,
    'give vectors, or use nd.outer, which flattens',
  );
  return outerPlan(a, b, undefined);
}

export function spatialCrossPlan(
  left: ArrayInput,
  right: ArrayInput,
  options?: { axis?: number },
): Plan<NDArray> {
  const fn = 'linalg.cross';
  checkOptions(fn, options, ['axis']);
  const axis = options?.axis ?? -1;
  const isSpatial = ({ shape, ndim }: NDArray): boolean => shape[checkAxis(fn, axis, ndim)] === 3;
  const [a, b] = operandsOf(fn, [left, right], isSpatial, `give vectors of length 3 along axis ${axis}`);
  return crossPlan(a, b, { axis }, fn);
}
