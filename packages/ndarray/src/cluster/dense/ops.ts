import type { NDArray } from '../../core/ndarray.js';
import { checkpoint } from '../../core/plan.js';
import { distanceKernels } from '../../kernels/distance.js';
import { METRICS } from '../../kernels/metrics.js';
import { batchRows, measurePairs, openExact } from '../../rows/exact.js';
import { RowReader } from '../../rows/matrix.js';
import { rowsDiffer } from '../../rows/range.js';
import type { BlockOps } from '../contract.js';

const reader = new RowReader();

export const denseOps: BlockOps<NDArray> = {
  copyRow(block, row, out): void {
    const { data, offset, cols } = reader.range(block, row, 1);
    out.set(data.subarray(offset, offset + cols));
  },
  distances: (block, rows, centres, which, out) =>
    measurePairs('sqeuclidean', block, rows, centres, which, out),
  differs: rowsDiffer,
  measureCandidates(block, rows, { candidates }, visit, scratch): void {
    const most = batchRows(candidates.cols);
    const distances = scratch.take(Float64Array, most * candidates.rows);
    for (let first = 0; first < rows.length; first += most) {
      checkpoint();
      const batch = rows.subarray(first, first + most);
      openExact(METRICS.sqeuclidean, reader.listed(block, batch)).distances(
        candidates,
        distances,
        candidates.rows,
      );
      visit(batch, distances);
    }
  },
  accumulate(block, rows, clusters, sums): void {
    const batch = batchRows(block.shape[1]);
    for (let i = 0; i < rows.length; i += batch) {
      checkpoint();
      distanceKernels().accumulate(
        reader.listed(block, rows.subarray(i, i + batch)),
        clusters.subarray(i),
        sums,
      );
    }
  },
};
