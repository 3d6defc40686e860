import { castInto } from '../../core/cast.js';
import { DTYPES, type DType, isBigDType, type TypedArray } from '../../core/dtype.js';
import { operandOf, type Slab, subSlab } from '../slab.js';
import type { SortKernels } from '../sort-contract.js';

/** Copies each lane into `buffer`, and writes out the start of what `arrange` gives for it. */
function eachLane(from: Slab, to: Slab, dtype: DType, arrange: (buffer: TypedArray) => TypedArray): void {
  const buffer = new DTYPES[dtype].Data(from.length);
  const packed = { dtype, data: buffer, offset: 0, strides: [0, 1] };
  for (let lane = 0; lane < from.lanes; lane++) {
    castInto([1, from.length], packed, operandOf(subSlab(from, lane, 1)));
    castInto([1, to.length], operandOf(subSlab(to, lane, 1)), {
      ...packed,
      dtype: to.dtype,
      data: arrange(buffer),
    });
  }
}

const precedes = (a: number | bigint, b: number | bigint): boolean =>
  a < b || (Number.isNaN(b) && !Number.isNaN(a));

/** A bottom-up merge sort: the built-in sort with a comparator needs its input to fit the JS heap. */
function stableOrder(keys: TypedArray, descending: boolean): Int32Array {
  const n = keys.length;
  let order = new Int32Array(n);
  let merged = new Int32Array(n);
  for (let i = 0; i < n; i++) order[i] = i;
  for (let width = 1; width < n; width *= 2, [order, merged] = [merged, order]) {
    for (let start = 0; start < n; start += 2 * width) {
      const middle = Math.min(start + width, n);
      const end = Math.min(middle + width, n);
      let [i, j, k] = [start, middle, start];
      while (i < middle && j < end) {
        const [a, b] = [keys[order[i]], keys[order[j]]];
        merged[k++] = (descending ? precedes(a, b) : precedes(b, a)) ? order[j++] : order[i++];
      }
      while (i < middle) merged[k++] = order[i++];
      while (j < end) merged[k++] = order[j++];
    }
  }
  return order;
}

export function jsSort(): SortKernels {
  return {
    sort(from, to): boolean {
      eachLane(from, to, from.dtype, (values) => values.sort());
      return DTYPES[from.dtype].kind === 'float';
    },
    argsort(from, to, _count, descending): void {
      eachLane(from, to, isBigDType(from.dtype) ? from.dtype : 'float64', (keys) =>
        stableOrder(keys, descending),
      );
    },
  };
}
