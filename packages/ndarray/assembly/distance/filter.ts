// Compares the tile's distances with each row's limit.
import { HEADER_NORM, HEADER_RESIDUAL, HIT, ROUNDING_MARGIN, SCAN_SIZE } from 'constants/distance';
import { selectBound } from './select';
import { entry, HEIGHT, writeHit } from './shared';
import {
  count,
  FLAGGED,
  flagged,
  fullTiles,
  LINE_BYTES,
  LINES,
  lane,
  largestHeader,
  loneTiles,
  openPanels,
  STEP,
  setRow,
} from './tile';

const TARGETS: usize = memory.data((SCAN_SIZE + 8) * 4, 16);

function upper(row: usize, square: f32, norm: f32, residual: f32): f32 {
  const rounding = <f32>(2 * ROUNDING_MARGIN) * (load<f32>(row, 4 * HEADER_NORM) + norm);
  return sqrt(abs(square + rounding)) + (load<f32>(row, 4 * HEADER_RESIDUAL) + residual);
}

function reach(row: usize, limit: f64): v128 {
  return f32x4.splat(<f32>((limit + <f64>load<f32>(row, 4 * HEADER_RESIDUAL)) * (1 + ROUNDING_MARGIN)));
}

/** Lists in TARGETS those that may lie within the limit. */
function listWithin(row: usize, line: usize, limit: f64): i32 {
  const own = reach(row, limit);
  let found = 0;
  for (let i = 0; i < flagged; i++) {
    const t = load<i32>(FLAGGED + (i << 2));
    const targets = lane(t) + HEADER_RESIDUAL * STEP;
    const left = f32x4.add(own, v128.load(targets));
    const right = f32x4.add(own, v128.load(targets, 16));
    const low = f32x4.le(v128.load(line + (t << 2)), f32x4.mul(left, left));
    const high = f32x4.le(v128.load(line + (t << 2), 16), f32x4.mul(right, right));
    for (let bits = i32x4.bitmask(low) | (i32x4.bitmask(high) << 4); bits; bits &= bits - 1) {
      store<i32>(TARGETS + (found << 2), t + ctz(bits));
      found += <i32>(t + ctz(bits) < count);
    }
  }
  return found;
}

/** Lowers the limit to the `rank`-th bound or a little more, and returns how many bounds it keeps. */
function shrink(uppers: usize, known: i32, rank: i32, slack: i32, limit: usize): i32 {
  store<f64>(limit, min(load<f64>(limit), <f64>selectBound(uppers, known, rank, slack)));
  const most = min(<f32>load<f64>(limit), f32.MAX_VALUE);
  let kept = 0;
  for (let i = 0; i < known; i++) {
    const bound = load<f32>(uppers + (i << 2));
    store<f32>(uppers + (kept << 2), bound);
    kept += <i32>(bound <= most);
  }
  return kept;
}

function rowAt(table: usize, slots: usize, i: i32, length: i32): usize {
  return load<usize>(table + (entry(slots, i, length) << 2));
}

/** Fills the lines of the rows from the i-th slot on. */
function fillLines(table: usize, slots: usize, i: i32, length: i32, limits: usize): void {
  for (let r = 0; r < HEIGHT; r++) {
    const row = rowAt(table, slots, i + r, length);
    inline.always(setRow(r, row, reach(row, load<f64>(limits + (entry(slots, i + r, length) << 3)))));
  }
  const first = rowAt(table, slots, i, length);
  if (i + 1 === length) loneTiles(first);
  else
    fullTiles(
      first,
      rowAt(table, slots, i + 1, length),
      rowAt(table, slots, i + 2, length),
      rowAt(table, slots, i + 3, length),
    );
}

export function quantisedScan(
  table: usize,
  slots: usize,
  length: i32,
  limits: usize,
  firstTarget: i32,
  hits: usize,
  targets: usize,
  targetCount: i32,
  recordWords: i32,
  rank: i32,
  settle: bool,
  room: i32,
  counts: usize,
  reservoirs: usize,
): i32 {
  openPanels(targets, targetCount, recordWords);
  const largestNorm = largestHeader(HEADER_NORM, 0, count);
  const largestResidual = largestHeader(HEADER_RESIDUAL, 0, count);
  const canLower = rank > 0 && 2 * rank < count;
  let nextHit = hits;
  for (let i = 0; i < length; i++) {
    if (i % HEIGHT === 0) fillLines(table, slots, i, length, limits);
    if (flagged === 0 && !settle) continue;
    const row = rowAt(table, slots, i, length);
    const slot = entry(slots, i, length);
    const line = LINES + (i % HEIGHT) * LINE_BYTES;
    const limit = limits + (slot << 3);
    let found = canLower && load<f64>(limit) === Infinity ? count : listWithin(row, line, load<f64>(limit));
    // A loose limit would make every target a hit, so this line alone lowers it first.
    if (canLower && found > min(2 * rank + 16, count - 1)) {
      const bound = upper(row, selectBound(line, count, rank, rank / 4), largestNorm, largestResidual);
      store<f64>(limit, min(load<f64>(limit), <f64>bound));
      found = listWithin(row, line, load<f64>(limit));
    }
    const uppers = reservoirs + slot * room * 4;
    let known = load<i32>(counts + (slot << 2));
    for (let j = 0; j < found; j++) {
      const t = load<i32>(TARGETS + (j << 2));
      const square = load<f32>(line + (t << 2));
      const residual = load<f32>(lane(t), HEADER_RESIDUAL * STEP);
      const lower = (square > 0 ? sqrt(square) : 0) - (load<f32>(row, 4 * HEADER_RESIDUAL) + residual);
      const most = inline.always(upper(row, square, load<f32>(lane(t), HEADER_NORM * STEP), residual));
      nextHit = writeHit(nextHit, slot, firstTarget + t, lower, most);
      store<f32>(uppers + (known << 2), most);
      known += <i32>(<f64>most <= load<f64>(limit));
    }
    if (rank === 0) continue;
    if (known > rank + rank / 2 || (known >= rank && settle))
      known = shrink(uppers, known, rank, settle ? rank / 64 : rank / 8, limit);
    store<i32>(counts + (slot << 2), min(known, room - SCAN_SIZE - 4));
  }
  return <i32>((nextHit - hits) / (8 * HIT));
}
