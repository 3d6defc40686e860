import { checkOptions, show } from '../core/checks.js';
import { type ArrayInput, createArray, type NDArray } from '../core/ndarray.js';
import { inStage, type Plan, runInline } from '../core/plan.js';
import type { Shape } from '../core/shape.js';
import { svdPlan } from '../linalg/decompositions.js';
import type { LinalgDType } from '../linalg/types.js';
import { copyPass } from '../ops/elementwise/pass.js';
import { passPlan } from '../ops/elementwise/plan.js';
import { toMatrix } from '../rows/matrix.js';
import { centred, transposed } from './centred.js';
import { leadingPairs } from './leading.js';
import { productOf } from './product.js';
import { orient } from './signs.js';
import type { Float } from './slab.js';
import { type Spread, spreadOf } from './spread.js';

/** Options of `pca`. */
export interface PcaOptions {
  /**
   * How many components to keep; by default as many as the fewer of the rows and the columns. A number between
   * 0 and 1 keeps the fewest that hold more than that share of the variance.
   */
  components?: number;
}

/** Principal components, in order of falling variance. */
export type PcaResult<D extends Float = Float> = {
  /** Orthonormal rows, of shape [components, columns]. The entry of largest magnitude in each is positive. */
  components: NDArray<D>;
  /** The mean of each column. */
  mean: NDArray<D>;
  /** The variance of the points along each component, with rows − 1 as the divisor. */
  variances: NDArray<D>;
  /** Each variance as a share of the whole, or 0 if all rows are equal. */
  varianceRatios: NDArray<D>;
};

/** Directions as rows, and the sum of the points' squares along each. */
interface Axes {
  readonly directions: NDArray;
  readonly squares: Float64Array;
}

/** Where the products end and where the eigenvectors do, as shares of the progress. */
const [MULTIPLIED, DECOMPOSED] = [0.6, 0.9];

function checkComponents(wanted: unknown, [rows, cols]: Shape): number {
  if (rows < 2)
    throw new RangeError(`pca: points has ${rows} row${rows === 1 ? '' : 's'}; a variance needs at least 2`);
  const most = Math.min(rows, cols);
  if (wanted === undefined) return most;
  if (typeof wanted !== 'number' || !(wanted > 0 && (wanted < 1 || Number.isInteger(wanted)))) {
    const message = `pca: components is ${show(wanted)}; use a whole number from 1, or a share of the variance between 0 and 1`;
    throw typeof wanted === 'number' ? new RangeError(message) : new TypeError(message);
  }
  if (wanted <= most) return wanted;
  throw new RangeError(
    `pca: components is ${wanted} but points has only ${most} ${most === cols ? 'columns' : 'rows'}; ask for at most ${most}`,
  );
}

function countHolding(share: number, squares: Float64Array, total: number): number {
  let held = 0;
  const last = squares.findIndex((square) => {
    held += square;
    return held > share * total || total === 0;
  });
  return last < 0 ? squares.length : last + 1;
}

function* leadingAxes(spread: Spread, wanted: number, dtype: Float): Plan<Axes> {
  const { products, total } = spread;
  const { eigenvalues, eigenvectors } = yield* leadingPairs(
    spread,
    wanted < 1 ? products.shape[0] : wanted,
    dtype,
  );
  // Rounding can leave an eigenvalue of 0 a little below it.
  const squares = eigenvalues
    .slice('::-1')
    .astype('float64')
    .data.map((value) => Math.max(value, 0));
  const count = wanted < 1 ? countHolding(wanted, squares, total) : wanted;
  return { directions: eigenvectors.T.slice('::-1').slice(`:${count}`), squares: squares.subarray(0, count) };
}

/**
 * For wide data, the eigenvectors say how to mix the rows into each component. Decomposing the mixtures keeps
 * the components orthonormal even where there is no variance left, and regains what squaring the data lost.
 */
function* mixRows(points: NDArray, { mean }: Spread, { directions }: Axes): Plan<Axes> {
  const mixing = productOf('pca', transposed(centred(points, mean)), directions.T.astype('float64'));
  const mixtures = yield* inStage(mixing, 'projecting', 0, 0.5);
  const { u, s } = yield* inStage(svdPlan(mixtures, { fullMatrices: false }), 'decomposing', 0.5, 1);
  return { directions: u.T, squares: s.astype('float64').data.map((value) => value * value) };
}

export function* pcaPlan(input: ArrayInput, options?: PcaOptions): Plan<PcaResult> {
  checkOptions('pca', options, ['components']);
  const points = toMatrix('pca', 'points', input);
  const wanted = checkComponents(options?.components, points.shape);
  const [rows, cols] = points.shape;
  const dtype: Float = points.dtype === 'float32' ? 'float32' : 'float64';
  const isWide = rows < cols;
  const spread = yield* inStage(spreadOf(points, isWide), 'products', 0, MULTIPLIED);
  const leading = yield* inStage(
    leadingAxes(spread, wanted, dtype),
    'decomposing',
    MULTIPLIED,
    isWide ? DECOMPOSED : 1,
  );
  const { directions, squares } = isWide
    ? yield* inStage(mixRows(points, spread, leading), 'decomposing', DECOMPOSED, 1)
    : leading;

  const components = createArray(dtype, directions.shape, 'pca');
  yield* passPlan(copyPass(components, directions));
  yield* orient(components);
  const over = (divisor: number): NDArray<Float> =>
    createArray(dtype, [squares.length], 'pca').assign(
      squares.map((square) => (divisor > 0 ? square / divisor : 0)),
    );
  return {
    components,
    mean: spread.mean.astype(dtype),
    variances: over(rows - 1),
    varianceRatios: over(spread.total),
  };
}

/**
 * The principal components of the rows of `points`: the directions in which they vary most. `pcaTransform`
 * projects rows onto them. Float32 gives float32, and every other dtype float64. Throws for fewer than 2 rows, and
 * on NaN, Infinity, or values so large or so close that their squares leave float64's range.
 *
 * @example
 * const { components, varianceRatios } = nd.pca([[0, 0], [3, 4], [6, 8]], { components: 1 }); // [[0.6, 0.8]], [1]
 */
export function pca<T extends ArrayInput>(points: T, options?: PcaOptions): PcaResult<LinalgDType<T>>;
export function pca(points: ArrayInput, options?: PcaOptions): PcaResult {
  return runInline(pcaPlan(points, options));
}
