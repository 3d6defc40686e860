// Makes a square system triangular: by elimination, and where partial pivoting fails it, by one of two remedies.
import { defineTask, type Plan } from '../../core/plan.js';
import { setUnitDiagonal } from '../blocks/columns.js';
import { copy, copyNow, HUGE, largestOf, load, TINY, unitScale } from '../blocks/copy.js';
import { at, byColumns, byRows, type Mat, part } from '../blocks/mat.js';
import { phase, run } from '../blocks/steps.js';
import { UNEVEN_ROWS } from '../tuning.js';
import { eliminate } from './lu.js';
import type { Factored } from './pivots.js';
import { factorQr } from './qr.js';

/** u⁻¹ x solves the system for a times `aScale` and b times `bScale`. */
export interface Triangular {
  /** Holds the next two side by side. Of u only the upper triangle counts. */
  readonly system: Mat;
  readonly u: Mat;
  readonly x: Mat;
  readonly aScale: number;
  readonly bScale: number;
  /** The determinant of a is sign · 2^bits times that of u. The sign is 0 if a is singular, and u then of no use. */
  sign: number;
  bits: number;
}

/** The factor that brings each row up to the largest, if rows differ so much in size that they may mislead the pivoting. */
export function evenScales({ a, scale }: Pick<Factored, 'a' | 'scale'>): number[] | undefined {
  const sizes: number[] = [];
  let [least, most] = [Infinity, 0];
  for (let i = 0; i < a.rows; i++) {
    let size = 0;
    for (let j = 0; j < a.cols; j++) size = Math.max(size, Math.abs(a.data[at(a, i, j)] * scale));
    sizes.push(size);
    least = Math.min(least, size);
    most = Math.max(most, size);
  }
  if (least === 0 || most <= UNEVEN_ROWS * least) return undefined;
  return sizes.map((size) => Math.min(HUGE, unitScale(size) / unitScale(most)));
}

/** Whether the pivots lie so far apart that a multiplier may have underflowed. */
function isSpread(u: Mat): boolean {
  let [least, most] = [Infinity, 0];
  for (let k = 0; k < u.rows; k++) {
    least = Math.min(least, Math.abs(u.data[at(u, k, k)]));
    most = Math.max(most, Math.abs(u.data[at(u, k, k)]));
  }
  return least < most * TINY ** 3;
}

const scalesTask = defineTask('linalg.evenScales', evenScales);

const scaleTask = defineTask('linalg.scaleRows', ({ a, scales }: { a: Mat; scales: number[] }): void => {
  for (let i = 0; i < a.rows; i++) copyNow(part(a, i, 0, 1), part(a, i, 0, 1), scales[i]);
});

/** Does what `eliminate` does by reflections, under which no element grows. */
function* reflectSystem(system: Mat): Plan<number> {
  const n = system.rows;
  const [work, r] = [byColumns(n, system.cols), byColumns(n, system.cols)];
  yield* copy(work, system);
  const { v } = yield* factorQr(work, r, n);
  yield* copy(system, r);
  let sign = 1;
  for (let k = 0; k < n; k++) {
    const above = largestOf(part(r, 0, k, k + 1, 1));
    if (Math.abs(r.data[at(r, k, k)]) <= n * Number.EPSILON * above) return 0;
    if (v.data[at(v, k, k)] !== 0) sign = -sign;
  }
  return sign;
}

/** Copies [a b] to new memory. Without `b`, the first `sides` columns of the identity stand there. */
function* loadSystem(a: Mat, b: Mat | undefined, sides: number, shrink: number): Plan<Triangular> {
  const n = a.rows;
  const system = byRows(n, n + sides);
  const [u, x] = [part(system, 0, 0, n, n), part(system, 0, n)];
  const aScale = yield* load(u, a);
  const bScale = shrink * (b ? yield* load(x, b, 1) : 1);
  if (!b && sides > 0) yield* setUnitDiagonal(x);
  if (shrink !== 1) yield* copy(x, x, shrink);
  return { system, u, x, aScale, bScale, sign: 1, bits: -n * Math.round(Math.log2(aScale)) };
}

/** The right-hand sides are `b`, or else `sides` columns of the identity, times `shrink`. */
export function* triangulate(a: Mat, b: Mat | undefined, sides: number, shrink = 1): Plan<Triangular> {
  const n = a.rows;
  const first = yield* loadSystem(a, b, sides, shrink);
  first.sign = yield* eliminate(first.system, a, first.aScale);
  const hasGrown = Number.isNaN(first.sign);
  const mayBeUneven = !hasGrown && (first.sign === 0 || isSpread(first.u));
  const [scales] = mayBeUneven ? yield* run(scalesTask, { a, scale: first.aScale }, 1, n * n) : [];
  if (!hasGrown && !scales) return first;

  const second = yield* loadSystem(a, b, sides, shrink);
  const { system, u } = second;
  if (scales) {
    yield* run(scaleTask, { a: system, scales }, 1, n * system.cols);
    for (const scale of scales) second.bits -= Math.round(Math.log2(scale));
    const even = byRows(n, n);
    yield* copy(even, u);
    second.sign = (yield* phase(eliminate(system, even, 1), 1, 1)) || 0;
  } else second.sign = yield* phase(reflectSystem(system), 1, 1);
  return second;
}
