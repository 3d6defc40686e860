import { checkInteger, checkOptions } from '../../core/checks.js';
import { type DTypeOf, toNDArray, toOperand } from '../../core/convert.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import { checkAxis, showShape } from '../../core/shape.js';
import type { AlongAxisOptions } from '../indexing/take.js';
import { MAX_PARTS } from '../tuning.js';
import { narrow } from './axes.js';

interface Division {
  readonly array: NDArray;
  readonly axis: number;
  /** Where each part starts, and then where the last one ends. */
  readonly cuts: number[];
  /** Whether the caller gave a number of parts, not the cuts. */
  readonly counted: boolean;
}

function cutsOf(fn: string, length: number, given: NDArray): number[] {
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

function divide(fn: string, a: ArrayInput, sections: ArrayInput, options?: AlongAxisOptions): Division {
  checkOptions(fn, options, ['axis']);
  const array = toNDArray(fn, a);
  const axis = checkAxis(fn, options?.axis ?? 0, array.ndim);
  const given = toOperand(fn, 'sections', sections, 'float64');
  return { array, axis, cuts: cutsOf(fn, array.shape[axis], given), counted: given.ndim === 0 };
}

function partsOf({ array, axis, cuts }: Division): NDArray[] {
  return cuts
    .slice(0, -1)
    .map((start, part) => narrow(array, axis, start, Math.max(cuts[part + 1] - start, 0)));
}

/**
 * Views that cut an axis (the first by default) into so many equal parts, or at the given indices.
 * Throws if the parts cannot be equal; `arraySplit` allows that.
 *
 * @example
 * const [train, test] = nd.split(nd.arange(10), [8]);
 */
export function split<T extends ArrayInput>(
  a: T,
  sections: ArrayInput,
  options?: AlongAxisOptions,
): NDArray<DTypeOf<T>>[] {
  const division = divide('split', a, sections, options);
  const length = division.array.shape[division.axis];
  const parts = division.cuts.length - 1;
  if (division.counted && length % parts !== 0) {
    throw new RangeError(`split: length ${length} does not make ${parts} equal parts; use arraySplit`);
  }
  return partsOf(division) as NDArray<DTypeOf<T>>[];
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
  options?: AlongAxisOptions,
): NDArray<DTypeOf<T>>[] {
  return partsOf(divide('arraySplit', a, sections, options)) as NDArray<DTypeOf<T>>[];
}

/**
 * The index along the axis at which each part of `arraySplit` starts. Throws when that does.
 *
 * @example
 * nd.arraySplitOffsets(nd.arange(7), 3); // [0, 3, 5]
 */
export function arraySplitOffsets(a: ArrayInput, sections: ArrayInput, options?: AlongAxisOptions): number[] {
  return divide('arraySplitOffsets', a, sections, options).cuts.slice(0, -1);
}
