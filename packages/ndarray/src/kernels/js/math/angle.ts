// Inverse trigonometric functions. Each is a multiple of π / 4 plus an odd series in some |t| ≤ 1 / 2.
import { ARCSIN, ARCSIN_32, ARCTAN, ARCTAN_32, HALF_PI } from './coefficients.js';
import { polynomial, timesSign } from './primitives.js';

/** quarters · π / 2 + t + t z P(z). For float64, whose series are the long ones, it restores what rounding loses. */
function angle(quarters: number, t: number, z: number, terms: readonly number[]): number {
  const base = quarters * HALF_PI[0];
  const head = base + t;
  const tail = t * z * polynomial(terms, z);
  return head + (terms.length > 8 ? base - head + t + quarters * HALF_PI[1] + tail : tail);
}

/** Above 1 / 2, arcsin a = π / 2 - 2 arcsin √((1 - a) / 2). */
function arcsinBy(x: number, terms: readonly number[]): number {
  const a = Math.abs(x);
  const isLarge = a > 0.5;
  const z = isLarge ? 0.5 - 0.5 * a : a * a;
  return timesSign(angle(isLarge ? 1 : 0, isLarge ? -2 * Math.sqrt(z) : a, z, terms), x);
}

function arccosBy(x: number, terms: readonly number[]): number {
  const a = Math.abs(x);
  const isLarge = a > 0.5;
  const z = isLarge ? 0.5 - 0.5 * a : a * a;
  const t = isLarge ? timesSign(2, x) * Math.sqrt(z) : -x;
  return angle(isLarge ? 1 - timesSign(1, x) : 1, t, z, terms);
}

/** The angle of the point (side · b, a), from the nearest axis or diagonal. a and b are not negative. */
function angleOf(a: number, b: number, side: number, terms: readonly number[]): number {
  const isFlat = 2 * a <= b;
  const isSteep = a > 2 * b;
  const t = (isFlat ? a : isSteep ? -b : a - b) / (isFlat ? b : isSteep ? a : a + b);
  return angle(1 - side * (isFlat ? 1 : isSteep ? 0 : 0.5), side * t, t * t, terms);
}

/** For a point at the origin, or so far out that a + b is not finite: the angle of another on its ray. */
function angleOfUnusual(a: number, b: number, side: number): number {
  const up = a === Infinity ? 1 : b === Infinity ? 0 * a : 0.25 * a;
  const across = b === Infinity || a + b === 0 ? 1 : a === Infinity ? 0 * b : 0.25 * b;
  return angleOf(up, across, side, ARCTAN);
}

function upperAngle(a: number, x: number, terms: readonly number[]): number {
  const b = Math.abs(x);
  if (!(a + b > 0 && a + b < Infinity)) return angleOfUnusual(a, b, timesSign(1, x));
  return angleOf(a, b, timesSign(1, x), terms);
}

export function arcsin(x: number): number {
  return arcsinBy(x, ARCSIN);
}

export function arcsinFloat32(x: number): number {
  return arcsinBy(x, ARCSIN_32);
}

export function arccos(x: number): number {
  return arccosBy(x, ARCSIN);
}

export function arccosFloat32(x: number): number {
  return arccosBy(x, ARCSIN_32);
}

export function arctan(x: number): number {
  return timesSign(angleOf(Math.abs(x), 1, 1, ARCTAN), x);
}

export function arctanFloat32(x: number): number {
  return timesSign(angleOf(Math.abs(x), 1, 1, ARCTAN_32), x);
}

export function arctan2(y: number, x: number): number {
  return timesSign(upperAngle(Math.abs(y), x, ARCTAN), y);
}

export function arctan2Float32(y: number, x: number): number {
  return timesSign(upperAngle(Math.abs(y), x, ARCTAN_32), y);
}
