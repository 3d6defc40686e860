// Copies that repeat or rotate the elements.
import { castInto } from '../../core/cast.js';
import { checkInteger, checkNoMore, checkOptions, show } from '../../core/checks.js';
import { type DTypeOf, toNDArray } from '../../core/convert.js';
import { contiguousStrides } from '../../core/layout.js';
import { type ArrayInput, createArray, type NDArray, viewOf } from '../../core/ndarray.js';
import { checkAxis, checkOneShape, checkShape, type Shape, showShape } from '../../core/shape.js';
import { createIndices, toCounts } from '../indexing/indices.js';
import { gatherInto, selectAlong } from '../indexing/selection.js';
import type { AlongAxisOptions } from '../indexing/take.js';
import { type AxesOptions, narrow, withRank } from './axes.js';

/** A row-major copy, as `shape`, of a view that repeats elements. */
function spread(fn: string, copies: NDArray, shape: Shape): NDArray {
  const result = createArray(copies.dtype, shape, fn);
  castInto(copies.shape, viewOf(result, copies.shape, contiguousStrides(copies.shape)), copies);
  return result;
}

/**
 * The whole array repeated so many times along each axis. Counts line up with the last axes.
 * Throws on a negative or fractional count.
 *
 * @example
 * nd.tile([1, 2], [2, 2]); // [[1, 2, 1, 2], [1, 2, 1, 2]]
 */
export function tile<T extends ArrayInput>(a: T, reps: number | readonly number[]): NDArray<DTypeOf<T>>;
export function tile(a: ArrayInput, reps: number | readonly number[], ...surplus: unknown[]): NDArray {
  checkOneShape('tile', [reps, ...surplus], 'reps', false);
  checkNoMore('tile', surplus, 'pass one list, with a count for each axis');
  const counts = checkShape('tile', reps, 'reps');
  const from = withRank(toNDArray('tile', a), counts.length);
  while (counts.length < from.ndim) counts.unshift(1);
  const shape = from.shape.map((length, axis) => counts[axis] * length);
  const lengths = from.shape.flatMap((length, axis) => [counts[axis], length]);
  const strides = from.strides.flatMap((stride) => [0, stride]);
  return spread('tile', viewOf(from, lengths, strides), shape);
}

/**
 * Each entry along an axis, or of the flattened array, repeated `repeats` times, or as often as its own count.
 * Throws on a negative or fractional count, and unless there is one count, or one for each entry.
 *
 * @example
 * nd.repeat([1, 2], [2, 3]); // [1, 1, 2, 2, 2]
 */
export function repeat<T extends ArrayInput>(
  a: T,
  repeats: ArrayInput,
  options?: AlongAxisOptions,
): NDArray<DTypeOf<T>>;
export function repeat(a: ArrayInput, repeats: ArrayInput, options?: AlongAxisOptions): NDArray {
  checkOptions('repeat', options, ['axis']);
  const given = toNDArray('repeat', a);
  const from = (options?.axis ?? undefined) === undefined ? given.reshape(-1) : given;
  const axis = checkAxis('repeat', options?.axis ?? 0, from.ndim);
  const { shape, strides } = from;
  const { data: counts, shape: countsShape } = toCounts('repeat', 'repeats', repeats);
  if (countsShape.length > 1 || (counts.length !== 1 && counts.length !== shape[axis])) {
    throw new RangeError(
      `repeat: repeats has shape ${showShape(countsShape)}; give one count, or a list of ${shape[axis]}`,
    );
  }
  if (counts.length === 1) {
    const copies = viewOf(from, shape.toSpliced(axis + 1, 0, counts[0]), strides.toSpliced(axis + 1, 0, 0));
    return spread('repeat', copies, shape.with(axis, shape[axis] * counts[0]));
  }
  let total = 0;
  for (let i = 0; i < counts.length; i++) total += counts[i];
  const result = createArray(from.dtype, shape.with(axis, total), 'repeat');
  if (result.size === 0) return result;
  const indices = createIndices('repeat', [total], counts.length);
  const to = indices.data;
  for (let i = 0, at = 0; i < counts.length; i++) for (const end = at + counts[i]; at < end; at++) to[at] = i;
  gatherInto(result, selectAlong('repeat', from, axis, indices));
  return result;
}

function rollInto(to: NDArray, from: NDArray, shifts: readonly number[], first: number): void {
  const axis = shifts.findIndex((shift, i) => i >= first && shift > 0);
  if (axis < 0) {
    castInto(to.shape, to, from);
    return;
  }
  const shift = shifts[axis];
  const rest = to.shape[axis] - shift;
  rollInto(narrow(to, axis, shift, rest), narrow(from, axis, 0, rest), shifts, axis + 1);
  rollInto(narrow(to, axis, 0, shift), narrow(from, axis, rest, shift), shifts, axis + 1);
}

/**
 * A copy with the entries moved `shift` places along the given axes, or along the flattened array. Those that
 * pass the end come back at the start. Throws on a fractional shift, or unless shifts and axes pair up.
 *
 * @example
 * nd.roll([1, 2, 3], 1); // [3, 1, 2]
 */
export function roll<T extends ArrayInput>(
  a: T,
  shift: number | readonly number[],
  options?: AxesOptions,
): NDArray<DTypeOf<T>> {
  checkOptions('roll', options, ['axis']);
  const given = toNDArray('roll', a);
  const from = (options?.axis ?? undefined) === undefined ? given.reshape(-1) : given;
  const axes = [options?.axis ?? 0].flat().map((axis) => checkAxis('roll', axis, from.ndim));
  const steps = [shift].flat().map((step) => checkInteger('roll', 'shift', step));
  if (axes.length !== steps.length && axes.length !== 1 && steps.length !== 1) {
    throw new RangeError(
      `roll: shift is ${show(shift)} but axis is ${show(options?.axis)}; make them equally long`,
    );
  }
  const shifts = from.shape.map(() => 0);
  for (let i = 0; i < (axes.length === 1 ? steps : axes).length; i++) {
    const axis = axes[i % axes.length];
    const length = from.shape[axis];
    shifts[axis] = (shifts[axis] + (steps[i % steps.length] % length) + length) % length;
  }
  const result = createArray(from.dtype, from.shape, 'roll');
  if (result.size > 0) rollInto(result, from, shifts, 0);
  return result.reshape(given.shape) as NDArray<DTypeOf<T>>;
}
