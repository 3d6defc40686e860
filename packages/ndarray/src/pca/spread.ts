// The symmetric matrix whose eigenvalues are the sums of squares along the principal components: that of the
// columns' products for tall data, and of the rows' for wide data.
import { DTYPES } from '../core/dtype.js';
import { createArray, type NDArray } from '../core/ndarray.js';
import { defineTask, inStage, type Plan, step } from '../core/plan.js';
import { SMALLEST } from '../kernels/metrics.js';
import { REDUCTIONS } from '../ops/reductions/plans.js';
import { hasTinyValue, LARGEST, tooClose } from '../rows/range.js';
import { checkValues } from '../rows/records.js';
import { Row } from '../rows/sparse-row.js';
import { centred, transposed } from './centred.js';
import { gramOf } from './gram.js';
import { productOf } from './product.js';
import type { Float } from './slab.js';
import { CENTRE_STEP, FEWEST_CENTRE_ROWS, PRODUCT_BLOCK } from './tuning.js';

export interface Spread {
  readonly mean: NDArray<'float64'>;
  /** Only its lower triangle is filled. */
  readonly products: NDArray<'float64'>;
  /** Its trace: the sum of the points' squared distances from the mean. */
  readonly total: number;
}

/** Between these, no float32 product overflows, and none that matters underflows. */
const [LEAST_FLOAT32_SQUARE, MOST_FLOAT32_TOTAL] = [2 ** -60, 2 ** 120];

function meanOf(points: NDArray): Plan<NDArray<'float64'>> {
  const plan = REDUCTIONS.mean(points, { axis: 0, dtype: 'float64' } as never);
  return inStage(plan, 'centring', 0, 0) as Plan<NDArray<'float64'>>;
}

function traceOf({ data, offset, shape, strides }: NDArray<'float64'>): number {
  let sum = 0;
  for (let i = 0; i < shape[0]; i++) sum += data[offset + i * (strides[0] + 1)];
  return sum;
}

interface RecentreArgs {
  readonly products: NDArray<'float64'>;
  readonly sums: Float64Array;
  readonly count: number;
  readonly areWhole: boolean;
}

/** Takes sums × sums / count from the products. Whole numbers first move to the nearest whole mean, which is exact. */
const recentreTask = defineTask(
  'pca.recentre',
  ({ products, sums, count, areWhole }: RecentreArgs, chunk): void => {
    const { data, offset, strides } = products;
    const end = Math.min(sums.length, (chunk + 1) * PRODUCT_BLOCK);
    const moves = sums.subarray(0, end).map((sum) => (areWhole ? Math.round(sum / count) : 0));
    const rests = moves.map((move, i) => sums[i] - count * move);
    for (let i = chunk * PRODUCT_BLOCK; i < end; i++) {
      const [at, move, rest] = [offset + i * strides[0], moves[i], rests[i]];
      const share = rest / count;
      for (let j = 0; j <= i; j++)
        data[at + j] = data[at + j] - (move * sums[j] + rest * moves[j]) - share * rests[j];
    }
  },
);

/** It multiplies the columns less a provisional centre, and then corrects for how far that lay from the mean. */
function* ofColumns(points: NDArray, dtype: Float): Plan<Omit<Spread, 'total'>> {
  const [count, cols] = points.shape;
  const areWhole = DTYPES[points.dtype].bytes === 1;
  const centre = createArray(dtype, [cols], 'pca');
  if (areWhole) centre.fill(points.dtype === 'uint8' ? 128 : 0);
  else
    centre.assign(
      yield* meanOf(count < CENTRE_STEP * FEWEST_CENTRE_ROWS ? points : points.slice(`::${CENTRE_STEP}`)),
    );
  const { products, sums } = yield* gramOf(centred(points, centre), dtype);
  const chunks = Math.ceil(cols / PRODUCT_BLOCK);
  yield* step(recentreTask, { products, sums, count, areWhole }, { chunks, cost: cols * cols });
  const mean = createArray('float64', [cols], 'pca');
  for (let i = 0; i < cols; i++) {
    const start = centre.data[i];
    mean.data[i] = areWhole ? (start * count + sums[i]) / count : start + sums[i] / count;
  }
  return { mean, products };
}

function* ofRows(points: NDArray, dtype: Float): Plan<Omit<Spread, 'total'>> {
  const [count, cols] = points.shape;
  const mean = yield* meanOf(points);
  const columns = transposed(centred(points, mean));
  if (DTYPES[points.dtype].bytes === 8) {
    // A second pass takes out what the first one rounded, so that a constant column has no variance.
    const ones = createArray('float64', [count, 1], 'pca').fill(1);
    const { data } = yield* inStage(productOf('pca', columns, ones), 'centring', 0, 0);
    for (let i = 0; i < cols; i++) mean.data[i] += data[i] / count;
  }
  return { mean, products: (yield* gramOf(columns, dtype)).products };
}

/** Bad values show in the total, so the points are searched for them only then. */
export function* spreadOf(points: NDArray, isWide: boolean): Plan<Spread> {
  function* attempt(dtype: Float): Plan<Spread> {
    const found = yield* (isWide ? ofRows : ofColumns)(points, dtype);
    return { ...found, total: traceOf(found.products) };
  }
  if (DTYPES[points.dtype].bytes === 1 && !isWide) return yield* attempt('float32');
  const isNarrow = points.dtype === 'float32';
  const spread = yield* attempt(isNarrow ? 'float32' : 'float64');
  const [least, most] = isNarrow
    ? [points.size * LEAST_FLOAT32_SQUARE, MOST_FLOAT32_TOTAL]
    : [SMALLEST ** 2, LARGEST ** 2];
  if (spread.total >= least && spread.total <= most) return spread;
  yield* checkValues(points, { fn: 'pca', name: 'points', metric: 'euclidean', firstRow: 0 });
  if (isNarrow) return yield* inStage(attempt('float64'), 'products', 1, 1);
  if (spread.total < least && hasTinyValue(new Row(points), 0, points.shape[0]))
    throw tooClose('pca', 'the rows of points');
  return spread;
}
