// src/kernels/assign-contract.ts, one point at a time, as in src/kernels/js/assign.ts.
import { ROUNDING_MARGIN } from 'constants/distance';
import {
  lowerBound,
  nearestByCodes,
  nearestExactly,
  othersBound,
  place,
  square,
  surveyGroup,
  upperBound,
} from './nearest';
import { element, entry } from './shared';
import { loneCodes, openPanels } from './tile';

// The chunk that `loosenBounds` opened.
let labels: usize = 0;
let upper: usize = 0;
let lower: usize = 0;
let met: usize = 0;
let order: usize = 0;
let groupOf: usize = 0;
let k: i32 = 0;
let groupSize: i32 = 0;
let groups: i32 = 0;

export function loosenBounds(
  labelsAt: usize,
  upperAt: usize,
  lowerAt: usize,
  metAt: usize,
  orderAt: usize,
  groupOfAt: usize,
  drift: usize,
  rows: i32,
  centroids: i32,
  size: i32,
  list: usize,
): i32 {
  labels = labelsAt;
  upper = upperAt;
  lower = lowerAt;
  met = metAt;
  order = orderAt;
  groupOf = groupOfAt;
  k = centroids;
  groupSize = size;
  groups = (centroids + size - 1) / size;
  const bytes: usize = groups << 2;
  const groupDrift = drift + (centroids << 2);
  let found = 0;
  for (let p = 0, bounds = lowerAt; p < rows; p++, bounds += bytes) {
    const label = load<i32>(labelsAt + (p << 2));
    const reach: f32 =
      label < 0
        ? Infinity
        : (load<f32>(upperAt + (p << 2)) + load<f32>(drift + (label << 2))) * <f32>(1 + ROUNDING_MARGIN);
    store<f32>(upperAt + (p << 2), reach);
    if (reach === Infinity) for (let at: usize = 0; at < bytes; at += 4) store<f32>(bounds + at, 0);
    let reached = i32x4.splat(0);
    let at: usize = 0;
    for (; at + 16 <= bytes; at += 16) {
      const loosened = f32x4.mul(
        f32x4.sub(v128.load(bounds + at), v128.load(groupDrift + at)),
        f32x4.splat(<f32>(1 - ROUNDING_MARGIN)),
      );
      v128.store(bounds + at, loosened);
      reached = v128.or(reached, f32x4.le(loosened, f32x4.splat(reach)));
    }
    let doubtful = <i32>v128.any_true(reached);
    for (; at < bytes; at += 4) {
      const loosened = (load<f32>(bounds + at) - load<f32>(groupDrift + at)) * <f32>(1 - ROUNDING_MARGIN);
      store<f32>(bounds + at, loosened);
      doubtful |= <i32>(loosened <= reach);
    }
    store<i32>(list + (found << 2), p);
    found += doubtful;
  }
  return found;
}

/** `point` is a record, with `targets` the groups' surveys, or else float64 values, with the packed centroids. */
function assignPoint(exact: bool, p: i32, point: usize, cols: i32, targets: usize, unit: f64): bool {
  const bounds = lower + ((p * groups) << 2);
  let label = max(load<i32>(labels + (p << 2)), 0);
  let reach: f32 = Infinity;
  let leaderLower: f32 = 0;
  let leaderSquare: f64 = Infinity;
  let pairs = 0;
  const codes = exact ? 0 : loneCodes(point);
  // Its own group comes first, since it gives the upper bound that rules out most of the others.
  for (
    let turn = 0, group = load<i32>(groupOf + (label << 2));
    turn < groups;
    turn++, group = select(group + 1, 0, group + 1 < groups)
  ) {
    if (turn > 0 && load<f32>(bounds + (group << 2)) > reach) continue;
    const first = group * groupSize;
    const end = min(first + groupSize, k);
    pairs += end - first;
    if (exact) nearestExactly(point, cols, targets, first, end, unit);
    else nearestByCodes(point, codes, first, end, targets + (group << 4));
    const rival = load<i32>(order + (min(place, end - 1) << 2));
    if (turn > 0) {
      store<f32>(bounds + (group << 2), lowerBound);
      if (!(exact ? square < leaderSquare || (square === leaderSquare && rival < label) : upperBound < reach))
        continue;
      const beaten = bounds + (load<i32>(groupOf + (label << 2)) << 2);
      store<f32>(beaten, min(load<f32>(beaten), leaderLower));
    }
    store<f32>(bounds + (group << 2), othersBound);
    label = rival;
    reach = upperBound;
    leaderLower = lowerBound;
    leaderSquare = square;
  }
  store<i32>(labels + (p << 2), label);
  store<f32>(upper + (p << 2), reach);
  store<f64>(met, load<f64>(met) + pairs);
  let doubtful = 0;
  for (let group = 0; !exact && group < groups; group++)
    doubtful |= <i32>(load<f32>(bounds + (group << 2)) <= reach);
  return doubtful !== 0;
}

export function assignByCodes(
  points: usize,
  length: i32,
  table: usize,
  panels: usize,
  words: i32,
  bits: i32,
  surveys: usize,
): i32 {
  openPanels(panels, k, words, bits);
  for (let group = 0; group < groups; group++)
    surveyGroup(group * groupSize, min((group + 1) * groupSize, k), surveys + (group << 4));
  let left = 0;
  for (let i = 0; i < length; i++) {
    const p = load<i32>(points + (i << 2));
    store<i32>(points + (left << 2), p);
    left += <i32>inline.always(assignPoint(false, p, load<usize>(table + (i << 2)), 0, surveys, 0));
  }
  return left;
}

export function assignExactly(
  points: usize,
  length: i32,
  table: usize,
  cols: i32,
  isDouble: bool,
  centroids: usize,
  unit: f64,
  packed: usize,
  point: usize,
): void {
  for (let t = 0; t < ((k + 3) & -4); t++) {
    const from = centroids + ((entry(order, t, k) * cols) << 3);
    const to = packed + (((t & -4) * cols + (t & 3)) << 3);
    for (let c = 0; c < cols; c++) store<f64>(to + (c << 5), t < k ? load<f64>(from + (c << 3)) : Infinity);
  }
  for (let i = 0; i < length; i++) {
    const row = load<usize>(table + (i << 2));
    for (let c = 0; !isDouble && c < cols; c++) store<f64>(point + (c << 3), element(row, c, false));
    inline.always(
      assignPoint(true, load<i32>(points + (i << 2)), isDouble ? row : point, cols, packed, unit),
    );
  }
}
