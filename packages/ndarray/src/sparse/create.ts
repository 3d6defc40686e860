// CSR matrices from callers' arrays.
import { checkInteger, checkOptions, show } from '../core/checks.js';
import { type DTypeOf, toNDArray } from '../core/convert.js';
import { checkDType, type DataTypes, type DType } from '../core/dtype.js';
import { isContiguous } from '../core/layout.js';
import type { ArrayInput, NDArray } from '../core/ndarray.js';
import { checkShape, type Shape, showShape } from '../core/shape.js';
import { canonical } from './canonical.js';
import { sparsified } from './from-dense.js';
import { CsrMatrix } from './matrix.js';
import { checkEntryCount, gather, MAX_SPARSE, valuesAs } from './parts.js';
import { groupByKey } from './rearrange.js';

/** The argument of `csr`. */
export interface CsrInput<T extends ArrayInput = ArrayInput, D extends DType = DType> {
  /** The stored values, row by row. */
  data: T;
  /** The column of each value. */
  indices: ArrayInput;
  /** Where each row starts, then where the last ends. */
  indptr: ArrayInput;
  /** The numbers of rows and columns. */
  shape: Shape;
  /** The element type. By default that of `data`. */
  dtype?: D;
}

/** The argument of `csrFromCoo`. */
export interface CooInput<T extends ArrayInput = ArrayInput, D extends DType = DType> {
  /** The values, in any order. */
  data: T;
  /** The row of each value. */
  row: ArrayInput;
  /** The column of each value. */
  col: ArrayInput;
  /** The numbers of rows and columns. */
  shape: Shape;
  /** The element type. By default that of `data`. */
  dtype?: D;
}

interface Vector<D extends DType = DType> {
  readonly dtype: D;
  readonly data: DataTypes[D];
}

function checkFields(fn: string, input: object, required: readonly string[]): void {
  checkOptions(fn, input, [...required, 'dtype']);
  const missing = required.find((name) => (input as Record<string, unknown>)?.[name] === undefined);
  if (missing) throw new TypeError(`${fn}: ${missing} is missing; pass { ${required.join(', ')} }`);
}

function checkMatrixShape(fn: string, shape: Shape): [number, number] {
  const lengths = checkShape(fn, shape);
  if (lengths.length !== 2) throw new RangeError(`${fn}: shape is ${show(shape)}; use [rows, columns]`);
  const [rows, columns] = lengths.map((length, axis) =>
    checkInteger(fn, `shape[${axis}]`, length, 0, MAX_SPARSE - 1),
  );
  return [rows, columns];
}

function toArray<D extends DType>(fn: string, value: ArrayInput, dtype: D | undefined): NDArray<D> {
  return toNDArray(fn, value, dtype === undefined ? undefined : checkDType(fn, dtype)) as NDArray<D>;
}

function toVector<D extends DType>(fn: string, name: string, value: ArrayInput, dtype?: D): Vector<D> {
  const array = toArray(`${fn}: ${name}`, value, dtype);
  if (array.ndim !== 1)
    throw new RangeError(`${fn}: ${name} has shape ${showShape(array.shape)}; use one axis`);
  checkEntryCount(fn, array.size);
  const { data, offset, size } = isContiguous(array) ? array : array.copy();
  return { dtype: array.dtype, data: data.subarray(offset, offset + size) as DataTypes[D] };
}

/** One index for each of `count` values. */
function toIndexVector(fn: string, name: string, value: ArrayInput, count: number): Vector {
  const vector = toVector(fn, name, value);
  if (vector.data.length === count) return vector;
  throw new RangeError(
    `${fn}: data has ${count} values but ${name} has ${vector.data.length}; make them equally long`,
  );
}

/** `vector` as int32, once each element is known to be a whole number below `end`. */
function toIndices({ dtype, data }: Vector, end: number, complain: (at: number) => string): Int32Array {
  const values = dtype === 'int32' ? (data as Int32Array) : valuesAs('float64', dtype, data);
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (!(value >= 0 && value < end && Number.isInteger(value))) throw new RangeError(complain(at));
  }
  return dtype === 'int32' ? (data as Int32Array) : valuesAs('int32', 'float64', values);
}

function toIndptr(fn: string, value: ArrayInput, rows: number, count: number): Int32Array {
  const vector = toVector(fn, 'indptr', value);
  if (vector.data.length !== rows + 1) {
    throw new RangeError(
      `${fn}: indptr has ${vector.data.length} elements but shape has ${rows} rows; give ${rows + 1}: ` +
        'the start of each row, then the end of the last',
    );
  }
  const says = (at: number): string =>
    `${fn}: indptr[${at}] says that row ${at === 0 ? '0 starts' : `${at - 1} ends`} at ${vector.data[at]}`;
  const indptr = toIndices(
    vector,
    count + 1,
    (at) => `${says(at)}; use a whole number from 0 to ${count}, the length of data`,
  );
  if (indptr[0] !== 0) throw new RangeError(`${says(0)}; start it at 0`);
  for (let at = 1; at <= rows; at++) {
    if (indptr[at] < indptr[at - 1]) {
      throw new RangeError(`${says(at)}, before its start at ${indptr[at - 1]}; indptr must never decrease`);
    }
  }
  if (indptr[rows] !== count)
    throw new RangeError(`${says(rows)} but data has ${count} values; end it there`);
  return indptr;
}

function badColumn(fn: string, row: number, column: unknown, columns: number): string {
  return `${fn}: row ${row} has an entry in column ${column}; use a whole number from 0 to below ${columns}, the number of columns`;
}

/** `csr`, with errors that name `fn`. */
export function checkedCsr<D extends DType>(fn: string, input: CsrInput<ArrayInput, D>): CsrMatrix<D> {
  checkFields(fn, input, ['data', 'indices', 'indptr', 'shape']);
  const shape = checkMatrixShape(fn, input.shape);
  const { dtype, data } = toVector(fn, 'data', input.data, input.dtype);
  const columns = toIndexVector(fn, 'indices', input.indices, data.length);
  const indptr = toIndptr(fn, input.indptr, shape[0], data.length);
  const indices = toIndices(columns, shape[1], (at) =>
    badColumn(fn, indptr.findIndex((start) => start > at) - 1, columns.data[at], shape[1]),
  );
  return new CsrMatrix(canonical({ dtype, data, indices, indptr, shape }));
}

/**
 * A sparse matrix from SciPy's three arrays. Arrays on shared memory are kept without a copy if the
 * indices are int32 and in order. Otherwise columns are sorted, and repeats summed, in a copy.
 * Throws, naming the row, on a broken `indptr` or a column out of range.
 *
 * @example
 * nd.csr({ data: [5, 7], indices: [2, 0], indptr: [0, 1, 2], shape: [2, 3] }); // [[0, 0, 5], [7, 0, 0]]
 */
export function csr<T extends ArrayInput, D extends DType = DTypeOf<T>>(
  input: CsrInput<T, D>,
): CsrMatrix<NoInfer<D>> {
  return checkedCsr('csr', input);
}

/**
 * A sparse matrix from coordinates in any order. Values at the same place are summed.
 * Throws on a row or column out of range.
 *
 * @example
 * nd.csrFromCoo({ data: [7, 5], row: [1, 0], col: [0, 2], shape: [2, 3] }); // [[0, 0, 5], [7, 0, 0]]
 */
export function csrFromCoo<T extends ArrayInput, D extends DType = DTypeOf<T>>(
  input: CooInput<T, D>,
): CsrMatrix<NoInfer<D>> {
  const fn = 'csrFromCoo';
  checkFields(fn, input, ['data', 'row', 'col', 'shape']);
  const shape = checkMatrixShape(fn, input.shape);
  const { dtype, data } = toVector(fn, 'data', input.data, input.dtype);
  const row = toIndexVector(fn, 'row', input.row, data.length);
  const col = toIndexVector(fn, 'col', input.col, data.length);
  const rows = toIndices(
    row,
    shape[0],
    (at) =>
      `${fn}: entry ${at} is in row ${row.data[at]}; use a whole number from 0 to below ${shape[0]}, the number of rows`,
  );
  const columns = toIndices(col, shape[1], (at) => badColumn(fn, rows[at], col.data[at], shape[1]));
  const { positions, indptr } = groupByKey(rows, shape[0]);
  const indices = gather('int32', columns, positions);
  return new CsrMatrix(canonical({ dtype, data: gather(dtype, data, positions), indices, indptr, shape }));
}

/**
 * A sparse matrix of the non-zero elements of a 2-d array. Throws on any other number of axes.
 *
 * @example
 * nd.csrFromDense([[0, 0, 5], [7, 0, 0]], { dtype: 'float32' }).nnz; // 2
 */
export function csrFromDense<T extends ArrayInput, D extends DType = DTypeOf<T>>(
  dense: T,
  options?: { dtype?: D },
): CsrMatrix<NoInfer<D>> {
  const fn = 'csrFromDense';
  checkOptions(fn, options, ['dtype']);
  const array = toArray(fn, dense, options?.dtype);
  checkMatrixShape(fn, array.shape);
  return new CsrMatrix(sparsified(fn, array));
}
