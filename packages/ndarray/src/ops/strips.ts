// Lets one loop serve every dtype, by converting a vector a strip at a time.

import { castInto } from '../core/cast.js';
import { type DataTypes, DTYPES, type DType } from '../core/dtype.js';
import type { NDArray } from '../core/ndarray.js';
import { STRIP } from './tuning.js';

/** Gives the elements of `vector` from `start` on: a strip of them, or the rest. It is valid until the next call. */
export function stripReader<D extends DType>(vector: NDArray, dtype: D): (start: number) => DataTypes[D] {
  const { data, strides, offset, size } = vector;
  const inPlace = vector.dtype === dtype && strides[0] === 1;
  const buffer = new DTYPES[dtype].Data(inPlace ? 0 : Math.min(STRIP, size));
  return (start) => {
    const count = Math.min(STRIP, size - start);
    const at = offset + start * strides[0];
    if (inPlace) return data.subarray(at, at + count) as DataTypes[D];
    castInto(
      [count],
      { dtype, data: buffer, offset: 0, strides: [1] },
      { dtype: vector.dtype, data, offset: at, strides },
    );
    return buffer.subarray(0, count) as DataTypes[D];
  };
}
