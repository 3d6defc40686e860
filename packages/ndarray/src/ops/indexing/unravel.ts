// Between positions in a flattened array and one index for each axis.

import { checkChoice, checkOptions, show } from '../../core/checks.js';
import { toNDArray } from '../../core/convert.js';
import { contiguousStrides } from '../../core/layout.js';
import { type ArrayInput, createArray, isNDArray, type NDArray } from '../../core/ndarray.js';
import { checkOneShape, checkShape, type Shape, showShape, sizeOf } from '../../core/shape.js';
import { BULK_LENGTH } from '../../core/tuning.js';
import { indexAt } from '../iteration/walk.js';
import { checkMode, INT32_COUNT, type IndexMode, type Indices, toIndices } from './indices.js';
import { sumSteps } from './selection.js';

/** Options of functions that flatten an array, or undo that. */
export interface OrderOptions {
  /** 'C' (the default) runs fastest along the last axis, and 'F' along the first. */
  order?: 'C' | 'F';
}

type FlatDType = 'int32' | 'int64' | 'float64';

/** Options of `ravelMultiIndex`. */
export interface RavelIndexOptions<D extends FlatDType = FlatDType> extends OrderOptions {
  /** What becomes of an index that is out of range. 'raise' by default. */
  mode?: IndexMode;
  /** The dtype of an array result. int32 by default, which serves shapes of up to 2³¹ elements. */
  dtype?: D;
}

export function isColumnMajor(fn: string, options: OrderOptions | undefined, others: string[] = []): boolean {
  checkOptions(fn, options, ['order', ...others]);
  return checkChoice(fn, 'order', options?.order ?? 'C', ['C', 'F']) === 'F';
}

export function checkInt32Lengths(fn: string, shape: Shape): void {
  if (shape.every((length) => length <= INT32_COUNT)) return;
  throw new RangeError(`${fn}: indices into ${showShape(shape)} do not fit int32; use more, shorter axes`);
}

/** A checked shape whose every flat position is an exact JS number. */
export function checkCountable(fn: string, shape: number | Shape): number[] {
  const lengths = checkShape(fn, shape);
  if (sizeOf(lengths) <= Number.MAX_SAFE_INTEGER) return lengths;
  throw new RangeError(`${fn}: shape ${showShape(lengths)} has 2⁵³ elements or more; use a smaller one`);
}

/** Divides `count` entries of `rests`, `stride` apart, by `length`, and gives `remainders` what is left over. */
function divide(
  rests: Int32Array,
  remainders: Int32Array,
  count: number,
  stride: number,
  length: number,
): void {
  const inverse = 1 / length;
  for (let i = 0, at = 0; i < count; i++, at += stride) {
    const rest = rests[at];
    // The half keeps the product further from a whole number than rounding can move it.
    const outer = ((rest + 0.5) * inverse) | 0;
    remainders[at] = rest - Math.imul(outer, length);
    rests[at] = outer;
  }
}

/** Writes each position's index along every axis to that axis's entry of `to`, `stride` apart. */
export function writeCoordinates(positions: Indices, shape: Shape, to: Int32Array[], stride: number): void {
  const { data, offset, size } = positions;
  if (shape.length === 0) return;
  if (positions.dtype === 'int32') {
    const [first] = to;
    if (stride === 1 && size >= BULK_LENGTH) first.set(data.subarray(offset, offset + size));
    else for (let i = 0; i < size; i++) first[i * stride] = data[offset + i];
    for (let axis = shape.length - 1; axis > 0; axis--) divide(first, to[axis], size, stride, shape[axis]);
    return;
  }
  for (let i = 0; i < size; i++) {
    let rest = data[offset + i];
    for (let axis = shape.length - 1; axis > 0; axis--) {
      const outer = Math.floor(rest / shape[axis]);
      to[axis][i * stride] = rest - outer * shape[axis];
      rest = outer;
    }
    to[0][i * stride] = rest;
  }
}

export function coordinatesOf(fn: string, positions: Indices, shape: Shape): NDArray<'int32'>[] {
  const result = shape.map(() => createArray('int32', positions.shape, fn));
  writeCoordinates(
    positions,
    shape,
    result.map(({ data }) => data),
    1,
  );
  return result;
}

/**
 * The index along each axis of a position in the flattened array; for an array of positions, one array
 * for each axis. Throws on a position that is negative, fractional or past the end.
 *
 * @example
 * nd.unravelIndex(5, [2, 3]); // [1, 2]
 * nd.unravelIndex([1, 5], [2, 3], { order: 'F' }); // [1, 1] and [0, 2]
 */
export function unravelIndex(index: number | bigint, shape: number | Shape, options?: OrderOptions): number[];
export function unravelIndex(
  indices: ArrayInput,
  shape: number | Shape,
  options?: OrderOptions,
): NDArray<'int32'>[];
export function unravelIndex(
  index: ArrayInput,
  ...rest: [shape: number | Shape, options?: OrderOptions]
): number[] | NDArray<'int32'>[] {
  const fn = 'unravelIndex';
  const [shape, options] = rest;
  checkOneShape(fn, rest);
  const flipped = isColumnMajor(fn, options);
  const lengths = checkCountable(fn, shape);
  const bounds = { length: sizeOf(lengths), what: 'the flattened shape', unsigned: true };
  if (flipped) lengths.reverse();
  if (typeof index === 'number' || typeof index === 'bigint') {
    const flat = Number(index) + 0;
    // One position needs no arrays, unless to word its refusal.
    if (!(Number.isInteger(flat) && flat >= 0 && flat < bounds.length)) toIndices(fn, flat, bounds);
    const coordinates = indexAt(lengths, flat);
    return flipped ? coordinates.reverse() : coordinates;
  }
  checkInt32Lengths(fn, lengths);
  const result = coordinatesOf(fn, toIndices(fn, index, bounds), lengths);
  return flipped ? result.reverse() : result;
}

/**
 * The position in the flattened array of one index for each axis; for arrays of indices, which broadcast,
 * an array of positions. Throws on an index that is negative, fractional or out of range.
 *
 * @example
 * nd.ravelMultiIndex([1, 2], [2, 3]); // 5
 * nd.ravelMultiIndex([[0, 1], [1, 2]], [2, 3]); // [1, 5]
 */
export function ravelMultiIndex(
  index: readonly number[],
  shape: number | Shape,
  options?: RavelIndexOptions,
): number;
export function ravelMultiIndex<D extends FlatDType = 'int32'>(
  indices: ArrayInput,
  shape: number | Shape,
  options?: RavelIndexOptions<D>,
): NDArray<NoInfer<D>>;
export function ravelMultiIndex(
  index: ArrayInput,
  ...rest: [shape: number | Shape, options?: RavelIndexOptions]
): number | NDArray {
  const fn = 'ravelMultiIndex';
  const [shape, options] = rest;
  checkOneShape(fn, rest);
  const flipped = isColumnMajor(fn, options, ['mode', 'dtype']);
  const mode = checkMode(fn, options?.mode);
  const dtype = checkChoice(fn, 'dtype', options?.dtype ?? 'int32', ['int32', 'int64', 'float64']);
  const lengths = checkCountable(fn, shape);
  const given = Array.isArray(index) ? index : toNDArray(fn, index);
  if ((isNDArray(given) ? given.shape[0] : given.length) !== lengths.length) {
    throw new RangeError(
      `${fn}: the index is ${show(index)}; give one entry for each axis of ${showShape(lengths)}`,
    );
  }
  const entries: ArrayInput[] = [...given];
  const strides = flipped ? contiguousStrides(lengths.toReversed()).reverse() : contiguousStrides(lengths);
  const along = (axis: number): Indices =>
    toIndices(fn, entries[axis], { length: lengths[axis], what: `axis ${axis}`, mode, unsigned: true });
  if (Array.isArray(index) && index.every((entry) => typeof entry === 'number')) {
    const one = (entry: number, axis: number): number =>
      Number.isInteger(entry) && entry >= 0 && entry < lengths[axis] ? entry : along(axis).item();
    return strides.reduce((sum, stride, axis) => sum + stride * one(index[axis], axis), 0);
  }
  const size = sizeOf(lengths);
  if (dtype === 'int32' && size > INT32_COUNT) {
    throw new RangeError(
      `${fn}: positions in ${showShape(lengths)} do not fit int32; pass { dtype: 'int64' }`,
    );
  }
  return toNDArray(
    fn,
    sumSteps(
      fn,
      strides.map((step, axis) => ({ indices: along(axis), step })),
      size,
    ),
    dtype,
  );
}
