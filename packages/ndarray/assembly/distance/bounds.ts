// From a line of the tile to bounds on distances: Euclidean ones, or −2 × the dot product with a row of length 1.
import {
  HEADER_NORM,
  HEADER_RESIDUAL,
  ROUNDING_MARGIN,
  SCAN_SIZE,
  UNDERFLOW_MARGIN,
} from 'constants/distance';
import { raised } from './lists';
import { count, lane, largestHeader, STEP, setRow } from './tile';

const LENGTHS: usize = memory.data((SCAN_SIZE + 8) * 4, 16);

/** What widens the bounds on a product; below 0 for Euclidean distances. */
let slack: f32 = -1;
let largestNorm: f32 = 0;
let largestResidual: f32 = 0;

/** For a product it clears the norms in this copy of the panels, so that the tile leaves them out. */
export function openBounds(productSlack: f32): void {
  slack = productSlack;
  largestNorm = largestHeader(HEADER_NORM, 0, count);
  largestResidual = largestHeader(HEADER_RESIDUAL, 0, count);
  for (let t = 0; slack >= 0 && t < count; t += 4) {
    const norms = lane(t) + HEADER_NORM * STEP;
    // A length is never 0, which would make NaN of an infinite residual.
    v128.store(
      LENGTHS + (t << 2),
      f32x4.add(f32x4.sqrt(v128.load(norms)), f32x4.splat(<f32>UNDERFLOW_MARGIN)),
    );
    v128.store(norms, f32x4.splat(0));
  }
}

function residualOf(row: usize): f32 {
  return load<f32>(row, 4 * HEADER_RESIDUAL);
}

export function reachOf(row: usize, limit: f64): v128 {
  return f32x4.splat(raised(slack < 0 ? limit + <f64>residualOf(row) : limit));
}

/** The tile's own test is of Euclidean distances, so for a product it is made to pass. */
export function openRow(r: i32, row: usize, limit: f64): void {
  if (slack < 0) inline.always(setRow(r, row, reachOf(row, limit)));
  else setRow(r, row, f32x4.splat(Infinity), false);
}

/** A bit for each of the four targets from `t` on that may lie within `reach`. */
export function within(row: usize, line: usize, t: i32, reach: v128): i32 {
  const values = v128.load(line + (t << 2));
  const residuals = v128.load(lane(t), HEADER_RESIDUAL * STEP);
  if (slack < 0) {
    const both = f32x4.add(reach, residuals);
    return i32x4.bitmask(f32x4.le(values, f32x4.mul(both, both)));
  }
  const half = f32x4.add(residuals, f32x4.mul(f32x4.splat(residualOf(row)), v128.load(LENGTHS + (t << 2))));
  const errors = f32x4.add(f32x4.add(half, half), f32x4.splat(slack));
  return i32x4.bitmask(f32x4.le(f32x4.sub(values, errors), reach));
}

function productError(row: usize, length: f32, residual: f32): f32 {
  return 2 * (residual + residualOf(row) * length) + slack;
}

function euclideanUpper(row: usize, square: f32, norm: f32, residual: f32): f32 {
  const rounding = <f32>(2 * ROUNDING_MARGIN) * (load<f32>(row, 4 * HEADER_NORM) + norm);
  return sqrt(abs(square + rounding)) + (residualOf(row) + residual);
}

/** An upper bound for any target that has this value in the line. */
export function upperOfAny(row: usize, value: f32): f32 {
  if (slack < 0) return euclideanUpper(row, value, largestNorm, largestResidual);
  return value + productError(row, sqrt(largestNorm) + <f32>UNDERFLOW_MARGIN, largestResidual);
}

export function storeBounds(row: usize, line: usize, t: i32, lower: usize, upper: usize): void {
  const value = load<f32>(line + (t << 2));
  const residual = load<f32>(lane(t), HEADER_RESIDUAL * STEP);
  if (slack < 0) {
    const norm = load<f32>(lane(t), HEADER_NORM * STEP);
    store<f32>(lower, (value > 0 ? sqrt(value) : 0) - (residualOf(row) + residual));
    store<f32>(upper, inline.always(euclideanUpper(row, value, norm, residual)));
  } else {
    const error = productError(row, load<f32>(LENGTHS + (t << 2)), residual);
    store<f32>(lower, value - error);
    store<f32>(upper, value + error);
  }
}
