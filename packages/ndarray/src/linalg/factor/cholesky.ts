// A = RᵀR, by halves.
import type { Plan } from '../../core/plan.js';
import { HUGE, TINY } from '../blocks/copy.js';
import { failure } from '../blocks/failure.js';
import { at, half, type Mat, part, transposed } from '../blocks/mat.js';
import { subtractUpper } from '../blocks/products.js';
import { reached } from '../blocks/steps.js';
import { solveTriangle } from '../blocks/triangular.js';
import { CHOLESKY_LEAF, SMALL_ORDER, STRIP } from '../tuning.js';

/** Writes the factor of `a` to `r`, which may be `a`. Gives how many rows it finished before a pivot lay outside the two limits. */
function factorLeaf(r: Mat, a: Mat, least: number, most: number): number {
  const { data, rows: n, rowStride, colStride } = r;
  for (let i = 0; i < n; i++) {
    let root = 0;
    for (let j = i; j < n; j++) {
      let rest = a.data[at(a, i, j)];
      let q = r.offset + j * colStride;
      for (let k = 0, p = r.offset + i * colStride; k < i; k++, p += rowStride, q += rowStride)
        rest -= data[p] * data[q];
      if (j === i && !(rest > least && rest < most)) return i;
      if (j === i) root = Math.sqrt(rest);
      data[q] = j === i ? root : rest / root;
    }
  }
  return n;
}

/** Factors a small matrix where it lies, and tells whether it needed neither scaling nor an error. */
export const factorSmallCholesky = (r: Mat, a: Mat): boolean =>
  a.rows <= SMALL_ORDER && factorLeaf(r, a, TINY, HUGE) === a.rows;

/** Overwrites the upper triangle of `whole`, whose rows are dense, with R. Throws unless it is positive definite. */
export function* factorCholesky(whole: Mat, first = 0, n = whole.rows): Plan<void> {
  const a = part(whole, first, first, n, n);
  if (n <= CHOLESKY_LEAF) {
    const order = first + factorLeaf(a, a, 0, Infinity) + 1;
    if (order > first + n) return;
    throw failure(
      `is not positive definite, as its first ${order} × ${order} block shows; add to its diagonal, or use eigh or solve`,
    );
  }
  const h = Math.min(half(n), 2 * STRIP);
  const right = part(a, 0, h, h);
  yield* factorCholesky(whole, first, h);
  yield* solveTriangle(transposed(part(a, 0, 0, h, h)), 'lower', right);
  yield* subtractUpper(part(a, h, h), transposed(right), right);
  if (first + n === whole.rows) yield* reached(1 - ((n - h) / whole.rows) ** 3);
  yield* factorCholesky(whole, first + h, n - h);
}
