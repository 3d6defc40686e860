import { checkpoint } from '../../core/plan.js';
import { distanceKernels } from '../../kernels/distance.js';
import type { RowView } from '../../kernels/distance-contract.js';
import { METRICS } from '../../kernels/metrics.js';
import { batchRows, listedBatch, measurePairs, openExact } from '../../rows/exact.js';
import { type DenseRows, factorsFor, isScaled, RowReader } from '../../rows/matrix.js';
import { rowsDiffer } from '../../rows/range.js';
import type { Scratch } from '../../rows/scratch.js';
import type { BlockOps } from '../contract.js';

const reader = new RowReader();

interface MarkedPairs {
  readonly rows: Int32Array;
  readonly which: Int32Array;
  readonly places: Int32Array;
  readonly distances: Float64Array;
}

function takePairs(scratch: Scratch, count: number): MarkedPairs {
  const [rows, which, places] = [0, 1, 2].map(() => scratch.take(Int32Array, count));
  return { rows, which, places, distances: scratch.take(Float64Array, count) };
}

/** Measures only the pairs that `closer` marks, unless the tile would be faster. Returns whether it did. */
function measureMarked(
  block: DenseRows,
  batch: Int32Array,
  candidates: RowView,
  closer: Uint16Array,
  pairs: MarkedPairs,
  out: Float64Array,
): boolean {
  const { rows, which, places, distances } = pairs;
  const { cost } = distanceKernels();
  let count = 0;
  for (let i = 0; i < batch.length; i++) {
    for (let bits = closer[batch[i]]; bits !== 0; bits &= bits - 1) {
      rows[count] = batch[i];
      which[count] = 31 - Math.clz32(bits & -bits);
      places[count] = i * candidates.rows + which[count];
      count++;
    }
  }
  if (count * cost.pair > batch.length * (candidates.rows + 4) * cost.tile) return false;
  measurePairs('sqeuclidean', block, rows.subarray(0, count), candidates, which, distances);
  out.fill(Infinity, 0, batch.length * candidates.rows);
  for (let i = 0; i < count; i++) out[places[i]] = distances[i];
  return true;
}

export const denseOps: BlockOps<DenseRows> = {
  copyRow(block, row, out): void {
    const { data, offset, cols } = reader.range(block, row, 1);
    out.set(data.subarray(offset, offset + cols));
  },
  distances: (block, rows, centres, which, out) =>
    measurePairs('sqeuclidean', block, rows, centres, which, out),
  differs: rowsDiffer,
  measureCandidates(block, rows, { candidates, closer }, visit, scratch): void {
    const most = Math.min(batchRows(candidates.cols), rows.length);
    const pairs = closer && takePairs(scratch, most * candidates.rows);
    const distances = scratch.take(Float64Array, most * candidates.rows);
    for (let first = 0; first < rows.length; first += most) {
      checkpoint();
      const batch = rows.subarray(first, first + most);
      if (!(closer && pairs && measureMarked(block, batch, candidates, closer, pairs, distances)))
        openExact(METRICS.sqeuclidean, reader.listed(block, batch)).distances(
          candidates,
          distances,
          candidates.rows,
        );
      visit(batch, distances);
    }
  },
  accumulate(block, rows, clusters, sums, weights): void {
    // The kernel applies one factor as it adds a row, so only rows that have two need a copy.
    const [matrix, factors] = isScaled(block) && !weights ? [block.matrix, block.factors] : [block, weights];
    const batch = listedBatch(matrix);
    for (let i = 0; i < rows.length; i += batch) {
      checkpoint();
      const list = rows.subarray(i, i + batch);
      const listed = reader.listed(matrix, list);
      distanceKernels().accumulate(
        listed,
        clusters.subarray(i),
        sums,
        factors && factorsFor(listed, factors, list),
      );
    }
  },
};
