import { checkOptions } from '../core/checks.js';
import { createArray, type NDArray } from '../core/ndarray.js';
import { checkpoint, defineTask, type Plan, runInline, step } from '../core/plan.js';
import { MAX_TILED_COLUMNS } from '../kernels/constants/distance.js';
import { distanceKernels } from '../kernels/distance.js';
import { firstIndices } from '../kernels/distance-contract.js';
import { METRICS, type Metric } from '../kernels/metrics.js';
import { checkEntries } from '../rows/check-entries.js';
import { batchRows, exactTargetRows, openExact } from '../rows/exact.js';
import { checkSameColumns, RowReader } from '../rows/matrix.js';
import { type PointsInput, toLoadedPoints } from '../rows/points.js';
import { hasTinyValue, tooClose } from '../rows/range.js';
import { entriesOf, isSparse, type Matrix, Row, rowDistance, rowsAreEqual } from '../rows/sparse-row.js';
import { checkMetric, type MetricOptions } from './knn-index.js';
import { CDIST_CHUNK_COST, CDIST_CHUNK_ROWS, MERGE_COST } from './tuning.js';

/** A chunk covers `height` rows of `a` and `width` rows of `b`. */
interface CdistArgs {
  readonly a: Matrix;
  readonly b: Matrix;
  readonly metric: Metric;
  readonly out: Float64Array;
  readonly height: number;
  readonly width: number;
  readonly tiled: boolean;
}

type Range = readonly [start: number, end: number];

function checkUnderflow({ a, b, metric, out }: CdistArgs, [top, bottom]: Range, [left, right]: Range): void {
  const [x, y] = [new Row(a), new Row(b)];
  const { underflowBelow } = METRICS[metric];
  for (let i = top, equal = 0; i < bottom; i++) {
    for (let j = left, line = i * b.shape[0]; j < right; j++) {
      if (out[line + j] >= underflowBelow) continue;
      if (!rowsAreEqual(x.read(i), y.read(j))) throw tooClose('cdist', `row ${i} of a and row ${j} of b`);
      // With many duplicates, one look at every row is cheaper than comparing each pair.
      if (++equal !== bottom - top + right - left) continue;
      if (!hasTinyValue(x, top, bottom) && !hasTinyValue(y, left, right)) return;
    }
  }
}

function byMerging({ a, b, metric, out }: CdistArgs, [top, bottom]: Range, [left, right]: Range): void {
  const [x, y] = [new Row(a), new Row(b)];
  const sizes = Float64Array.from({ length: right - left }, (_, j) => y.read(left + j).size(metric));
  for (let i = top; i < bottom; i++) {
    const size = x.read(i).size(metric);
    checkpoint();
    for (let j = left; j < right; j++)
      out[i * b.shape[0] + j] = rowDistance(metric, x, size, y, j, sizes[j - left]);
  }
}

const readers = [new RowReader(), new RowReader()];

function byTiles({ a, b, metric, out }: CdistArgs, [top, bottom]: Range, [left, right]: Range): void {
  const [stride, cols] = b.shape;
  const from = readers[0].range(a, top, bottom - top);
  const opened = openExact(METRICS[metric], { from, list: firstIndices(from.rows) });
  for (let start = left, batch = exactTargetRows(cols); start < right; start += batch) {
    checkpoint();
    const targets = readers[1].range(b, start, Math.min(batch, right - start));
    opened.distances(targets, out.subarray(top * stride + start), stride);
  }
}

const cdistTask = defineTask('cdist', (args: CdistArgs, chunk): void => {
  const { a, b, height, width } = args;
  const across = Math.ceil(b.shape[0] / width);
  const [top, left] = [Math.floor(chunk / across) * height, (chunk % across) * width];
  const down: Range = [top, Math.min(top + height, a.shape[0])];
  const along: Range = [left, Math.min(left + width, b.shape[0])];
  (args.tiled ? byTiles : byMerging)(args, down, along);
  if (a.dtype === 'float64' || b.dtype === 'float64') checkUnderflow(args, down, along);
});

export function* cdistPlan(
  first: PointsInput,
  second: PointsInput,
  options?: MetricOptions,
): Plan<NDArray<'float64'>> {
  checkOptions('cdist', options, ['metric']);
  const metric = checkMetric('cdist', options?.metric);
  const a = toLoadedPoints('cdist', 'a', first);
  const b = toLoadedPoints('cdist', 'b', second);
  checkSameColumns('cdist', 'a', a.shape, 'b', b.shape);
  const result = createArray('float64', [a.shape[0], b.shape[0]], 'cdist');
  yield* checkEntries(a, { fn: 'cdist', name: 'a', metric, firstRow: 0 });
  yield* checkEntries(b, { fn: 'cdist', name: 'b', metric, firstRow: 0 });
  if (result.size === 0) return result;
  const [rows, cols] = a.shape;
  const height = Math.min(rows, CDIST_CHUNK_ROWS, batchRows(cols));
  const tiling = 2 + cols * (distanceKernels().cost.tile + 1 / height);
  const merging = 10 + MERGE_COST * (entriesOf(a) / rows + entriesOf(b) / b.shape[0]);
  // Where sparse rows are full enough, small blocks are made dense for the tile.
  const tiled = !(isSparse(a) || isSparse(b)) || (tiling < merging && cols <= MAX_TILED_COLUMNS);
  const cost = tiled ? tiling : merging;
  const batch = exactTargetRows(cols);
  const width = batch * Math.ceil(CDIST_CHUNK_COST / (batch * height * cost));
  yield* step(
    cdistTask,
    { a, b, metric, out: result.data, height, width, tiled },
    {
      chunks: Math.ceil(rows / height) * Math.ceil(b.shape[0] / width),
      cost: result.size * cost,
      progress: { stage: 'distances', from: 0, to: 1 },
    },
  );
  return result;
}

/**
 * The distance of every row of `a` to every row of `b`, as float64 of shape [a's rows, b's rows].
 * Throws on NaN, Infinity or a value beyond ±1e140.
 *
 * @example
 * nd.cdist([[0, 0]], [[3, 4], [1, 0]]).toArray(); // [[5, 1]]
 */
export function cdist(a: PointsInput, b: PointsInput, options?: MetricOptions): NDArray<'float64'> {
  return runInline(cdistPlan(a, b, options));
}
