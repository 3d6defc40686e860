// All distances between two matrices, of which one at least is sparse.
import { checkpoint, defineTask, type Plan, step } from '../../core/plan.js';
import { distanceKernels } from '../../kernels/distance.js';
import { type FloatRows, firstIndices, type Metric } from '../../kernels/distance-contract.js';
import { batchRows, exactTargetRows, MAX_TILED_COLUMNS, openExact } from '../../rows/exact.js';
import { denseRows, RowReader } from '../../rows/matrix.js';
import { tooClose, underflowBelow } from '../../rows/range.js';
import { scratch } from '../../rows/scratch.js';
import { writeDense } from './dense-blocks.js';
import { entriesOf, isSparse, type Matrix, Row, rowDistance, rowsAreEqual } from './row.js';

/** A chunk covers `height` rows of `a` and `width` rows of `b`. */
interface PairArgs {
  readonly a: Matrix;
  readonly b: Matrix;
  readonly metric: Metric;
  readonly out: Float64Array;
  readonly height: number;
  readonly width: number;
  readonly tiled: boolean;
}

type Range = readonly [start: number, end: number];

/** Nanoseconds for each entry of two rows that are merged, and for a chunk. */
const MERGE_COST = 2.5;
const CHUNK_COST = 4e6;

function byMerging({ a, b, metric, out }: PairArgs, [top, bottom]: Range, [left, right]: Range): void {
  const [x, y] = [new Row(a), new Row(b)];
  const sizes = Float64Array.from({ length: right - left }, (_, j) => y.read(left + j).size(metric));
  for (let i = top; i < bottom; i++) {
    const size = x.read(i).size(metric);
    checkpoint();
    for (let j = left; j < right; j++)
      out[i * b.shape[0] + j] = rowDistance(metric, x, size, y, j, sizes[j - left]);
  }
}

const sides = [0, 1].map(() => ({ reader: new RowReader(), buffer: scratch(Float64Array) }));

function floatRows(side: 0 | 1, matrix: Matrix, start: number, count: number): FloatRows {
  if (!isSparse(matrix)) return sides[side].reader.range(matrix, start, count);
  const data = sides[side].buffer(count * matrix.shape[1]);
  writeDense(matrix, start, count, data);
  return denseRows(data, matrix.shape[1], 0, count);
}

function byTiles({ a, b, metric, out }: PairArgs, [top, bottom]: Range, [left, right]: Range): void {
  const [stride, cols] = b.shape;
  const opened = openExact(metric, {
    from: floatRows(0, a, top, bottom - top),
    list: firstIndices(bottom - top),
  });
  for (let start = left, batch = exactTargetRows(cols); start < right; start += batch) {
    checkpoint();
    opened.distances(
      floatRows(1, b, start, Math.min(batch, right - start)),
      out.subarray(top * stride + start),
      stride,
    );
  }
}

const pairsTask = defineTask('sparse.cdist', (args: PairArgs, chunk): void => {
  const { a, b, metric, out, height, width } = args;
  const across = Math.ceil(b.shape[0] / width);
  const [top, left] = [Math.floor(chunk / across) * height, (chunk % across) * width];
  const [bottom, right] = [Math.min(top + height, a.shape[0]), Math.min(left + width, b.shape[0])];
  (args.tiled ? byTiles : byMerging)(args, [top, bottom], [left, right]);
  const [x, y] = [new Row(a), new Row(b)];
  const threshold = underflowBelow(metric);
  for (let i = top; i < bottom; i++) {
    for (let j = left; j < right; j++) {
      if (out[i * b.shape[0] + j] >= threshold || rowsAreEqual(x.read(i), y.read(j))) continue;
      throw tooClose('cdist', `row ${i} of a and row ${j} of b`);
    }
  }
});

/** Fills `out`. Where rows are full enough, small blocks are made dense for the tile kernel. */
export function* sparseDistances(a: Matrix, b: Matrix, metric: Metric, out: Float64Array): Plan<void> {
  if (out.length === 0) return;
  const [rows, cols] = a.shape;
  const merging = 10 + MERGE_COST * (entriesOf(a) / rows + entriesOf(b) / b.shape[0]);
  const tileRows = Math.min(rows, 128, batchRows(cols));
  const tiling = 2 + cols * (distanceKernels().cost.tile + 1 / tileRows);
  const tiled = tiling < merging && cols <= MAX_TILED_COLUMNS;
  const cost = tiled ? tiling : merging;
  const height = tiled ? tileRows : Math.min(rows, 32);
  const width = 32 * Math.ceil(CHUNK_COST / (32 * height * cost));
  yield* step(
    pairsTask,
    { a, b, metric, out, height, width, tiled },
    {
      chunks: Math.ceil(rows / height) * Math.ceil(b.shape[0] / width),
      cost: out.length * cost,
      progress: { stage: 'distances', from: 0, to: 1 },
    },
  );
}
