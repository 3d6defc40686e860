// Items in a list's dtype. Unlike `astype`, this never wraps a value round.
import { toNDArray, wrap } from '../core/convert.js';
import { DTYPE_NAMES, type DType, integerBounds, toStored } from '../core/dtype.js';
import type { ArrayInput, NDArray } from '../core/ndarray.js';
import { elementsOf } from '../core/nested.js';
import { promoteTypes } from '../core/promote.js';
import { loadElement } from '../generated/element.js';

/** Checks the typed arrays and NDArrays in `value`. Converting it has checked the JS values. */
function checkArrays(fn: string, value: unknown, dtype: DType): void {
  if (Array.isArray(value)) {
    for (const item of value) if (typeof item === 'object') checkArrays(fn, item, dtype);
    return;
  }
  const elements = elementsOf(value);
  if (!elements || promoteTypes(elements.dtype, dtype) === dtype) return;
  const { data } = wrap(elements).copy();
  const code = DTYPE_NAMES.indexOf(elements.dtype);
  const { min, end } = integerBounds(dtype);
  for (let i = 0; i < data.length; i++) {
    const element = loadElement(code, data, i) as number | bigint;
    if (!(element >= min && element < end)) toStored(fn, element, dtype);
  }
}

/** `values` as an array of `dtype`. Throws on any value that an integer dtype cannot hold. */
export function toFitting(fn: string, values: ArrayInput, dtype: DType): NDArray {
  const array = toNDArray(fn, values, dtype);
  if (dtype.includes('int')) checkArrays(fn, values, dtype);
  return array;
}
