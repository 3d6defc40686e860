import { checkInteger, checkOptions } from '../../core/checks.js';
import { type DTypeOf, toNDArray } from '../../core/convert.js';
import { type ArrayInput, NDArray } from '../../core/ndarray.js';
import { checkAxis, showShape } from '../../core/shape.js';

/** Options of `arraySplit` and `arraySplitOffsets`. */
export interface ArraySplitOptions {
  /** The axis to cut. By default the first. */
  axis?: number;
}

/** Each part is a JS object, so more of them would exhaust the heap. */
const MAX_PARTS = 2 ** 22;

/** Where each part starts, and then where the last one ends. */
function cutsOf(fn: string, length: number, sections: ArrayInput): number[] {
  const given = toNDArray(fn, sections, 'float64');
  if (given.ndim === 0) {
    const parts = checkInteger(fn, 'sections', given.get(), 1, MAX_PARTS);
    const [each, extra] = [Math.floor(length / parts), length % parts];
    return Array.from({ length: parts + 1 }, (_, part) => part * each + Math.min(part, extra));
  }
  if (given.ndim > 1 || given.size >= MAX_PARTS) {
    throw new RangeError(
      `${fn}: sections has shape ${showShape(given.shape)}; give a count, or a flat list of under ${MAX_PARTS} cuts`,
    );
  }
  const cuts = Array.from(given, (value, i) => {
    const cut = checkInteger(fn, `sections[${i}]`, value);
    return cut < 0 ? Math.max(cut + length, 0) : Math.min(cut, length);
  });
  return [0, ...cuts, length];
}

function divide(
  fn: string,
  a: ArrayInput,
  sections: ArrayInput,
  options: ArraySplitOptions | undefined,
): { array: NDArray; axis: number; cuts: number[] } {
  checkOptions(fn, options, ['axis']);
  const array = toNDArray(fn, a);
  const axis = checkAxis(fn, options?.axis ?? 0, array.ndim);
  return { array, axis, cuts: cutsOf(fn, array.shape[axis], sections) };
}

/**
 * Cuts an array into views: `sections` parts whose lengths differ by at most 1, the longer ones first,
 * or the parts between a list of indices. Throws on a count below 1, or an index that is not whole.
 *
 * @example
 * nd.arraySplit(nd.arange(7), 3); // [0, 1, 2], [3, 4] and [5, 6]
 */
export function arraySplit<T extends ArrayInput>(
  a: T,
  sections: ArrayInput,
  options?: ArraySplitOptions,
): NDArray<DTypeOf<T>>[] {
  const { array, axis, cuts } = divide('arraySplit', a, sections, options);
  const { dtype, data, shape, strides, offset } = array as NDArray<DTypeOf<T>>;
  return cuts.slice(0, -1).map((start, part) => {
    const length = Math.max(cuts[part + 1] - start, 0);
    const first = offset + (length && start * strides[axis]);
    return new NDArray(dtype, data, shape.with(axis, length), strides, first);
  });
}

/**
 * The index along the axis at which each part of `arraySplit` starts. Throws when that does.
 *
 * @example
 * nd.arraySplitOffsets(nd.arange(7), 3); // [0, 3, 5]
 */
export function arraySplitOffsets(
  a: ArrayInput,
  sections: ArrayInput,
  options?: ArraySplitOptions,
): number[] {
  return divide('arraySplitOffsets', a, sections, options).cuts.slice(0, -1);
}
