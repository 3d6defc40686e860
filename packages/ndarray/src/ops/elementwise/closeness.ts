// Equality of whole arrays, and equality within a tolerance.

import { checkFlag, checkNumber, checkOptions } from '../../core/checks.js';
import { toOperand } from '../../core/convert.js';
import { isFloat, isScalar } from '../../core/dtype.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import { type Plan, runInline } from '../../core/plan.js';
import { sameShape } from '../../core/shape.js';
import { MAX_LENGTH } from '../../kernels/constants/fold.js';
import { foldKernels } from '../../kernels/fold.js';
import { SEARCHED_BOOLS } from '../tuning.js';
import { runWork } from './define.js';
import { commonDType, toValue } from './operands.js';
import { workPlan } from './plan.js';
import { prepare, prepareAs, type Work } from './prepare.js';
import type { ElementwiseResult } from './types.js';

/** Options of `arrayEqual`. */
export interface EqualOptions {
  /** Whether NaN counts as equal to NaN. By default false. */
  equalNan?: boolean;
}

/** Options of `isclose` and `allclose`. */
export interface CloseOptions extends EqualOptions {
  /** The tolerance relative to `b`. By default 1e-5. */
  rtol?: number;
  /** The absolute tolerance. By default 1e-8. */
  atol?: number;
}

export function prepareIsclose(fn: string, a: ArrayInput, b: ArrayInput, options?: CloseOptions): Work {
  checkOptions(fn, options, ['rtol', 'atol', 'equalNan']);
  const rtol = checkNumber(fn, 'rtol', options?.rtol ?? 1e-5);
  const atol = checkNumber(fn, 'atol', options?.atol ?? 1e-8);
  const [x, y] = [toValue(fn, 'a', a), toValue(fn, 'b', b)];
  // As in NumPy, an integer `b` is read as float64 whatever `a` is.
  const narrow = commonDType([x, y]) === 'float32' && (isScalar(y) || y.dtype === 'float32');
  const values = [x, y, rtol, atol, checkFlag(fn, 'equalNan', options?.equalNan)];
  return prepareAs(fn, 'isclose', narrow ? 'float32' : 'float64', values, undefined);
}

function allTrue(data: Uint8Array): boolean {
  if (data.length < SEARCHED_BOOLS) return !data.includes(0);
  const kernels = foldKernels();
  kernels.state.float64[0] = 1;
  for (let offset = 0; offset < data.length; offset += MAX_LENGTH) {
    const length = Math.min(MAX_LENGTH, data.length - offset);
    const slab = { data, dtype: 'bool', offset, lanes: 1, laneStride: 0, length, stride: 1 } as const;
    kernels.fold({ term: 'nonzero', combine: 'min', total: 'float64' }, slab, false);
    if (kernels.state.float64[0] === 0) return false;
  }
  return true;
}

function* holdsEverywhere(work: Work): Plan<boolean> {
  yield* workPlan(work);
  return allTrue((work.out as NDArray<'bool'>).data);
}

export function allclosePlan(a: ArrayInput, b: ArrayInput, options?: CloseOptions): Plan<boolean> {
  return holdsEverywhere(prepareIsclose('allclose', a, b, options));
}

export function* arrayEqualPlan(a: ArrayInput, b: ArrayInput, options?: EqualOptions): Plan<boolean> {
  const fn = 'arrayEqual';
  checkOptions(fn, options, ['equalNan']);
  const pair = [toOperand(fn, 'a', a), toOperand(fn, 'b', b)];
  const nanMatters =
    checkFlag(fn, 'equalNan', options?.equalNan) && pair.every(({ dtype }) => isFloat(dtype));
  if (!sameShape(pair[0].shape, pair[1].shape)) return false;
  return yield* holdsEverywhere(
    nanMatters
      ? prepareAs(fn, 'isclose', commonDType(pair), [...pair, 0, 0, true], undefined)
      : prepare(fn, 'equal', pair),
  );
}

/**
 * Whether `|a - b| <= atol + rtol * |b|`, for each pair. Throws if the shapes do not broadcast.
 *
 * @example
 * nd.isclose([0.1 + 0.2, 1], 0.3); // [true, false]
 */
export function isclose<A extends ArrayInput, B extends ArrayInput>(
  a: A,
  b: B,
  options?: CloseOptions,
): ElementwiseResult<'bool', undefined, A, B> {
  return runWork(prepareIsclose('isclose', a, b, options)) as never;
}

/**
 * Whether `isclose` holds for every pair. Throws if the shapes do not broadcast.
 *
 * @example
 * nd.allclose([0.1 + 0.2], [0.3]); // true
 */
export function allclose(a: ArrayInput, b: ArrayInput, options?: CloseOptions): boolean {
  return runInline(allclosePlan(a, b, options));
}

/**
 * Whether two arrays have the same shape and equal elements. Their dtypes may differ.
 *
 * @example
 * nd.arrayEqual([1, NaN], [1, NaN], { equalNan: true }); // true
 */
export function arrayEqual(a: ArrayInput, b: ArrayInput, options?: EqualOptions): boolean {
  return runInline(arrayEqualPlan(a, b, options));
}
