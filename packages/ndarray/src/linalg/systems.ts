// The plans that rest on elimination: solve, inv, det, slogdet and matrixPower.
import { checkInteger } from '../core/checks.js';
import { toOperand } from '../core/convert.js';
import { type ArrayInput, createArray, type NDArray } from '../core/ndarray.js';
import { inStage, type Plan } from '../core/plan.js';
import { showShape } from '../core/shape.js';
import { copyPass } from '../ops/elementwise/pass.js';
import { passPlan } from '../ops/elementwise/plan.js';
import { broadcastView } from '../ops/elementwise/prepare.js';
import { matmulPlan } from '../ops/linalg/plan.js';
import { copy, storeSolution } from './blocks/copy.js';
import { at, type Mat, mat } from './blocks/mat.js';
import { phase } from './blocks/steps.js';
import { solveTriangle } from './blocks/triangular.js';
import { singular } from './factor/pivots.js';
import { eliminateSmall, PITCH, SYSTEM, solveSmall } from './factor/small-lu.js';
import { triangulate } from './factor/triangulate.js';
import { checkNoOptions, overStacks, sidesOf, toMatrices } from './stack.js';
import { SMALL_ORDER } from './tuning.js';
import type { SlogdetResult } from './types.js';

const SHRINK = 2 ** -256;

/**
 * Eliminates a with b, or with the identity, and substitutes back. Gives the solution for the two as they were scaled,
 * or nothing if a is singular.
 */
export function* solveScaled(
  a: Mat,
  b?: Mat,
  shrink = 1,
): Plan<{ x: Mat; aScale: number; bScale: number } | undefined> {
  const sides = b?.cols ?? a.rows;
  const share = 1 - (0.6 * sides) / (a.rows + sides);
  const { u, x, aScale, bScale, sign } = yield* phase(triangulate(a, b, sides, shrink), 0, share);
  if (sign === 0) return undefined;
  yield* solveTriangle(u, 'upper', x);
  // With huge inputs, the terms of a row may overflow although the solution does not.
  if (b && shrink === 1 && !((yield* copy(x, x)) < Infinity)) return yield* solveScaled(a, b, SHRINK);
  return { x, aScale, bScale };
}

function* solveInto(x: Mat, a: Mat, b?: Mat): Plan<void> {
  const solved = yield* solveScaled(a, b);
  if (!solved) throw singular();
  yield* storeSolution(x, solved.x, solved.aScale, solved.bScale);
}

const solutions = overStacks('solve', {
  work: 0.4,
  plan: ([a, b, x]) => solveInto(x, a, b),
  shortcut: (matrices) => solveSmall(matrices[0], matrices[1], matrices[2]),
});

/** `b` as matrices. As in NumPy 2, it is a vector only if it has one axis. */
export function toRightSides(fn: string, a: NDArray, value: ArrayInput): { b: NDArray; isVector: boolean } {
  const b = toOperand(fn, 'b', value);
  const isVector = b.ndim === 1;
  const [rows] = sidesOf(a);
  if (b.shape.at(isVector ? -1 : -2) === rows) return { b: isVector ? b.slice(':, None') : b, isVector };
  throw new RangeError(
    `${fn}: a has shape ${showShape(a.shape)} but b has ${showShape(b.shape)}; b must be one vector of ${rows}, ` +
      `or matrices of ${rows} rows (for a stack of vectors, add a last axis of length 1)`,
  );
}

export const withoutLastAxis = (x: NDArray): NDArray => x.reshape(x.shape.slice(0, -1));

export function* solvePlan(left: ArrayInput, right: ArrayInput, ...surplus: unknown[]): Plan<NDArray> {
  const fn = 'linalg.solve';
  checkNoOptions(fn, surplus);
  const a = toMatrices(fn, left, true);
  const { b, isVector } = toRightSides(fn, a, right);
  const [x] = yield* solutions({ fn, inputs: [a, b], outputs: [sidesOf(b)] });
  return isVector ? withoutLastAxis(x) : x;
}

/** A 1 amid zeros. Each row of the identity is a window on them, one place further back. */
const IMPULSE = new Float64Array(2 * SMALL_ORDER).fill(1, SMALL_ORDER, SMALL_ORDER + 1);
const identity = (n: number): Mat => mat(IMPULSE, SMALL_ORDER, n, n, -1, 1);

const inverses = overStacks('inv', {
  work: 0.7,
  plan: ([a, x]) => solveInto(x, a),
  shortcut: (matrices) => solveSmall(matrices[0], identity(matrices[0].rows), matrices[1]),
});

export function* invPlan(input: ArrayInput, ...surplus: unknown[]): Plan<NDArray> {
  const fn = 'linalg.inv';
  checkNoOptions(fn, surplus);
  const a = toMatrices(fn, input, true);
  return (yield* inverses({ fn, inputs: [a], outputs: [sidesOf(a)] }))[0];
}

/** A product is kept within this factor of 1, and the rest of it as a power of two. */
const RANGE_BITS = 256;
const RANGE = 2 ** RANGE_BITS;

/** Writes the determinant of u, times sign · 2^power: to one output as it is, or to two as a sign and a logarithm. */
function writeDeterminant(matrices: readonly Mat[], u: Mat, sign: number, power: number): void {
  let product = sign;
  let bits = power;
  for (let i = 0; i < u.rows && sign !== 0; i++) {
    let factor = u.data[at(u, i, i)];
    for (; Math.abs(factor * product) > RANGE; bits += RANGE_BITS) factor /= RANGE;
    for (; Math.abs(factor * product) < 1 / RANGE; bits -= RANGE_BITS) factor *= RANGE;
    product *= factor;
  }
  const first = matrices[1];
  if (matrices.length > 2) {
    first.data[first.offset] = Math.sign(product);
    matrices[2].data[matrices[2].offset] = Math.log(Math.abs(product)) + bits * Math.LN2;
  } else {
    const some = Math.trunc(bits / 2);
    first.data[first.offset] = bits === 0 || sign === 0 ? product : product * 2 ** some * 2 ** (bits - some);
  }
}

const determinants = overStacks('det', {
  work: 0.3,
  *plan(matrices) {
    const { u, sign, bits } = yield* triangulate(matrices[0], undefined, 0);
    writeDeterminant(matrices, u, sign, bits);
  },
  shortcut(matrices) {
    const { rows } = matrices[0];
    const sign = eliminateSmall(matrices[0]);
    if (Number.isNaN(sign)) return false;
    writeDeterminant(matrices, mat(SYSTEM, 0, rows, rows, PITCH, 1), sign, 0);
    return true;
  },
});

export function* detPlan(input: ArrayInput, ...surplus: unknown[]): Plan<NDArray> {
  const fn = 'linalg.det';
  checkNoOptions(fn, surplus);
  return (yield* determinants({ fn, inputs: [toMatrices(fn, input, true)], outputs: [[]] }))[0];
}

export function* slogdetPlan(input: ArrayInput, ...surplus: unknown[]): Plan<SlogdetResult> {
  const fn = 'linalg.slogdet';
  checkNoOptions(fn, surplus);
  const [sign, logabsdet] = yield* determinants({
    fn,
    inputs: [toMatrices(fn, input, true)],
    outputs: [[], []],
  });
  return { sign, logabsdet };
}

export function* matrixPowerPlan(input: ArrayInput, n: number, ...surplus: unknown[]): Plan<NDArray> {
  const fn = 'linalg.matrixPower';
  checkNoOptions(fn, surplus);
  const a = toMatrices(fn, input, true);
  const bits = Math.abs(checkInteger(fn, 'n', n)).toString(2);
  if (n === 0 || n === 1) {
    const result = createArray(a.dtype, a.shape, fn);
    const eye = createArray('bool', n === 0 ? sidesOf(a) : [0], fn);
    for (let i = 0; i < eye.size; i += eye.shape[0] + 1) eye.data[i] = 1;
    yield* passPlan(copyPass(result, n === 0 ? broadcastView(fn, eye, a.shape) : a), true);
    return result;
  }
  const stage = <Result>(plan: Plan<Result>, done: number): Plan<Result> =>
    inStage(plan, fn, done / bits.length, (done + 1) / bits.length);
  const [base] = n > 0 ? [a] : yield* stage(inverses({ fn, inputs: [a], outputs: [sidesOf(a)] }), 0);
  let power = base;
  for (let i = 1; i < bits.length; i++) {
    power = yield* stage(matmulPlan(power, power, undefined), i);
    if (bits[i] === '1') power = yield* stage(matmulPlan(power, base, undefined), i);
  }
  return power;
}
