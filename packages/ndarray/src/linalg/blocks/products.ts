// The products that the factorisations are blocked on. A result has a dense axis, and overlaps no factor.
import { NDArray } from '../../core/ndarray.js';
import { defineTask, type Plan } from '../../core/plan.js';
import { multiplyDirect } from '../../kernels/js/matmul.js';
import { linalgKernels } from '../../kernels/linalg.js';
import { matmulKernels } from '../../kernels/matmul.js';
import type { Product } from '../../kernels/matmul-contract.js';
import { multiplyDeep, pieceLength } from '../../ops/linalg/blocking.js';
import { multiplyInto } from '../../ops/linalg/plan.js';
import { TINY_PRODUCT } from '../../ops/tuning.js';
import { SHARED_VECTOR_NS, STEP_NS, STRIP } from '../tuning.js';
import { at, band, clear, type Mat, part, transposed, vectorOf } from './mat.js';
import { perChunk, productCost, run } from './steps.js';

/** Whether the product should be written as its transpose, since the kernels want dense rows. */
const isFlipped = (c: Mat): boolean => c.cols > 1 && (c.colStride !== 1 || c.rows === 1);

function productOf(c: Mat, a: Mat, b: Mat, subtract: boolean): Product {
  return { dtype: 'float64', m: c.rows, n: c.cols, k: a.cols, add: subtract, subtract, c, a, b };
}

/** Sets `c` to a b, or with `subtract` takes that from it, on this thread. */
export function multiplyNow(c: Mat, a: Mat, b: Mat, subtract = false): void {
  const { rows, cols } = c;
  if (rows * cols * a.cols <= TINY_PRODUCT) multiplyDirect(productOf(c, a, b, subtract));
  else if (isFlipped(c)) multiplyNow(transposed(c), transposed(b), transposed(a), subtract);
  else {
    const { block } = matmulKernels();
    const [height, width] = [pieceLength(rows, block.m), pieceLength(cols, block.n)];
    for (let j = 0; j < cols; j += width) {
      for (let i = 0; i < rows; i += height) {
        const piece = part(c, i, j, Math.min(height, rows - i), Math.min(width, cols - j));
        multiplyDeep(productOf(piece, part(a, i, 0), part(b, 0, j), subtract), cols === 1);
      }
    }
  }
}

const arrayOf = (a: Mat): NDArray =>
  new NDArray('float64', a.data, [a.rows, a.cols], [a.rowStride, a.colStride], a.offset);

/** `multiplyNow` as a plan. */
export function* multiply(c: Mat, a: Mat, b: Mat, subtract = false): Plan<void> {
  if (productCost(c.rows * c.cols * a.cols) + (a.rows + b.cols) * a.cols * 0.25 < STEP_NS)
    multiplyNow(c, a, b, subtract);
  else if (c.cols > 1 && c.colStride !== 1)
    yield* multiply(transposed(c), transposed(b), transposed(a), subtract);
  else if (c.rows * c.cols > 0)
    yield* multiplyInto('linalg', arrayOf(c), arrayOf(a), arrayOf(b), { subtract, reportsProgress: false });
}

const upperTask = defineTask(
  'linalg.subtractUpper',
  ({ c, a, b }: Record<'c' | 'a' | 'b', Mat>, chunk: number): void => {
    // Threads claim chunks from both ends, so both get long bands first.
    const count = Math.ceil(c.rows / STRIP);
    const index = 2 * chunk < count ? 2 * chunk : 2 * (count - chunk) - 1;
    const first = index * STRIP;
    multiplyNow(part(band(c, index, STRIP), 0, first), band(a, index, STRIP), part(b, 0, first), true);
  },
);

/** Takes a b from the upper triangle of `c`, whose rows are dense. What lies below is spoilt. */
export function subtractUpper(c: Mat, a: Mat, b: Mat): Plan<unknown> {
  return run(
    upperTask,
    { c, a, b },
    Math.ceil(c.rows / STRIP),
    productCost((c.rows * (c.rows + STRIP) * a.cols) / 2),
  );
}

/** y += factor · a x. Either the columns of `a` and `y` are dense, or the rows of `a` and `x`. */
export function addProductNow(y: Mat, a: Mat, x: Mat, factor: number): void {
  const kernels = linalgKernels();
  if (a.colStride === 1 && x.rowStride === 1) kernels.dotRows(y, a, x, factor);
  else kernels.addColumns(y, a, x, factor);
}

/** Sets the dense `y` to a x. */
export function setProductNow(y: Mat, a: Mat, x: Mat): void {
  clear(y.data, at(y, 0), y.rows);
  addProductNow(y, a, x, 1);
}

const SUM = vectorOf(new Float64Array(1));

/** The dot product of two dense vectors. */
export function dot(x: Mat, y: Mat): number {
  setProductNow(SUM, transposed(x), y);
  return SUM.data[0];
}

const vectorTask = defineTask(
  'linalg.timesVector',
  ({ y, a, x, rows }: Record<'y' | 'a' | 'x', Mat> & { rows: number }, chunk: number): void =>
    setProductNow(band(y, chunk, rows), band(a, chunk, rows), x),
);

/** `setProductNow` as a plan. */
export function setProduct(y: Mat, a: Mat, x: Mat): Plan<unknown> {
  const cost = a.rows * a.cols * linalgKernels().nanoseconds;
  // Short pieces of columns would defeat the processor's prefetching.
  const rows = cost < SHARED_VECTOR_NS ? a.rows : perChunk(a.rows, 2 * cost, a.colStride === 1 ? 8 : 256);
  return run(vectorTask, { y, a, x, rows }, Math.ceil(a.rows / rows), cost);
}
