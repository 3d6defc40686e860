// The eigenproblem of D + z zᵀ, whose eigenvalues are the roots of 1 + Σ zᵢ² / (dᵢ − λ). For singular values the
// poles dᵢ are squared. A root is kept as its distance from the nearest pole, so that its distance from every pole is
// accurate. The vectors are those of the z for which the computed roots are exact (Gu and Eisenstat), and so are
// orthogonal however close the roots are.
import { defineTask, type Plan } from '../../core/plan.js';
import { gapOf } from '../../kernels/js/linalg.js';
import { linalgKernels } from '../../kernels/linalg.js';
import type { Terms } from '../../kernels/linalg-contract.js';
import { notConverged } from '../blocks/failure.js';
import { at, byColumns, column, locally, type Mat, numbers } from '../blocks/mat.js';
import { perChunk, run } from '../blocks/steps.js';

/** The poles are distinct and ascending, and no element of z is zero. */
export interface Secular extends Terms {
  /** For each root, its nearest pole, and how far beyond that it lies. */
  readonly origins: Float64Array;
  readonly offsets: Float64Array;
}

/** From this many steps on, every other one halves the bracket. */
const MODEL_STEPS = 12;
const MOST_STEPS = 400;
/** Nanoseconds for a pass over the poles, apart from its terms. */
const PASS_NS = 100;

/** The terms of the poles up to a split and of those after it, each with its slope. */
const SUMS = new Float64Array(4);

/** Each step solves a model with the two nearest poles, which matches the value and the slope of each side's sum. */
function findRoot(secular: Secular, j: number, ratios: Mat): void {
  const { poles, z, squared } = secular;
  const isLast = j === poles.length - 1;
  const split = isLast ? j - 1 : j;
  let origin = j;
  let low = 0;
  let high = isLast ? 0 : gapOf(poles[j + 1], poles[j], squared) / 2;
  for (let i = 0; isLast && i <= j; i++) high += z[i] * z[i];
  let x = high;
  for (let steps = 0; split >= 0; steps++) {
    linalgKernels().secularTerms(ratios, secular, poles[origin], x, split + 1, SUMS);
    const value = 1 + SUMS[0] + SUMS[2];
    if (Math.abs(value) <= 2 * Number.EPSILON * (1 + Math.abs(SUMS[0]) + Math.abs(SUMS[2]))) break;
    if (steps === 0 && !isLast && value < 0) {
      origin = j + 1;
      x = -x;
      high = 0;
    }
    if (value < 0) low = x;
    else high = x;
    if (high - low <= 2 * Number.EPSILON * Math.abs(x)) break;
    if (steps === MOST_STEPS) throw notConverged();
    // The model is c − p / x + q / (g − x).
    const isBelow = origin === split;
    const g = gapOf(poles[isBelow ? split + 1 : split], poles[origin], squared);
    const nearSlope = SUMS[isBelow ? 1 : 3];
    const farSlope = SUMS[isBelow ? 3 : 1];
    const p = x * nearSlope * x;
    const q = (g - x) * farSlope * (g - x);
    const c = value + x * nearSlope - (g - x) * farSlope;
    const a = c * g + p + q;
    const root = Math.sqrt((c * g - p + q) * (c * g - p + q) + 4 * p * q) * (isLast ? -1 : 1);
    const next = a * root > 0 ? (2 * p * g) / (a + root) : (a - root) / (2 * c);
    if (Math.abs(next - x) <= Number.EPSILON * Math.abs(x)) break;
    if (next > low && next < high && (steps < MODEL_STEPS || steps % 2 === 0)) x = next;
    else if (low === 0 || high === 0) x = (low + high) / 16;
    else x = Math.sign(x) * Math.sqrt(Math.abs(low)) * Math.sqrt(Math.abs(high));
  }
  secular.origins[j] = poles[origin];
  secular.offsets[j] = x;
}

/** Replaces z[i] by the value for which the roots are exact. Each root is paired with a pole beside it. */
function refit({ poles, z, squared, origins, offsets }: Secular, i: number): void {
  const last = poles.length - 1;
  const pole = poles[i];
  let product = offsets[last] - gapOf(pole, origins[last], squared);
  for (let j = 0; j < last; j++)
    product *=
      (gapOf(pole, origins[j], squared) - offsets[j]) / gapOf(pole, poles[j < i ? j : j + 1], squared);
  z[i] = Math.sign(z[i]) * Math.sqrt(product);
}

interface Vectors {
  readonly to: Mat;
  /** The row of the left singular vectors that belongs to the pole 0, or else -1. */
  readonly zero: number;
}

function writeVector(secular: Secular, j: number, { to, zero }: Vectors): void {
  const kernels = linalgKernels();
  const vector = column(to, j);
  kernels.secularTerms(vector, secular, secular.origins[j], secular.offsets[j], 0, SUMS);
  if (zero >= 0) to.data[at(to, zero, j)] = -1;
  kernels.divide(vector, Math.sqrt(SUMS[3] + (zero >= 0 ? 1 : 0)));
}

/** A step that visits runs of roots or poles. Each takes about `passes` over all of them. */
function forEach<Extra>(
  name: string,
  passes: number,
  visit: (secular: Secular, first: number, end: number, extra: Extra) => void,
): (secular: Secular, extra: Extra) => Plan<unknown> {
  const task = defineTask(
    name,
    ({ secular, extra, each }: { secular: Secular; extra: Extra; each: number }, chunk: number): void =>
      locally(() => visit(secular, chunk * each, Math.min(secular.poles.length, (chunk + 1) * each), extra)),
  );
  return (secular, extra) => {
    const count = secular.poles.length;
    const cost = count * passes * (PASS_NS + count * 3 * linalgKernels().nanoseconds);
    const each = perChunk(count, cost);
    return run(task, { secular, extra, each }, Math.ceil(count / each), cost);
  };
}

const findRoots = forEach<void>('linalg.roots', 5, (secular, first, end) => {
  const ratios = byColumns(secular.poles.length, 1);
  for (let j = first; j < end; j++) findRoot(secular, j, ratios);
});

const refitAll = forEach<void>('linalg.refit', 2, (secular, first, end) => {
  for (let i = first; i < end; i++) refit(secular, i);
});

const vectorsOf = forEach<Vectors>('linalg.secularVectors', 2, (secular, first, end, vectors) => {
  for (let j = first; j < end; j++) writeVector(secular, j, vectors);
});

/**
 * Writes the unit vector of each root to a column of `to`, where pole i has row `rows[i]`. `left` asks for the left
 * singular vectors, of the matrix with z for its first row and the poles for its diagonal.
 */
export function writeVectors(
  secular: Secular,
  to: Mat,
  rows: readonly number[],
  left: boolean,
): Plan<unknown> {
  const [poles, z] = [numbers(rows.length), numbers(rows.length)];
  for (let i = 0; i < rows.length; i++) {
    poles[rows[i]] = secular.poles[i];
    z[rows[i]] = left ? secular.poles[i] * secular.z[i] : secular.z[i];
  }
  return vectorsOf({ ...secular, poles, z }, { to, zero: left ? rows[0] : -1 });
}

/** Finds the roots, and refits `z` to them. */
export function* solveSecular(poles: Float64Array, z: Float64Array, squared: boolean): Plan<Secular> {
  const secular = { poles, z, squared, origins: numbers(poles.length), offsets: numbers(poles.length) };
  yield* findRoots(secular);
  yield* refitAll(secular);
  return secular;
}

export function rootOf({ squared, origins, offsets }: Secular, j: number): number {
  return squared ? Math.sqrt(origins[j] * origins[j] + offsets[j]) : origins[j] + offsets[j];
}
