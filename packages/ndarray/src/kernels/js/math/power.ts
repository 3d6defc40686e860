// Powers and roots.
import { CBRT, LOG_POWER_32 } from './coefficients.js';
import { exp2Float32, expOfSum } from './exponential.js';
import { logOfMantissa, longLog } from './logarithm.js';
import {
  exponent,
  extra,
  fromHighWord,
  highPart,
  highWord,
  nearest,
  polynomial,
  timesSign,
} from './primitives.js';
import { rint } from './remainder.js';

/** C's `pow`, given `size`, which is |x|^w wherever both are finite and x is not zero. */
function powerOfUnusual(x: number, w: number, size: number): number {
  const a = Math.abs(x);
  const limit = a === 1 ? 1 : (a - 1) * w > 0 ? Infinity : 0;
  const isOrdinary = a > 0 && a < Infinity;
  const unsigned = isOrdinary && Math.abs(w) < Infinity ? size : limit;
  const whole = rint(0.5 * w) === 0.5 * w ? unsigned : timesSign(unsigned, x);
  const value = rint(w) === w ? whole : isOrdinary && x < 0 ? Number.NaN : unsigned;
  return w === 0 || x === 1 ? 1 : a >= 0 && Math.abs(w) >= 0 ? value : Number.NaN;
}

function finishPower(x: number, w: number, size: number): number {
  if (!(x > 0 && x + Math.abs(w) < Infinity)) return powerOfUnusual(x, w, size);
  return size;
}

export function power(x: number, w: number): number {
  const logHigh = longLog(Math.abs(x));
  const wHigh = highPart(w);
  const high = wHigh * logHigh;
  const low = (w - wHigh) * logHigh + w * extra[0];
  return finishPower(x, w, expOfSum(high, Math.abs(high) < 746 ? low : 0));
}

export function powerFloat32(x: number, w: number): number {
  const a = Math.abs(x);
  return finishPower(x, w, exp2Float32(w * (exponent(a) + logOfMantissa(a, LOG_POWER_32) * Math.LOG2E)));
}

/** The cube root of a normal number below 2¹⁰²³, to 2^-27. A third of its bits gives a y within 6% of it. */
function roughCbrt(a: number): number {
  const y = fromHighWord(nearest(highWord(a) * (1 / 3) + 682 * 2 ** 20));
  const cube = y * y * y;
  return y * polynomial(CBRT, (a - cube) / (a + cube));
}

/** One step of Halley's method, from a root whose square is exact. */
export function cbrt(x: number): number {
  const isSmall = Math.abs(x) < 1;
  const a = Math.abs(x) * (isSmall ? 2 ** 54 : 2 ** -54);
  const y = highPart(roughCbrt(a));
  const q = a / (y * y);
  const root = (y + y * ((q - y) / (2 * y + q))) * (isSmall ? 2 ** -18 : 2 ** 18);
  return a > 0 && a < Infinity ? timesSign(root, x) : x;
}

export function cbrtFloat32(x: number): number {
  const a = Math.abs(x);
  // What this gives for zero is far too small for float32.
  return a < Infinity ? timesSign(roughCbrt(a), x) : x;
}

function scaledHypot(x: number, w: number, squares: number): number {
  const scale = squares > 1 ? 2 ** -600 : 2 ** 600;
  const a = Math.abs(x) * scale;
  const b = Math.abs(w) * scale;
  const isInfinite = Math.abs(x) === Infinity || Math.abs(w) === Infinity;
  return isInfinite ? Infinity : Math.sqrt(a * a + b * b) / scale;
}

export function hypot(x: number, w: number): number {
  const squares = x * x + w * w;
  if (!(squares > 2 ** -960 && squares < Infinity)) return scaledHypot(x, w, squares);
  return Math.sqrt(squares);
}
