// The directions in which a sample of rows varies most, by a power iteration. Poor axes cost time,
// never exactness: all that the bound needs is that they lengthen no vector, which is checked.
import { createArray, type NDArray } from '../../core/ndarray.js';
import { checkpoint, runInline } from '../../core/plan.js';
import { matmulPlan } from '../../ops/linalg/plan.js';

function product(a: NDArray, b: NDArray): NDArray {
  return runInline(matmulPlan(a, b, undefined));
}

/** The inverse of the Cholesky factor of `gram`. A row that depends on earlier ones is left at zero. */
function inverseFactor(gram: Float64Array, size: number): NDArray {
  const inverse = createArray('float64', [size, size], 'knn');
  const { data } = inverse;
  for (let i = 0; i < size; i++) {
    checkpoint();
    const row = i * size;
    let left = gram[row + i];
    data[row + i] = 1;
    for (let j = 0; j < i; j++) {
      let share = 0;
      for (let c = 0; c <= j; c++) share += data[j * size + c] * gram[row + c];
      for (let c = 0; c <= j; c++) data[row + c] -= share * data[j * size + c];
      left -= share * share;
    }
    const factor = left > 1e-10 * gram[row + i] ? 1 / Math.sqrt(left) : 0;
    for (let c = 0; c <= i; c++) data[row + c] *= factor;
  }
  return inverse;
}

function gramOf(rows: NDArray<'float64'>): Float64Array {
  return product(rows, rows.T).data as Float64Array;
}

/** Orthonormal rows with the same span, a little shortened so that rounding leaves none too long. */
function orthonormal(rows: NDArray<'float64'>): NDArray {
  const inverse = inverseFactor(gramOf(rows), rows.shape[0]);
  const weights = inverse.data as Float64Array;
  for (let i = 0; i < weights.length; i++) weights[i] *= 1 - 2 ** -12;
  return product(inverse, rows).astype('float32');
}

/** By Gershgorin's theorem, no eigenvalue of a Gram matrix exceeds its largest absolute row sum. */
function lengthensNothing(rows: NDArray): boolean {
  const [size] = rows.shape;
  const gram = gramOf(rows.astype('float64'));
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
  const found = orthonormal(product(product(start, fitted.T), fitted).astype('float64'));
  axes.assign(found.T);
  return (lengthensNothing(found) && sumOfSquares(product(heldOut, axes)) / sumOfSquares(heldOut)) || 0;
}
