// The plans of matrixNorm, vectorNorm and cond.
import { checkChoice, checkFlag, checkOptions, show } from '../core/checks.js';
import type { ArrayInput, NDArray } from '../core/ndarray.js';
import type { Plan } from '../core/plan.js';
import { showShape } from '../core/shape.js';
import { converted } from '../ops/elementwise/copies.js';
import { deliver, REDUCE_OPTIONS, reductionOf } from '../ops/reductions/axes.js';
import { meanDType } from '../ops/reductions/moments.js';
import { normPlan, useSingularValues, vectorNorm } from '../ops/reductions/norm.js';
import type { Result } from '../ops/reductions/totals.js';
import { copy, finite, unitScale } from './blocks/copy.js';
import { at, byColumns } from './blocks/mat.js';
import { singularValuesPlan } from './decompositions.js';
import { decomposeSingular } from './spectral/decompose.js';
import { floatDType, overStacks, sidesOf, toMatrices } from './stack.js';
import { solveScaled } from './systems.js';
import type { CondOptions, MatrixNormOptions, MatrixOrder, VectorNormOptions } from './types.js';

useSingularValues(singularValuesPlan);

const ORDERS: readonly MatrixOrder[] = ['fro', 'nuc', 1, -1, 2, -2, Infinity, -Infinity];

function matrixNorms(fn: string, a: NDArray, ord: MatrixOrder, keepdims = false): Plan<NDArray> {
  return normPlan(a, { ord, axis: [-2, -1], keepdims }, fn) as Plan<NDArray>;
}

export function* matrixNormPlan(input: ArrayInput, options?: MatrixNormOptions): Plan<NDArray> {
  const fn = 'linalg.matrixNorm';
  checkOptions(fn, options, ['ord', 'keepdims']);
  const ord = checkChoice(fn, 'ord', options?.ord ?? 'fro', ORDERS);
  return yield* matrixNorms(fn, toMatrices(fn, input), ord, checkFlag(fn, 'keepdims', options?.keepdims));
}

export function* vectorNormPlan(input: ArrayInput, options?: VectorNormOptions): Plan<Result> {
  const fn = 'linalg.vectorNorm';
  const reduction = reductionOf(fn, input, options, ['ord', ...REDUCE_OPTIONS]);
  const ord = options?.ord ?? 2;
  if (typeof ord !== 'number' || Number.isNaN(ord))
    throw new RangeError(`${fn}: ord is ${show(ord)}; use a number such as 1, 2 or Infinity`);
  return deliver(reduction, yield* vectorNorm(reduction, ord, meanDType(reduction.array.dtype)));
}

const singularRatios = overStacks('cond', {
  work: 1,
  *plan([a, ratio], p) {
    const s = byColumns(Math.min(a.rows, a.cols), 1);
    yield* decomposeSingular(a, s);
    const [largest, least] = [s.data[at(s, 0)], s.data[at(s, s.rows - 1)]];
    ratio.data[ratio.offset] = largest === 0 ? Infinity : p > 0 ? largest / least : least / largest;
  },
});

/** Writes a matrix scaled to about 1, and its inverse. Where there is none, that stays zero. */
const scaledInverses = overStacks('scaledInverse', {
  work: 0.7,
  *plan([a, scaled, inverse]) {
    yield* copy(scaled, a, unitScale(finite(yield* copy(scaled, a))));
    const solved = yield* solveScaled(scaled);
    if (solved && (yield* copy(solved.x, solved.x)) < Infinity) yield* copy(inverse, solved.x);
  },
});

export function* condPlan(input: ArrayInput, options?: CondOptions): Plan<NDArray> {
  const fn = 'linalg.cond';
  checkOptions(fn, options, ['p']);
  const p = checkChoice(fn, 'p', options?.p ?? 2, ORDERS);
  const isSpectral = p === 2 || p === -2;
  const a = toMatrices(fn, input, !isSpectral);
  const sides = sidesOf(a);
  if (sides.includes(0))
    throw new RangeError(`${fn}: a has shape ${showShape(a.shape)}; an empty matrix has no condition number`);
  if (isSpectral) return (yield* singularRatios({ fn, inputs: [a], outputs: [[]], parameter: p }))[0];
  const [scaled, inverse] = yield* scaledInverses({
    fn,
    inputs: [a],
    outputs: [sides, sides],
    dtype: 'float64',
  });
  const result = yield* matrixNorms(fn, scaled, p);
  const [products, norms] = [result.data, (yield* matrixNorms(fn, inverse, p)).data] as Float64Array[];
  for (let i = 0; i < result.size; i++) products[i] = norms[i] === 0 ? Infinity : products[i] * norms[i];
  return yield* converted(fn, result, floatDType(a));
}
