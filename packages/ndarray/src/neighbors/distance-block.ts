// The exact distances between a range of one matrix's rows and a range of another's, dense or sparse.
import { checkpoint } from '../core/plan.js';
import { MAX_TILED_COLUMNS } from '../kernels/constants/distance.js';
import { distanceKernels } from '../kernels/distance.js';
import { firstIndices } from '../kernels/distance-contract.js';
import { METRICS, type Metric } from '../kernels/metrics.js';
import { exactTargetRows, openExact } from '../rows/exact.js';
import { RowReader } from '../rows/matrix.js';
import { entriesOf, isSparse, type Matrix, Row, rowDistance } from '../rows/sparse-row.js';
import { MERGE_COST } from './tuning.js';

export type Range = readonly [start: number, end: number];

/** Two matrices, and how their rows are measured. Tiles and merging give the same bits. */
export interface Pairing {
  readonly a: Matrix;
  readonly b: Matrix;
  readonly metric: Metric;
  readonly tiled: boolean;
  /** Nanoseconds for one pair. */
  readonly cost: number;
}

/** For blocks of `height` rows of `a`, which is at most `batchRows`. */
export function pairingOf(a: Matrix, b: Matrix, metric: Metric, height: number): Pairing {
  const [rows, cols] = a.shape;
  const tiling = 2 + cols * (distanceKernels().cost.tile + 1 / height);
  const merging = 10 + MERGE_COST * (entriesOf(a) / rows + entriesOf(b) / b.shape[0]);
  // Where sparse rows are full enough, small blocks are made dense for the tile.
  const tiled = !(isSparse(a) || isSparse(b)) || (tiling < merging && cols <= MAX_TILED_COLUMNS);
  return { a, b, metric, tiled, cost: tiled ? tiling : merging };
}

/** Writes the distance of the i-th row in `down` and the j-th in `along` to `out[i * stride + j]`. */
type Measure = (pairing: Pairing, down: Range, along: Range, out: Float64Array, stride: number) => void;

const byMerging: Measure = ({ a, b, metric }, [top, bottom], [left, right], out, stride) => {
  const [x, y] = [new Row(a), new Row(b)];
  const sizes = Float64Array.from({ length: right - left }, (_, j) => y.read(left + j).size(metric));
  for (let i = top; i < bottom; i++) {
    const size = x.read(i).size(metric);
    checkpoint();
    for (let j = 0; j < sizes.length; j++)
      out[(i - top) * stride + j] = rowDistance(metric, x, size, y, left + j, sizes[j]);
  }
};

const readers = [new RowReader(), new RowReader()];

const byTiles: Measure = ({ a, b, metric }, [top, bottom], [left, right], out, stride) => {
  const from = readers[0].range(a, top, bottom - top);
  const opened = openExact(METRICS[metric], { from, list: firstIndices(from.rows) });
  for (let start = left, batch = exactTargetRows(from.cols); start < right; start += batch) {
    checkpoint();
    const targets = readers[1].range(b, start, Math.min(batch, right - start));
    opened.distances(targets, out.subarray(start - left), stride);
  }
};

export const measureBlock: Measure = (pairing, ...rest) =>
  (pairing.tiled ? byTiles : byMerging)(pairing, ...rest);
