// Callers' indices as checked arrays that the gather and scatter loops can trust.
import { checkChoice } from '../../core/checks.js';
import { toOperand } from '../../core/convert.js';
import { isContiguous } from '../../core/layout.js';
import { type ArrayInput, createArray, type NDArray } from '../../core/ndarray.js';
import type { Shape } from '../../core/shape.js';
import { stripReader } from '../strips.js';
import { STRIP } from '../tuning.js';

/** What becomes of an index that is out of range: an error, its remainder, or the nearest end. */
export type IndexMode = 'raise' | 'wrap' | 'clip';

/** Row-major whole numbers. They are float64 only where int32 cannot hold them. */
export type Indices = NDArray<'int32' | 'float64'>;

export const INT32_COUNT = 2 ** 31;

export function checkMode(fn: string, mode: IndexMode = 'raise'): IndexMode {
  return checkChoice(fn, 'mode', mode, ['raise', 'wrap', 'clip']);
}

/** Zeroed room for whole numbers below `bound` in size. */
export function createIndices(fn: string, shape: Shape, bound: number): Indices {
  return createArray(bound > INT32_COUNT ? 'float64' : 'int32', shape, fn);
}

/** The values that indices may take. */
export interface Bounds {
  readonly length: number;
  /** What is indexed, for error messages. */
  readonly what: string;
  readonly mode?: IndexMode;
  /** Refuses negative indices, which otherwise count from the end. */
  readonly unsigned?: boolean;
}

function settle(fn: string, index: number, { length, what, mode = 'raise', unsigned }: Bounds): number {
  if (!Number.isInteger(index)) throw new TypeError(`${fn}: index ${index} is not a whole number`);
  if (length > 0 && mode === 'clip') return index < 0 ? 0 : length - 1;
  if (length > 0 && mode === 'wrap' && Number.isSafeInteger(index))
    return ((index % length) + length) % length;
  if (index < 0 && index >= -length && !unsigned) return index + length;
  throw new RangeError(`${fn}: index ${index} is out of range for ${what}, which has length ${length}`);
}

function allBelow(data: Int32Array, start: number, end: number, length: number): boolean {
  const last = (Math.min(length, INT32_COUNT) - 1) | 0;
  // An index outside the range, or its distance from the last, is negative.
  let signs = 0;
  for (let i = start; i < end; i++) signs |= data[i] | (last - data[i]);
  return signs >= 0;
}

/** `value` as indices from 0 to `length - 1`. Floats will do if they are whole, as JS numbers are floats. */
export function toIndices(fn: string, value: ArrayInput, bounds: Bounds): Indices {
  const given = toOperand(fn, 'indices', value);
  const { dtype, data, offset, size } = given;
  const { length } = bounds;
  if (dtype === 'bool') throw new TypeError(`${fn}: the indices are bool; use integers, or at() for a mask`);
  if (
    dtype === 'int32' &&
    isContiguous(given) &&
    allBelow(data as Int32Array, offset, offset + size, length)
  ) {
    return given as Indices;
  }
  const indices = createIndices(fn, given.shape, length);
  const to = indices.data;
  const read = stripReader(given.reshape(size), 'float64');
  for (let start = 0; start < size; start += STRIP) {
    const strip = read(start);
    for (let i = 0; i < strip.length; i++) {
      const index = strip[i];
      to[start + i] =
        index >= 0 && index < length && Math.floor(index) === index ? index : settle(fn, index, bounds);
    }
  }
  return indices;
}

/** `value` as a list of whole numbers from 0 up, such as counts or widths. */
export function toCounts(fn: string, name: string, value: ArrayInput): NDArray<'float64'> {
  const counts = toOperand(fn, name, value).astype('float64');
  const wrong = counts.data.find((count) => !(Number.isSafeInteger(count) && count >= 0));
  if (wrong !== undefined) throw new RangeError(`${fn}: ${name} has ${wrong}; use whole numbers from 0 up`);
  return counts;
}
