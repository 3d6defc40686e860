// The same entries in other places: chosen rows, the transpose, a dense array.
import type { DataTypes, DType } from '../core/dtype.js';
import { createArray, type NDArray } from '../core/ndarray.js';
import { allocate } from '../core/storage.js';
import { accumulate, type CsrParts, gather } from './parts.js';

/** `count` rows, `step` apart, from row `first`. Adjacent rows share the entries of `parts`. */
export function pickRows<D extends DType>(
  parts: CsrParts<D>,
  first: number,
  count: number,
  step: number,
): CsrParts<D> {
  const rowAt = (i: number): number => first + i * step;
  if (step !== 1) return takeRows(parts, count, rowAt);
  const { dtype, data, indices, indptr: starts } = parts;
  const [start, end] = [starts[first], starts[first + count]];
  return {
    dtype,
    data: data.subarray(start, end) as DataTypes[D],
    indices: indices.subarray(start, end),
    indptr: indptrOf(starts, count, rowAt),
    shape: [count, parts.shape[1]],
  };
}

function indptrOf(starts: Int32Array, count: number, rowAt: (i: number) => number): Int32Array {
  const indptr = allocate('int32', count + 1);
  for (let i = 0; i < count; i++) {
    const row = rowAt(i);
    indptr[i + 1] = starts[row + 1] - starts[row];
  }
  accumulate(indptr);
  return indptr;
}

/** A copy of `count` rows, of which the i-th is row `rowAt(i)`. */
export function takeRows<D extends DType>(
  { dtype, data, indices, indptr: starts, shape }: CsrParts<D>,
  count: number,
  rowAt: (i: number) => number,
): CsrParts<D> {
  const indptr = indptrOf(starts, count, rowAt);
  const positions = new Int32Array(indptr[count]);
  for (let i = 0; i < count; i++)
    for (let at = indptr[i], from = starts[rowAt(i)]; at < indptr[i + 1]; ) positions[at++] = from++;
  return {
    dtype,
    data: gather(dtype, data, positions),
    indices: gather('int32', indices, positions),
    indptr,
    shape: [count, shape[1]],
  };
}

/** A stable counting sort: the positions of `keys` by key, and where each key's run starts. */
export function groupByKey(keys: Int32Array, groups: number): { positions: Int32Array; indptr: Int32Array } {
  const indptr = allocate('int32', groups + 1);
  for (let p = 0; p < keys.length; p++) indptr[keys[p] + 1]++;
  accumulate(indptr);
  const next = indptr.slice();
  const positions = new Int32Array(keys.length);
  for (let p = 0; p < keys.length; p++) positions[next[keys[p]]++] = p;
  return { positions, indptr };
}

export function transposed<D extends DType>(parts: CsrParts<D>): CsrParts<D> {
  const { dtype, data, indices, shape } = parts;
  const rows = new Int32Array(indices.length);
  for (let row = 0; row < shape[0]; row++) {
    for (let p = parts.indptr[row]; p < parts.indptr[row + 1]; p++) rows[p] = row;
  }
  const { positions, indptr } = groupByKey(indices, shape[1]);
  return {
    dtype,
    data: gather(dtype, data, positions),
    indices: gather('int32', rows, positions),
    indptr,
    shape: [shape[1], shape[0]],
  };
}

export function densified<D extends DType>({ dtype, data, indices, indptr, shape }: CsrParts<D>): NDArray<D> {
  const dense = createArray(dtype, [...shape], 'toDense');
  for (let row = 0; row < shape[0]; row++) {
    for (let p = indptr[row]; p < indptr[row + 1]; p++) dense.data[row * shape[1] + indices[p]] = data[p];
  }
  return dense;
}
