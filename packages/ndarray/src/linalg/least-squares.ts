// The plans that drop small singular values: lstsq, pinv and matrixRank.
import { checkFinite, checkOptions } from '../core/checks.js';
import { toOperand } from '../core/convert.js';
import { type ArrayInput, createArray, type NDArray } from '../core/ndarray.js';
import type { Plan } from '../core/plan.js';
import { converted } from '../ops/elementwise/copies.js';
import { divideColumns, sumSquares } from './blocks/columns.js';
import { copy, load, storeSolution } from './blocks/copy.js';
import { at, byColumns, type Mat, part, transposed } from './blocks/mat.js';
import { multiply } from './blocks/products.js';
import { phase } from './blocks/steps.js';
import { factorQr } from './factor/qr.js';
import { decomposeSingular } from './spectral/decompose.js';
import { floatDType, overStacks, sidesOf, toMatrices } from './stack.js';
import { toRightSides, withoutLastAxis } from './systems.js';
import type { LstsqOptions, LstsqResult, MatrixRankOptions, PinvOptions } from './types.js';

/** The one of `names` that the options give, if any, with its value. */
function toleranceOf(
  fn: string,
  options: object | undefined,
  names: readonly string[],
): { name?: string; value?: number } {
  checkOptions(fn, options, names);
  const given = Object.entries(options ?? {}).filter(([, value]) => value !== undefined);
  if (given.length > 1) throw new TypeError(`${fn}: both ${names.join(' and ')} are set; give one of them`);
  if (given.length === 0) return {};
  const [[name, value]] = given;
  if (checkFinite(fn, name, value) < 0)
    throw new RangeError(`${fn}: ${name} is ${value}; use a number from 0 up`);
  return { name, value };
}

/** How many of the descending values lie above `limit`. */
function countAbove(s: Mat, limit: number): number {
  let count = 0;
  while (count < s.rows && s.data[at(s, count)] > limit) count++;
  return count;
}

/** Factors the pseudo-inverse as scale · w uᵀ, with a column of each for every singular value that counts. */
function* pseudoFactors(a: Mat, s: Mat, rcond: number): Plan<{ w: Mat; u: Mat; scale: number }> {
  const [u, w] = [byColumns(a.rows, s.rows), byColumns(a.cols, s.rows)];
  const scale = yield* phase(decomposeSingular(a, s, u, w), 0, 0.9);
  const rank = countAbove(s, rcond * s.data[s.offset]);
  const kept = part(w, 0, 0, w.rows, rank);
  yield* divideColumns(kept, s);
  return { w: kept, u: part(u, 0, 0, u.rows, rank), scale };
}

const pseudoInverses = overStacks('pinv', {
  work: 3,
  *plan([a, x], rcond) {
    const { w, u, scale } = yield* pseudoFactors(a, byColumns(Math.min(a.rows, a.cols), 1), rcond);
    yield* multiply(x, w, transposed(u));
    yield* storeSolution(x, x, scale, 1);
  },
});

export function* pinvPlan(input: ArrayInput, options?: PinvOptions): Plan<NDArray> {
  const fn = 'linalg.pinv';
  const { value: parameter = 1e-15 } = toleranceOf(fn, options, ['rcond', 'rtol']);
  const a = toMatrices(fn, input);
  return (yield* pseudoInverses({ fn, inputs: [a], outputs: [sidesOf(a).reverse()], parameter }))[0];
}

/** A tall problem is first reflected to a square one, whose right-hand sides leave their residuals below. */
const fits = overStacks('lstsq', {
  work: 2,
  *plan([a, b, x, residuals, rank, s], rcond) {
    const { rows: m, cols: n } = a;
    let system = byColumns(m, n + b.cols);
    const aScale = yield* load(part(system, 0, 0, m, n), a);
    const bScale = yield* load(part(system, 0, n), b, 1);
    const share = m > n ? m / (m + 8 * n) : 0;
    if (m > n) {
      const top = byColumns(n, system.cols);
      yield* phase(factorQr(system, top, n), 0, share);
      yield* sumSquares(part(system, n, n), residuals);
      for (let j = 0; j < b.cols; j++)
        residuals.data[at(residuals, j)] = residuals.data[at(residuals, j)] / bScale / bScale;
      system = top;
    }
    const { w, u, scale } = yield* phase(
      pseudoFactors(part(system, 0, 0, system.rows, n), s, rcond),
      share,
      1,
    );
    const along = byColumns(u.cols, b.cols);
    yield* multiply(along, transposed(u), part(system, 0, n));
    yield* multiply(x, w, along);
    yield* storeSolution(x, x, aScale * scale, bScale);
    yield* copy(s, s, 1 / (aScale * scale));
    rank.data[rank.offset] = u.cols;
  },
});

export function* lstsqPlan(left: ArrayInput, right: ArrayInput, options?: LstsqOptions): Plan<LstsqResult> {
  const fn = 'linalg.lstsq';
  const { value } = toleranceOf(fn, options, ['rcond']);
  const a = toMatrices(fn, left);
  const { b, isVector } = toRightSides(fn, a, right);
  const [[m, n], [, sides]] = [sidesOf(a), sidesOf(b)];
  const [x, sums, counts, s] = yield* fits({
    fn,
    inputs: [a, b],
    outputs: [[n, sides], [sides], [], [Math.min(m, n)]],
    parameter: value ?? Number.EPSILON * Math.max(m, n),
  });
  const hasResiduals = m > n && (counts.data as Float64Array).every((rank) => rank === n);
  return {
    x: isVector ? withoutLastAxis(x) : x,
    residuals: hasResiduals ? sums : createArray(floatDType(a, b), [...counts.shape, 0]),
    rank: (yield* converted(fn, counts, 'int32')) as NDArray<'int32'>,
    singularValues: s,
  };
}

/** The parameter is a share of the largest singular value, or if it is negative, the limit itself negated. */
const ranks = overStacks('matrixRank', {
  work: 1,
  *plan([a, rank], tolerance) {
    const s = byColumns(Math.min(a.rows, a.cols), 1);
    const scale = yield* decomposeSingular(a, s);
    rank.data[rank.offset] = countAbove(s, tolerance < 0 ? -tolerance * scale : tolerance * s.data[s.offset]);
  },
});

export function* matrixRankPlan(input: ArrayInput, options?: MatrixRankOptions): Plan<NDArray> {
  const fn = 'linalg.matrixRank';
  const { name, value } = toleranceOf(fn, options, ['tol', 'rtol']);
  const given = toOperand(fn, 'a', input);
  const a = given.ndim < 2 ? given.reshape(1, given.size) : given;
  const tolerance = value ?? Math.max(...sidesOf(a)) * (a.dtype === 'float32' ? 2 ** -23 : Number.EPSILON);
  // As in NumPy, a vector has rank 1 unless it is all zeros.
  const parameter = given.ndim < 2 ? 0 : name === 'tol' ? -tolerance : tolerance;
  return (yield* ranks({ fn, inputs: [a], outputs: [[]], parameter, dtype: 'int32' }))[0];
}
