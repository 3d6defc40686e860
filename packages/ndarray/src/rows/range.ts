// The range of values within which float64 gives true distances.
import { isFloat } from '../core/dtype.js';
import type { NDArray } from '../core/ndarray.js';
import type { FloatRows, Metric } from '../kernels/distance-contract.js';
import { batchRows } from './exact.js';
import { RowReader } from './matrix.js';

/** Squares stay below 1e281, which leaves room to add up any number of them. */
export const LARGEST = 1e140;

/** Differences above this have squares far from underflow. */
export const SMALLEST = 1e-140;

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

/** The distance below which `metric` may have lost a difference to underflow. */
export function underflowBelow(metric: Metric): number {
  if (metric === 'euclidean') return SMALLEST;
  return metric === 'sqeuclidean' ? SMALLEST * SMALLEST : 0;
}

/** Throws for a value out of range. `start` is where these rows begin within the origin's. */
export function checkRows(
  { data, offset, stride, rows, cols }: FloatRows,
  origin: Origin,
  start: number,
): void {
  const shortest = origin.metric === 'cosine' ? SMALLEST : 0;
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

/** `checkRows` on `count` rows of a matrix. Integers are always in range. */
export function checkMatrix(matrix: NDArray, origin: Origin, start: number, count: number): void {
  if (!isFloat(matrix.dtype)) return;
  const batch = batchRows(matrix.shape[1]);
  for (let row = start; row < start + count; row += batch) {
    checkRows(readers[0].range(matrix, row, Math.min(batch, start + count - row)), origin, row);
  }
}

/** Two values that differ by less than SMALLEST both lie below this, given float64's precision. */
const TINY = SMALLEST * 2 ** 54;

/** Rows without such a value are equal, or far enough apart to measure. */
export function hasTinyValue({ data, offset, stride, rows, cols }: FloatRows): boolean {
  for (let row = 0; row < rows; row++) {
    for (let at = offset + row * stride, end = at + cols; at < end; at++)
      if (Math.abs(data[at]) < TINY && data[at] !== 0) return true;
  }
  return false;
}

/** Whether two rows hold different values. */
export function rowsDiffer(a: NDArray, aRow: number, b: FloatRows, bRow: number): boolean {
  const { data, offset } = readers[1].range(a, aRow, 1);
  const at = b.offset + bRow * b.stride;
  for (let column = 0; column < b.cols; column++)
    if (data[offset + column] !== b.data[at + column]) return true;
  return false;
}
