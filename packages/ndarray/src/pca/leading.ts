// The leading eigenpairs of a matrix of products. A few of many are found faster by subspace iteration: a block of
// vectors is multiplied by a Chebyshev polynomial of the matrix, which stays within ±1 over the eigenvalues that are
// not wanted and grows fast beyond them, and `eigh` then solves the problem within that block. The iteration ends
// only when every residual is down to rounding. Where that would take too long, `eigh` takes the whole matrix.
import { createArray, type NDArray } from '../core/ndarray.js';
import { defineTask, inStage, type Plan, step } from '../core/plan.js';
import { RandomBits } from '../core/random.js';
import { leadingEighPlan, qrPlan } from '../linalg/decompositions.js';
import type { EighResult } from '../linalg/types.js';
import { matmulPlan } from '../ops/linalg/plan.js';
import { copyInto, type Float, partOf, slabOf, turned } from './slab.js';
import type { Spread } from './spread.js';
import {
  BAND,
  CHUNK_VALUES,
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

/** Contiguous. */
type Doubles = NDArray<'float64'>;

const mirrorTask = defineTask('pca.mirror', (matrix: Doubles, chunk): void => {
  const [whole, first] = [slabOf(matrix), chunk * BAND];
  const { data, offset, rows, rowStride } = partOf(whole, first, first, BAND, BAND);
  for (let i = 0; i < rows; i++)
    for (let j = 0; j < i; j++) data[offset + j * rowStride + i] = data[offset + i * rowStride + j];
  if (first > 0) copyInto(partOf(whole, 0, first, first, BAND), turned(partOf(whole, first, 0, BAND, first)));
});

function times(a: NDArray, b: NDArray, out?: Doubles): Plan<Doubles> {
  return matmulPlan(a, b, { out }) as Plan<Doubles>;
}

function randomBlock(rows: number, cols: number): Doubles {
  const block = createArray('float64', [rows, cols], 'pca');
  const random = new RandomBits(0);
  for (let i = 0, { data } = block; i < data.length; i++) data[i] = random.uint32() - 2 ** 31;
  return block;
}

/** Approximate eigenpairs in ascending order, and the matrix times those vectors. */
interface Ritz {
  readonly values: Doubles;
  readonly vectors: Doubles;
  readonly images: Doubles;
}

function* ritzPairs(matrix: Doubles, block: Doubles): Plan<Ritz> {
  const { q } = yield* qrPlan(block);
  const images = yield* times(matrix, q);
  const { eigenvalues, eigenvectors } = yield* leadingEighPlan('pca', yield* times(q.T, images), q.shape[1]);
  return {
    values: eigenvalues as Doubles,
    vectors: yield* times(q, eigenvectors),
    images: yield* times(images, eigenvectors),
  };
}

/** The squared length of each vector's residual. */
const residualTask = defineTask('pca.residuals', ({ values, vectors, images }: Ritz): Float64Array => {
  const squares = new Float64Array(values.size);
  const [value, vector, image] = [values.data, vectors.data, images.data];
  for (let at = 0; at < vector.length; )
    for (let j = 0; j < squares.length; j++, at++) squares[j] += (image[at] - value[j] * vector[at]) ** 2;
  return squares;
});

interface Terms {
  readonly next: Float64Array;
  readonly old: Float64Array;
  /** Missing at the first degree. */
  readonly older: Float64Array | undefined;
  readonly scale: number;
}

/** Chebyshev's recurrence in x = scale × matrix − 1. It starts with the matrix times `old` in `next`. */
const recurTask = defineTask('pca.recur', ({ next, old, older, scale }: Terms, chunk): void => {
  const end = Math.min(next.length, (chunk + 1) * CHUNK_VALUES);
  for (let i = chunk * CHUNK_VALUES; i < end; i++) {
    const moved = scale * next[i] - old[i];
    next[i] = older ? 2 * moved - older[i] : moved;
  }
});

/** The vectors times the polynomial that stays within ±1 from 0 to `edge`. It spoils `vectors` and `images`. */
function* filtered(matrix: Doubles, { vectors, images }: Ritz, edge: number, degree: number): Plan<Doubles> {
  let [older, old, next] = [createArray('float64', vectors.shape, 'pca'), vectors, images];
  for (let done = 0; done < degree; done++) {
    if (done > 0) yield* times(matrix, old, next);
    const terms = {
      next: next.data,
      old: old.data,
      older: done > 0 ? older.data : undefined,
      scale: 2 / edge,
    };
    yield* step(recurTask, terms, { chunks: Math.ceil(next.size / CHUNK_VALUES), cost: next.size });
    [older, old, next] = [old, next, older];
  }
  return old;
}

/** The degree of the next polynomial, and how many products are likely still needed: 0 if the pairs will do. */
function nextRound(
  wanted: Float64Array,
  squares: Float64Array,
  edge: number,
  floor: number,
  dtype: Float,
): { degree: number; products: number } {
  // Each degree multiplies an eigenvalue's part by about e to this power.
  const rates = wanted.map((value) => Math.acosh(Math.max(1, (2 * value) / edge - 1)));
  const needed = wanted.reduce((most, value, i) => {
    const excess = Math.sqrt(squares[i]) / Math.max(TOLERANCE[dtype] * value, floor);
    return excess <= 1 ? most : Math.max(most, Math.log(4 * excess) / rates[i]);
  }, 0);
  const spread = rates[rates.length - 1] - rates[0];
  const degree = Math.max(
    1,
    Math.min(Math.ceil(needed), Math.floor(Math.log(MOST_GROWTH) / Math.abs(spread)), MOST_DEGREE),
  );
  return { degree, products: needed * (1 + ROUND_PRODUCTS / degree) };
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
  let block = yield* times(matrix, randomBlock(side, width));
  for (let left = (ITERATION_BUDGET * side) / width, floor = ROUNDING * total; ; ) {
    const ritz = yield* ritzPairs(matrix, block);
    const { values, vectors } = ritz;
    const [squares] = yield* step(residualTask, ritz, { chunks: 1, cost: vectors.size });
    const edge = Math.max(values.data[0], floor);
    const { degree, products } = nextRound(
      values.data.subarray(-count),
      squares.subarray(-count),
      edge,
      floor,
      dtype,
    );
    if (products === 0)
      return { eigenvalues: values.slice(`-${count}:`), eigenvectors: vectors.slice(`:, -${count}:`) };
    if (!(products <= left)) return undefined;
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
