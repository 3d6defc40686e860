import { checkOptions } from '../core/checks.js';
import { createArray, type NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, runInline, step } from '../core/plan.js';
import { METRICS } from '../kernels/metrics.js';
import { checkEntries } from '../rows/check-entries.js';
import { batchRows, exactTargetRows } from '../rows/exact.js';
import { checkSameColumns } from '../rows/matrix.js';
import { type PointsInput, toLoadedPoints } from '../rows/points.js';
import { hasTinyValue, tooClose } from '../rows/range.js';
import { Row, rowsAreEqual } from '../rows/sparse-row.js';
import { measureBlock, type Pairing, pairingOf, type Range } from './distance-block.js';
import { checkMetric, type MetricOptions } from './knn-index.js';
import { CDIST_CHUNK_COST, CDIST_CHUNK_ROWS } from './tuning.js';

/** A chunk covers `height` rows of `a` and `width` rows of `b`. */
interface CdistArgs extends Pairing {
  readonly out: Float64Array;
  readonly height: number;
  readonly width: number;
}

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

const cdistTask = defineTask('cdist', (args: CdistArgs, chunk): void => {
  const { a, b, out, height, width } = args;
  const across = Math.ceil(b.shape[0] / width);
  const [top, left] = [Math.floor(chunk / across) * height, (chunk % across) * width];
  const down: Range = [top, Math.min(top + height, a.shape[0])];
  const along: Range = [left, Math.min(left + width, b.shape[0])];
  measureBlock(args, down, along, out.subarray(top * b.shape[0] + left), b.shape[0]);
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
  const pairing = pairingOf(a, b, metric, height);
  const { cost } = pairing;
  const batch = exactTargetRows(cols);
  const width = batch * Math.ceil(CDIST_CHUNK_COST / (batch * height * cost));
  yield* step(
    cdistTask,
    { ...pairing, out: result.data, height, width },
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
