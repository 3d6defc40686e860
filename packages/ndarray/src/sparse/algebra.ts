// Row norms, and the product with a dense array.
import { DTYPES, type DType } from '../core/dtype.js';
import { isContiguous } from '../core/layout.js';
import { createArray, type NDArray } from '../core/ndarray.js';
import { promoteTypes } from '../core/promote.js';
import { showShape } from '../core/shape.js';
import { type CsrParts, valuesAs } from './parts.js';

function normOf(values: Float64Array, start: number, end: number, ord: number): number {
  let sum = 0;
  let largest = 0;
  for (let p = start; p < end; p++) {
    const size = Math.abs(values[p]);
    sum += ord === 1 ? size : size * size;
    largest = Math.max(largest, size);
  }
  if (ord === 1) return sum;
  if (ord !== 2 || largest === 0 || !Number.isFinite(largest)) return largest;
  if (largest > 1e-140 && largest < 1e140) return Math.sqrt(sum);
  // The squares left float64's range, so sum them again relative to the largest.
  sum = 0;
  for (let p = start; p < end; p++) sum += (values[p] / largest) ** 2;
  return largest * Math.sqrt(sum);
}

export function normsOfRows({ dtype, data, indptr, shape }: CsrParts, ord: number): NDArray<'float64'> {
  const values = valuesAs('float64', dtype, data);
  const norms = createArray('float64', [shape[0]], 'rowNorms');
  for (let row = 0; row < shape[0]; row++)
    norms.data[row] = normOf(values, indptr[row], indptr[row + 1], ord);
  return norms;
}

/** Adds `scale` times `count` elements of `from` to `to`. */
type AddScaled<T, S> = (to: T, i: number, from: T, j: number, count: number, scale: S) => void;

const ADD_SCALED: {
  float64: AddScaled<Float64Array, number>;
  int32: AddScaled<Int32Array, number>;
  int64: AddScaled<BigInt64Array, bigint>;
} = {
  float64(to, i, from, j, count, scale): void {
    for (let c = 0; c < count; c++) to[i + c] += scale * from[j + c];
  },
  int32(to, i, from, j, count, scale): void {
    for (let c = 0; c < count; c++) to[i + c] += Math.imul(scale, from[j + c]);
  },
  int64(to, i, from, j, count, scale): void {
    for (let c = 0; c < count; c++) to[i + c] += scale * from[j + c];
  },
};

/** Floats are summed in float64. Integers wrap, so a sum in a wider type has the same low bits. */
function workingDType(dtype: DType): keyof typeof ADD_SCALED {
  const { kind, bytes } = DTYPES[dtype];
  if (kind === 'float') return 'float64';
  return bytes === 8 ? 'int64' : 'int32';
}

export function product({ dtype, data, indices, indptr, shape }: CsrParts, dense: NDArray): NDArray {
  if (dense.ndim < 1 || dense.ndim > 2 || dense.shape[0] !== shape[1]) {
    throw new RangeError(
      `matmul: shapes ${showShape(shape)} and ${showShape(dense.shape)} do not match; ` +
        `use a dense array of shape [${shape[1]}] or [${shape[1]}, n]`,
    );
  }
  const resultDType = promoteTypes(dtype, dense.dtype);
  const working = workingDType(resultDType) as 'float64';
  const addScaled = ADD_SCALED[working];
  const values = valuesAs(working, dtype, data);
  const ready = dense.dtype === working && isContiguous(dense);
  const { data: from, offset } = ready ? (dense as NDArray<'float64'>) : dense.astype(working);
  const width = dense.shape[1] ?? 1;
  const result = createArray(working, dense.shape.with(0, shape[0]), 'matmul');
  for (let row = 0; row < shape[0]; row++) {
    for (let p = indptr[row]; p < indptr[row + 1]; p++) {
      addScaled(result.data, row * width, from, offset + indices[p] * width, width, values[p]);
    }
  }
  return resultDType === working ? result : result.astype(resultDType);
}
