// Selection by counting, as in native/select.h.
import { largest, smallest, swapHalves, swapNeighbours } from './shared';

const MOST_PASSES: i32 = 24;

function countUpTo(values: usize, end: usize, bound: f32): i32 {
  const bounds = f32x4.splat(bound);
  let found = i32x4.splat(0);
  for (let at = values; at < end; at += 16) found = i32x4.sub(found, f32x4.le(v128.load(at), bounds));
  found = i32x4.add(found, swapHalves(found));
  return i32x4.extract_lane(i32x4.add(found, swapNeighbours(found)), 0);
}

function largestUpTo(values: usize, end: usize, bound: f32): f32 {
  const bounds = f32x4.splat(bound);
  const none = f32x4.splat(-Infinity);
  let most = none;
  for (let at = values; at < end; at += 16) {
    const v = v128.load(at);
    most = f32x4.pmax(most, v128.bitselect(v, none, f32x4.le(v, bounds)));
  }
  return largest(most);
}

/**
 * A value that at least `rank` of the `count` values are at or below: infinity if fewer are finite. Ties and
 * outliers aside, at most `rank + slack` are. It fills the values' last vector with infinity.
 */
export function selectBound(values: usize, count: i32, rank: i32, slack: i32): f32 {
  for (let i = count; i & 3; i++) store<f32>(values + (i << 2), Infinity);
  const end = values + (count << 2);
  let least = f32x4.splat(Infinity);
  for (let at = values; at < end; at += 16) least = f32x4.pmin(least, v128.load(at));
  let low = smallest(least);
  if (rank === 1) return low;
  let high = largestUpTo(values, end, f32.MAX_VALUE);
  let below = 1;
  let above = countUpTo(values, end, high);
  if (above < rank) return Infinity;
  for (let pass = 0; above > rank + slack && low < high && pass < MOST_PASSES; pass++) {
    const wanted: i32 = 2 * (rank - below) + slack + 1;
    const span: i32 = 2 * (above - below);
    const share: f32 = pass & 1 ? 0.5 : <f32>wanted / <f32>span;
    const middle = low + (high - low) * share;
    const found = countUpTo(values, end, middle);
    const enough = found >= rank;
    high = select(middle, high, enough);
    above = select(found, above, enough);
    low = select(low, middle, enough);
    below = select(below, found, enough);
  }
  return largestUpTo(values, end, high);
}
