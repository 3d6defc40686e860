import type { NDArray } from '../../core/ndarray.js';
import { checkpoint } from '../../core/plan.js';
import { distanceKernels } from '../../kernels/distance.js';
import { firstIndices } from '../../kernels/distance-contract.js';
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
  potentials(block, start, candidates, closest, closer, sums): void {
    const batch = batchRows(candidates.cols);
    for (let i = 0; i < closest.length; i += batch) {
      const count = Math.min(batch, closest.length - i);
      const rows = { from: reader.range(block, start + i, count), list: firstIndices(count) };
      openExact('sqeuclidean', rows).potentials(candidates, closest.subarray(i), closer.subarray(i), sums);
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
