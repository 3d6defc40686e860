import { castInto } from '../core/cast.js';
import { isFloat } from '../core/dtype.js';
import type { NDArray } from '../core/ndarray.js';
import { promoteTypes } from '../core/promote.js';
import type { Metric } from '../kernels/metrics.js';
import { RowReader } from '../rows/matrix.js';
import { checkMatrix } from '../rows/range.js';

const readers = [new RowReader(), new RowReader()];

/** Throws on the first value that did not survive its conversion. Floats may round, but not overflow. */
function checkKept(kept: NDArray, given: NDArray): void {
  const rounds = isFloat(kept.dtype);
  for (let row = 0; row < given.shape[0]; row++) {
    const [before, after] = [given, kept].map((matrix, i) => readers[i].range(matrix, row, 1));
    for (let column = 0; column < before.cols; column++) {
      const [value, held] = [before.data[before.offset + column], after.data[after.offset + column]];
      if (rounds ? Number.isFinite(held) === Number.isFinite(value) : held === value) continue;
      throw new RangeError(
        `add: rows has ${value} at row ${row}, column ${column}, which ${kept.dtype} cannot hold; make the index with dtype 'float64'`,
      );
    }
  }
}

/** Writes a caller's rows to `room`, in its dtype. Throws if one cannot be kept or measured. */
export function convertRows(room: NDArray, rows: NDArray, metric: Metric): void {
  const check = (matrix: NDArray): void =>
    checkMatrix(matrix, { fn: 'add', name: 'rows', metric, firstRow: 0 }, 0, matrix.shape[0]);
  castInto(room.shape, room, rows);
  if (!isFloat(room.dtype)) {
    check(rows);
    if (promoteTypes(rows.dtype, room.dtype) !== room.dtype) checkKept(room, rows);
    return;
  }
  try {
    check(room);
  } catch (error) {
    // An Infinity there may have been a number in the caller's rows.
    checkKept(room, rows);
    throw error;
  }
}
