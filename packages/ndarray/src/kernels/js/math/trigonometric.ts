// sin, cos and tan. An angle is reduced to k π / 2 + r, with |r| ≤ π / 4 held as extra[0] + extra[1].
import { COS, HALF_PI_LONG, HALF_PI_SHORT, SIN, SIN_32, TWO_OVER_PI } from './coefficients.js';
import {
  alternate,
  exponent,
  extra,
  highPart,
  lookUp,
  nearest,
  polynomial,
  timesSign,
  twoTo,
} from './primitives.js';

/** Gives k, for 0 ≤ a ≤ 2²⁰, where its products with the parts of π / 2 are exact. */
function reduce(a: number): number {
  const k = nearest(a * (2 / Math.PI));
  const first = a - k * HALF_PI_LONG[0];
  const second = first - k * HALF_PI_LONG[1];
  const third = second - k * HALF_PI_LONG[2];
  const lost = first - second - k * HALF_PI_LONG[1] + (second - third - k * HALF_PI_LONG[2]);
  extra[0] = third;
  extra[1] = lost - k * HALF_PI_LONG[3];
  return k;
}

function modFour(x: number): number {
  return x - 4 * nearest(0.25 * x);
}

/**
 * Gives k mod 4, for any larger a, by Payne and Hanek's method: a long multiplication of a by 2 / π in base
 * 2²⁴, without the columns that are multiples of 4. Each column is exact, and those left out sum to 2^-117.
 */
function reduceHuge(a: number): number {
  const i = nearest((exponent(a) - 11.5) * (1 / 24));
  const y = a * twoTo(-24 * i);
  const d0 = nearest(y);
  const y1 = (y - d0) * 2 ** 24;
  const d1 = nearest(y1);
  const y2 = (y1 - d1) * 2 ** 24;
  const d2 = nearest(y2);
  const d3 = (y2 - d2) * 2 ** 24;
  const units = modFour(modFour(column(i, 0, d0, d1, d2, d3)) + column(i, 1, d0, d1, d2, d3) * 2 ** -24);
  const turns = units + column(i, 2, d0, d1, d2, d3) * 2 ** -48;
  const k = nearest(turns);
  const c3 = column(i, 3, d0, d1, d2, d3) * 2 ** -72;
  const c4 = column(i, 4, d0, d1, d2, d3) * 2 ** -96;
  const c5 = column(i, 5, d0, d1, d2, d3) * 2 ** -120;
  const c6 = column(i, 6, d0, d1, d2, d3) * 2 ** -144;
  const f3 = turns - k + c3;
  const f4 = f3 + c4;
  const lost = turns - k - f3 + c3 + (f3 - f4 + c4) + (c5 + c6);
  const high = highPart(f4);
  const head = high * HALF_PI_SHORT[0];
  const tail = high * HALF_PI_SHORT[1] + (f4 - high + lost) * (Math.PI / 2);
  extra[0] = head + tail;
  extra[1] = head - extra[0] + tail;
  return k;
}

/** The column of weight 2^(-24 n), for digits of which the first has weight 2^(24 i). */
function column(i: number, n: number, d0: number, d1: number, d2: number, d3: number): number {
  const upper = d0 * lookUp(TWO_OVER_PI, i + (n + 3)) + d1 * lookUp(TWO_OVER_PI, i + (n + 2));
  return upper + d2 * lookUp(TWO_OVER_PI, i + (n + 1)) + d3 * lookUp(TWO_OVER_PI, i + n);
}

/** Turns r into sin r = extra[0] + extra[1], and cos r = the result + extra[2]. */
function sinAndCos(): number {
  const r = extra[0];
  const low = extra[1];
  const z = r * r;
  const head = 1 - 0.5 * z;
  extra[1] = r * z * polynomial(SIN, z) + low * head;
  extra[2] = 1 - head - 0.5 * z + (z * z * polynomial(COS, z) - r * low);
  return head;
}

/** sin(k π / 2 + r). */
function sinOfReduced(k: number): number {
  const cosine = sinAndCos() + extra[2];
  const halfTurns = nearest(0.5 * k - 0.25);
  return alternate(k === 2 * halfTurns ? extra[0] + extra[1] : cosine, halfTurns);
}

/** tan(k π / 2 + r): a quotient of 26 bits, corrected by its remainder. */
function tanOfReduced(k: number): number {
  const cosine = sinAndCos();
  const isEven = alternate(1, k) > 0;
  const top = isEven ? extra[0] : cosine;
  const topLow = isEven ? extra[1] : extra[2];
  const bottom = isEven ? cosine : extra[0];
  const bottomLow = isEven ? extra[2] : extra[1];
  const inverse = 1 / (bottom + bottomLow);
  const q = highPart((top + topLow) * inverse);
  const high = highPart(bottom);
  return alternate(q + (top - q * high - q * (bottom - high) + (topLow - q * bottomLow)) * inverse, k);
}

/** sin(a + quarters · π / 2), with the sign of `sign`. */
function sinOfHuge(a: number, quarters: number, sign: number): number {
  return timesSign(sinOfReduced(reduceHuge(a) + quarters), sign);
}

function tanOfHuge(x: number): number {
  return timesSign(tanOfReduced(reduceHuge(Math.abs(x))), x);
}

export function sin(x: number): number {
  const a = Math.abs(x);
  if (a > 2 ** 20) return sinOfHuge(a, 0, x);
  return timesSign(sinOfReduced(reduce(a)), x);
}

export function cos(x: number): number {
  const a = Math.abs(x);
  if (a > 2 ** 20) return sinOfHuge(a, 1, 1);
  return sinOfReduced(reduce(a) + 1);
}

export function tan(x: number): number {
  const a = Math.abs(x);
  if (a > 2 ** 20) return tanOfHuge(x);
  return a < 2 ** -27 ? x : timesSign(tanOfReduced(reduce(a)), x);
}

/** x - k · quarters · π / 2, to float32's precision. */
function shortReduce(x: number, k: number, quarters: number): number {
  return x - k * (quarters * HALF_PI_LONG[0]) - k * (quarters * (HALF_PI_LONG[1] + HALF_PI_LONG[2]));
}

export function sinFloat32(x: number): number {
  const a = Math.abs(x);
  if (a > 2 ** 20) return sinOfHuge(a, 0, x);
  const k = nearest(x * (1 / Math.PI));
  const r = shortReduce(x, k, 2);
  return alternate(r, k) * polynomial(SIN_32, r * r);
}

export function cosFloat32(x: number): number {
  const a = Math.abs(x);
  if (a > 2 ** 20) return sinOfHuge(a, 1, 1);
  const k = nearest(a * (1 / Math.PI) + 0.5);
  const r = shortReduce(a, k - 0.5, 2);
  return alternate(r, k) * polynomial(SIN_32, r * r);
}

/** Five levels of Lambert's continued fraction give tan r to 2^-26. */
export function tanFloat32(x: number): number {
  if (Math.abs(x) > 2 ** 20) return tanOfHuge(x);
  const k = nearest(x * (2 / Math.PI));
  const r = shortReduce(x, k, 1);
  const z = r * r;
  const top = r * (945 + z * (z - 105));
  const bottom = 945 + z * (15 * z - 420);
  const isEven = alternate(1, k) > 0;
  return (isEven ? top : -bottom) / (isEven ? bottom : top);
}
