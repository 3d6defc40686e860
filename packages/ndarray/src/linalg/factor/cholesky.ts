// A = RᵀR, by halves.
import type { Plan } from '../../core/plan.js';
import { failure } from '../blocks/failure.js';
import { at, half, type Mat, part, transposed } from '../blocks/mat.js';
import { subtractUpper } from '../blocks/products.js';
import { reached } from '../blocks/steps.js';
import { solveTriangle } from '../blocks/triangular.js';
import { CHOLESKY_LEAF, STRIP } from '../tuning.js';

function factorLeaf(a: Mat, first: number): void {
  const { data, rows: n, rowStride } = a;
  for (let i = 0; i < n; i++) {
    let root = 0;
    for (let j = i; j < n; j++) {
      let rest = data[at(a, i, j)];
      for (let k = 0, p = a.offset; k < i; k++, p += rowStride) rest -= data[p + i] * data[p + j];
      if (j === i && !(rest > 0)) {
        const order = first + i + 1;
        throw failure(
          `is not positive definite, as its first ${order} × ${order} block shows; add to its diagonal, or use eigh or solve`,
        );
      }
      if (j === i) root = Math.sqrt(rest);
      data[at(a, i, j)] = j === i ? root : rest / root;
    }
  }
}

/** Overwrites the upper triangle of `whole`, whose rows are dense, with R. Throws unless it is positive definite. */
export function* factorCholesky(whole: Mat, first = 0, n = whole.rows): Plan<void> {
  const a = part(whole, first, first, n, n);
  if (n <= CHOLESKY_LEAF) return factorLeaf(a, first);
  const h = Math.min(half(n), 2 * STRIP);
  const right = part(a, 0, h, h);
  yield* factorCholesky(whole, first, h);
  yield* solveTriangle(transposed(part(a, 0, 0, h, h)), 'lower', right);
  yield* subtractUpper(part(a, h, h), transposed(right), right);
  if (first + n === whole.rows) yield* reached(1 - ((n - h) / whole.rows) ** 3);
  yield* factorCholesky(whole, first + h, n - h);
}
