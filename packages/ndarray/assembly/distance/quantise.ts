// Rows as integer codes with a bound on what was lost. docs/exactness.md derives the constants.
import {
  COSINE_MARGIN,
  HEADER_CODE_SUM,
  HEADER_EXCESS,
  HEADER_NORM,
  HEADER_RESIDUAL,
  HEADER_SCALE,
  HEADER_WORDS,
  MAX_CODE_LENGTH,
  MAX_NORMALISED,
  MAX_ROW_LENGTH,
  MIN_NORMALISED,
  PANEL,
  ROUNDING_MARGIN,
  SUM_MARGIN,
  UNDERFLOW_MARGIN,
  ZERO_ROW_MARGIN,
} from 'constants/distance';
import { isNarrow, largestByte } from './dots';
import { element, entry, largest, swapHalves, swapNeighbours, twoElements } from './shared';

const LARGE: f32 = <f32>MAX_ROW_LENGTH;

/** Adding and subtracting 1.5 × 2²³ rounds to a whole number, which is then in the low bits. */
const ROUNDER: f32 = 12582912;

function total(v: v128): f32 {
  const half = f32x4.add(v, swapHalves(v));
  return f32x4.extract_lane(f32x4.add(half, swapNeighbours(half)), 0);
}

/** Writes the row in the frame's coordinates, and returns the error that it already carries. */
function place(
  row: usize,
  cols: i32,
  isDouble: bool,
  centre: usize,
  unit: f64,
  normalise: bool,
  placed: usize,
): f32 {
  let factor: f64 = 1;
  let error = <f32>UNDERFLOW_MARGIN;
  if (normalise) {
    let squares: f64 = 0;
    let magnitudes: f64 = 0;
    for (let c = 0; c < cols; c++) {
      const value = element(row, c, isDouble);
      squares += value * value;
      magnitudes += abs(value);
    }
    error += <f32>(COSINE_MARGIN * unit);
    if (magnitudes === 0) error += <f32>(ZERO_ROW_MARGIN * unit);
    else if (squares > MIN_NORMALISED && squares < MAX_NORMALISED) factor = 1 / sqrt(squares);
    else return Infinity;
  }
  const factors = f64x2.splat(factor);
  const units = f64x2.splat(unit);
  // An odd row is read one element too far, and that element is cleared below.
  for (let c = 0; c < cols; c += 2) {
    const moved = f64x2.sub(
      f64x2.mul(inline.always(twoElements(row, c, isDouble)), factors),
      v128.load(centre + (c << 3)),
    );
    v128.store64_lane(placed + (c << 2), f32x4.demote_f64x2_zero(f64x2.mul(moved, units)), 0);
  }
  v128.store(placed + (cols << 2), f32x4.splat(0));
  return error;
}

function writeHeader(record: usize, scale: f32, norm: f32, residual: f32, excess: f32): void {
  store<f32>(record, scale, 4 * HEADER_SCALE);
  store<f32>(record, norm, 4 * HEADER_NORM);
  store<f32>(record, residual, 4 * HEADER_RESIDUAL);
  store<f32>(record, excess, 4 * HEADER_EXCESS);
}

/** Returns false for a row that is too large, or not finite. */
function encode<Code>(placed: usize, cols: i32, error: f32, inPanel: bool, record: usize): bool {
  const narrow = sizeof<Code>() === 1;
  const zero = f32x4.splat(0);
  let squares = zero;
  let peaks = zero;
  for (let c = 0; c < cols; c += 4) {
    const v = v128.load(placed + (c << 2));
    squares = f32x4.add(squares, f32x4.mul(v, v));
    peaks = f32x4.pmax(peaks, f32x4.abs(v));
  }
  const norm = sqrt(total(squares));
  if (!(norm + error < LARGE)) {
    writeHeader(record, 0, LARGE * LARGE, Infinity, 0);
    return false;
  }
  const largestCode = <f32>(narrow ? largestByte(inPanel) : i16.MAX_VALUE);
  const scale = max(max(largest(peaks) / largestCode, norm / <f32>MAX_CODE_LENGTH), 1 / LARGE);
  const scales = f32x4.splat(scale);
  const inverse = f32x4.splat(1 / scale);
  const rounder = f32x4.splat(ROUNDER);
  let lost = zero;
  let across = zero;
  let codeSquares = zero;
  let codeSums = zero;
  for (let c = 0; c < cols; c += 4) {
    const v = v128.load(placed + (c << 2));
    const shifted = f32x4.add(f32x4.mul(v, inverse), rounder);
    const miss = f32x4.sub(v, f32x4.mul(f32x4.sub(shifted, rounder), scales));
    const codes = i16x8.narrow_i32x4_s(i32x4.sub(shifted, rounder), zero);
    lost = f32x4.add(lost, f32x4.mul(miss, miss));
    across = f32x4.add(across, f32x4.mul(miss, v));
    codeSquares = i32x4.add(codeSquares, i32x4.dot_i16x8_s(codes, codes));
    if (narrow) {
      codeSums = i32x4.add(codeSums, i32x4.sub(shifted, rounder));
      v128.store32_lane(record + c, i8x16.narrow_i16x8_s(codes, codes), 0, HEADER_WORDS * 4);
    } else {
      v128.store64_lane(record + (c << 1), codes, 0, HEADER_WORDS * 4);
    }
  }
  const length = i32x4.extract_lane(codeSquares, 0) + i32x4.extract_lane(codeSquares, 1);
  const shrunk = <f64>scale * <f64>scale * <f64>length * (1 - ROUNDING_MARGIN);
  writeHeader(
    record,
    scale,
    <f32>shrunk,
    <f32>SUM_MARGIN * sqrt(total(lost)) + <f32>ROUNDING_MARGIN * norm + error,
    2 * total(across) - total(lost),
  );
  if (narrow && inPanel) {
    const half = i32x4.add(codeSums, swapHalves(codeSums));
    v128.store32_lane(record, i32x4.add(half, swapNeighbours(half)), 0, 4 * HEADER_CODE_SUM);
  }
  return true;
}

/** `placed` and `record` are scratch, each with room for `cols + 8` words. */
export function quantiseRows(
  table: usize,
  rows: i32,
  cols: i32,
  isDouble: bool,
  centre: usize,
  unit: f64,
  normalise: bool,
  bits: i32,
  asPanels: bool,
  placed: usize,
  record: usize,
  out: usize,
): i32 {
  const narrow = isNarrow(bits);
  const words = HEADER_WORDS + ((cols * bits + 31) >> 5);
  let refused = 0;
  const records = asPanels ? (rows + PANEL - 1) & -PANEL : rows;
  for (let i = 0; i < records; i++) {
    if (i < rows) {
      const row = entry(table, i, rows);
      const error = isDouble
        ? inline.always(place(row, cols, true, centre, unit, normalise, placed))
        : inline.always(place(row, cols, false, centre, unit, normalise, placed));
      const fits =
        ASC_FEATURE_RELAXED_SIMD && narrow
          ? encode<i8>(placed, cols, error, asPanels, record)
          : encode<i16>(placed, cols, error, asPanels, record);
      if (!fits) refused++;
    } else {
      writeHeader(record, 0, Infinity, 0, 0);
    }
    if (asPanels) {
      const lane = out + (((i & -PANEL) * words + (i & (PANEL - 1))) << 2);
      for (let w = 0; w < words; w++) store<i32>(lane + w * PANEL * 4, load<i32>(record + (w << 2)));
    } else {
      memory.copy(out + ((i * words) << 2), record, words << 2);
    }
  }
  return refused;
}
