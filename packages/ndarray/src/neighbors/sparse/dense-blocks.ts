// Sparse rows meet dense ones a block at a time, so that the dense kernels serve both.
import { createArray, type NDArray } from '../../core/ndarray.js';
import { defineTask, type Plan, step } from '../../core/plan.js';
import { rowRange } from '../../rows/matrix.js';
import type { CsrParts } from '../../sparse/parts.js';
import { Row } from './row.js';

/** A block takes 32 MB at most, unless one row is larger. */
const BLOCK_ELEMENTS = 2 ** 22;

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

const fillTask = defineTask(
  'sparse.dense',
  ({ matrix, first, block }: { matrix: CsrParts; first: number; block: NDArray }): void =>
    writeDense(matrix, first, block.shape[0], block.data as Float64Array),
);

/** Visits all rows in order. A block is only valid during its visit. */
export function* eachDenseBlock(
  matrix: CsrParts,
  visit: (block: NDArray, first: number) => Plan<void>,
): Plan<void> {
  const [rows, cols] = matrix.shape;
  const height = Math.min(rows, Math.ceil(BLOCK_ELEMENTS / cols));
  const buffer = createArray('float64', [height, cols], 'knn');
  for (let first = 0; first < rows; first += height) {
    const block = rowRange(buffer, 0, Math.min(height, rows - first));
    yield* step(fillTask, { matrix, first, block }, { chunks: 1, cost: 2 * block.size });
    yield* visit(block, first);
  }
}
