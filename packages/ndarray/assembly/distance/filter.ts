// Compares the tile's distances with each row's limit, and keeps the candidates.
import { HEADER_NORM, HEADER_RESIDUAL, ROUNDING_MARGIN, SCAN_SIZE } from 'constants/distance';
import { countOf, keepWithin, listOf, most, run } from './lists';
import { selectBound } from './select';
import { entry, HEIGHT } from './shared';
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
  words,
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

function rowAt(records: usize, slots: usize, i: i32, length: i32): usize {
  return records + ((entry(slots, i, length) * words) << 2);
}

/** Fills the lines of the rows from the i-th slot on. */
function fillLines(records: usize, slots: usize, i: i32, length: i32, limits: usize): void {
  for (let r = 0; r < HEIGHT; r++) {
    const row = rowAt(records, slots, i + r, length);
    inline.always(setRow(r, row, reach(row, load<f64>(limits + (entry(slots, i + r, length) << 3)))));
  }
  const first = rowAt(records, slots, i, length);
  if (i + 1 === length) loneTiles(first);
  else
    fullTiles(
      first,
      rowAt(records, slots, i + 1, length),
      rowAt(records, slots, i + 2, length),
      rowAt(records, slots, i + 3, length),
    );
}

/** Adds the first `found` of TARGETS to a list. */
function report(row: usize, line: usize, found: i32, firstTarget: i32, slot: usize): i32 {
  const waiting = load<i32>(countOf(slot));
  for (let j = 0, to = listOf(slot) + (waiting << 2); j < found; j++, to += 4) {
    const t = load<i32>(TARGETS + (j << 2));
    const square = load<f32>(line + (t << 2));
    const residual = load<f32>(lane(t), HEADER_RESIDUAL * STEP);
    store<i32>(to, firstTarget + t);
    store<f32>(to + run, (square > 0 ? sqrt(square) : 0) - (load<f32>(row, 4 * HEADER_RESIDUAL) + residual));
    store<f32>(
      to + 2 * run,
      inline.always(upper(row, square, load<f32>(lane(t), HEADER_NORM * STEP), residual)),
    );
  }
  store<i32>(countOf(slot), waiting + found);
  return waiting + found;
}

/** Returns how many candidates it added, or the complement of that if a list is crowded. */
export function quantisedScan(
  records: usize,
  slots: usize,
  length: i32,
  limits: usize,
  targets: usize,
  targetCount: i32,
  recordWords: i32,
  firstTarget: i32,
  rank: i32,
): i32 {
  openPanels(targets, targetCount, recordWords);
  const largestNorm = largestHeader(HEADER_NORM, 0, count);
  const largestResidual = largestHeader(HEADER_RESIDUAL, 0, count);
  const lineSuffices = rank > 0 && 2 * rank < count;
  let added = 0;
  let crowded = false;
  for (let i = 0; i < length; i++) {
    if (i % HEIGHT === 0) fillLines(records, slots, i, length, limits);
    if (flagged === 0) continue;
    const row = rowAt(records, slots, i, length);
    const slot = entry(slots, i, length);
    const line = LINES + (i % HEIGHT) * LINE_BYTES;
    const limit = limits + (slot << 3);
    const fresh = lineSuffices && load<f64>(limit) === Infinity;
    let found = fresh ? 0 : listWithin(row, line, load<f64>(limit));
    // A loose limit would make every target a hit, so this line alone lowers it first.
    if (fresh || (lineSuffices && found > 2 * rank + 16)) {
      const bound = upper(row, selectBound(line, count, rank, rank >> 1), largestNorm, largestResidual);
      store<f64>(limit, min(load<f64>(limit), <f64>bound));
      found = listWithin(row, line, load<f64>(limit));
    }
    if (found === 0) continue;
    added += found;
    const waiting = report(row, line, found, firstTarget, slot);
    if (waiting <= most && (rank === 0 || waiting <= max(load<i32>(countOf(slot), 4), rank) + (rank >> 1)))
      continue;
    if (rank > 0)
      store<f64>(
        limit,
        min(load<f64>(limit), <f64>selectBound(listOf(slot) + 2 * run, waiting, rank, rank >> 3)),
      );
    keepWithin(slot, load<f64>(limit), -Infinity, 0);
    if (4 * load<i32>(countOf(slot)) > 3 * most) crowded = true;
  }
  return crowded ? ~added : added;
}
