// Signs and extremes, whose JS loops would branch on every element.
import { timesSign } from './primitives.js';

export function sign(x: number): number {
  return Math.abs(x) > 0 ? timesSign(1, x) : Math.abs(x);
}

/** A NaN counts as positive, since JS does not keep its sign. */
export function copysign(x: number, w: number): number {
  return timesSign(Math.abs(x), w <= Infinity ? w : 1);
}

/** Passes over a NaN, and takes -0 to be below 0. */
export function fmin(x: number, w: number): number {
  return x === w ? (timesSign(1, x) < 0 ? x : w) : w < x || !(x <= Infinity) ? w : x;
}

export function fmax(x: number, w: number): number {
  return x === w ? (timesSign(1, x) < 0 ? w : x) : w > x || !(x <= Infinity) ? w : x;
}
