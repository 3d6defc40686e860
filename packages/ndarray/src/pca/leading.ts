// The leading eigenpairs of a matrix of products. A few of many are found faster by subspace iteration: a block of
// vectors is multiplied by a Chebyshev polynomial of the matrix, which stays within ±1 over the eigenvalues that are
// not wanted and grows fast beyond them, and `eigh` then solves the problem within that block. The iteration ends
// only when every residual is down to rounding. Where that would take too long, `eigh` takes the whole matrix.
import { castInto } from '../core/cast.js';
import type { Scalar } from '../core/dtype.js';
import { createArray, type NDArray } from '../core/ndarray.js';
import { defineTask, inStage, type Plan, step } from '../core/plan.js';
import { RandomBits } from '../core/random.js';
import { leadingEighPlan, qrPlan } from '../linalg/decompositions.js';
import type { EighResult } from '../linalg/types.js';
import { workPlan } from '../ops/elementwise/plan.js';
import { prepare } from '../ops/elementwise/prepare.js';
import { matmulPlan } from '../ops/linalg/plan.js';
import { REDUCTIONS } from '../ops/reductions/plans.js';
import { blockOf, type Float } from './centred.js';
import type { Spread } from './spread.js';
import {
  FEWEST_ITERATED,
  ITERATION_BUDGET,
  MOST_DEGREE,
  ROUND_PRODUCTS,
  SPARE_SHARE,
  SPARE_VECTORS,
} from './tuning.js';

/** A residual is small enough at this share of its own eigenvalue, or else at `ROUNDING` of the trace. */
const TOLERANCE = { float32: 2 ** -24, float64: 0 };
const ROUNDING = 2 ** -48;
/** The most that one polynomial may favour the first eigenvalue over the last wanted one, lest it drown that. */
const MOST_GROWTH = 2 ** 44;
/** Between these traces, no power of the matrix leaves float64's range. */
const [LEAST_TRACE, MOST_TRACE] = [1e-100, 1e100];
const BAND = 32;

const mirrorTask = defineTask('pca.mirror', (matrix: NDArray, chunk): void => {
  const first = chunk * BAND;
  const { data, offset, shape, strides } = blockOf(matrix, first, first, BAND, BAND);
  for (let i = 0; i < shape[0]; i++)
    for (let j = 0; j < i; j++) data[offset + j * strides[0] + i] = data[offset + i * strides[0] + j];
  const below = blockOf(matrix, first, 0, BAND, first);
  castInto(below.shape, blockOf(matrix.T, first, 0, BAND, first), below);
});

const times = (a: NDArray, b: NDArray, out?: NDArray): Plan<NDArray> => matmulPlan(a, b, { out });

function combine(
  name: 'multiply' | 'subtract',
  a: NDArray,
  b: NDArray | Scalar,
  out?: NDArray,
): Plan<NDArray> {
  return workPlan(prepare('pca', name, [a, b], out)) as Plan<NDArray>;
}

/** Approximate eigenpairs in ascending order, and the matrix times those vectors. */
interface Ritz {
  readonly values: NDArray;
  readonly vectors: NDArray;
  readonly images: NDArray;
}

function* ritzPairs(matrix: NDArray, block: NDArray): Plan<Ritz> {
  const { q } = yield* qrPlan(block);
  const images = yield* times(matrix, q);
  const { eigenvalues, eigenvectors } = yield* leadingEighPlan('pca', yield* times(q.T, images), q.shape[1]);
  return {
    values: eigenvalues,
    vectors: yield* times(q, eigenvectors),
    images: yield* times(images, eigenvectors),
  };
}

/** T(2 matrix / edge − 1) times the vectors, for Chebyshev's T of this degree. It spoils `vectors` and `images`. */
function* filtered(matrix: NDArray, { vectors, images }: Ritz, edge: number, degree: number): Plan<NDArray> {
  let [older, old, next] = [vectors, images, createArray('float64', vectors.shape, 'pca') as NDArray];
  yield* combine('subtract', yield* combine('multiply', old, 2 / edge, old), older, old);
  for (let done = 1; done < degree; done++) {
    yield* combine('multiply', yield* times(matrix, old, next), 4 / edge, next);
    for (const term of [old, old, older]) yield* combine('subtract', next, term, next);
    [older, old, next] = [old, next, older];
  }
  return old;
}

/** Gives up, with `undefined`, once it expects to need more products than its budget has left. */
function* iterate(
  { products: matrix, total }: Spread,
  count: number,
  width: number,
  dtype: Float,
): Plan<EighResult | undefined> {
  const [side] = matrix.shape;
  yield* step(mirrorTask, matrix, { chunks: Math.ceil(side / BAND), cost: side * side });
  const start = createArray('float64', [side, width], 'pca');
  const random = new RandomBits(0);
  for (let i = 0; i < start.size; i++) start.data[i] = random.uint32() - 2 ** 31;
  let block = yield* times(matrix, start);
  for (let left = (ITERATION_BUDGET * side) / width; ; ) {
    const ritz = yield* ritzPairs(matrix, block);
    const eigenvalues = ritz.values.slice(`-${count}:`);
    const [eigenvectors, images] = [ritz.vectors, ritz.images].map((each) => each.slice(`:, -${count}:`));
    const errors = yield* combine('multiply', eigenvectors, eigenvalues);
    yield* combine('subtract', images, errors, errors);
    const residuals = (yield* REDUCTIONS.norm(errors, { axis: 0 } as never)) as NDArray<'float64'>;
    const wanted = eigenvalues.toArray() as number[];
    const excesses = wanted.map(
      (value, i) => residuals.get(i) / Math.max(TOLERANCE[dtype] * value, ROUNDING * total),
    );
    if (excesses.every((excess) => excess <= 1)) return { eigenvalues, eigenvectors } as EighResult;

    const edge = Math.max(ritz.values.get(0) as number, ROUNDING * total);
    // Each degree multiplies an eigenvalue's part by about e to this power.
    const rates = wanted.map((value) => Math.acosh(Math.max(1, (2 * value) / edge - 1)));
    const needed = Math.max(
      ...excesses.map((excess, i) => (excess > 1 ? Math.log(4 * excess) / rates[i] : 0)),
    );
    const safe = Math.floor(Math.log(MOST_GROWTH) / (rates[count - 1] - rates[0]));
    const degree = Math.max(1, Math.min(Math.ceil(needed), safe, MOST_DEGREE));
    if (!(needed * (1 + ROUND_PRODUCTS / degree) <= left)) return undefined;
    left -= degree + ROUND_PRODUCTS;
    block = yield* filtered(matrix, ritz, edge, degree);
  }
}

/** The `count` largest eigenvalues in ascending order and their vectors, as exact as a result of `dtype` needs. */
export function* leadingPairs(spread: Spread, count: number, dtype: Float): Plan<EighResult> {
  const { products, total } = spread;
  const [side] = products.shape;
  const width = 16 * Math.ceil((count + Math.max(SPARE_VECTORS, count * SPARE_SHARE)) / 16);
  const mayPay = side >= FEWEST_ITERATED * width && total > LEAST_TRACE && total < MOST_TRACE;
  const found = mayPay && (yield* inStage(iterate(spread, count, width, dtype), 'decomposing', 0, 0));
  return found || (yield* leadingEighPlan('pca', products, count));
}
