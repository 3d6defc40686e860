// Exact loops over sparse points and dense centres.

import { NDArray } from '../../core/ndarray.js';
import { checkpoint } from '../../core/plan.js';
import type { RowView } from '../../kernels/distance-contract.js';
import { Row, rowsAreEqual, sumOfDifferences, writeDense } from '../../rows/sparse-row.js';
import type { CsrParts } from '../../sparse/parts.js';
import { groupByKey } from '../../sparse/rearrange.js';
import type { BlockOps } from '../contract.js';
import { errorOf, estimate } from './estimate.js';

/** Up to this many non-zeros in a centre, every distance to it comes from the plain loop. */
const SHORT_CENTRE = 1024;

/** Centres are always float64. */
export function centreMatrix({ data, offset, stride, rows, cols }: RowView): NDArray {
  return new NDArray('float64', data as Float64Array, [rows, cols], [stride, 1], offset);
}

/** One dense centre, and its non-zeros. */
class Centre {
  private readonly row: Row;
  private size = 0;
  private at = 0;

  constructor(private readonly centres: RowView) {
    this.row = new Row(centreMatrix(centres));
  }

  read(which: number): this {
    checkpoint();
    this.size = this.row.read(which).size('sqeuclidean');
    this.at = this.centres.offset + which * this.centres.stride;
    return this;
  }

  /** Whether the centre is surely no nearer to a point of this size than `limit`. */
  isBeyond(point: Row, size: number, limit: number): boolean {
    const sizes = size + this.size;
    return estimate(point, this.centres.data, this.at, sizes) - errorOf(sizes, this.centres.cols) >= limit;
  }

  /**
   * A plain loop over a long centre would cost points × columns. So the columns that the point lacks
   * are summed as the centre's size less the others, unless that would cancel more than four bits.
   */
  distanceTo(point: Row): number {
    const { row, size, at } = this;
    const { columns, values, start, end } = point;
    if (row.end > SHORT_CENTRE + end - start) {
      const { data } = this.centres;
      let own = 0;
      let covered = 0;
      for (let p = start; p < end; p++) {
        const value = data[at + columns[p]];
        own += (values[p] - value) * (values[p] - value);
        covered += value * value;
      }
      const distance = own + (size - covered);
      if (distance > size / 16) return distance;
    }
    return sumOfDifferences(point, row, true);
  }
}

export const sparseOps: BlockOps<CsrParts> = {
  copyRow: (block, row, out) => writeDense(block, row, 1, out),

  distances(block, rows, centres, which, out): void {
    const { positions, indptr } = groupByKey(which.subarray(0, rows.length), centres.rows);
    const [point, centre] = [new Row(block), new Centre(centres)];
    for (let c = 0; c < centres.rows; c++) {
      if (indptr[c] < indptr[c + 1]) centre.read(c);
      for (let at = indptr[c]; at < indptr[c + 1]; at++)
        out[positions[at]] = centre.distanceTo(point.read(rows[positions[at]]));
    }
  },

  differs: (block, row, centres, which) =>
    !rowsAreEqual(new Row(block).read(row), new Row(centreMatrix(centres)).read(which)),

  measureCandidates(block, rows, { candidates, closest }, visit, scratch): void {
    const point = new Row(block);
    const centres = Array.from({ length: candidates.rows }, (_, j) => new Centre(candidates).read(j));
    const distances = scratch.take(Float64Array, rows.length * centres.length);
    for (let i = 0, at = 0; i < rows.length; i++) {
      const size = point.read(rows[i]).size('sqeuclidean');
      for (const centre of centres) {
        distances[at++] = centre.isBeyond(point, size, closest[rows[i]])
          ? Infinity
          : centre.distanceTo(point);
      }
    }
    visit(rows, distances);
  },

  accumulate(block, rows, clusters, sums, weights): void {
    const cols = block.shape[1];
    const point = new Row(block);
    checkpoint();
    for (let i = 0; i < rows.length; i++) {
      const { columns, values, start, end } = point.read(rows[i]);
      const factor = (clusters[i] < 0 ? -1 : 1) * (weights ? weights[rows[i]] : 1);
      const base = 3 * cols * (clusters[i] < 0 ? ~clusters[i] : clusters[i]);
      for (let p = start; p < end; p++) {
        // Knuth's two-sum gives exactly what the rounded total dropped.
        const at = base + columns[p];
        const term = factor * values[p];
        const total = sums[at] + term;
        const taken = total - sums[at];
        const dropped = sums[at] - (total - taken) + (term - taken);
        sums[at] = total;
        if (dropped === 0) continue;
        sums[at + cols] += dropped;
        sums[at + 2 * cols] += Math.abs(sums[at + cols]);
      }
    }
  },
};
