// A loop over a matrix takes four rows or columns at a time, so that a vector's element is read once for all of them.
import type { LinalgKernels, Mat, Terms } from '../linalg-contract.js';
import { LINALG } from '../tuning.js';

function dotRows(y: Mat, a: Mat, x: Mat, factor: number): void {
  const { data, rows, cols, rowStride } = a;
  const { data: from, offset: start } = x;
  let i = 0;
  for (; i + 4 <= rows; i += 4) {
    let s0 = 0;
    let s1 = 0;
    let s2 = 0;
    let s3 = 0;
    for (let j = 0, p = a.offset + i * rowStride; j < cols; j++, p++) {
      const value = from[start + j];
      s0 += data[p] * value;
      s1 += data[p + rowStride] * value;
      s2 += data[p + 2 * rowStride] * value;
      s3 += data[p + 3 * rowStride] * value;
    }
    const at = y.offset + i * y.rowStride;
    y.data[at] += factor * s0;
    y.data[at + y.rowStride] += factor * s1;
    y.data[at + 2 * y.rowStride] += factor * s2;
    y.data[at + 3 * y.rowStride] += factor * s3;
  }
  for (; i < rows; i++) {
    let sum = 0;
    for (let j = 0, p = a.offset + i * rowStride; j < cols; j++) sum += data[p + j] * from[start + j];
    y.data[y.offset + i * y.rowStride] += factor * sum;
  }
}

/** Adds `count` dense lines of `length`, `pitch` apart, to a dense `y`. Their weights are `step` apart in `x`. */
function addLines(
  y: Float64Array,
  to: number,
  length: number,
  a: Float64Array,
  from: number,
  pitch: number,
  count: number,
  x: Float64Array,
  first: number,
  step: number,
  factor: number,
): void {
  let j = 0;
  for (; j + 4 <= count; j += 4) {
    const at = first + j * step;
    const w0 = factor * x[at];
    const w1 = factor * x[at + step];
    const w2 = factor * x[at + 2 * step];
    const w3 = factor * x[at + 3 * step];
    for (let i = 0, p = from + j * pitch; i < length; i++, p++)
      y[to + i] += a[p] * w0 + a[p + pitch] * w1 + (a[p + 2 * pitch] * w2 + a[p + 3 * pitch] * w3);
  }
  for (; j < count; j++) {
    const weight = factor * x[first + j * step];
    for (let i = 0, p = from + j * pitch; i < length; i++) y[to + i] += a[p + i] * weight;
  }
}

function addColumns(y: Mat, a: Mat, x: Mat, factor: number): void {
  addLines(
    y.data,
    y.offset,
    a.rows,
    a.data,
    a.offset,
    a.colStride,
    a.cols,
    x.data,
    x.offset,
    x.rowStride,
    factor,
  );
}

function addSymmetric({ data: y, offset: to }: Mat, a: Mat, { data: x, offset: from }: Mat): void {
  const { data, rows, cols, colStride } = a;
  for (let j = 0; j < cols; j += 4) {
    const whole = j + 4 <= cols;
    const cornerEnd = whole ? j + 4 : rows;
    for (let k = j; k < Math.min(j + 4, cols); k++) {
      const column = a.offset + k * colStride;
      let sum = data[column + k] * x[from + k];
      for (let i = k + 1; i < cornerEnd; i++) {
        sum += data[column + i] * x[from + i];
        y[to + i] += data[column + i] * x[from + k];
      }
      y[to + k] += sum;
    }
    if (!whole) return;
    const w0 = x[from + j];
    const w1 = x[from + j + 1];
    const w2 = x[from + j + 2];
    const w3 = x[from + j + 3];
    let s0 = 0;
    let s1 = 0;
    let s2 = 0;
    let s3 = 0;
    for (let i = j + 4, p = a.offset + j * colStride + i; i < rows; i++, p++) {
      const value = x[from + i];
      const a0 = data[p];
      const a1 = data[p + colStride];
      const a2 = data[p + 2 * colStride];
      const a3 = data[p + 3 * colStride];
      s0 += a0 * value;
      s1 += a1 * value;
      s2 += a2 * value;
      s3 += a3 * value;
      y[to + i] += a0 * w0 + a1 * w1 + (a2 * w2 + a3 * w3);
    }
    y[to + j] += s0;
    y[to + j + 1] += s1;
    y[to + j + 2] += s2;
    y[to + j + 3] += s3;
  }
}

function substitute(l: Mat, { data, offset, rows, cols, rowStride }: Mat, unit: boolean): void {
  for (let i = 0; i < rows; i++) {
    const row = offset + i * rowStride;
    const weights = l.offset + i * l.rowStride;
    addLines(data, row, cols, data, offset, rowStride, i, l.data, weights, l.colStride, -1);
    if (unit) continue;
    const diagonal = l.data[weights + i * l.colStride];
    for (let j = 0; j < cols; j++) data[row + j] /= diagonal;
  }
}

function swapRows({ data, offset, cols, rowStride }: Mat, pivots: Int32Array): void {
  for (let i = 0; i < pivots.length; i++) {
    if (pivots[i] === i) continue;
    for (let j = 0, p = offset + i * rowStride, q = offset + pivots[i] * rowStride; j < cols; j++) {
      const held = data[p + j];
      data[p + j] = data[q + j];
      data[q + j] = held;
    }
  }
}

function largest({ data, offset, rows, cols, colStride }: Mat): number {
  let most = 0;
  for (let j = 0; j < cols; j++) {
    for (let p = offset + j * colStride, end = p + rows; p < end; p++) {
      const size = Math.abs(data[p]);
      if (size <= most) continue;
      if (Number.isNaN(size)) return size;
      most = size;
    }
  }
  return most;
}

function divide({ data, offset, rows }: Mat, divisor: number): void {
  for (let p = offset; p < offset + rows; p++) data[p] /= divisor;
}

/** The distance between two poles, accurate even if they are close. */
export const gapOf = (pole: number, origin: number, squared: boolean): number =>
  squared ? (pole - origin) * (pole + origin) : pole - origin;

function secularTerms(
  { data, offset: start }: Mat,
  { poles, z, squared }: Terms,
  origin: number,
  offset: number,
  count: number,
  sums: Float64Array,
): void {
  for (let side = 0, i = 0; side < 2; side++) {
    let sum = 0;
    let squares = 0;
    for (const end = side === 0 ? count : poles.length; i < end; i++) {
      const ratio = z[i] / (gapOf(poles[i], origin, squared) - offset);
      data[start + i] = ratio;
      sum += z[i] * ratio;
      squares += ratio * ratio;
    }
    sums[2 * side] = sum;
    sums[2 * side + 1] = squares;
  }
}

export const jsLinalg: LinalgKernels = {
  ...LINALG.js,
  dotRows,
  addColumns,
  addSymmetric,
  substitute,
  swapRows,
  largest,
  divide,
  secularTerms,
};
