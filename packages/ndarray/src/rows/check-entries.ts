import { isFloat } from '../core/dtype.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import { METRICS } from '../kernels/metrics.js';
import { LARGEST, type Origin, outOfRange, tooShort } from './range.js';
import { checkValues } from './records.js';
import { entriesOf, isSparse, type Matrix, Row } from './sparse-row.js';
import { CHUNK_VALUES } from './tuning.js';

interface CheckArgs {
  readonly matrix: Matrix;
  readonly origin: Origin;
  readonly chunkRows: number;
}

const checkTask = defineTask('sparse.check', ({ matrix, origin, chunkRows }: CheckArgs, chunk): void => {
  const row = new Row(matrix);
  const shortest = METRICS[origin.metric].shortestRow;
  for (let i = chunk * chunkRows, last = Math.min(i + chunkRows, matrix.shape[0]); i < last; i++) {
    const { columns, values, start, end } = row.read(i);
    let total = 0;
    let long = 0;
    for (let p = start; p < end; p++) {
      const size = Math.abs(values[p]);
      if (!(size <= LARGEST)) throw outOfRange(origin, i, columns[p], values[p]);
      total += size;
      long |= +(size >= shortest);
    }
    if (total > 0 && !long) throw tooShort(origin, i);
  }
});

/** `checkValues`, for a matrix of either kind. */
export function* checkEntries(matrix: Matrix, origin: Origin): Plan<void> {
  if (!isSparse(matrix)) return yield* checkValues(matrix, origin);
  const [rows] = matrix.shape;
  if (rows === 0 || !isFloat(matrix.dtype)) return;
  const work = rows + entriesOf(matrix);
  const chunkRows = Math.ceil((rows * CHUNK_VALUES) / work);
  yield* step(
    checkTask,
    { matrix, origin, chunkRows },
    { chunks: Math.ceil(rows / chunkRows), cost: 2 * work },
  );
}
