// Householder QR: by blocks of columns, and within a block by halves.
import { checkpoint, defineTask, type Plan } from '../../core/plan.js';
import { linalgKernels } from '../../kernels/linalg.js';
import { copy, copyNow } from '../blocks/copy.js';
import {
  at,
  byColumns,
  clear,
  column,
  half,
  locally,
  type Mat,
  numbers,
  part,
  transposed,
} from '../blocks/mat.js';
import { addProductNow, setProductNow } from '../blocks/products.js';
import { reached, run } from '../blocks/steps.js';
import { solveTriangleNow } from '../blocks/triangular.js';
import { QR_LEAF, REFLECTOR_BLOCK } from '../tuning.js';
import { makeReflector, type Reflectors, reflect, someOf } from './reflectors.js';

interface Factors extends Reflectors {
  readonly r: Mat;
}

/** Reflects each column by those before it in the leaf, and then makes its own reflector. */
function factorLeaf({ v, tau, r }: Factors, first: number, count: number): void {
  const s = byColumns(count, count);
  const w = byColumns(count, 1);
  for (let k = 0; k < count; k++) {
    const j = first + k;
    const x = column(v, j, first);
    const earlier = part(v, first, first, x.rows, k);
    if (k > 0) {
      const weights = part(w, 0, 0, k);
      setProductNow(weights, transposed(earlier), x);
      solveTriangleNow(transposed(part(s, 0, 0, k, k)), 'lower', weights);
      addProductNow(x, earlier, weights, -1);
    }
    copyNow(part(r, 0, j, j, 1), part(v, 0, j, j, 1));
    clear(v.data, at(v, 0, j), j);
    r.data[at(r, j, j)] = makeReflector(column(v, j, j), tau, j);
    if (k + 1 < count) setProductNow(part(s, 0, k, k, 1), transposed(earlier), x);
    s.data[at(s, k, k)] = 1 / tau[j];
    checkpoint();
  }
}

const leafTask = defineTask(
  'linalg.qrLeaf',
  ({ factors, first, count }: { factors: Factors; first: number; count: number }): void =>
    locally(() => factorLeaf(factors, first, count)),
);

function* factorColumns(factors: Factors, first: number, count: number): Plan<void> {
  const rows = factors.v.rows - first;
  if (count <= QR_LEAF) {
    yield* run(
      leafTask,
      { factors, first, count },
      1,
      rows * count * (1.5 * count * linalgKernels().nanoseconds + 1),
    );
    return;
  }
  const h = half(count);
  yield* factorColumns(factors, first, h);
  yield* reflect(someOf(factors, first, h), part(factors.v, first, first + h, rows, count - h), true);
  yield* factorColumns(factors, first + h, count - h);
}

/**
 * Turns the first `count` columns of `a`, which are dense, into the reflectors of Q, and multiplies the others by
 * Qᵀ. The first `count` rows of the product go to `r`, which holds zeros.
 */
export function* factorQr(a: Mat, r: Mat, count = Math.min(a.rows, a.cols)): Plan<Reflectors> {
  const factors = { v: part(a, 0, 0, a.rows, count), tau: numbers(count), r };
  for (let first = 0; first < count; first += REFLECTOR_BLOCK) {
    const size = Math.min(REFLECTOR_BLOCK, count - first);
    if (first > 0) yield* reached(1 - (1 - first / count) ** 2);
    yield* factorColumns(factors, first, size);
    yield* reflect(someOf(factors, first, size), part(a, first, first + size), true);
  }
  if (count < a.cols) yield* copy(part(r, 0, count, count), part(a, 0, count, count));
  return factors;
}
