// Reflects a symmetric matrix to tridiagonal form, and any other to bidiagonal form. Within a block of columns the
// matrix stands for A − X Yᵀ, where each column adds two vectors to X and to Y. Then one product brings it up to date.
import { defineTask, type Plan } from '../../core/plan.js';
import { linalgKernels } from '../../kernels/linalg.js';
import { copyNow } from '../blocks/copy.js';
import {
  at,
  byColumns,
  clear,
  column,
  type Mat,
  numbers,
  part,
  row,
  transposed,
  vectorOf,
} from '../blocks/mat.js';
import {
  addProductNow,
  dot,
  multiply,
  setProduct,
  setProductNow,
  subtractUpper,
} from '../blocks/products.js';
import { reached, run } from '../blocks/steps.js';
import { CHUNK_NS, MOST_SYMMETRIC_CHUNKS, REDUCTION_BLOCK, SHARED_VECTOR_NS } from '../tuning.js';
import { makeReflector, type Reflectors } from './reflectors.js';

/** A diagonal, and the elements beside it. Both are as long as the matrix, and the second ends in a zero. */
export interface Diagonals {
  readonly d: Float64Array;
  readonly e: Float64Array;
}

/** Takes the first `count` columns of X Yᵀ, times `v`, from `product`. `weights` is scratch. */
function correct(product: Mat, x: Mat, y: Mat, count: number, v: Mat, weights: Mat): void {
  if (count === 0) return;
  const w = part(weights, 0, 0, count);
  setProductNow(w, transposed(part(y, y.rows - v.rows, 0, v.rows, count)), v);
  addProductNow(product, part(x, x.rows - product.rows, 0, product.rows, count), w, -1);
}

/** Takes the first `count` columns of X Yᵀ from `target`, which is the end of column j. */
function refresh(target: Mat, x: Mat, y: Mat, count: number, j: number): void {
  if (count > 0)
    addProductNow(target, part(x, x.rows - target.rows, 0, target.rows, count), row(y, j, count), -1);
}

/** Each chunk takes columns of an equal share of the triangle, and has a column of `sums`. */
const symmetricTask = defineTask(
  'linalg.symmetricTimesVector',
  ({ sums, a, x }: Record<'sums' | 'a' | 'x', Mat>, chunk: number): void => {
    const n = a.rows;
    const edge = (index: number): number => Math.round(n * (1 - Math.sqrt(1 - index / sums.cols)));
    const first = edge(chunk);
    clear(sums.data, at(sums, 0, chunk), n);
    linalgKernels().addSymmetric(
      column(sums, chunk, first),
      part(a, first, first, n - first, edge(chunk + 1) - first),
      part(x, first, 0),
    );
  },
);

const ONES = vectorOf(new Float64Array(MOST_SYMMETRIC_CHUNKS).fill(1));

function symmetricCost(n: number): number {
  return n * n * 0.6 * linalgKernels().nanoseconds;
}

function symmetricChunks(n: number): number {
  const cost = symmetricCost(n);
  return cost < SHARED_VECTOR_NS ? 1 : Math.min(MOST_SYMMETRIC_CHUNKS, 2 * Math.ceil(cost / CHUNK_NS));
}

/** Reduces the lower triangle of `a`, whose columns are dense. It is left with the reflectors, which act from row 1 on. */
export function* tridiagonalise(a: Mat): Plan<Diagonals & { readonly reflectors: Reflectors }> {
  const n = a.rows;
  const [d, e, tau] = [numbers(n), numbers(n), numbers(n)];
  const width = 2 * Math.min(REDUCTION_BLOCK, n);
  const [x, y, weights] = [byColumns(n, width), byColumns(n, width), byColumns(width, 1)];
  const partial = byColumns(n, symmetricChunks(n));
  for (let j = 0, count = 0; j < n; j++) {
    refresh(column(a, j, j), x, y, count, j);
    d[j] = a.data[at(a, j, j)];
    clear(a.data, at(a, 0, j), j + 1);
    if (j === n - 1) break;
    const v = column(a, j, j + 1);
    const w = column(x, count + 1, j + 1);
    const rest = part(a, j + 1, j + 1);
    e[j] = makeReflector(v, tau, j);
    const chunks = symmetricChunks(rest.rows);
    const sums = chunks > 1 ? part(partial, 0, 0, rest.rows, chunks) : w;
    yield* run(symmetricTask, { sums, a: rest, x: v }, chunks, symmetricCost(rest.rows));
    if (chunks > 1) setProductNow(w, sums, part(ONES, 0, 0, chunks));
    correct(w, x, y, count, v, weights);
    // H A H = A − v wᵀ − w vᵀ, for w = τ (A v − τ/2 (vᵀA v) v).
    pair(v, w, tau[j], column(x, count, j + 1), part(y, j + 1, count));
    count += 2;
    if (count < width) continue;
    yield* subtractUpper(transposed(rest), part(y, j + 1, 0), transposed(part(x, j + 1, 0)));
    yield* reached(1 - (rest.rows / n) ** 3);
    count = 0;
  }
  return { d, e, reflectors: { v: part(a, 1, 0, n - 1, n - 1), tau } };
}

/** Turns `w` from A v into w, and writes v to `x` and both, w first, to two columns of `y`. */
function pair(v: Mat, w: Mat, tau: number, x: Mat, y: Mat): void {
  const along = (tau / 2) * dot(v, w);
  for (let i = 0; i < v.rows; i++) {
    const element = v.data[v.offset + i];
    const value = tau * (w.data[w.offset + i] - along * element);
    w.data[w.offset + i] = value;
    x.data[x.offset + i] = element;
    y.data[y.offset + i] = value;
    y.data[y.offset + y.colStride + i] = element;
  }
}

/**
 * Reduces `a`, which is not wide and whose columns are dense, to upper bidiagonal form. It is left with the left
 * reflectors. The right ones act from row 1 on.
 */
export function* bidiagonalise(a: Mat): Plan<Diagonals & Record<'left' | 'right', Reflectors>> {
  const { rows: m, cols: n } = a;
  const [d, e] = [numbers(n), numbers(n)];
  const left = { v: a, tau: numbers(n) };
  const right = { v: byColumns(n - 1, n - 1), tau: numbers(n) };
  const width = 2 * Math.min(REDUCTION_BLOCK, n);
  const [x, y, weights] = [byColumns(m, width), byColumns(n, width), byColumns(width, 1)];
  for (let j = 0, count = 0; j < n; j++) {
    const u = column(a, j, j);
    refresh(u, x, y, count, j);
    clear(a.data, at(a, 0, j), j);
    d[j] = makeReflector(u, left.tau, j);
    if (j === n - 1) break;
    const fromLeft = column(y, count, j + 1);
    yield* setProduct(fromLeft, transposed(part(a, j, j + 1)), u);
    correct(fromLeft, y, x, count, u, weights);
    copyNow(column(x, count++, j), u, left.tau[j]);

    const v = column(right.v, j, j);
    copyNow(v, row(part(a, j, j + 1), 0));
    refresh(v, y, x, count, j);
    e[j] = makeReflector(v, right.tau, j);
    const rest = part(a, j + 1, j + 1);
    const fromRight = column(x, count, j + 1);
    yield* setProduct(fromRight, rest, v);
    correct(fromRight, x, y, count, v, weights);
    copyNow(column(y, count++, j + 1), v, right.tau[j]);
    if (count < width) continue;
    yield* multiply(rest, part(x, j + 1, 0), transposed(part(y, j + 1, 0)), true);
    yield* reached(1 - (rest.cols / n) ** 3);
    count = 0;
  }
  return { d, e, left, right };
}
