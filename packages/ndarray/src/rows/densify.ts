// Sparse rows meet dense ones a block at a time, so that the dense kernels serve both.

import { createArray, type NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import type { CsrParts } from '../sparse/parts.js';
import { rowRange } from './matrix.js';
import { writeDense } from './sparse-row.js';
import { DENSE_BLOCK_VALUES } from './tuning.js';

const fillTask = defineTask(
  'sparse.dense',
  ({ matrix, first, block }: { matrix: CsrParts; first: number; block: NDArray }): void =>
    writeDense(matrix, first, block.shape[0], block.data as Float64Array),
);

/** Visits all rows in order, and lists the results. A block is only valid during its visit. */
export function* eachDenseBlock<Result>(
  matrix: CsrParts,
  visit: (block: NDArray, first: number) => Plan<Result>,
): Plan<Result[]> {
  const [rows, cols] = matrix.shape;
  const height = Math.min(rows, Math.ceil(DENSE_BLOCK_VALUES / cols));
  const buffer = createArray('float64', [height, cols], 'knn');
  const results: Result[] = [];
  for (let first = 0; first < rows; first += height) {
    const block = rowRange(buffer, 0, Math.min(height, rows - first));
    yield* step(fillTask, { matrix, first, block }, { chunks: 1, cost: 2 * block.size });
    results.push(yield* visit(block, first));
  }
  return results;
}
