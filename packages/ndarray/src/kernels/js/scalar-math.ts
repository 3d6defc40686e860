// Functions of single elements that `Math` lacks, or defines otherwise than NumPy does.
import * as C from '../constants/stream.js';
import { EXP_TABLE } from '../exp-table.js';

export function signbit(x: number): boolean {
  return x < 0 || Object.is(x, -0);
}

/** Rounds half to even. */
export function rint(x: number): number {
  const size = Math.abs(x);
  return size < 2 ** 52 ? (size + 2 ** 52 - 2 ** 52) * Math.sign(x) : x;
}

/** The remainder with the divisor's sign. */
export function mod(x: number, divisor: number): number {
  const rest = x % divisor;
  if (rest === 0) return divisor < 0 ? -0 : 0;
  return rest < 0 !== divisor < 0 ? rest + divisor : rest;
}

export function modBig(x: bigint, divisor: bigint): bigint {
  const rest = divisor && x % divisor;
  return rest && rest < 0n !== divisor < 0n ? rest + divisor : rest;
}

/** The quotient that goes with `mod`. Flooring `x / divisor` would give 10 for 1 and 0.1, not 9. */
export function floorDivide(x: number, divisor: number, round: (value: number) => number): number {
  if (divisor === 0) return x / divisor;
  const rest = x % divisor;
  const towardsZero = round(round(x - rest) / divisor);
  const quotient = rest && rest < 0 !== divisor < 0 ? round(towardsZero - 1) : towardsZero;
  if (quotient === 0) return 0 * Math.sign(x / divisor);
  const floor = Math.floor(quotient);
  return quotient - floor > 0.5 ? floor + 1 : floor;
}

export function floorDivideBig(x: bigint, divisor: bigint): bigint {
  return divisor && (x - modBig(x, divisor)) / divisor;
}

/** C's `pow`, which unlike JS gives 1 for 1 to any power, and for -1 to an infinite one. */
export function power(x: number, exponent: number): number {
  return x === 1 || (x === -1 && Math.abs(exponent) === Infinity) ? 1 : x ** exponent;
}

/** The low 32 bits of a power. */
export function powerInt(x: number, exponent: number): number {
  let result = 1;
  for (let base = x, bits = exponent; bits; bits >>>= 1, base = Math.imul(base, base)) {
    if (bits & 1) result = Math.imul(result, base);
  }
  return result;
}

/** The low 64 bits of a power. */
export function powerBig(x: bigint, exponent: bigint): bigint {
  let result = 1n;
  for (let base = x, bits = exponent; bits > 0n; bits >>= 1n, base = BigInt.asUintN(64, base * base)) {
    if (bits & 1n) result = BigInt.asUintN(64, result * base);
  }
  return result;
}

export function refuseExponent(exponent: number | bigint): never {
  throw new RangeError(
    `power: an exponent is ${exponent}, but integers have no negative powers; use astype('float64') first`,
  );
}

export function logaddexp(x: number, w: number): number {
  return x === w ? x + Math.LN2 : Math.max(x, w) + Math.log1p(Math.exp(-Math.abs(x - w)));
}

/** 2^(i - 540), filled on first use: half of any exponent that `exp` and `log` need. */
const HALF_SCALES = new Float64Array(1080);

function fillHalfScales(): void {
  HALF_SCALES[540] = 1;
  for (let i = 541; i < HALF_SCALES.length; i++) HALF_SCALES[i] = HALF_SCALES[i - 1] * 2;
  for (let i = 539; i >= 0; i--) HALF_SCALES[i] = HALF_SCALES[i + 1] / 2;
}

/** The steps that exp-table.ts describes. */
export function exp(x: number): number {
  if (!(x > C.EXP_LOW && x < C.EXP_HIGH)) return x < 0 ? 0 : x * Infinity;
  if (HALF_SCALES[0] === 0) fillHalfScales();
  const nearest = x * C.STEPS_PER_UNIT + C.ROUNDER - C.ROUNDER;
  const r = x - nearest * (C.LN2_HIGH / 16) - nearest * (C.LN2_LOW / 16);
  const r2 = r * r;
  const tail = 1 / 2 + r * (1 / 6) + r2 * (1 / 24 + r * (1 / 120) + r2 * (1 / 720 + r * (1 / 5040)));
  const k = nearest | 0;
  const step = EXP_TABLE[k & 15];
  const value = step + step * (r + (EXP_TABLE[C.STEP_ERRORS_AT + (k & 15)] + r2 * tail));
  return value * HALF_SCALES[540 + (k >> 5)] * HALF_SCALES[540 + (k >> 4) - (k >> 5)];
}

const FLOAT = new Float64Array(1);
const WORDS = new Int32Array(FLOAT.buffer);

/**
 * `Math.log` by steps that native code repeats bit for bit. With x = 2^e (1 + f), 1 + f within a factor
 * √2 of 1, and s = f / (2 + f): log(1 + f) = 2 artanh(s), whose series to s^21 leaves under 2^-60.
 */
export function log(x: number): number {
  if (!(x > 0 && x < Infinity)) return Math.log(x);
  const isTiny = x < 2 ** -1022;
  FLOAT[0] = isTiny ? x * 2 ** 54 : x;
  const high = WORDS[1] - C.ROOT_HALF;
  const e = (high >> 20) - (isTiny ? 54 : 0);
  if (HALF_SCALES[0] === 0) fillHalfScales();
  const f = x * HALF_SCALES[540 - (e >> 1)] * HALF_SCALES[540 - e + (e >> 1)] - 1;
  const s = f / (2 + f);
  const z = s * s;
  const z2 = z * z;
  const halfSquare = 0.5 * f * f;
  const odd = 2 / 3 + z2 * (2 / 7 + z2 * (2 / 11 + z2 * (2 / 15 + z2 * (2 / 19))));
  const even = 2 / 5 + z2 * (2 / 9 + z2 * (2 / 13 + z2 * (2 / 17 + z2 * (2 / 21))));
  const small = s * (halfSquare + (z * odd + z2 * even)) + e * C.LN2_LOW;
  return e * C.LN2_HIGH + (f - (halfSquare - small));
}
