import { checkOptions } from '../../core/checks.js';
import { type DTypeOf, toNDArray } from '../../core/convert.js';
import type { DType } from '../../core/dtype.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import { checkAxis, showShape } from '../../core/shape.js';
import { Lanes } from './lanes.js';
import { checkFunction } from './walk.js';

/** Options of `applyAlongAxis`. */
export interface ApplyAlongAxisOptions<Args = unknown, D extends DType = DType> {
  /** The axis that the lanes run along. By default the last. */
  axis?: number;
  /** The result's element type. By default that of the first lane's result. */
  dtype?: D;
  /** Passed to the function after the lane. */
  args?: Args;
}

export const LANE_OPTIONS = ['axis', 'dtype', 'args'];

/**
 * Calls `func` on each 1-d view along an axis. The axes of its result, if any, take that axis's place.
 * Throws if there is no lane, or if the results differ in shape.
 *
 * @example
 * nd.applyAlongAxis([[1, 2], [3, 5]], (row) => row.get(1) - row.get(0), { axis: 1 }); // [1, 2]
 */
export function applyAlongAxis<
  T extends ArrayInput,
  Result extends ArrayInput,
  Args = undefined,
  D extends DType = DTypeOf<Result>,
>(
  a: T,
  func: (lane: NDArray<DTypeOf<T>>, args: Args) => Result,
  options?: ApplyAlongAxisOptions<Args, D>,
): NDArray<NoInfer<D>> {
  checkFunction('applyAlongAxis', func);
  checkOptions('applyAlongAxis', options, LANE_OPTIONS);
  const lanes = new Lanes(toNDArray('applyAlongAxis', a), options);
  const call = (lane: number): Result => func(lanes.at(lane) as NDArray<DTypeOf<T>>, options?.args as Args);
  const first = call(0);
  const out = lanes.createOutput(first);
  const write = lanes.writer(out);
  write(0, first);
  for (let lane = 1; lane < lanes.count; lane++) write(lane, call(lane));
  return out as NDArray<D>;
}

/** Options of `applyOverAxes`. */
export interface ApplyOverAxesOptions {
  /** The axes, in the order of the calls. */
  axes: number | readonly number[];
}

/**
 * Calls `func(array, axis)` for each axis in turn, on the result of the call before. An axis that
 * `func` drops is put back with length 1. Throws if it changes the number of axes in any other way.
 *
 * @example
 * nd.applyOverAxes(nd.ones([2, 3, 4]), (x, axis) => nd.sum(x, { axis }), { axes: [0, 2] }); // shape [1, 3, 1]
 */
export function applyOverAxes<Result extends ArrayInput>(
  a: ArrayInput,
  func: (array: NDArray, axis: number) => Result,
  options: ApplyOverAxesOptions,
): NDArray<DTypeOf<Result>> {
  const fn = 'applyOverAxes';
  checkFunction(fn, func);
  checkOptions(fn, options, ['axes']);
  let array = toNDArray(fn, a);
  const { ndim } = array;
  for (const axis of [options?.axes].flat().map((each) => checkAxis(fn, each, ndim, 'axes'))) {
    array = toNDArray(fn, func(array, axis));
    if (array.ndim === ndim - 1) array = array.reshape(array.shape.toSpliced(axis, 0, 1));
    if (array.ndim !== ndim) {
      throw new RangeError(
        `${fn}: func returned shape ${showShape(array.shape)} for axis ${axis}; return ${ndim} axes, or one fewer`,
      );
    }
  }
  return array as NDArray<DTypeOf<Result>>;
}
