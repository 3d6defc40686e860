// The plans of cholesky, qr, eigh and svd.
import { checkChoice, checkFlag, checkOptions } from '../core/checks.js';
import type { DType } from '../core/dtype.js';
import type { ArrayInput, NDArray } from '../core/ndarray.js';
import type { Plan } from '../core/plan.js';
import { matrixTranspose } from '../ops/shape/matrices.js';
import { setUnitDiagonal } from './blocks/columns.js';
import { copy, copyNow, load } from './blocks/copy.js';
import { byColumns, byRows, type Mat, transposed } from './blocks/mat.js';
import { phase } from './blocks/steps.js';
import { factorCholesky, factorSmallCholesky } from './factor/cholesky.js';
import { factorQr } from './factor/qr.js';
import { applyReflectors } from './factor/reflectors.js';
import { decomposeSingular, decomposeSymmetric } from './spectral/decompose.js';
import { checkNoOptions, floatDType, overStacks, type Routine, sidesOf, toMatrices } from './stack.js';
import type { EighResult, QrOptions, QrResult, SvdOptions, SvdResult, TriangleOptions } from './types.js';

function isUpper(fn: string, options: TriangleOptions | undefined): boolean {
  checkOptions(fn, options, ['upper']);
  return checkFlag(fn, 'upper', options?.upper);
}

function choleskyRoutine(upper: boolean): Routine {
  const asUpper = (a: Mat): Mat => (upper ? a : transposed(a));
  return {
    work: 0.1,
    shortcut: (matrices) => factorSmallCholesky(asUpper(matrices[1]), asUpper(matrices[0])),
    *plan([a, factor]) {
      const work = byRows(a.rows, a.rows);
      const scale = yield* load(work, asUpper(a), 0, true);
      yield* factorCholesky(work);
      yield* copy(asUpper(factor), work, 1 / Math.sqrt(scale), true);
    },
  };
}

const lowerFactors = overStacks('lowerCholesky', choleskyRoutine(false));
const upperFactors = overStacks('upperCholesky', choleskyRoutine(true));

export function* choleskyPlan(input: ArrayInput, options?: TriangleOptions): Plan<NDArray> {
  const fn = 'linalg.cholesky';
  const factors = isUpper(fn, options) ? upperFactors : lowerFactors;
  const a = toMatrices(fn, input, true);
  return (yield* factors({ fn, inputs: [a], outputs: [sidesOf(a)] }))[0];
}

const qrFactors = overStacks('qr', {
  work: 0.6,
  *plan([a, r, q]) {
    const work = byColumns(a.rows, a.cols);
    const scale = yield* load(work, a);
    const reflectors = yield* phase(factorQr(work, r), 0, q ? 0.5 : 1);
    if (scale !== 1) yield* copy(r, r, 1 / scale);
    if (!q) return;
    yield* setUnitDiagonal(q);
    yield* phase(applyReflectors(reflectors, q, q.cols, true), 0.5, 1);
  },
});

export function qrPlan(input: ArrayInput, options?: { mode?: 'reduced' | 'complete' }): Plan<QrResult>;
export function qrPlan(input: ArrayInput, options?: QrOptions): Plan<QrResult | NDArray>;
export function* qrPlan(input: ArrayInput, options?: QrOptions): Plan<QrResult | NDArray> {
  const fn = 'linalg.qr';
  checkOptions(fn, options, ['mode']);
  const mode = checkChoice(fn, 'mode', options?.mode ?? 'reduced', ['reduced', 'complete', 'r']);
  const a = toMatrices(fn, input);
  const [m, n] = sidesOf(a);
  const k = mode === 'complete' ? m : Math.min(m, n);
  const [r, q] = yield* qrFactors({
    fn,
    inputs: [a],
    outputs:
      mode === 'r'
        ? [[k, n]]
        : [
            [k, n],
            [m, k],
          ],
    remedy: k > n ? "use the mode 'reduced'" : undefined,
  });
  return mode === 'r' ? r : { q, r };
}

const eigenpairs = overStacks('eigh', {
  work: 2,
  plan: ([a, values, vectors]) => decomposeSymmetric(a, values, vectors),
});

/**
 * The `count` largest eigenvalues of symmetric matrices, in ascending order, and their vectors. It reads the lower
 * triangle, and spares the work of reflecting the other vectors back.
 */
export function* leadingEighPlan(fn: string, a: NDArray, count: number): Plan<EighResult> {
  const [eigenvalues, eigenvectors] = yield* eigenpairs({
    fn,
    inputs: [a],
    outputs: [[count], [sidesOf(a)[0], count]],
  });
  return { eigenvalues, eigenvectors };
}

/** The input with the triangle to read as its lower one. */
function toSymmetric(fn: string, input: ArrayInput, options: TriangleOptions | undefined): NDArray {
  const upper = isUpper(fn, options);
  const a = toMatrices(fn, input, true);
  return upper ? matrixTranspose(a) : a;
}

export function* eighPlan(input: ArrayInput, options?: TriangleOptions): Plan<EighResult> {
  const a = toSymmetric('linalg.eigh', input, options);
  return yield* leadingEighPlan('linalg.eigh', a, sidesOf(a)[0]);
}

export function* eigvalshPlan(input: ArrayInput, options?: TriangleOptions): Plan<NDArray> {
  const fn = 'linalg.eigvalsh';
  const a = toSymmetric(fn, input, options);
  return (yield* eigenpairs({ fn, inputs: [a], outputs: [a.shape.slice(-1)] }))[0];
}

const singularTriples = overStacks('svd', {
  work: 3,
  *plan([a, s, u, vh]) {
    copyNow(s, s, 1 / (yield* decomposeSingular(a, s, u, vh && transposed(vh))));
  },
});

export function* svdPlan(input: ArrayInput, options?: SvdOptions): Plan<SvdResult> {
  const fn = 'linalg.svd';
  checkOptions(fn, options, ['fullMatrices']);
  const full = checkFlag(fn, 'fullMatrices', options?.fullMatrices, true);
  const a = toMatrices(fn, input);
  const [m, n] = sidesOf(a);
  const k = Math.min(m, n);
  const [s, u, vh] = yield* singularTriples({
    fn,
    inputs: [a],
    outputs: [[k], [m, full ? m : k], [full ? n : k, n]],
    remedy: full && m !== n ? 'set fullMatrices to false' : undefined,
  });
  return { u, s, vh };
}

/** The singular values of a stack, by default in float64. */
export function* singularValuesPlan(fn: string, a: NDArray, dtype: DType = 'float64'): Plan<NDArray> {
  return (yield* singularTriples({ fn, inputs: [a], outputs: [[Math.min(...sidesOf(a))]], dtype }))[0];
}

export function* svdvalsPlan(input: ArrayInput, ...surplus: unknown[]): Plan<NDArray> {
  const fn = 'linalg.svdvals';
  checkNoOptions(fn, surplus);
  const a = toMatrices(fn, input);
  return yield* singularValuesPlan(fn, a, floatDType(a));
}
