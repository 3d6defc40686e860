// A matrix of any dtype and strides, as the rows that the distance kernels read.

import { castInto } from '../core/cast.js';
import { toOperand } from '../core/convert.js';
import { type ArrayInput, NDArray } from '../core/ndarray.js';
import { isRowSource } from '../core/row-source.js';
import { type Shape, showShape } from '../core/shape.js';
import { castLoops } from '../generated/cast.js';
import { distanceKernels } from '../kernels/distance.js';
import { firstIndices, type ListedRows, pickValues, type RowView } from '../kernels/distance-contract.js';
import { isSparse, type Matrix, writeDense } from './sparse-row.js';

/** Results name rows in int32. */
export const MAX_ROWS = 2 ** 31 - 1;

/** The rows of `matrix`, each multiplied by its factor as it is read, and so rounded to float64. */
export interface ScaledRows {
  readonly matrix: NDArray;
  readonly factors: Float64Array;
  readonly shape: Shape;
}

export type DenseRows = NDArray | ScaledRows;

export function isScaled(rows: object): rows is ScaledRows {
  return 'factors' in rows;
}

/** `factors` starts with the first row's. */
export function scaledBy(matrix: NDArray, factors: Float64Array | undefined): DenseRows {
  return factors ? { matrix, factors, shape: matrix.shape } : matrix;
}

function remedyFor(shape: Shape): string {
  if (shape.length > 2) return `reshape([${shape[0]}, -1]) flattens each row`;
  if (shape[0] === 0) return 'zeros([0, columns]) is a matrix with no rows';
  return 'reshape([-1, 1]) makes one column, and reshape([1, -1]) one row';
}

export function checkMatrixShape(fn: string, name: string, shape: Shape): void {
  if (shape.length !== 2) {
    throw new RangeError(
      `${fn}: ${name} has shape ${showShape(shape)} but must be [rows, columns]; ${remedyFor(shape)}`,
    );
  }
  if (shape[1] === 0)
    throw new RangeError(`${fn}: ${name} has shape ${showShape(shape)}; give it at least one column`);
  if (shape[0] > MAX_ROWS)
    throw new RangeError(`${fn}: ${name} has ${shape[0]} rows; use at most ${MAX_ROWS}`);
}

export function checkSameColumns(
  fn: string,
  name: string,
  shape: Shape,
  otherName: string,
  other: Shape,
): void {
  if (shape[1] === other[1]) return;
  throw new RangeError(
    `${fn}: ${name} has ${shape[1]} columns but ${otherName} has ${other[1]}; give both the same columns`,
  );
}

/** A caller's matrix. With `loneRow`, a 1-d array counts as one row. */
export function toMatrix(fn: string, name: string, value: ArrayInput, loneRow = false): NDArray {
  if (isRowSource(value)) throw new TypeError(`${fn}: ${name} is a file; load it first`);
  const array = toOperand(fn, name, value);
  const matrix = loneRow && array.ndim === 1 && array.size > 0 ? array.reshape([1, array.size]) : array;
  checkMatrixShape(fn, name, matrix.shape);
  return matrix;
}

/** A view of `count` rows from `start` on. */
export function rowRange(matrix: NDArray, start: number, count: number): NDArray;
export function rowRange(matrix: DenseRows, start: number, count: number): DenseRows;
export function rowRange(matrix: DenseRows, start: number, count: number): DenseRows {
  if (isScaled(matrix))
    return scaledBy(rowRange(matrix.matrix, start, count), matrix.factors.subarray(start));
  const { dtype, data, shape, strides, offset } = matrix;
  return new NDArray(dtype, data, [count, shape[1]], strides, offset + start * strides[0]);
}

/** All of `values` as rows of `cols` numbers. */
export function matrixOf(values: Float64Array, cols: number): NDArray<'float64'> {
  return new NDArray('float64', values, [values.length / cols, cols], [cols, 1], 0);
}

/** `count` rows of `cols` numbers that lie side by side in `data`, from row `start` on. */
export function denseRows(data: Float64Array, cols: number, start = 0, count = data.length / cols): RowView {
  return { data, offset: start * cols, stride: cols, rows: count, cols };
}

function needsCopy({ dtype, shape, strides }: NDArray): boolean {
  return (
    (dtype !== 'float32' && dtype !== 'float64' && dtype !== 'uint8') || (strides[1] !== 1 && shape[1] > 1)
  );
}

/** Nanoseconds for a RowReader to read one row: about one a value, as profiled on int8, if it must copy. */
export function readCost(matrix: DenseRows): number {
  return isScaled(matrix) || needsCopy(matrix) ? matrix.shape[1] : 0;
}

function inPlace(matrix: NDArray): RowView | undefined {
  if (needsCopy(matrix)) return undefined;
  const { data, shape, strides, offset } = matrix;
  return { data: data as RowView['data'], offset, stride: strides[0], rows: shape[0], cols: shape[1] };
}

/** Copies `count` rows of `data`, from row `first`, to `out[at]` onwards. */
export function copyRows(data: DenseRows, first: number, count: number, out: Float64Array, at = 0): void {
  const cols = data.shape[1];
  if (isScaled(data)) {
    const direct = inPlace(rowRange(data.matrix, first, count));
    const to = out.subarray(at, at + count * cols);
    if (!direct) copyRows(data.matrix, first, count, to);
    const rows = { from: direct ?? denseRows(to, cols), list: firstIndices(count) };
    distanceKernels().scale(rows, data.factors.subarray(first), to);
    return;
  }
  const from = { ...data, offset: data.offset + first * data.strides[0] };
  castInto([count, cols], { dtype: 'float64', data: out, strides: [cols, 1], offset: at }, from);
}

/** The factors of `rows`, which a RowReader made from `list`. */
export function factorsFor(rows: ListedRows, factors: Float64Array, list: Int32Array): Float64Array {
  return rows.list === list ? factors : pickValues(factors, list);
}

/** Reads float and uint8 rows where they lie, and other rows through a float64 copy that lasts until the next read. */
export class RowReader {
  private copy = new Float64Array(0);

  private buffer(length: number): Float64Array {
    if (this.copy.length < length) this.copy = new Float64Array(length);
    return this.copy;
  }

  range(matrix: Matrix | ScaledRows, start: number, count: number): RowView {
    const rows = !isSparse(matrix) && !isScaled(matrix) && inPlace(rowRange(matrix, start, count));
    if (rows) return rows;
    const cols = matrix.shape[1];
    const data = this.buffer(count * cols);
    if (isSparse(matrix)) writeDense(matrix, start, count, data);
    else copyRows(matrix, start, count, data);
    return denseRows(data, cols, 0, count);
  }

  listed(matrix: DenseRows, list: Int32Array): ListedRows {
    if (isScaled(matrix)) {
      const cols = matrix.shape[1];
      const data = this.buffer(list.length * cols);
      const rows = this.listed(matrix.matrix, list);
      distanceKernels().scale(rows, factorsFor(rows, matrix.factors, list), data);
      return { from: denseRows(data, cols, 0, list.length), list: firstIndices(list.length) };
    }
    const from = inPlace(matrix);
    return from ? { from, list } : { from: this.gathered(matrix, list), list: firstIndices(list.length) };
  }

  /** The listed rows, side by side in a copy. */
  gathered(matrix: NDArray, list: Int32Array): RowView {
    const cols = matrix.shape[1];
    const data = this.buffer(list.length * cols);
    const block = {
      rows: 1,
      cols,
      data: [data, matrix.data],
      offset: [0, 0],
      rowStride: [0, 0],
      colStride: [1, matrix.strides[1]],
    };
    const convert = castLoops[matrix.dtype].float64;
    for (let i = 0; i < list.length; i++) {
      block.offset[0] = i * cols;
      block.offset[1] = matrix.offset + list[i] * matrix.strides[0];
      convert(block);
    }
    return denseRows(data, cols, 0, list.length);
  }
}
