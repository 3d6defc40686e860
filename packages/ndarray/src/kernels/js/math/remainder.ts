// Division with a remainder. Remainders are exact, so these give NumPy's bits.
import { atLeast, exponent, highPart, mantissa, nearest, timesSign, twoTo } from './primitives.js';

/** Rounds half to even. */
export function rint(x: number): number {
  const size = Math.abs(x);
  return size < 2 ** 52 ? timesSign(size + 2 ** 52 - 2 ** 52, x) : x;
}

/** a mod b, for a quotient below 2²⁶, whose products with both parts of b are exact. */
function shortRemainder(a: number, b: number): number {
  const q = nearest(a / b);
  const high = highPart(b);
  const rest = a - q * high - q * (b - high);
  return rest < 0 ? rest + b : rest;
}

/** a mod b, for any that are not negative: each turn divides by b times a power of two, near a / 2²⁴. */
function longRemainder(a: number, b: number): number {
  const scale = a < 2 ** -900 ? 2 ** 200 : a > 2 ** 900 ? 2 ** -200 : 1;
  const digits = mantissa(b < 1 ? b * 2 ** 54 : b);
  const divisor = atLeast(b * scale, digits * twoTo(exponent(a * scale) - 24));
  const reduced = shortRemainder(a * scale, divisor) / scale;
  const rest = a < b ? a : b > 0 && a < Infinity ? reduced : Number.NaN;
  if (rest >= b) return longRemainder(rest, b);
  return rest;
}

function remainder(a: number, b: number): number {
  if (!(a < b * 2 ** 25 && b < 2 ** 900)) return longRemainder(a, b);
  return shortRemainder(a, b);
}

/** The remainder with the dividend's sign. */
export function fmod(x: number, w: number): number {
  return timesSign(remainder(Math.abs(x), Math.abs(w)), x);
}

/** The remainder with the divisor's sign. */
export function mod(x: number, w: number): number {
  const rest = fmod(x, w);
  return rest === 0 ? timesSign(0, w) : timesSign(rest, w) < 0 ? rest + w : rest;
}

/** Rounds a quotient that is all but whole. A half goes down. */
function wholeQuotient(x: number, w: number, quotient: number): number {
  const whole = rint(quotient);
  const value = quotient === 0 ? timesSign(timesSign(0, x), w) : whole - quotient === 0.5 ? whole - 1 : whole;
  return w === 0 ? x * timesSign(Infinity, w) : value;
}

/** The quotient that goes with `mod`. Flooring x / w would give 10 for 1 and 0.1, not 9. */
export function floorDivide(x: number, w: number): number {
  const rest = fmod(x, w);
  return wholeQuotient(x, w, (x - rest) / w - (timesSign(rest, w) < 0 ? 1 : 0));
}

export function floorDivideFloat32(x: number, w: number): number {
  const rest = fmod(x, w);
  const towardsZero = Math.fround(Math.fround(x - rest) / w);
  return wholeQuotient(x, w, Math.fround(towardsZero - (timesSign(rest, w) < 0 ? 1 : 0)));
}
