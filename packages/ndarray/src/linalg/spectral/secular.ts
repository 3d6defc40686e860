// The eigenproblem of D + z zᵀ, whose eigenvalues are the roots of 1 + Σ zᵢ² / (dᵢ − λ). For singular values the
// poles dᵢ are squared. A root is kept as its distance from the nearest pole, so that its distance from every pole is
// accurate. The vectors are those of the z for which the computed roots are exact (Gu and Eisenstat), and so are
// orthogonal however close the roots are.
import { defineTask, type Plan } from '../../core/plan.js';
import { notConverged } from '../blocks/failure.js';
import { at, type Mat, numbers } from '../blocks/mat.js';
import { perChunk, run } from '../blocks/steps.js';

export interface Secular {
  /** Distinct and ascending. */
  readonly poles: Float64Array;
  /** None is zero. */
  readonly z: Float64Array;
  readonly squared: boolean;
  /** For each root, its nearest pole, and how far beyond that it lies. */
  readonly origins: Float64Array;
  readonly offsets: Float64Array;
}

/** From this many steps on, every other one halves the bracket. */
const MODEL_STEPS = 12;
const MOST_STEPS = 400;

const gapOf = (pole: number, origin: number, squared: boolean): number =>
  squared ? (pole - origin) * (pole + origin) : pole - origin;

/** The terms of the poles up to a split and of those after it, each with its slope. */
const SUMS = new Float64Array(4);

/** Adds up the terms at `x` beyond `origin`, the far and small ones first. */
function evaluate({ poles, z, squared }: Secular, origin: number, x: number, split: number): void {
  for (let side = 0; side < 2; side++) {
    let sum = 0;
    let slope = 0;
    const step = 1 - 2 * side;
    for (let i = side * (poles.length - 1), end = split + 1 - side; i !== end; i += step) {
      const ratio = z[i] / (gapOf(poles[i], origin, squared) - x);
      sum += z[i] * ratio;
      slope += ratio * ratio;
    }
    SUMS[2 * side] = sum;
    SUMS[2 * side + 1] = slope;
  }
}

/** Each step solves a model with the two nearest poles, which matches the value and the slope of each side's sum. */
function findRoot(secular: Secular, j: number): void {
  const { poles, z, squared } = secular;
  const isLast = j === poles.length - 1;
  const split = isLast ? j - 1 : j;
  let origin = j;
  let low = 0;
  let high = isLast ? 0 : gapOf(poles[j + 1], poles[j], squared) / 2;
  for (let i = 0; isLast && i <= j; i++) high += z[i] * z[i];
  let x = high;
  for (let steps = 0; split >= 0; steps++) {
    evaluate(secular, poles[origin], x, split);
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
  /** The row of `to` for each pole. */
  readonly rows: readonly number[];
  /** Asks for the left singular vectors, of the matrix with z for its first row and the poles for its diagonal. */
  readonly left: boolean;
}

function writeVector(
  { poles, z, squared, origins, offsets }: Secular,
  j: number,
  { to, rows, left }: Vectors,
): void {
  const { data } = to;
  const [start, origin, offset] = [at(to, 0, j), origins[j], offsets[j]];
  let squares = 0;
  for (let i = 0; i < poles.length; i++) {
    const ratio = z[i] / (gapOf(poles[i], origin, squared) - offset);
    const value = left ? (i === 0 ? -1 : poles[i] * ratio) : ratio;
    data[start + rows[i]] = value;
    squares += value * value;
  }
  const scale = 1 / Math.sqrt(squares);
  for (let i = 0; i < poles.length; i++) data[start + i] *= scale;
}

/** A step that visits each root or pole, at a cost of `nanoseconds` for each pair of them. */
function forEach<Extra>(
  name: string,
  nanoseconds: number,
  visit: (secular: Secular, index: number, extra: Extra) => void,
): (secular: Secular, extra: Extra) => Plan<unknown> {
  const task = defineTask(
    name,
    ({ secular, extra, each }: { secular: Secular; extra: Extra; each: number }, chunk: number): void => {
      const end = Math.min(secular.poles.length, (chunk + 1) * each);
      for (let index = chunk * each; index < end; index++) visit(secular, index, extra);
    },
  );
  return (secular, extra) => {
    const count = secular.poles.length;
    const cost = count * count * nanoseconds;
    const each = perChunk(count, cost);
    return run(task, { secular, extra, each }, Math.ceil(count / each), cost);
  };
}

const findRoots = forEach<void>('linalg.roots', 6, findRoot);
const refitAll = forEach<void>('linalg.refit', 1.5, refit);

/** Writes the unit vector of each root to a column of `to`. */
export const writeVectors = forEach<Vectors>('linalg.secularVectors', 2, writeVector);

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
