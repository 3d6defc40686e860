// The 16-bit tile, and the comparison of its dot products with each row's limit.
import {
  entry,
  HEADER_WORDS,
  HEIGHT,
  PANEL,
  SCAN_SIZE,
  swapHalves,
  swapNeighbours,
  writeHit,
} from './shared';

/** The targets of a tile: half a panel. */
const WIDTH: i32 = 8;
const MOST_COLUMNS: i32 = 32768;
const STEP: usize = PANEL * 4;
const LINE_BYTES: usize = SCAN_SIZE * 4;
const LINES: usize = memory.data(HEIGHT * SCAN_SIZE * 4, 16);
const SMALL: f64 = 1 / <f64>(1 << 20);

// The scan under way.
let panels: usize = 0;
let words: i32 = 0;
let count: i32 = 0;
let nextHit: usize = 0;

/** Where the scale of target `t` is. Its norm, its residual and its codes follow at every STEP. */
function lane(t: i32): usize {
  return panels + (((t & -PANEL) * words + (t & (PANEL - 1))) << 2);
}

/** For each row of a tile, in all lanes: twice its scale, its norm, and its limit plus its residual. */
const ROWS: usize = memory.data(HEIGHT * 48, 16);

/** The first target of each tile in which some row may have a hit. */
const FLAGGED: usize = memory.data((SCAN_SIZE / WIDTH) * 4, 16);
let flagged: i32 = 0;

/**
 * Writes four squared distances between dequantised rows, never above the true ones. Returns
 * which are within reach.
 */
function finish(dots: v128, r: i32, scales: v128, norms: v128, residuals: v128, out: usize): v128 {
  const product = f32x4.mul(f32x4.mul(f32x4.convert_i32x4_s(dots), scales), v128.load(ROWS + 48 * r));
  const squares = f32x4.sub(f32x4.add(v128.load(ROWS + 48 * r + 16), norms), product);
  v128.store(out + r * LINE_BYTES, squares);
  const both = f32x4.add(v128.load(ROWS + 48 * r + 32), residuals);
  return f32x4.le(squares, f32x4.mul(both, both));
}

function finishFour(full: bool, a: v128, b: v128, c: v128, d: v128, targets: usize, out: usize): v128 {
  const scales = v128.load(targets);
  const norms = v128.load(targets, STEP);
  const residuals = v128.load(targets, 2 * STEP);
  const first = inline.always(finish(a, 0, scales, norms, residuals, out));
  if (!full) return first;
  const two = v128.or(first, inline.always(finish(b, 1, scales, norms, residuals, out)));
  const three = v128.or(two, inline.always(finish(c, 2, scales, norms, residuals, out)));
  return v128.or(three, inline.always(finish(d, 3, scales, norms, residuals, out)));
}

function addDots(sums: v128, codes: v128, targets: v128): v128 {
  return i32x4.add(sums, i32x4.dot_i16x8_s(codes, targets));
}

/** The codes of a tile's rows, word by word, so that the inner loop needs one address for all four. */
const PACKED: usize = memory.data(HEIGHT * 2 * MOST_COLUMNS, 16);

/** It reads up to three words past each record. */
function pack(a: usize, b: usize, c: usize, d: usize): void {
  for (let i: usize = HEADER_WORDS * 4, to = PACKED; i < <usize>(words << 2); i += 16, to += 64) {
    const w = v128.load(a + i);
    const x = v128.load(b + i);
    const y = v128.load(c + i);
    const z = v128.load(d + i);
    const lowFirst = i32x4.shuffle(w, x, 0, 4, 1, 5);
    const lowLast = i32x4.shuffle(y, z, 0, 4, 1, 5);
    const highFirst = i32x4.shuffle(w, x, 2, 6, 3, 7);
    const highLast = i32x4.shuffle(y, z, 2, 6, 3, 7);
    v128.store(to, i64x2.shuffle(lowFirst, lowLast, 0, 2));
    v128.store(to, i64x2.shuffle(lowFirst, lowLast, 1, 3), 16);
    v128.store(to, i64x2.shuffle(highFirst, highLast, 0, 2), 32);
    v128.store(to, i64x2.shuffle(highFirst, highLast, 1, 3), 48);
  }
}

/** `start` is the packed codes of a `full` tile, or else those of a lone row. */
function tiles(full: bool, start: usize): void {
  const stride: usize = full ? HEIGHT * 4 : 4;
  const end = start + (words - HEADER_WORDS) * stride;
  flagged = 0;
  for (let t = 0; t < count; t += WIDTH) {
    const targets = lane(t);
    let a0 = i32x4.splat(0);
    let a1 = a0;
    let b0 = a0;
    let b1 = a0;
    let c0 = a0;
    let c1 = a0;
    let d0 = a0;
    let d1 = a0;
    let at = targets + HEADER_WORDS * STEP;
    let i = start;
    do {
      const left = v128.load(at);
      const right = v128.load(at, 16);
      let codes = v128.load32_splat(i);
      a0 = addDots(a0, codes, left);
      a1 = addDots(a1, codes, right);
      if (full) {
        codes = v128.load32_splat(i, 4);
        b0 = addDots(b0, codes, left);
        b1 = addDots(b1, codes, right);
        codes = v128.load32_splat(i, 8);
        c0 = addDots(c0, codes, left);
        c1 = addDots(c1, codes, right);
        codes = v128.load32_splat(i, 12);
        d0 = addDots(d0, codes, left);
        d1 = addDots(d1, codes, right);
      }
      at += STEP;
      i += stride;
    } while (i < end);
    const low = inline.always(finishFour(full, a0, b0, c0, d0, targets, LINES + (t << 2)));
    const high = inline.always(finishFour(full, a1, b1, c1, d1, targets + 16, LINES + (t << 2) + 16));
    store<i32>(FLAGGED + (flagged << 2), t);
    flagged += <i32>v128.any_true(v128.or(low, high));
  }
}

function residuals(row: usize, t: i32): f64 {
  return <f64>load<f32>(row, 8) + <f64>load<f32>(lane(t), 2 * STEP);
}

function upper(row: usize, line: usize, t: i32): f64 {
  const rounding = 2 * SMALL * (<f64>load<f32>(row, 4) + <f64>load<f32>(lane(t), STEP));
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
  return f32x4.splat(<f32>((limit + <f64>load<f32>(row, 8)) * (1 + SMALL)));
}

function findWithin(row: usize, slot: usize, line: usize, limit: f64): void {
  const own = reach(row, limit);
  for (let i = 0; i < flagged; i++) {
    const t = load<i32>(FLAGGED + (i << 2));
    const targets = lane(t);
    const left = f32x4.add(own, v128.load(targets, 2 * STEP));
    const right = f32x4.add(own, v128.load(targets, 2 * STEP + 16));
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
      v128.load(lane(t), 2 * STEP),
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
  store<f64>(rest, least === Infinity ? least : least - <f64>load<f32>(row, 8));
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
  panels = targets;
  count = targetCount;
  words = recordWords;
  nextHit = hits;
  for (let i = 0; i < length; i++) {
    const row = rowAt(table, slots, i, length);
    if (i % HEIGHT === 0) {
      for (let r = 0; r < HEIGHT; r++) {
        const next = rowAt(table, slots, i + r, length);
        v128.store(ROWS + 48 * r, f32x4.splat(2 * load<f32>(next)));
        v128.store(ROWS + 48 * r, v128.load32_splat(next, 4), 16);
        v128.store(ROWS + 48 * r, reach(next, load<f64>(limits + (entry(slots, i + r, length) << 3))), 32);
      }
      if (i + 1 === length) inline.always(tiles(false, row + HEADER_WORDS * 4));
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
    if (mode > 0) lowerLimit(row, line, limit);
    if (mode > 1) findWithinAndRest(row, slot, line, load<f64>(limit), rest + (slot << 3));
    else findWithin(row, slot, line, load<f64>(limit));
  }
  return <i32>((nextHit - hits) >> 5);
}

function fullTiles(a: usize, b: usize, c: usize, d: usize): void {
  pack(a, b, c, d);
  inline.always(tiles(true, PACKED));
}
