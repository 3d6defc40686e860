import { checkOptions } from '../core/checks.js';
import { createArray, type NDArray } from '../core/ndarray.js';
import { checkpoint, defineTask, type Plan, runInline, step } from '../core/plan.js';
import { distanceKernels } from '../kernels/distance.js';
import { type FloatRows, firstIndices, type Metric } from '../kernels/distance-contract.js';
import { batchRows, exactTargetRows, openExact } from '../rows/exact.js';
import { checkSameColumns, RowReader } from '../rows/matrix.js';
import { hasTinyValue, rowsDiffer, tooClose, underflowBelow } from '../rows/range.js';
import { checkMetric, type MetricOptions } from './knn.js';
import { type PointsInput, toLoadedPoints } from './searcher.js';
import { sparseDistances } from './sparse/cdist.js';
import { checkEntries } from './sparse/check.js';
import { isSparse } from './sparse/row.js';

interface CdistArgs {
  readonly a: NDArray;
  readonly b: NDArray;
  readonly metric: Metric;
  readonly out: Float64Array;
  /** A chunk covers this many rows of `a` and of `b`. */
  readonly height: number;
  readonly width: number;
}

const CHUNK_ROWS = 128;
const CHUNK_TERMS = 2 ** 23;

const readers = [new RowReader(), new RowReader()];

function checkUnderflow(
  { b, metric, out }: CdistArgs,
  rows: FloatRows,
  targets: FloatRows,
  top: number,
  start: number,
): void {
  const threshold = underflowBelow(metric);
  const end = start + targets.rows;
  let equal = 0;
  for (let i = 0; threshold > 0 && i < rows.rows; i++) {
    const line = (top + i) * b.shape[0];
    for (let j = start; j < end; j++) {
      if (!(out[line + j] < threshold)) continue;
      if (rowsDiffer(b, j, rows, i)) throw tooClose('cdist', `row ${top + i} of a and row ${j} of b`);
      // With many duplicates, one look at every row is cheaper than comparing each pair.
      if (++equal === rows.rows + targets.rows && !hasTinyValue(rows) && !hasTinyValue(targets)) return;
    }
  }
}

const cdistTask = defineTask('cdist', (args: CdistArgs, chunk): void => {
  const { a, b, metric, out, height, width } = args;
  const [count, cols] = b.shape;
  const across = Math.ceil(count / width);
  const top = Math.floor(chunk / across) * height;
  const left = (chunk % across) * width;
  const rows = readers[0].range(a, top, Math.min(height, a.shape[0] - top));
  const opened = openExact(metric, { from: rows, list: firstIndices(rows.rows) });
  const batch = exactTargetRows(cols);
  for (let start = left, right = Math.min(left + width, count); start < right; start += batch) {
    checkpoint();
    const end = Math.min(start + batch, right);
    const targets = readers[1].range(b, start, end - start);
    opened.distances(targets, out.subarray(top * count + start), count);
    if (a.dtype === 'float64' || b.dtype === 'float64') checkUnderflow(args, rows, targets, top, start);
  }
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
  if (isSparse(a) || isSparse(b)) {
    yield* sparseDistances(a, b, metric, result.data);
    return result;
  }
  const cols = a.shape[1];
  const height = Math.min(CHUNK_ROWS, batchRows(cols));
  const batch = exactTargetRows(cols);
  const width = Math.ceil(CHUNK_TERMS / (height * (cols + 16) * batch)) * batch;
  yield* step(
    cdistTask,
    { a, b, metric, out: result.data, height, width },
    {
      chunks: Math.ceil(a.shape[0] / height) * Math.ceil(b.shape[0] / width),
      cost: result.size * (2 + cols * distanceKernels().cost.tile) + b.size,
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
