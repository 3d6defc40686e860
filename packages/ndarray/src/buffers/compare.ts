// Equality and order of items. NaN equals NaN and sorts last; 0 equals -0.
import { toNDArray } from '../core/convert.js';
import { DTYPE_NAMES, DTYPES, type DType, type TypedArray } from '../core/dtype.js';
import type { ArrayInput } from '../core/ndarray.js';
import { loadElement } from '../generated/element.js';
import type { Slots } from './slots.js';

/** Compares item `i` of `a` with item `j` of `b`, element by element. */
export type CompareItems = (a: TypedArray, i: number, b: TypedArray, j: number) => number;

export function comparerOf({ dtype, size }: Slots<DType>): CompareItems {
  const code = DTYPE_NAMES.indexOf(dtype);
  return (a, i, b, j) => {
    for (let k = 0; k < size; k++) {
      const x = loadElement(code, a, i * size + k);
      const y = loadElement(code, b, j * size + k);
      if (x === y) continue;
      const order = x < y ? -1 : x > y ? 1 : Number(Number.isNaN(x)) - Number(Number.isNaN(y));
      if (order !== 0) return order;
    }
    return 0;
  };
}

/** The elements that `item` would be stored as, or undefined if an integer dtype cannot hold it, as with 1.5. */
export function soughtElements(fn: string, slots: Slots<DType>, item: ArrayInput): TypedArray | undefined {
  // Bigints are int64 by default, which would refuse the upper half of uint64.
  const isLarge = ([item] as unknown[])
    .flat(slots.rowShape.length)
    .some((value) => typeof value === 'bigint' && value >= 2n ** 63n);
  const given = toNDArray(fn, item, isLarge ? 'uint64' : undefined).copy();
  const stored = slots.toItem(fn, given.astype(slots.dtype)).copy().data;
  if (DTYPES[slots.dtype].kind === 'float') return stored;
  // < and > compare numbers with bigints exactly; both are false for NaN.
  const same = (value: number | bigint, k: number): boolean => value >= stored[k] && value <= stored[k];
  return (given.data as Float64Array).every(same) ? stored : undefined;
}
