// The integer tile: squared distances from four rows to all targets, a line for each row.
import {
  HEADER_NORM,
  HEADER_RESIDUAL,
  HEADER_WORDS,
  MAX_TILED_COLUMNS,
  PANEL,
  SCAN_SIZE,
} from 'constants/distance';
import { addDots, Fused, fused, is, isNarrow, Paired, startOf, Wide, withBias, wordsAStep } from './dots';
import { HEIGHT, largest } from './shared';

/** The targets of a tile: half a panel. */
const WIDTH: i32 = 8;
export const STEP: usize = PANEL * 4;
export const LINE_BYTES: usize = SCAN_SIZE * 4;
export const LINES: usize = memory.data(HEIGHT * SCAN_SIZE * 4, 16);

// The scan under way.
let panels: usize = 0;
export let words: i32 = 0;
export let count: i32 = 0;
export let narrow = false;

export function openPanels(targets: usize, targetCount: i32, recordWords: i32, bits: i32): void {
  narrow = isNarrow(bits);
  panels = targets;
  count = targetCount;
  words = recordWords;
}

/** Where the scale of target `t` is. Its norm, its residual and its codes follow at every STEP. */
export function lane(t: i32): usize {
  return panels + (((t & -PANEL) * words + (t & (PANEL - 1))) << 2);
}

/** The largest of one header word among the targets from `first` to `end`. */
export function largestHeader(word: i32, first: i32, end: i32): f32 {
  let most = f32x4.splat(0);
  for (let t = first; t < end; t += 4) {
    const real = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(end - t));
    most = f32x4.pmax(most, v128.and(v128.load(lane(t) + word * STEP), real));
  }
  return largest(most);
}

/** For each row of a tile, in all lanes: twice its scale, its norm, and its limit plus its residual. */
const ROWS: usize = memory.data(HEIGHT * 48, 16);

export function setRow(r: i32, row: usize, reach: v128, withNorm: bool = true): void {
  v128.store(ROWS + 48 * r, f32x4.splat(2 * load<f32>(row)));
  v128.store(ROWS + 48 * r, f32x4.splat(withNorm ? load<f32>(row, 4 * HEADER_NORM) : 0), 16);
  v128.store(ROWS + 48 * r, reach, 32);
}

/** The first target of each tile in which some row may have a hit. */
export const FLAGGED: usize = memory.data((SCAN_SIZE / WIDTH) * 4, 16);
export let flagged: i32 = 0;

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
  const norms = v128.load(targets, HEADER_NORM * STEP);
  const residuals = v128.load(targets, HEADER_RESIDUAL * STEP);
  const first = inline.always(finish(a, 0, scales, norms, residuals, out));
  if (!full) return first;
  const two = v128.or(first, inline.always(finish(b, 1, scales, norms, residuals, out)));
  const three = v128.or(two, inline.always(finish(c, 2, scales, norms, residuals, out)));
  return v128.or(three, inline.always(finish(d, 3, scales, norms, residuals, out)));
}

/** The codes of a tile's rows, word by word, so that the inner loop needs one address for all four. */
const PACKED: usize = memory.data(HEIGHT * 2 * MAX_TILED_COLUMNS, 16);

function codesAt(at: usize): v128 {
  return ASC_FEATURE_RELAXED_SIMD && narrow ? withBias(v128.load(at)) : v128.load(at);
}

/** It reads up to three words past each record. */
function pack(a: usize, b: usize, c: usize, d: usize): void {
  for (let i: usize = HEADER_WORDS * 4, to = PACKED; i < <usize>(words << 2); i += 16, to += 64) {
    const w = codesAt(a + i);
    const x = codesAt(b + i);
    const y = codesAt(c + i);
    const z = codesAt(d + i);
    const lowFirst = i32x4.shuffle(w, x, 0, 4, 1, 5);
    const lowLast = i32x4.shuffle(y, z, 0, 4, 1, 5);
    const highFirst = i32x4.shuffle(w, x, 2, 6, 3, 7);
    const highLast = i32x4.shuffle(y, z, 2, 6, 3, 7);
    v128.store(to, i64x2.shuffle(lowFirst, lowLast, 0, 2));
    v128.store(to, i64x2.shuffle(lowFirst, lowLast, 1, 3), 16);
    v128.store(to, i64x2.shuffle(highFirst, highLast, 0, 2), 32);
    v128.store(to, i64x2.shuffle(highFirst, highLast, 1, 3), 48);
  }
  // A step may take one word too many, which then multiplies whatever follows the panel by 0.
  if (ASC_FEATURE_RELAXED_SIMD && narrow) v128.store(PACKED + ((words - HEADER_WORDS) << 4), i32x4.splat(0));
}

/** Where one row's codes are, as the dot products want them. They last until the next row or tile is packed. */
export function loneCodes(record: usize): usize {
  const codes = record + HEADER_WORDS * 4;
  if (!ASC_FEATURE_RELAXED_SIMD || !narrow) return codes;
  const bytes: usize = (words - HEADER_WORDS) << 2;
  for (let i: usize = 0; i < bytes; i += 16) v128.store(PACKED + i, withBias(v128.load(codes + i)));
  store<i32>(PACKED + bytes, 0);
  return PACKED;
}

/** `start` is the packed codes of a `full` tile, or else those of a lone row. */
function tiles<Kind>(full: bool, start: usize): void {
  const stride: usize = full ? HEIGHT * 4 : 4;
  const end = start + (words - HEADER_WORDS) * stride;
  flagged = 0;
  for (let t = 0; t < count; t += WIDTH) {
    const targets = lane(t);
    let a0 = inline.always(startOf<Kind>(targets));
    let a1 = inline.always(startOf<Kind>(targets + 16));
    let b0 = a0;
    let b1 = a1;
    let c0 = a0;
    let c1 = a1;
    let d0 = a0;
    let d1 = a1;
    let at = targets + HEADER_WORDS * STEP;
    let i = start;
    do {
      const left = v128.load(at);
      const right = v128.load(at, 16);
      const nextLeft = is<Kind, Wide>() ? left : v128.load(at, STEP);
      const nextRight = is<Kind, Wide>() ? right : v128.load(at, STEP + 16);
      let codes = v128.load32_splat(i);
      let next = is<Kind, Wide>() ? codes : full ? v128.load32_splat(i, 16) : v128.load32_splat(i, 4);
      a0 = inline.always(addDots<Kind>(a0, codes, left, next, nextLeft));
      a1 = inline.always(addDots<Kind>(a1, codes, right, next, nextRight));
      if (full) {
        codes = v128.load32_splat(i, 4);
        if (!is<Kind, Wide>()) next = v128.load32_splat(i, 20);
        b0 = inline.always(addDots<Kind>(b0, codes, left, next, nextLeft));
        b1 = inline.always(addDots<Kind>(b1, codes, right, next, nextRight));
        // Never taken. Without it Node 22 does all the loads first, and runs out of registers.
        if (is<Kind, Paired>() && i === 0) break;
        codes = v128.load32_splat(i, 8);
        if (!is<Kind, Wide>()) next = v128.load32_splat(i, 24);
        c0 = inline.always(addDots<Kind>(c0, codes, left, next, nextLeft));
        c1 = inline.always(addDots<Kind>(c1, codes, right, next, nextRight));
        codes = v128.load32_splat(i, 12);
        if (!is<Kind, Wide>()) next = v128.load32_splat(i, 28);
        d0 = inline.always(addDots<Kind>(d0, codes, left, next, nextLeft));
        d1 = inline.always(addDots<Kind>(d1, codes, right, next, nextRight));
      }
      at += STEP * wordsAStep<Kind>();
      i += stride * wordsAStep<Kind>();
    } while (i < end);
    const low = inline.always(finishFour(full, a0, b0, c0, d0, targets, LINES + (t << 2)));
    const high = inline.always(finishFour(full, a1, b1, c1, d1, targets + 16, LINES + (t << 2) + 16));
    store<i32>(FLAGGED + (flagged << 2), t);
    flagged += <i32>v128.any_true(v128.or(low, high));
  }
}

function tilesOfKind(full: bool, start: usize): void {
  if (!ASC_FEATURE_RELAXED_SIMD || !narrow) inline.always(tiles<Wide>(full, start));
  else if (fused) inline.always(tiles<Fused>(full, start));
  else inline.always(tiles<Paired>(full, start));
}

export function fullTiles(a: usize, b: usize, c: usize, d: usize): void {
  pack(a, b, c, d);
  inline.always(tilesOfKind(true, PACKED));
}

export function loneTiles(row: usize): void {
  inline.always(tilesOfKind(false, loneCodes(row)));
}
