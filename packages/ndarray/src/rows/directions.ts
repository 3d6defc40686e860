// Rows at length 1.

import type { NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import { distanceKernels } from '../kernels/distance.js';
import { firstIndices } from '../kernels/distance-contract.js';
import { METRICS, SMALLEST } from '../kernels/metrics.js';
import type { CsrParts } from '../sparse/parts.js';
import { RowReader } from './matrix.js';
import { checkRows, LARGEST, type Origin } from './range.js';
import { entriesOf, Row } from './sparse-row.js';
import { CHUNK_VALUES, FEWEST_CHUNK_VALUES, LISTED_ROWS } from './tuning.js';

/** What brings a row with this sum of squares to length 1, and leaves a zero row as it is. */
export function unitFactor(squares: number): number {
  return squares > 0 ? 1 / Math.sqrt(squares) : 0;
}

interface FactorArgs {
  readonly matrix: NDArray;
  readonly origin: Origin;
  readonly chunkRows: number;
  readonly out: Float64Array;
}

const reader = new RowReader();

const factorTask = defineTask(
  'rows.factors',
  ({ matrix, origin, chunkRows, out }: FactorArgs, chunk): void => {
    const first = chunk * chunkRows;
    const from = reader.range(matrix, first, Math.min(chunkRows, matrix.shape[0] - first));
    const rows = { from, list: firstIndices(from.rows) };
    const factors = out.subarray(first, first + from.rows);
    distanceKernels().pairs(METRICS.dot, rows, rows, factors);
    // A row whose squares add up to an ordinary number has no value out of range.
    const [least, most] = [2 * from.cols * SMALLEST ** 2, LARGEST ** 2 / 2];
    for (let i = 0; i < factors.length; i++) {
      const squares = -factors[i];
      if (!(squares >= least && squares <= most))
        checkRows({ ...from, offset: from.offset + i * from.stride, rows: 1 }, origin, first + i);
      factors[i] = unitFactor(squares);
    }
  },
);

/** Writes each row's `unitFactor` to `out`. Throws if a value is out of range. */
export function* findUnitFactors(matrix: NDArray, origin: Origin, out: Float64Array): Plan<void> {
  const [rows, cols] = matrix.shape;
  const chunkRows = Math.ceil(
    Math.min(LISTED_ROWS, CHUNK_VALUES / cols, Math.max(rows / 8, FEWEST_CHUNK_VALUES / cols)),
  );
  const cost = rows * (10 + cols / 2) * distanceKernels().cost.sum;
  yield* step(factorTask, { matrix, origin, chunkRows, out }, { chunks: Math.ceil(rows / chunkRows), cost });
}

interface SparseArgs {
  readonly matrix: CsrParts;
  readonly chunkRows: number;
  readonly factors: Float64Array;
  readonly data: Float64Array;
}

const sparseTask = defineTask(
  'sparse.directions',
  ({ matrix, chunkRows, factors, data }: SparseArgs, chunk): void => {
    const row = new Row(matrix);
    for (let i = chunk * chunkRows, last = Math.min(i + chunkRows, factors.length); i < last; i++) {
      const { values, start, end } = row.read(i);
      factors[i] = unitFactor(row.size('sqeuclidean'));
      for (let p = start, at = matrix.indptr[i]; p < end; p++) data[at++] = values[p] * factors[i];
    }
  },
);

/** The rows at length 1, with a copy of the values. It writes each row's `unitFactor` to `factors`. */
export function* sparseDirections(matrix: CsrParts, factors: Float64Array): Plan<CsrParts> {
  const { indices, indptr, shape } = matrix;
  const data = allocate('float64', indices.length);
  const work = shape[0] + entriesOf(matrix);
  const chunkRows = Math.ceil((shape[0] * CHUNK_VALUES) / work);
  const options = { chunks: Math.ceil(shape[0] / chunkRows), cost: 4 * work };
  yield* step(sparseTask, { matrix, chunkRows, factors, data }, options);
  return { dtype: 'float64', data, indices, indptr, shape };
}
