// Exact distances of rows against a block of targets, one target in each lane.
import {
  FINISH_COSINE,
  FINISH_NEGATED,
  FINISH_ROOT,
  HIT,
  HIT_DISTANCE,
  HIT_SLOT,
  HIT_TARGET,
  SCAN_SIZE,
  TERM_ABSOLUTE,
  TERM_PRODUCT,
  TERM_SQUARE,
} from 'constants/distance';
import { cosineDistance, element, entry, HEIGHT, swapHalves, term, twoElements } from './shared';

/** The targets of a tile. */
const WIDTH: i32 = 4;
const LINE_BYTES: usize = SCAN_SIZE * 8;
const LINES: usize = memory.data(HEIGHT * SCAN_SIZE * 8, 16);
const NORMS: usize = memory.data(SCAN_SIZE * 8, 16);

// What `prepareTargets` was last given.
let termKind: i32 = 0;
let finish: i32 = 0;
let cols: i32 = 0;
let count: i32 = 0;
let packed: usize = 0;

/** Copies float32 rows to `to` as float64, and points the table at the copies. */
export function widenRows(table: usize, rows: i32, width: i32, to: usize): void {
  for (let i = 0; i < rows; i++, to += width << 3) {
    const row = load<usize>(table + (i << 2));
    store<usize>(table + (i << 2), to);
    let c = 0;
    for (; c + 2 <= width; c += 2) v128.store(to + (c << 3), twoElements(row, c, false));
    if (c < width) store<f64>(to + (c << 3), element(row, c, false));
  }
}

/** Copies bytes as float32. It reads and writes up to three elements more. */
export function widenBytes(from: usize, length: i32, to: usize): void {
  for (let i = 0; i < length; i += 4) {
    const words = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(from + i)));
    v128.store(to + (i << 2), f32x4.convert_i32x4_s(words));
  }
}

function norm(row: usize, isDouble: bool): f64 {
  let squares: f64 = 0;
  for (let c = 0; c < cols; c++) squares += element(row, c, isDouble) * element(row, c, isDouble);
  return sqrt(squares);
}

/** Interleaves the targets at `to`, four at a time, for the calls that follow. */
export function prepareTargets(
  kind: i32,
  finishKind: i32,
  table: usize,
  rows: i32,
  width: i32,
  isDouble: bool,
  to: usize,
): void {
  termKind = kind;
  finish = finishKind;
  cols = width;
  count = rows;
  packed = to;
  for (let t = 0; t < ((rows + WIDTH - 1) & -WIDTH); t++) {
    const row = entry(table, t, rows);
    const lane = to + (((t & -WIDTH) * width + (t & (WIDTH - 1))) << 3);
    for (let c = 0; c < width; c++) store<f64>(lane + c * WIDTH * 8, element(row, c, isDouble));
    if (finish === FINISH_COSINE) store<f64>(NORMS + (t << 3), norm(row, isDouble));
  }
}

function add(kind: i32, sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, inline.always(term(kind, a, b)));
}

function tiles(kind: i32, a: usize, b: usize, c: usize, d: usize): void {
  const bytes: usize = cols << 3;
  let at = packed;
  for (let out = LINES, end = LINES + (count << 3); out < end; out += WIDTH * 8) {
    let a0 = f64x2.splat(0);
    let a1 = a0;
    let b0 = a0;
    let b1 = a0;
    let c0 = a0;
    let c1 = a0;
    let d0 = a0;
    let d1 = a0;
    for (let i: usize = 0; i < bytes; i += 8, at += WIDTH * 8) {
      const left = v128.load(at);
      const right = v128.load(at, 16);
      let value = v128.load64_splat(a + i);
      a0 = inline.always(add(kind, a0, value, left));
      a1 = inline.always(add(kind, a1, value, right));
      value = v128.load64_splat(b + i);
      b0 = inline.always(add(kind, b0, value, left));
      b1 = inline.always(add(kind, b1, value, right));
      value = v128.load64_splat(c + i);
      c0 = inline.always(add(kind, c0, value, left));
      c1 = inline.always(add(kind, c1, value, right));
      value = v128.load64_splat(d + i);
      d0 = inline.always(add(kind, d0, value, left));
      d1 = inline.always(add(kind, d1, value, right));
    }
    v128.store(out, a0);
    v128.store(out, a1, 16);
    v128.store(out + LINE_BYTES, b0);
    v128.store(out + LINE_BYTES, b1, 16);
    v128.store(out + 2 * LINE_BYTES, c0);
    v128.store(out + 2 * LINE_BYTES, c1, 16);
    v128.store(out + 3 * LINE_BYTES, d0);
    v128.store(out + 3 * LINE_BYTES, d1, 16);
  }
}

function rowAt(table: usize, slots: usize, i: i32, length: i32): usize {
  return load<usize>(table + ((slots ? entry(slots, i, length) : <usize>min(i, length - 1)) << 2));
}

/** The distances of the i-th slot, ended by infinity. Call it for each i in order; `slots` 0 means all. */
function lineOf(table: usize, slots: usize, i: i32, length: i32): usize {
  if (i % HEIGHT === 0) {
    const a = rowAt(table, slots, i, length);
    const b = rowAt(table, slots, i + 1, length);
    const c = rowAt(table, slots, i + 2, length);
    const d = rowAt(table, slots, i + 3, length);
    if (termKind === TERM_PRODUCT) inline.always(tiles(TERM_PRODUCT, a, b, c, d));
    else if (termKind === TERM_ABSOLUTE) inline.always(tiles(TERM_ABSOLUTE, a, b, c, d));
    else inline.always(tiles(TERM_SQUARE, a, b, c, d));
  }
  const line = LINES + (i % HEIGHT) * LINE_BYTES;
  if (finish === FINISH_ROOT) {
    for (let at = line; at < line + (count << 3); at += 16) v128.store(at, f64x2.sqrt(v128.load(at)));
  } else if (finish === FINISH_NEGATED) {
    for (let at = line; at < line + (count << 3); at += 16)
      v128.store(at, f64x2.sub(f64x2.splat(0), v128.load(at)));
  } else if (finish === FINISH_COSINE) {
    const own = norm(rowAt(table, slots, i, length), true);
    for (let t: usize = 0; t < <usize>(count << 3); t += 8) {
      store<f64>(line + t, cosineDistance(load<f64>(line + t), own * load<f64>(NORMS + t)));
    }
  }
  if (count & 1) store<f64>(line + (count << 3), Infinity);
  return line;
}

export function distanceBlock(table: usize, length: i32, out: usize): void {
  for (let i = 0; i < length; i++)
    memory.copy(out + ((i * count) << 3), lineOf(table, 0, i, length), count << 3);
}

function writeHit(at: usize, slot: usize, target: i32, distance: f64): usize {
  store<f64>(at, <f64>slot, 8 * HIT_SLOT);
  store<f64>(at, <f64>target, 8 * HIT_TARGET);
  store<f64>(at, distance, 8 * HIT_DISTANCE);
  return at + 8 * HIT;
}

export function distanceScan(
  table: usize,
  slots: usize,
  length: i32,
  limits: usize,
  firstTarget: i32,
  hits: usize,
  nearest: bool,
): i32 {
  let end = hits;
  for (let i = 0; i < length; i++) {
    const slot = entry(slots, i, length);
    const line = lineOf(table, slots, i, length);
    let limit = v128.load64_splat(limits + (slot << 3));
    if (nearest) {
      for (let t = 0; t < count; t += 2) limit = f64x2.pmin(limit, v128.load(line + (t << 3)));
      limit = f64x2.pmin(limit, swapHalves(limit));
      v128.store64_lane(limits + (slot << 3), limit, 0);
    }
    for (let t = 0; t < count; t += 2) {
      for (let bits = i64x2.bitmask(f64x2.le(v128.load(line + (t << 3)), limit)); bits; bits &= bits - 1) {
        const target = t + ctz(bits);
        const distance = load<f64>(line + (target << 3));
        if (target < count) end = writeHit(end, slot, firstTarget + target, distance);
      }
    }
  }
  return <i32>((end - hits) / (8 * HIT));
}
