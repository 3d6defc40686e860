// Triangular systems, halved until substitution takes over.
import { defineTask, type Plan } from '../../core/plan.js';
import { linalgKernels } from '../../kernels/linalg.js';
import { STRIP } from '../tuning.js';
import { at, half, type Mat, mat, part, strip } from './mat.js';
import { multiplyNow } from './products.js';
import { perChunk, productCost, run } from './steps.js';

/** Which elements of a square are read. 'unit' is the lower triangle, with ones for its diagonal. */
type Triangle = 'lower' | 'unit' | 'upper';

/** Overwrites `b`, whose rows are dense, with t⁻¹ b. */
export function solveTriangleNow(t: Mat, triangle: Triangle, b: Mat): void {
  const n = t.rows;
  const kernels = linalgKernels();
  if (n > kernels.triangle) {
    const h = half(n);
    const [first, size, second] = triangle === 'upper' ? [h, n - h, 0] : [0, h, h];
    const [solved, rest] = [part(b, first, 0, size), part(b, second, 0, n - size)];
    solveTriangleNow(part(t, first, first, size, size), triangle, solved);
    multiplyNow(rest, part(t, second, first, n - size, size), solved, true);
    solveTriangleNow(part(t, second, second, n - size, n - size), triangle, rest);
  } else if (triangle === 'upper') {
    // Read backwards, an upper triangle is a lower one.
    const lower = mat(t.data, at(t, n - 1, n - 1), n, n, -t.rowStride, -t.colStride);
    kernels.substitute(lower, mat(b.data, at(b, n - 1), n, b.cols, -b.rowStride, 1), false);
  } else kernels.substitute(t, b, triangle === 'unit');
}

const solveTask = defineTask(
  'linalg.solveTriangle',
  ({ t, triangle, b, cols }: { t: Mat; triangle: Triangle; b: Mat; cols: number }, chunk: number): void =>
    solveTriangleNow(t, triangle, strip(b, chunk, cols)),
);

export function solveTriangle(t: Mat, triangle: Triangle, b: Mat): Plan<unknown> {
  const cost = productCost((t.rows * (t.rows + 64) * (b.cols + 8)) / 2);
  const cols = perChunk(b.cols, cost, STRIP);
  return run(solveTask, { t, triangle, b, cols }, Math.ceil(b.cols / cols), cost);
}
