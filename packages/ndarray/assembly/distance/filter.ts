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

/** Writes four squared distances between dequantised rows, never above the true ones. */
function finish(dots: v128, row: usize, targets: usize, out: usize): void {
  const scale = v128.load32_splat(row);
  const product = f32x4.mul(
    f32x4.mul(f32x4.convert_i32x4_s(dots), v128.load(targets)),
    f32x4.add(scale, scale),
  );
  v128.store(out, f32x4.sub(f32x4.add(v128.load32_splat(row, 4), v128.load(targets, STEP)), product));
}

/** Without `full`, only row `a` is computed. */
function tiles(full: bool, a: usize, b: usize, c: usize, d: usize): void {
  const bytes: usize = words << 2;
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
    let i: usize = HEADER_WORDS * 4;
    do {
      const left = v128.load(at);
      const right = v128.load(at, 16);
      let codes = v128.load32_splat(a + i);
      a0 = i32x4.add(a0, i32x4.dot_i16x8_s(codes, left));
      a1 = i32x4.add(a1, i32x4.dot_i16x8_s(codes, right));
      if (full) {
        codes = v128.load32_splat(b + i);
        b0 = i32x4.add(b0, i32x4.dot_i16x8_s(codes, left));
        b1 = i32x4.add(b1, i32x4.dot_i16x8_s(codes, right));
        codes = v128.load32_splat(c + i);
        c0 = i32x4.add(c0, i32x4.dot_i16x8_s(codes, left));
        c1 = i32x4.add(c1, i32x4.dot_i16x8_s(codes, right));
        codes = v128.load32_splat(d + i);
        d0 = i32x4.add(d0, i32x4.dot_i16x8_s(codes, left));
        d1 = i32x4.add(d1, i32x4.dot_i16x8_s(codes, right));
      }
      at += STEP;
      i += 4;
    } while (i < bytes);
    const out = LINES + (t << 2);
    inline.always(finish(a0, a, targets, out));
    inline.always(finish(a1, a, targets + 16, out + 16));
    if (full) {
      inline.always(finish(b0, b, targets, out + LINE_BYTES));
      inline.always(finish(b1, b, targets + 16, out + LINE_BYTES + 16));
      inline.always(finish(c0, c, targets, out + 2 * LINE_BYTES));
      inline.always(finish(c1, c, targets + 16, out + 2 * LINE_BYTES + 16));
      inline.always(finish(d0, d, targets, out + 3 * LINE_BYTES));
      inline.always(finish(d1, d, targets + 16, out + 3 * LINE_BYTES + 16));
    }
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
  for (let t = 0; t < count; t += WIDTH) {
    const targets = lane(t);
    const left = f32x4.add(own, v128.load(targets, 2 * STEP));
    const right = f32x4.add(own, v128.load(targets, 2 * STEP + 16));
    const low = f32x4.le(v128.load(line + (t << 2)), f32x4.mul(left, left));
    const high = f32x4.le(v128.load(line + (t << 2), 16), f32x4.mul(right, right));
    if (v128.any_true(v128.or(low, high)))
      report(row, slot, line, t, i32x4.bitmask(low) | (i32x4.bitmask(high) << 4));
  }
}

function findNearest(row: usize, slot: usize, line: usize, limit: usize, rest: usize): void {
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

  const own = reach(row, load<f64>(limit));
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
  nearest: bool,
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
      if (i + 1 === length) inline.always(tiles(false, row, row, row, row));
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
    if (nearest) findNearest(row, slot, line, limits + (slot << 3), rest + (slot << 3));
    else findWithin(row, slot, line, load<f64>(limits + (slot << 3)));
  }
  return <i32>((nextHit - hits) >> 5);
}

function fullTiles(a: usize, b: usize, c: usize, d: usize): void {
  inline.always(tiles(true, a, b, c, d));
}
