import { COSINE_ZERO, FINISH_KINDS, TERM_ABSOLUTE, TERM_KINDS, TERM_PRODUCT } from 'constants/distance';

if (TERM_KINDS !== 3 || FINISH_KINDS !== 4) ERROR('add the new term or finish to this module');

/** The rows of a tile. */
export const HEIGHT: i32 = 4;

/** The i-th entry of a table of 32-bit numbers, or its last if there are fewer. */
export function entry(table: usize, i: i32, count: i32): usize {
  return load<usize>(table + (min(i, count - 1) << 2));
}

export function element(row: usize, c: i32, isDouble: bool): f64 {
  return isDouble ? load<f64>(row + (c << 3)) : <f64>load<f32>(row + (c << 2));
}

/** Elements `c` and `c + 1` of a row. */
export function twoElements(row: usize, c: i32, isDouble: bool): v128 {
  return isDouble ? v128.load(row + (c << 3)) : f64x2.promote_low_f32x4(v128.load64_zero(row + (c << 2)));
}

/** What one column adds to a pair's sum. */
export function term(kind: i32, a: v128, b: v128): v128 {
  if (kind === TERM_PRODUCT) return f64x2.mul(a, b);
  const difference = f64x2.sub(a, b);
  return kind === TERM_ABSOLUTE ? f64x2.abs(difference) : f64x2.mul(difference, difference);
}

export function cosineDistance(dot: f64, norms: f64): f64 {
  const distance = 1 - dot / norms;
  return norms === 0 ? 1 : distance > COSINE_ZERO ? min(distance, 2) : 0;
}

export function swapHalves(v: v128): v128 {
  return i32x4.shuffle(v, v, 2, 3, 0, 1);
}

export function swapNeighbours(v: v128): v128 {
  return i32x4.shuffle(v, v, 1, 0, 3, 2);
}

export function smallest(v: v128): f32 {
  const half = f32x4.pmin(v, swapHalves(v));
  return f32x4.extract_lane(f32x4.pmin(half, swapNeighbours(half)), 0);
}

export function largest(v: v128): f32 {
  return -inline.always(smallest(f32x4.neg(v)));
}
