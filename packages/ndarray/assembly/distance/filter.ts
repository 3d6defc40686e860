// Compares the tile's distances with each row's limit.
import {
  HEADER_NORM,
  HEADER_RESIDUAL,
  HIT,
  MODE_HITS,
  MODE_REST,
  ROUNDING_MARGIN,
  SCAN_SIZE,
} from 'constants/distance';
import { entry, HEIGHT, swapHalves, swapNeighbours, writeHit } from './shared';
import {
  count,
  FLAGGED,
  flagged,
  fullTiles,
  LINE_BYTES,
  LINES,
  lane,
  loneTiles,
  openPanels,
  STEP,
  setRow,
} from './tile';

let nextHit: usize = 0;

function residuals(row: usize, t: i32): f64 {
  return <f64>load<f32>(row, 4 * HEADER_RESIDUAL) + <f64>load<f32>(lane(t), HEADER_RESIDUAL * STEP);
}

function upper(row: usize, line: usize, t: i32): f64 {
  const rounding =
    2 *
    ROUNDING_MARGIN *
    (<f64>load<f32>(row, 4 * HEADER_NORM) + <f64>load<f32>(lane(t), HEADER_NORM * STEP));
  return sqrt(abs(<f64>load<f32>(line + (t << 2)) + rounding)) + residuals(row, t);
}

function report(row: usize, slot: usize, line: usize, first: i32, within: i32): void {
  for (; within; within &= within - 1) {
    const t = first + ctz(within);
    const squared = <f64>load<f32>(line + (t << 2));
    const lower = (squared > 0 ? sqrt(squared) : 0) - residuals(row, t);
    if (t < count) nextHit = writeHit(nextHit, slot, t, lower, upper(row, line, t));
  }
}

function reach(row: usize, limit: f64): v128 {
  return f32x4.splat(<f32>((limit + <f64>load<f32>(row, 4 * HEADER_RESIDUAL)) * (1 + ROUNDING_MARGIN)));
}

function findWithin(row: usize, slot: usize, line: usize, limit: f64): void {
  const own = reach(row, limit);
  for (let i = 0; i < flagged; i++) {
    const t = load<i32>(FLAGGED + (i << 2));
    const targets = lane(t);
    const left = f32x4.add(own, v128.load(targets, HEADER_RESIDUAL * STEP));
    const right = f32x4.add(own, v128.load(targets, HEADER_RESIDUAL * STEP + 16));
    const low = f32x4.le(v128.load(line + (t << 2)), f32x4.mul(left, left));
    const high = f32x4.le(v128.load(line + (t << 2), 16), f32x4.mul(right, right));
    if (v128.any_true(v128.or(low, high)))
      report(row, slot, line, t, i32x4.bitmask(low) | (i32x4.bitmask(high) << 4));
  }
}

function lowerLimit(row: usize, line: usize, limit: usize): void {
  // A target's number replaces the low bits of its distance. Any target gives a valid limit.
  const mask = i32x4.splat(-SCAN_SIZE);
  const four = i32x4.splat(4);
  let best = i32x4.splat(i32.MAX_VALUE);
  let numbers = i32x4(0, 1, 2, 3);
  for (let t = 0; t < count; t += 4, numbers = i32x4.add(numbers, four)) {
    best = i32x4.min_s(best, v128.or(v128.and(v128.load(line + (t << 2)), mask), numbers));
  }
  best = i32x4.min_s(best, swapHalves(best));
  const nearest = i32x4.extract_lane(i32x4.min_s(best, swapNeighbours(best)), 0) & (SCAN_SIZE - 1);
  store<f64>(limit, min(load<f64>(limit), upper(row, line, nearest)));
}

function findWithinAndRest(row: usize, slot: usize, line: usize, limit: f64, rest: usize): void {
  const own = reach(row, limit);
  const zero = f32x4.splat(0);
  let others = f32x4.splat(Infinity);
  for (let t = 0; t < count; t += 4) {
    let lower = f32x4.sub(
      f32x4.sqrt(f32x4.pmax(v128.load(line + (t << 2)), zero)),
      v128.load(lane(t), HEADER_RESIDUAL * STEP),
    );
    const within = f32x4.le(lower, own);
    if (v128.any_true(within)) {
      report(row, slot, line, t, i32x4.bitmask(within));
      lower = v128.bitselect(others, lower, within);
    }
    others = f32x4.pmin(others, lower);
  }
  others = f32x4.pmin(others, swapHalves(others));
  const least = <f64>f32x4.extract_lane(f32x4.pmin(others, swapNeighbours(others)), 0);
  store<f64>(rest, least === Infinity ? least : least - <f64>load<f32>(row, 4 * HEADER_RESIDUAL));
}

function rowAt(table: usize, slots: usize, i: i32, length: i32): usize {
  return load<usize>(table + (entry(slots, i, length) << 2));
}

export function quantisedScan(
  table: usize,
  slots: usize,
  length: i32,
  limits: usize,
  mode: i32,
  rest: usize,
  hits: usize,
  targets: usize,
  targetCount: i32,
  recordWords: i32,
): i32 {
  openPanels(targets, targetCount, recordWords);
  nextHit = hits;
  for (let i = 0; i < length; i++) {
    const row = rowAt(table, slots, i, length);
    if (i % HEIGHT === 0) {
      for (let r = 0; r < HEIGHT; r++) {
        const next = rowAt(table, slots, i + r, length);
        inline.always(setRow(r, next, reach(next, load<f64>(limits + (entry(slots, i + r, length) << 3)))));
      }
      if (i + 1 === length) loneTiles(row);
      else
        fullTiles(
          row,
          rowAt(table, slots, i + 1, length),
          rowAt(table, slots, i + 2, length),
          rowAt(table, slots, i + 3, length),
        );
    }
    const slot = entry(slots, i, length);
    const line = LINES + (i % HEIGHT) * LINE_BYTES;
    const limit = limits + (slot << 3);
    if (mode !== MODE_HITS) lowerLimit(row, line, limit);
    if (mode === MODE_REST) findWithinAndRest(row, slot, line, load<f64>(limit), rest + (slot << 3));
    else findWithin(row, slot, line, load<f64>(limit));
  }
  return <i32>((nextHit - hits) / (8 * HIT));
}
