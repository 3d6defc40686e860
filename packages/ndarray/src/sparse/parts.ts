// The three arrays of a CSR matrix, and the loops that move entries of any dtype.
import { type DataTypes, DTYPES, type DType, type TypedArray } from '../core/dtype.js';
import { NDArray } from '../core/ndarray.js';
import { allocate } from '../core/storage.js';

/** The most rows, columns or stored entries: each is counted in an int32. */
export const MAX_SPARSE = 2 ** 31 - 1;

/** A CSR matrix as plain data. Within a row, columns are distinct and ascending. */
export interface CsrParts<D extends DType = DType> {
  readonly dtype: D;
  readonly data: DataTypes[D];
  readonly indices: Int32Array;
  readonly indptr: Int32Array;
  readonly shape: readonly [rows: number, columns: number];
}

export function checkEntryCount(fn: string, count: number): void {
  if (count <= MAX_SPARSE) return;
  throw new RangeError(
    `${fn}: ${count} entries are over the limit of ${MAX_SPARSE}; split the rows into parts`,
  );
}

/** A typed array as a 1-d array on the same memory. */
export function vectorOf<D extends DType>(dtype: D, data: DataTypes[D]): NDArray<D> {
  return new NDArray(dtype, data, [data.length], [1], 0);
}

/** `data` in another dtype, copied only if it must be. */
export function valuesAs<E extends DType>(to: E, dtype: DType, data: TypedArray): DataTypes[E] {
  return (dtype === to ? data : vectorOf(dtype, data).astype(to).data) as DataTypes[E];
}

/** Turns counts, stored one place to the right, into the start of each run. */
export function accumulate(counts: Int32Array): void {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
}

// Moving raw words keeps a loop to three typed-array classes, few enough for V8 to inline.
function wordsOf(data: TypedArray): Uint32Array {
  const bytes = Math.min(data.BYTES_PER_ELEMENT, 4);
  const { Data } = DTYPES[`uint${8 * bytes}` as 'uint32'];
  return new Data(data.buffer, data.byteOffset, data.byteLength / bytes);
}

/** A new array of `data[positions[i]]`. */
export function gather<D extends DType>(
  dtype: D,
  data: DataTypes[D],
  positions: Int32Array | Float64Array,
): DataTypes[D] {
  const result = allocate(dtype, positions.length);
  if (dtype === 'float64' || data.byteLength > 2 ** 34) {
    for (let i = 0; i < positions.length; i++) result[i] = data[positions[i]];
    return result;
  }
  const [to, from] = [wordsOf(result), wordsOf(data)];
  const width = DTYPES[dtype].bytes === 8 ? 2 : 1;
  for (let word = 0; word < width; word++) {
    for (let i = 0; i < positions.length; i++) to[i * width + word] = from[positions[i] * width + word];
  }
  return result;
}
