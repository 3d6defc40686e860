// Householder reflectors, H = I − τ v vᵀ. Column j of a matrix holds the jth v in full: zeros, a 1 in row j, and the
// rest. Where there was nothing to reflect, v is all zeros and τ is 1.
// A product of reflectors is I − V S⁻¹ Vᵀ, where S has 1 / τ on its diagonal and the elements of VᵀV above it.
import { defineTask, type Plan } from '../../core/plan.js';
import { linalgKernels } from '../../kernels/linalg.js';
import { copyNow } from '../blocks/copy.js';
import { at, band, byRows, clear, type Mat, part, transposed } from '../blocks/mat.js';
import { dot, multiply, multiplyNow } from '../blocks/products.js';
import { productCost, reached, run } from '../blocks/steps.js';
import { solveTriangle } from '../blocks/triangular.js';
import { GRAM_DEPTH, GRAM_ROWS, REFLECTOR_BLOCK } from '../tuning.js';

export interface Reflectors {
  /** Its columns are dense. */
  readonly v: Mat;
  readonly tau: Float64Array;
}

// A sum of squares outside these may have lost terms or overflowed. Times the square of `RESCALE` or over it, it has not.
const [LEAST_SQUARES, MOST_SQUARES, RESCALE] = [2 ** -900, 2 ** 1000, 2 ** 600];

/** Turns the dense `x` into the v that reflects it onto its first axis, sets `tau[j]`, and gives where it lands. */
export function makeReflector(x: Mat, tau: Float64Array, j: number): number {
  const { data, offset } = x;
  const tail = part(x, 1, 0);
  let squares = dot(tail, tail);
  let scale = 1;
  const all = data[offset] * data[offset] + squares;
  if (all < LEAST_SQUARES || all > MOST_SQUARES) {
    scale = all < 1 ? RESCALE : 1 / RESCALE;
    copyNow(x, x, scale);
    squares = dot(tail, tail);
  }
  const head = data[offset];
  if (squares === 0) {
    clear(data, offset, x.rows);
    tau[j] = 1;
    return head / scale;
  }
  const length = Math.sqrt(head * head + squares);
  const image = head < 0 || Object.is(head, -0) ? length : -length;
  tau[j] = (image - head) / image;
  linalgKernels().divide(tail, head - image);
  data[offset] = 1;
  return image / scale;
}

/** The `count` reflectors from `first` on, without the rows above. */
export function someOf({ v, tau }: Reflectors, first: number, count: number): Reflectors {
  return { v: part(v, first, first, v.rows - first, count), tau: tau.subarray(first, first + count) };
}

/** Adds VᵀV to zeros in short runs of rows. Near-parallel reflectors, as of a matrix of ones, amplify its errors. */
const gramTask = defineTask('linalg.gram', ({ s, v }: Record<'s' | 'v', Mat>): void => {
  for (let index = 0; index * GRAM_DEPTH < v.rows; index++) {
    const rows = band(v, index, GRAM_DEPTH);
    multiplyNow(s, transposed(rows), rows, true);
  }
  copyNow(s, s, -1);
});

/** Multiplies `c` by the product of a block of reflectors, or by its inverse. `c` is zero from row `filled` on. */
export function* reflect({ v, tau }: Reflectors, c: Mat, inverse: boolean, filled = c.rows): Plan<void> {
  const count = v.cols;
  if (c.cols === 0) return;
  const s = byRows(count, count);
  const w = byRows(count, c.cols);
  if (v.rows > GRAM_ROWS) yield* multiply(s, transposed(v), v);
  else yield* run(gramTask, { s, v }, 1, productCost(v.rows * count * (count + 16)));
  for (let j = 0; j < count; j++) s.data[at(s, j, j)] = 1 / tau[j];
  yield* multiply(w, transposed(part(v, 0, 0, filled)), part(c, 0, 0, filled));
  yield* solveTriangle(s, inverse ? 'lower' : 'upper', w);
  yield* multiply(c, v, w, true);
}

/**
 * Multiplies `c` by the product of all reflectors. It is zero from row `filled` on, which lies below every
 * reflector's 1, and `triangular` if it is zero below its diagonal.
 */
export function* applyReflectors(all: Reflectors, c: Mat, filled = c.rows, triangular = false): Plan<void> {
  const count = all.v.cols;
  for (let end = count; end > 0; ) {
    const first = end - (end % REFLECTOR_BLOCK || REFLECTOR_BLOCK);
    const block = someOf(all, first, end - first);
    yield* reflect(
      block,
      part(c, first, triangular ? first : 0),
      false,
      (end === count ? filled : c.rows) - first,
    );
    if (first > 0) yield* reached((1 - first / count) ** 2);
    end = first;
  }
}
