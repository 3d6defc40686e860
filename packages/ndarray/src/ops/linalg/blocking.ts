// Cuts a stack of matrix products into jobs, from its sizes alone, and runs them.

import { DTYPES } from '../../core/dtype.js';
import type { NDArray } from '../../core/ndarray.js';
import { checkpoint, defineTask } from '../../core/plan.js';
import { MAX_SIDE } from '../../kernels/constants/matmul.js';
import { multiplyDirect } from '../../kernels/js/matmul.js';
import { transposed } from '../../kernels/js/packed.js';
import { matmulKernels } from '../../kernels/matmul.js';
import type { Matrix, Product, ProductDType } from '../../kernels/matmul-contract.js';
import { FEW_SUMS, LEAST_DEPTH, LEAST_JOB_NS, LEAST_SIDE, TINY_PRODUCT, WANTED_JOBS } from '../tuning.js';

/** A job is `rows` × `cols` sums of one matrix, over `depth` of their terms. */
export interface Blocking {
  readonly rows: number;
  readonly cols: number;
  readonly depth: number;
  /** How many parts each sum is split into. */
  readonly parts: number;
  readonly jobs: number;
  readonly jobsPerChunk: number;
  /** Nanoseconds for all jobs. */
  readonly cost: number;
}

/** Equal pieces of `length`, of at most `most` and if possible a multiple of 32 elements. */
export function pieceLength(length: number, most: number): number {
  return Math.min(length, Math.ceil(length / Math.ceil(length / most) / 32) * 32);
}

export function blockingOf(matrices: number, m: number, n: number, k: number): Blocking {
  const { block, nanoseconds } = matmulKernels();
  const costOf = (rows: number, cols: number, depth: number): number =>
    50 + rows * cols * (depth * nanoseconds + 0.5) + (rows + cols) * depth * 0.5;
  const worthwhile = Math.min(WANTED_JOBS, k / LEAST_DEPTH, costOf(m, n, k) / LEAST_JOB_NS);
  const depth = matrices * m * n <= FEW_SUMS ? Math.ceil(k / Math.max(1, Math.floor(worthwhile))) : k;
  const parts = depth < k ? Math.ceil(k / depth) : 1;
  let rows = pieceLength(m, n === 1 ? MAX_SIDE : block.m);
  let cols = pieceLength(n, m === 1 ? MAX_SIDE : block.n);
  const count = (): number => matrices * parts * Math.ceil(m / rows) * Math.ceil(n / cols);
  while (
    count() < WANTED_JOBS &&
    Math.max(rows, cols) >= 2 * LEAST_SIDE &&
    costOf(rows, cols, depth) >= 2 * LEAST_JOB_NS
  ) {
    if (rows >= cols) rows = pieceLength(rows, rows / 2 + 1);
    else cols = pieceLength(cols, cols / 2 + 1);
  }
  const each = costOf(rows, cols, depth);
  const jobs = count();
  return { rows, cols, depth, parts, jobs, jobsPerChunk: Math.ceil(LEAST_JOB_NS / each), cost: jobs * each };
}

/** Stacks of matrices with the same leading axes. `c` has one more in front, for the parts. */
export interface Operands {
  readonly c: NDArray;
  readonly a: NDArray;
  readonly b: NDArray;
}

export function matrixOf({ data, strides }: NDArray): Matrix {
  return { data, offset: 0, rowStride: strides[strides.length - 2], colStride: strides[strides.length - 1] };
}

/** Where the matrix at row-major position `index` of a stack starts. */
export function startOf({ shape, strides, offset }: NDArray, index: number): number {
  let start = offset;
  for (let axis = shape.length - 3, rest = index; rest > 0; axis--) {
    const next = Math.floor(rest / shape[axis]);
    start += (rest - next * shape[axis]) * strides[axis];
    rest = next;
  }
  return start;
}

/** Adds up a product of any depth, one block of terms after another. */
export function multiplyDeep(product: Product, isColumn: boolean): void {
  const { k, a, b } = product;
  const { block, tiled, column } = matmulKernels();
  // Dense rows need no blocking for the cache: only enough to keep rounding errors small.
  const most = isColumn && a.colStride === 1 ? MAX_SIDE : (block.k * 8) / DTYPES[product.dtype].bytes;
  const depth = pieceLength(k, most);
  for (let done = 0; done < k; done += depth) {
    product.k = Math.min(depth, k - done);
    product.add = done > 0 || product.subtract === true;
    (isColumn ? column : tiled)(product);
    a.offset += depth * a.colStride;
    b.offset += depth * b.rowStride;
    checkpoint();
  }
}

/** Writes a product as one job, which packs each operand once. It takes up to 512 rows and 256 columns. */
export function multiplyBlock(c: NDArray, a: NDArray, b: NDArray): void {
  const [[m, k], [, n]] = [a.shape, b.shape];
  const whole = (matrix: NDArray): Matrix => ({ ...matrixOf(matrix), offset: matrix.offset });
  multiplyDeep(
    { dtype: c.dtype as ProductDType, m, n, k, add: false, c: whole(c), a: whole(a), b: whole(b) },
    false,
  );
}

function multiplyChunk(
  { operands, blocking, subtract }: { operands: Operands; blocking: Blocking; subtract: boolean },
  chunk: number,
): void {
  const { rows, cols, depth, parts, jobs, jobsPerChunk } = blocking;
  const [m, k] = operands.a.shape.slice(-2);
  const n = operands.b.shape[operands.b.ndim - 1];
  const [c, a, b] = [operands.c, operands.a, operands.b].map(matrixOf);
  const dtype = operands.c.dtype as ProductDType;
  const product: Product = { dtype, m, n, k, add: subtract, subtract, c, a, b };
  const across = Math.ceil(n / cols);
  const blocks = across * Math.ceil(m / rows);
  const matrices = jobs / blocks / parts;
  for (let job = chunk * jobsPerChunk; job < Math.min(jobs, (chunk + 1) * jobsPerChunk); job++) {
    const index = Math.floor(job / blocks);
    const i = Math.floor((job % blocks) / across) * rows;
    const j = (job % across) * cols;
    const p = Math.floor(index / matrices) * depth;
    c.offset = startOf(operands.c, index) + i * c.rowStride + j * c.colStride;
    a.offset = startOf(operands.a, index % matrices) + i * a.rowStride + p * a.colStride;
    b.offset = startOf(operands.b, index % matrices) + p * b.rowStride + j * b.colStride;
    product.m = Math.min(rows, m - i);
    product.n = Math.min(cols, n - j);
    product.k = Math.min(depth, k - p);
    if (m * n * k <= TINY_PRODUCT) multiplyDirect(product);
    else if (m > 1 || n === 1) multiplyDeep(product, n === 1);
    else
      multiplyDeep(
        { ...product, m: product.n, n: 1, c: transposed(c), a: transposed(b), b: transposed(a) },
        true,
      );
  }
}

export const multiplyTask = defineTask('matmul.multiply', multiplyChunk);
