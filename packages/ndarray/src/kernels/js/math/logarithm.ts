// Logarithms and inverse hyperbolic functions. With x = 2^e (1 + f), 1 + f within a factor √2 of 1, and
// s = f / (2 + f): log(1 + f) = 2 artanh s = f - f² / 2 + s (f² / 2 + 2 (artanh s - s) / s).
import {
  LN2,
  LOG,
  LOG_32,
  LOG_NARROW,
  LOG_STEP_ERRORS,
  LOG_STEPS,
  LOG2_E,
  LOG10_2,
  LOG10_E,
} from './coefficients.js';
import { exp } from './exponential.js';
import { exponent, extra, highPart, lookUp, mantissa, nearest, polynomial, timesSign } from './primitives.js';

/** The logarithm of what is not both positive and finite. */
function logLimit(x: number): number {
  return x > 0 ? x : x === 0 ? -Infinity : Number.NaN;
}

/** The Taylor series to s²¹ leaves under 2^-60. */
export function log(x: number): number {
  if (!(x > 0 && x < Infinity)) return logLimit(x);
  const isTiny = x < 2 ** -1022;
  const normal = x * (isTiny ? 2 ** 54 : 1);
  const e = exponent(normal) - (isTiny ? 54 : 0);
  const f = mantissa(normal) - 1;
  const s = f / (2 + f);
  const z = s * s;
  const z2 = z * z;
  const halfSquare = 0.5 * f * f;
  const odd = 2 / 3 + z2 * (2 / 7 + z2 * (2 / 11 + z2 * (2 / 15 + z2 * (2 / 19))));
  const even = 2 / 5 + z2 * (2 / 9 + z2 * (2 / 13 + z2 * (2 / 17 + z2 * (2 / 21))));
  const small = s * (halfSquare + (z * odd + z2 * even)) + e * LN2[1];
  return e * LN2[0] + (f - (halfSquare - small));
}

/** f - log(1 + f). */
function logShortfall(f: number): number {
  const s = f / (2 + f);
  const z = s * s;
  const halfSquare = 0.5 * f * f;
  return halfSquare - s * (halfSquare + z * polynomial(LOG, z));
}

/** log(x) + small, for a positive normal x. */
function logPlus(x: number, small: number): number {
  const e = exponent(x);
  const f = mantissa(x) - 1;
  return e * LN2[0] + (f - (logShortfall(f) - (small + e * LN2[1])));
}

/** The logarithm of what is not a positive normal number, in the base where 2 and e have the given ones. */
function logOfUnusual(x: number, ofTwo: number, ofE: number): number {
  const normal = x * 2 ** 54;
  return x > 0 && x < Infinity ? (exponent(normal) - 54) * ofTwo + log(mantissa(normal)) * ofE : logLimit(x);
}

/** The leading products are exact, so that a power of the base gives a whole number. */
function logInBase(x: number, ofTwo: number, ofTwoLow: number, ofE: number, ofELow: number): number {
  if (!(x >= 2 ** -1022 && x < Infinity)) return logOfUnusual(x, ofTwo + ofTwoLow, ofE + ofELow);
  const e = exponent(x);
  const f = mantissa(x) - 1;
  const high = highPart(f);
  const whole = e * ofTwo;
  const part = high * ofE;
  const sum = whole + part;
  const small = whole - sum + part + (high * ofELow + e * ofTwoLow);
  return sum + (small + (f - high - logShortfall(f)) * (ofE + ofELow));
}

export function log2(x: number): number {
  return logInBase(x, 1, 0, LOG2_E[0], LOG2_E[1]);
}

export function log10(x: number): number {
  return logInBase(x, LOG10_2[0], LOG10_2[1], LOG10_E[0], LOG10_E[1]);
}

export function log1p(x: number): number {
  const u = 1 + x;
  if (!(u > 0 && u < Infinity)) return logLimit(u);
  return x === 0 ? x : logPlus(u, (x - (u - 1)) / u);
}

/**
 * log a is the result, of 26 bits, plus extra[0], to about 2^-64 of itself. With c the sixteenth nearest to
 * the mantissa m, and s = (m - c) / (m + c) in two parts: log m = log c + 2 artanh s.
 */
export function longLog(a: number): number {
  const isTiny = a < 2 ** -1022;
  const normal = a * (isTiny ? 2 ** 54 : 1);
  const e = exponent(normal) - (isTiny ? 54 : 0);
  const m = mantissa(normal);
  const j = nearest(16 * m);
  const c = j * (1 / 16);
  const gap = m - c;
  const gapHigh = highPart(gap);
  const inverse = 1 / (m + c);
  const sHigh = highPart(gap * inverse);
  const sLow = (gap - 2 * sHigh * c - sHigh * gapHigh - sHigh * (gap - gapHigh)) * inverse;
  const s = sHigh + sLow;
  const z = s * s;
  const steps = e * LN2[0] + lookUp(LOG_STEPS, j);
  const sum = steps + 2 * sHigh;
  const small = steps - sum + 2 * sHigh + (2 * sLow + (e * LN2[1] + lookUp(LOG_STEP_ERRORS, j)));
  const low = small + s * z * polynomial(LOG_NARROW, z);
  const high = highPart(sum + low);
  extra[0] = sum - high + low;
  return high;
}

/** larger + log(1 + e), with e = exp(smaller - larger). The two may cancel, so the logarithm is kept in two parts. */
export function logaddexp(x: number, w: number): number {
  const isFirst = x > w;
  const larger = isFirst ? x : w;
  const smaller = isFirst ? w : x;
  const gap = x === w ? 0 : smaller - larger;
  const back = gap - smaller;
  const gapLow = smaller - (gap - back) - (larger + back);
  const e = exp(gap);
  const logHigh = longLog(e);
  // Below -708, e is subnormal or zero, and has no further digits.
  const eLow = gap < 0 && gap > -708 ? e * (gap - logHigh - extra[0] + gapLow) : 0;
  const u = 1 + e;
  const high = longLog(u);
  const low = extra[0] + (e - (u - 1) + eLow) / u;
  return e < 2 ** -30 ? larger + e + (eLow - 0.5 * e * e) : larger + high + low;
}

export function logaddexpFloat32(x: number, w: number): number {
  const isFirst = x > w;
  return (isFirst ? x : w) + log1p(exp(x === w ? 0 : -Math.abs(x - w)));
}

// Each inverse hyperbolic function is the logarithm of some u = 1 + g. One step of Newton's method on the
// equation that u solves finds what rounding took from it.

/** log 2a, with the sign of `sign`. */
function logOfTwice(a: number, sign: number): number {
  return timesSign(log(a) + Math.LN2, sign);
}

export function arcsinh(x: number): number {
  const a = Math.abs(x);
  if (!(a < 2 ** 50)) return logOfTwice(a, x);
  const u = a + Math.sqrt(a * a + 1);
  const g = u - 1;
  return a < 2 ** -26 ? x : timesSign(logPlus(u, (2 * (a - g) + g * (2 * a - g)) / (u * u + 1)), x);
}

function arccoshOfUnusual(x: number): number {
  return x > 1 ? log(x) + Math.LN2 : x === 1 ? 0 : Number.NaN;
}

export function arccosh(x: number): number {
  if (!(x > 1 && x < 2 ** 50)) return arccoshOfUnusual(x);
  const t = x - 1;
  const u = x + Math.sqrt(t * (x + 1));
  const g = u - 1;
  return logPlus(u, (2 * t - g * (g - 2 * t)) / (g * (u + 1)));
}

function arctanhLimit(x: number): number {
  return Math.abs(x) === 1 ? x * Infinity : Number.NaN;
}

export function arctanh(x: number): number {
  const a = Math.abs(x);
  if (!(a < 1)) return arctanhLimit(x);
  const u = (1 + a) / (1 - a);
  const g = u - 1;
  const residual = a < 0.5 ? 2 * a - g + g * a : 2 * a - g * (1 - a);
  return a < 2 ** -27 ? x : timesSign(0.5 * logPlus(u, residual / (1 + a)), x);
}

/** log(mantissa(x)), as precise as `terms` are. */
export function logOfMantissa(x: number, terms: readonly number[]): number {
  const m = mantissa(x);
  const s = (m - 1) / (m + 1);
  return s * polynomial(terms, s * s);
}

/** To float32's precision, in the base where 2 and e have the given logarithms. No float32 is subnormal here. */
function shortLog(x: number, ofTwo: number, ofE: number): number {
  if (!(x > 0 && x < Infinity)) return logLimit(x);
  return exponent(x) * ofTwo + logOfMantissa(x, LOG_32) * ofE;
}

/** Precise enough that every float32 gets what `log` would round to. */
export function logFloat32(x: number): number {
  if (!(x > 0 && x < Infinity)) return logLimit(x);
  const m = mantissa(x);
  const s = (m - 1) / (m + 1);
  const z = s * s;
  const e = exponent(x);
  return e * LN2[0] + (s * (2 + z * polynomial(LOG, z)) + e * LN2[1]);
}

export function log2Float32(x: number): number {
  return shortLog(x, 1, Math.LOG2E);
}

export function log10Float32(x: number): number {
  return shortLog(x, Math.LN2 * Math.LOG10E, Math.LOG10E);
}

export function log1pFloat32(x: number): number {
  return Math.abs(x) < 2 ** -25 ? x : shortLog(1 + x, Math.LN2, 1);
}

export function arcsinhFloat32(x: number): number {
  const a = Math.abs(x);
  return a < 2 ** -13 ? x : timesSign(shortLog(a + Math.sqrt(a * a + 1), Math.LN2, 1), x);
}

export function arccoshFloat32(x: number): number {
  return shortLog(x + Math.sqrt(x < 1 ? -1 : x * x - 1), Math.LN2, 1);
}

export function arctanhFloat32(x: number): number {
  const a = Math.abs(x);
  return a < 2 ** -13 ? x : timesSign(shortLog((1 + a) / (1 - a), Math.LN2 / 2, 1 / 2), x);
}
