// The directions in which a sample of rows varies most, by a power iteration. Poor axes cost time,
// never exactness: all that the bound needs is that they lengthen no vector, which is checked.
// So one step serves: on Fashion-MNIST, `pca`'s exact axes took five times as long to find, and sped no search.
import type { NDArray } from '../../core/ndarray.js';
import { runInline } from '../../core/plan.js';
import { qrPlan } from '../../linalg/decompositions.js';
import { multiply } from '../../ops/elementwise/arithmetic.js';
import { matmulPlan } from '../../ops/linalg/plan.js';

function product(a: NDArray, b: NDArray): NDArray {
  return runInline(matmulPlan(a, b, undefined));
}

/** Orthonormal rows that span these, a little shortened so that rounding leaves none too long. */
function orthonormal(rows: NDArray): NDArray {
  // Written as one expression, this is inlined by webpack 5.114's minifier, which then loses an argument.
  const { q } = runInline(qrPlan(rows.T));
  return multiply(q.T, 1 - 2 ** -12);
}

/** By Gershgorin's theorem, no eigenvalue of a Gram matrix exceeds its largest absolute row sum. */
function lengthensNothing(rows: NDArray): boolean {
  const [size] = rows.shape;
  const exact = rows.astype('float64');
  const gram = product(exact, exact.T).data as Float64Array;
  for (let i = 0; i < size; i++) {
    let sum = 0;
    for (let j = 0; j < size; j++) sum += Math.abs(gram[i * size + j]);
    if (!(sum <= 1 - 2 ** -20)) return false;
  }
  return true;
}

function sumOfSquares({ data, offset, size }: NDArray): number {
  let sum = 0;
  for (let i = offset; i < offset + size; i++) sum += (data[i] as number) ** 2;
  return sum;
}

/**
 * Fills the columns of `axes` from a contiguous float32 sample. Returns the share of the variance
 * that they keep in rows that played no part in choosing them, or 0 if they must not be used.
 */
export function findAxes(sample: NDArray, axes: NDArray): number {
  const width = axes.shape[1];
  const [heldOut, fitted] = [sample.slice(`:${width}`), sample.slice(`${width}:`)];
  const start = fitted.slice(`::${Math.floor(fitted.shape[0] / width)}`).slice(`:${width}`);
  const found = orthonormal(product(product(start, fitted.T), fitted));
  axes.assign(found.T);
  return (lengthensNothing(found) && sumOfSquares(product(heldOut, axes)) / sumOfSquares(heldOut)) || 0;
}
