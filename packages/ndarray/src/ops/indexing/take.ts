import { checkOptions } from '../../core/checks.js';
import { type DTypeOf, toNDArray, toOperand } from '../../core/convert.js';
import type { TypedArray } from '../../core/dtype.js';
import { broadcastStrides } from '../../core/layout.js';
import { type ArrayInput, type NDArray, viewOf } from '../../core/ndarray.js';
import { broadcastShapes, checkAxis, showShape } from '../../core/shape.js';
import { checkMode, type IndexMode, toIndices } from './indices.js';
import { truePositions } from './nonzero.js';
import {
  clampedFor,
  flatSteps,
  gather,
  type Selection,
  scatter,
  select,
  selectAlong,
  toTarget,
} from './selection.js';

/** Options of functions that work along one axis. */
export interface AlongAxisOptions {
  /** The axis; negative ones count from the last. */
  axis?: number;
}

/** Options of `put`. */
export interface IndexModeOptions {
  /** What becomes of an index that is out of range. 'raise' by default. */
  mode?: IndexMode;
}

/** Options of `take`. */
export interface TakeOptions extends AlongAxisOptions, IndexModeOptions {}

function selectTaken(fn: string, a: NDArray, indices: ArrayInput, options?: TakeOptions): Selection {
  const { axis, mode } = options ?? {};
  if (axis !== undefined && axis !== null) {
    const along = checkAxis(fn, axis, a.ndim);
    const bounds = { length: a.shape[along], what: `axis ${along}`, mode: checkMode(fn, mode) };
    return selectAlong(fn, a, along, toIndices(fn, indices, bounds));
  }
  const flat = toIndices(fn, indices, {
    length: a.size,
    what: 'the flattened array',
    mode: checkMode(fn, mode),
  });
  return select(fn, a, [...a.shape.keys()], 0, flatSteps(fn, a.shape, a.strides, flat));
}

/**
 * The entries at `indices` along an axis, or with no axis, of the flattened array.
 * Throws on an index that is fractional or out of range.
 *
 * @example
 * nd.take([[1, 2], [3, 4], [5, 6]], [2, 0], { axis: 0 }); // [[5, 6], [1, 2]]
 */
export function take<T extends ArrayInput>(
  a: T,
  indices: ArrayInput,
  options?: TakeOptions,
): NDArray<DTypeOf<T>> {
  checkOptions('take', options, ['axis', 'mode']);
  return gather('take', selectTaken('take', toNDArray('take', a), indices, options));
}

/**
 * Writes `values`, repeated if there are too few, at `indices` of the flattened array.
 * Throws before writing anything if an index is fractional or out of range.
 *
 * @example
 * nd.put(a, [0, -1], [7, 9]);
 */
export function put(
  a: NDArray | TypedArray | Uint8ClampedArray,
  indices: ArrayInput,
  values: ArrayInput,
  options?: IndexModeOptions,
): void {
  checkOptions('put', options, ['mode']);
  const target = toTarget('put', a);
  const selection = selectTaken('put', target, toOperand('put', 'indices', indices).reshape(-1), options);
  const given = toOperand('put', 'values', clampedFor('put', a, values), target.dtype).reshape(-1);
  const count = selection.base.size;
  if (given.size === 0 && count > 0)
    throw new RangeError(`put: values is empty but there are ${count} indices; give at least one`);
  const laps = Math.ceil(count / given.size) || 0;
  const cycled = viewOf(given, [laps, given.size], [0, given.strides[0]]).reshape(-1);
  scatter('put', target, selection, viewOf(cycled, [count], cycled.strides));
}

function selectLanes(fn: string, a: NDArray, value: ArrayInput, options?: AlongAxisOptions): Selection {
  checkOptions(fn, options, ['axis']);
  const axis = checkAxis(fn, options?.axis === undefined ? -1 : options.axis, a.ndim);
  const indices = toIndices(fn, value, { length: a.shape[axis], what: `axis ${axis}` });
  if (indices.ndim !== a.ndim) {
    throw new RangeError(
      `${fn}: indices has shape ${showShape(indices.shape)} but the array has ${showShape(a.shape)}; ` +
        'give it as many axes, as keepdims does',
    );
  }
  const lanes = viewOf(a, a.shape.with(axis, 1), a.strides.with(axis, 0));
  const shape = broadcastShapes(fn, [lanes.shape, indices.shape]);
  return {
    base: viewOf(a, shape, broadcastStrides(fn, lanes, shape)),
    indices: viewOf(indices, shape, broadcastStrides(fn, indices, shape)),
    step: a.strides[axis],
    axes: [axis, axis + 1],
  };
}

/**
 * From each lane along an axis (the last by default), the elements that the matching lane of `indices`
 * names. Throws unless `indices` has as many axes as `a`, and is in range.
 *
 * @example
 * nd.takeAlongAxis([[5, 3], [1, 2]], [[1], [0]], { axis: 1 }); // [[3], [1]]
 */
export function takeAlongAxis<T extends ArrayInput>(
  a: T,
  indices: ArrayInput,
  options?: AlongAxisOptions,
): NDArray<DTypeOf<T>> {
  const fn = 'takeAlongAxis';
  return gather(fn, selectLanes(fn, toNDArray(fn, a), indices, options));
}

/**
 * Writes `values` to the elements that `takeAlongAxis` would read, and throws when it would.
 *
 * @example
 * nd.putAlongAxis(nd.zeros([2, 3]), [[2], [0]], 1, { axis: 1 }); // one-hot rows
 */
export function putAlongAxis(
  a: NDArray | TypedArray | Uint8ClampedArray,
  indices: ArrayInput,
  values: ArrayInput,
  options?: AlongAxisOptions,
): void {
  const fn = 'putAlongAxis';
  const target = toTarget(fn, a);
  scatter(fn, target, selectLanes(fn, target, indices, options), clampedFor(fn, a, values));
}

/**
 * The entries along an axis, or of the flattened array, where `condition` is not zero.
 * Throws unless `condition` is 1-d, or if it selects past the end.
 *
 * @example
 * nd.compress([true, false], [[1, 2], [3, 4]], { axis: 1 }); // [[1], [3]]
 */
export function compress<T extends ArrayInput>(
  condition: ArrayInput,
  a: T,
  options?: AlongAxisOptions,
): NDArray<DTypeOf<T>> {
  checkOptions('compress', options, ['axis']);
  const mask = toOperand('compress', 'condition', condition);
  if (mask.ndim !== 1) {
    throw new RangeError(
      `compress: condition has shape ${showShape(mask.shape)}; use one axis, or at() for more`,
    );
  }
  return gather(
    'compress',
    selectTaken('compress', toNDArray('compress', a), truePositions('compress', mask), options),
  );
}
