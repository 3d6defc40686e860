// The range of values within which float64 gives true distances.

import { isFloat } from '../core/dtype.js';
import type { NDArray } from '../core/ndarray.js';
import { distanceKernels } from '../kernels/distance.js';
import type { RowView } from '../kernels/distance-contract.js';
import { METRICS, type Metric, SMALLEST } from '../kernels/metrics.js';
import { listedBatch } from './exact.js';
import { type DenseRows, isScaled, RowReader } from './matrix.js';
import type { Row } from './sparse-row.js';

/** Squares stay below 1e281, which leaves room to add up any number of them. */
export const LARGEST = 1e140;

/** Names rows in errors: `name`'s rows, counted from `firstRow`, as `fn` reads them under `metric`. */
export interface Origin {
  readonly fn: string;
  readonly name: string;
  readonly metric: Metric;
  readonly firstRow: number;
}

export function outOfRange(
  { fn, name, firstRow }: Origin,
  row: number,
  column: number,
  value: number,
): Error {
  const remedy = Number.isFinite(value)
    ? `values must lie within ±${LARGEST}, so scale them down`
    : 'drop that row or replace the value';
  return new RangeError(`${fn}: ${name} has ${value} at row ${firstRow + row}, column ${column}; ${remedy}`);
}

export function tooShort({ fn, name, firstRow }: Origin, row: number): Error {
  return new RangeError(
    `${fn}: row ${firstRow + row} of ${name} is not zero but has no value as large as ${SMALLEST}, so its length underflows; scale it up`,
  );
}

/** `rows` says which, as in 'row 1 of data and row 0 of queries'. */
export function tooClose(fn: string, rows: string): Error {
  return new RangeError(
    `${fn}: ${rows} differ by less than ${SMALLEST}, where squares underflow float64; scale the values up, or round them`,
  );
}

/** Throws for a value out of range. `start` is where these rows begin within the origin's. */
export function checkRows(view: RowView, origin: Origin, start: number): void {
  const shortest = METRICS[origin.metric].shortestRow;
  if (distanceKernels().within?.(view, shortest, LARGEST)) return;
  const { data, offset, stride, rows, cols } = view;
  for (let row = 0; row < rows; row++) {
    const at = offset + row * stride;
    let largest = 0;
    for (let column = 0; column < cols; column++) {
      const size = Math.abs(data[at + column]);
      if (size <= largest) continue;
      if (!(size <= LARGEST)) throw outOfRange(origin, start + row, column, data[at + column]);
      largest = size;
    }
    if (largest > 0 && largest < shortest) throw tooShort(origin, start + row);
  }
}

const readers = [new RowReader(), new RowReader()];

/** `checkRows` on `count` rows of a matrix. Integers are always in range, and scaled rows were checked. */
export function checkMatrix(matrix: DenseRows, origin: Origin, start: number, count: number): void {
  if (isScaled(matrix) || !isFloat(matrix.dtype)) return;
  const batch = listedBatch(matrix);
  for (let row = start; row < start + count; row += batch) {
    checkRows(readers[0].range(matrix, row, Math.min(batch, start + count - row)), origin, row);
  }
}

/** Two values that differ by less than SMALLEST both lie below this, given float64's precision. */
const TINY = SMALLEST * 2 ** 54;

/** Rows without such a value are equal, or far enough apart to measure. */
export function hasTinyValue(row: Row, first: number, last: number): boolean {
  for (let i = first; i < last; i++) {
    const { values, start, end } = row.read(i);
    for (let at = start; at < end; at++) if (Math.abs(values[at]) < TINY && values[at] !== 0) return true;
  }
  return false;
}

/** Only float64 values can differ by too little to measure. */
export function mayUnderflow(data: NDArray, queries: NDArray): boolean {
  return data.dtype === 'float64' || queries.dtype === 'float64';
}

/** Whether two rows hold different values. */
export function rowsDiffer(a: DenseRows, aRow: number, b: RowView, bRow: number): boolean {
  const { data, offset } = readers[1].range(a, aRow, 1);
  const at = b.offset + bRow * b.stride;
  for (let column = 0; column < b.cols; column++)
    if (data[offset + column] !== b.data[at + column]) return true;
  return false;
}
