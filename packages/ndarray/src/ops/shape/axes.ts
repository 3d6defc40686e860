// Views that add, drop, reorder or reverse axes.
import { checkNoMore, checkOptions, show } from '../../core/checks.js';
import { type DTypeOf, toNDArray } from '../../core/convert.js';
import { type ArrayInput, type NDArray, viewOf } from '../../core/ndarray.js';
import { checkAxes, checkAxis, checkShape, showShape } from '../../core/shape.js';

/** Options of functions that work along one axis or several. */
export interface AxesOptions {
  /** The axis or axes; negative ones count from the last. */
  axis?: number | readonly number[];
}

/** The axes that `options` names, or undefined if it names none. */
function axesOption(fn: string, options: AxesOptions | undefined, ndim: number): number[] | undefined {
  checkOptions(fn, options, ['axis']);
  const axis = options?.axis ?? undefined;
  return axis === undefined ? undefined : checkAxes(fn, axis, ndim);
}

/** A view with axes of length 1 in front, until it has `ndim` axes. */
export function withRank(a: NDArray, ndim: number): NDArray {
  const added = new Array<number>(Math.max(ndim - a.ndim, 0));
  return viewOf(a, [...added.fill(1), ...a.shape], [...added.fill(0), ...a.strides]);
}

/** A view of `length` entries along `axis`, from `start`. The arguments are trusted. */
export function narrow(a: NDArray, axis: number, start: number, length: number): NDArray {
  return viewOf(a, a.shape.with(axis, length), a.strides, a.offset + (length && start * a.strides[axis]));
}

/**
 * A view without the axes of length 1, or without those named. Throws if a named axis is longer.
 *
 * @example
 * nd.squeeze(nd.zeros([1, 3, 1])).shape; // [3]
 */
export function squeeze<T extends ArrayInput>(a: T, options?: AxesOptions): NDArray<DTypeOf<T>>;
export function squeeze(a: ArrayInput, options?: AxesOptions): NDArray {
  const from = toNDArray('squeeze', a);
  const { shape } = from;
  const axes =
    axesOption('squeeze', options, from.ndim) ?? [...shape.keys()].filter((axis) => shape[axis] === 1);
  const long = axes.find((axis) => shape[axis] !== 1);
  if (long !== undefined) {
    throw new RangeError(
      `squeeze: axis ${long} of shape ${showShape(shape)} has length ${shape[long]}; name axes of length 1`,
    );
  }
  const kept = (_: number, axis: number): boolean => !axes.includes(axis);
  return viewOf(from, shape.filter(kept), from.strides.filter(kept));
}

/**
 * A view with new axes of length 1, at the given places in the result. Throws if one is out of range.
 *
 * @example
 * nd.expandDims([1, 2, 3], 1).shape; // [3, 1]
 */
export function expandDims<T extends ArrayInput>(
  a: T,
  axis: number | readonly number[] | Required<AxesOptions>,
): NDArray<DTypeOf<T>>;
export function expandDims(
  a: ArrayInput,
  where: number | readonly number[] | AxesOptions,
  ...surplus: unknown[]
): NDArray {
  checkNoMore('expandDims', surplus, 'pass the axes as one list');
  const from = toNDArray('expandDims', a);
  const options = (
    typeof where === 'object' && !Array.isArray(where) ? where : { axis: where }
  ) as AxesOptions;
  const axes = axesOption('expandDims', options, from.ndim + [options?.axis].flat().length);
  if (!axes)
    throw new TypeError('expandDims: no axis was given; say where the new axis goes, such as 0 or -1');
  const [shape, strides] = [[...from.shape], [...from.strides]];
  for (const axis of axes.sort((x, y) => x - y)) {
    shape.splice(axis, 0, 1);
    strides.splice(axis, 0, 0);
  }
  return viewOf(from, checkShape('expandDims', shape, 'the result'), strides);
}

/**
 * A view with two axes exchanged. Throws if either is out of range.
 *
 * @example
 * nd.swapaxes(nd.zeros([2, 3, 4]), 0, 2).shape; // [4, 3, 2]
 */
export function swapaxes<T extends ArrayInput>(a: T, axis1: number, axis2: number): NDArray<DTypeOf<T>>;
export function swapaxes(a: ArrayInput, axis1: number, axis2: number, ...surplus: unknown[]): NDArray {
  checkNoMore('swapaxes', surplus);
  const from = toNDArray('swapaxes', a);
  const first = checkAxis('swapaxes', axis1, from.ndim, 'axis1');
  const second = checkAxis('swapaxes', axis2, from.ndim, 'axis2');
  return from.transpose([...from.shape.keys()].with(first, second).with(second, first));
}

/**
 * A view with some axes moved to new places, and the rest in their order.
 * Throws unless there is one destination for each source.
 *
 * @example
 * nd.moveaxis(nd.zeros([2, 3, 4]), 0, -1).shape; // [3, 4, 2]
 */
export function moveaxis<T extends ArrayInput>(
  a: T,
  source: number | readonly number[],
  destination: number | readonly number[],
): NDArray<DTypeOf<T>>;
export function moveaxis(
  a: ArrayInput,
  source: number | readonly number[],
  destination: number | readonly number[],
  ...surplus: unknown[]
): NDArray {
  checkNoMore('moveaxis', surplus);
  const from = toNDArray('moveaxis', a);
  const moved = checkAxes('moveaxis', source, from.ndim, 'source');
  const places = checkAxes('moveaxis', destination, from.ndim, 'destination');
  if (moved.length !== places.length) {
    throw new RangeError(
      `moveaxis: source is ${show(source)} but destination is ${show(destination)}; make them equally long`,
    );
  }
  const rest = [...from.shape.keys()].filter((axis) => !moved.includes(axis));
  let next = 0;
  return from.transpose(from.shape.map((_, place) => moved[places.indexOf(place)] ?? rest[next++]));
}

/**
 * A view that runs backwards along the given axes, or along all. Throws if an axis is out of range.
 *
 * @example
 * nd.flip([[1, 2], [3, 4]], { axis: 1 }); // [[2, 1], [4, 3]]
 */
export function flip<T extends ArrayInput>(a: T, options?: AxesOptions): NDArray<DTypeOf<T>>;
export function flip(a: ArrayInput, options?: AxesOptions): NDArray {
  const from = toNDArray('flip', a);
  const axes = axesOption('flip', options, from.ndim);
  return from.slice(...from.shape.map((_, axis) => (!axes || axes.includes(axis) ? '::-1' : ':')));
}
