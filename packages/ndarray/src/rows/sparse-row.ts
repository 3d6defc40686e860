// One row of a sparse or dense matrix, as its columns and float64 values, and exact distances between two.
import type { Block, Loop } from '../core/loop.js';
import type { NDArray } from '../core/ndarray.js';
import { castLoops } from '../generated/cast.js';
import { TERM_ABSOLUTE, TERM_PRODUCT, TERM_SQUARE } from '../kernels/constants/distance.js';
import { finishSum, METRICS, type Metric } from '../kernels/metrics.js';
import type { CsrParts } from '../sparse/parts.js';

/** A CSR matrix, which reaches workers as plain data, or a 2-d array. */
export type Matrix = CsrParts | NDArray;

export function isSparse(matrix: object): matrix is CsrParts {
  return 'indptr' in matrix;
}

/** The most entries that these rows can have. */
export function entriesOf(matrix: Matrix, start = 0, end: number = matrix.shape[0]): number {
  return isSparse(matrix) ? matrix.indptr[end] - matrix.indptr[start] : (end - start) * matrix.shape[1];
}

/** A dense row is read in pieces, so that its zeros take no room. */
const DENSE_PIECE = 2048;

/** After `read`, the row is `values[i]` in column `columns[i]`, for `i` from `start` up to `end`. */
export class Row {
  columns: Int32Array;
  values: Float64Array;
  start = 0;
  end = 0;
  private readonly sparse: CsrParts | undefined;
  private readonly dense: NDArray | undefined;
  private readonly cast: Loop | undefined;
  private readonly block: Block;

  constructor(matrix: Matrix) {
    this.sparse = isSparse(matrix) ? matrix : undefined;
    this.dense = isSparse(matrix) ? undefined : matrix;
    const inPlace = matrix.dtype === 'float64' ? this.sparse : undefined;
    this.cast = inPlace ? undefined : castLoops[matrix.dtype].float64;
    this.columns = inPlace?.indices ?? new Int32Array(0);
    this.values = (inPlace?.data as Float64Array) ?? new Float64Array(0);
    const colStride = [1, this.dense?.strides[1] ?? 1];
    this.block = {
      rows: 1,
      cols: 0,
      data: [this.values, matrix.data],
      offset: [0, 0],
      rowStride: [0, 0],
      colStride,
    };
  }

  read(row: number): this {
    if (!this.sparse) this.readDense(this.dense as NDArray, row);
    else if (this.cast) this.readConverted(this.sparse, row);
    else {
      this.start = this.sparse.indptr[row];
      this.end = this.sparse.indptr[row + 1];
    }
    return this;
  }

  /** The distance from zero: Σ|v| where that is the metric's term, and otherwise Σv², summed as the exact loop sums it. */
  size(metric: Metric): number {
    const { values, start, end } = this;
    let sum = 0;
    if (METRICS[metric].term === TERM_ABSOLUTE) for (let p = start; p < end; p++) sum += Math.abs(values[p]);
    else for (let p = start; p < end; p++) sum += values[p] * values[p];
    return sum;
  }

  /** Converts `count` elements from `offset` on, to follow the first `kept` values. */
  private convert(offset: number, count: number, kept: number): void {
    const { block, columns, values } = this;
    if (kept + count > values.length) {
      const room = Math.max(kept + count, 2 * values.length);
      this.columns = new Int32Array(room);
      this.values = new Float64Array(room);
      this.columns.set(columns);
      this.values.set(values);
      block.data[0] = this.values;
    }
    block.cols = count;
    block.offset[0] = kept;
    block.offset[1] = offset;
    (this.cast as Loop)(block);
  }

  private readConverted({ indices, indptr }: CsrParts, row: number): void {
    const first = indptr[row];
    const count = indptr[row + 1] - first;
    this.convert(first, count, 0);
    const { columns } = this;
    for (let i = 0; i < count; i++) columns[i] = indices[first + i];
    this.end = count;
  }

  private readDense({ offset, strides, shape }: NDArray, row: number): void {
    let kept = 0;
    for (let first = 0; first < shape[1]; first += DENSE_PIECE) {
      const count = Math.min(DENSE_PIECE, shape[1] - first);
      this.convert(offset + row * strides[0] + first * strides[1], count, kept);
      const { columns, values } = this;
      for (let i = 0, from = kept; i < count; i++) {
        const value = values[from + i];
        columns[kept] = first + i;
        values[kept] = value;
        kept += +(value !== 0);
      }
    }
    this.end = kept;
  }
}

// Columns that neither row has add zero, which changes no bit. So merging the rows in column order
// gives the dense loop's result. Multiplying by 0 or 1 is exact, and spares a branch that cannot be predicted.

export function sumOfDifferences(a: Row, b: Row, squared: boolean): number {
  const { columns: aColumns, values: aValues, end: aEnd } = a;
  const { columns: bColumns, values: bValues, end: bEnd } = b;
  let p = a.start;
  let q = b.start;
  let sum = 0;
  while (p < aEnd && q < bEnd) {
    const inA = +(aColumns[p] <= bColumns[q]);
    const inB = +(bColumns[q] <= aColumns[p]);
    const difference = aValues[p] * inA - bValues[q] * inB;
    sum += squared ? difference * difference : Math.abs(difference);
    p += inA;
    q += inB;
  }
  for (; p < aEnd; p++) sum += squared ? aValues[p] * aValues[p] : Math.abs(aValues[p]);
  for (; q < bEnd; q++) sum += squared ? bValues[q] * bValues[q] : Math.abs(bValues[q]);
  return sum;
}

function dot(a: Row, b: Row): number {
  const { columns: aColumns, values: aValues, end: aEnd } = a;
  const { columns: bColumns, values: bValues, end: bEnd } = b;
  let sum = 0;
  for (let p = a.start, q = b.start; p < aEnd && q < bEnd; ) {
    const inA = +(aColumns[p] <= bColumns[q]);
    const inB = +(bColumns[q] <= aColumns[p]);
    sum += aValues[p] * bValues[q] * (inA & inB);
    p += inA;
    q += inB;
  }
  return sum;
}

/** The exact distance of `a` from row `row` of `b`, which is read only if need be, given the `size` of each. */
export function rowDistance(
  metric: Metric,
  a: Row,
  aSize: number,
  b: Row,
  row: number,
  bSize: number,
): number {
  const spec = METRICS[metric];
  switch (spec.term) {
    case TERM_PRODUCT:
      return finishSum(spec, a.start === a.end ? 0 : dot(a, b.read(row)), aSize, bSize);
    case TERM_SQUARE:
    case TERM_ABSOLUTE: {
      const sum = a.start === a.end ? bSize : sumOfDifferences(a, b.read(row), spec.term === TERM_SQUARE);
      return finishSum(spec, sum, aSize, bSize);
    }
  }
}

/** Differences that are not squared never underflow. */
export function rowsAreEqual(a: Row, b: Row): boolean {
  return sumOfDifferences(a, b, false) === 0;
}

/** Writes `count` rows from `first` on to the start of `out`. */
export function writeDense(matrix: CsrParts, first: number, count: number, out: Float64Array): void {
  const cols = matrix.shape[1];
  const row = new Row(matrix);
  out.fill(0, 0, count * cols);
  for (let i = 0; i < count; i++) {
    const { columns, values, start, end } = row.read(first + i);
    for (let p = start; p < end; p++) out[i * cols + columns[p]] = values[p];
  }
}
