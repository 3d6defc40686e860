// Exponentials and hyperbolic functions.
import { COSH, EXP_STEP_ERRORS, EXP_STEPS, EXP2_32, LN2, SINH } from './coefficients.js';
import {
  atLeast,
  atMost,
  extra,
  lookUp,
  nearest,
  polynomial,
  scaleBySteps,
  timesSign,
  twoTo,
} from './primitives.js';

/** 2^(k / 16) · exp(r), for |r| < 0.022, where the Taylor series to r⁷ leaves under 2^-59. */
function expBySteps(k: number, r: number): number {
  const r2 = r * r;
  const tail = 1 / 2 + r * (1 / 6) + r2 * (1 / 24 + r * (1 / 120) + r2 * (1 / 720 + r * (1 / 5040)));
  const step = lookUp(EXP_STEPS, k);
  return scaleBySteps(step + step * (r + (lookUp(EXP_STEP_ERRORS, k) + r2 * tail)), k);
}

/** exp(x + low), for a small `low`. */
export function expOfSum(x: number, low: number): number {
  const clamped = atMost(atLeast(x, -746), 710);
  const k = nearest(clamped * (16 * Math.LOG2E));
  return expBySteps(k, clamped - k * (LN2[0] / 16) - k * (LN2[1] / 16) + low);
}

export function exp(x: number): number {
  return expOfSum(x, -0);
}

export function exp2(x: number): number {
  const clamped = atMost(atLeast(x, -1076), 1025);
  const k = nearest(clamped * 16);
  return expBySteps(k, (clamped - k * (1 / 16)) * Math.LN2);
}

export function exp2Float32(x: number): number {
  const clamped = atMost(atLeast(x, -200), 200);
  const k = nearest(clamped);
  const r = clamped - k;
  return (1 + r * polynomial(EXP2_32, r)) * twoTo(k);
}

/** Gives the k with x = k ln 2 + r. Then sinh r = extra[0] + extra[1], and cosh r = 1 + extra[2]. */
function splitExp(x: number): number {
  const k = nearest(x * Math.LOG2E);
  const high = x - k * LN2[0];
  const low = k * LN2[1];
  const r = high - low;
  const z = r * r;
  extra[0] = high;
  extra[1] = r * z * polynomial(SINH, z) - low;
  extra[2] = z * polynomial(COSH, z);
  return k;
}

/** exp(x) - 1 is the result plus extra[0]. */
function expm1InParts(x: number): number {
  const scale = twoTo(splitExp(x));
  const head = scale - 1 + scale * extra[0];
  extra[0] = scale * (extra[1] + extra[2]);
  return head;
}

export function expm1(x: number): number {
  if (x > 700) return exp(x);
  const head = expm1InParts(atLeast(x, -40));
  return x === 0 ? x : head + extra[0];
}

/** 2^x - 1, to float32's precision. It keeps the sign of zero. */
function exp2m1(x: number): number {
  const k = nearest(x);
  const r = x - k;
  const scale = twoTo(k);
  return scale * r * polynomial(EXP2_32, r) - (1 - scale);
}

export function expm1Float32(x: number): number {
  return exp2m1(atMost(atLeast(x, -40), 100) * Math.LOG2E);
}

/** exp(a) / 2 with the sign of `sign`, for an `a` so large that exp(a) may overflow. */
function halfExp(a: number, sign: number): number {
  return timesSign(exp(a - 2 * LN2[0]) * (2 - 4 * LN2[1]), sign);
}

/** The addition theorem, p cosh r + q sinh r, on what `splitExp` left. */
function addHyperbolic(p: number, q: number): number {
  return p + q * extra[0] + (q * extra[1] + p * extra[2]);
}

export function sinh(x: number): number {
  const a = Math.abs(x);
  if (a > 700) return halfExp(a, x);
  const k = splitExp(a);
  const up = 0.5 * twoTo(k);
  const down = twoTo(-1 - k);
  return timesSign(addHyperbolic(up - down, up + down), x);
}

export function cosh(x: number): number {
  const a = Math.abs(x);
  if (a > 700) return halfExp(a, 1);
  const k = splitExp(a);
  const up = 0.5 * twoTo(k);
  const down = twoTo(-1 - k);
  return addHyperbolic(up + down, up - down);
}

/** e / (e + 2) with e = expm1(2|x|), corrected for the rounding of both. (1 - q) / 2 is 1 / (e + 2). */
export function tanh(x: number): number {
  const head = expm1InParts(2 * atMost(Math.abs(x), 20));
  const e = head + extra[0];
  const lost = head - e + extra[0];
  const divisor = e + 2;
  const q = e / divisor;
  const rest = 1 - q;
  // Exact only if the larger term is taken away first.
  const divisorLost = e > 2 ? e - divisor + 2 : e - (divisor - 2);
  return timesSign(q + (lost * rest - q * divisorLost) * (0.5 * rest), x);
}

export function sinhFloat32(x: number): number {
  const e = exp2m1(atMost(Math.abs(x), 100) * Math.LOG2E);
  return timesSign(0.5 * (e + e / (e + 1)), x);
}

export function coshFloat32(x: number): number {
  const e = exp2Float32(Math.abs(x) * Math.LOG2E);
  return 0.5 * e + 0.5 / e;
}

/** The addition theorem on x = (k + r) ln 2 / 2, with p / q = u (15 + u²) / (15 + 6 u²) for the tanh of the rest, u. */
export function tanhFloat32(x: number): number {
  const unit = Math.LN2 / 2;
  const y = atMost(atLeast(x, -20), 20) * (1 / unit);
  const k = nearest(y);
  const r = y - k;
  const z = r * r;
  const p = r * (15 / (unit * unit) + z);
  const q = 15 / (unit * unit * unit) + (6 / unit) * z;
  const sum = 1 + twoTo(k);
  const difference = 1 - twoTo(k);
  return (sum * p - difference * q) / (sum * q - difference * p);
}
