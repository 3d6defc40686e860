// What would-be centres gain, within an error. docs/exactness.md derives it.
import {
  GAIN_MARGIN,
  GAIN_SUM_MARGIN,
  HEADER_NORM,
  HEADER_RESIDUAL,
  PANEL,
  SUM_MARGIN,
} from 'constants/distance';
import { fullTiles, LINE_BYTES, LINES, largestHeader, openPanels, STEP, setRow } from './tile';

const SUMS: usize = memory.data(2 * PANEL * 4, 16);

/** `weights` may be null. */
export function quantisedGains(
  records: usize,
  rows: i32,
  words: i32,
  bits: i32,
  panel: usize,
  count: i32,
  unit: f64,
  closest: usize,
  closer: usize,
  sums: usize,
  weights: usize,
): void {
  openPanels(panel, count, words, bits);
  const norm = largestHeader(HEADER_NORM, 0, count);
  const residual = largestHeader(HEADER_RESIDUAL, 0, count);
  memory.fill(SUMS, 0, 2 * PANEL * 4);
  const zero = f32x4.splat(0);
  const bytes: usize = words << 2;
  const last = records + (rows - 1) * bytes;
  for (let i = 0, row = records; i < rows; i++, row += bytes) {
    if ((i & 3) === 0) {
      const b = min(row + bytes, last);
      const c = min(row + 2 * bytes, last);
      const d = min(row + 3 * bytes, last);
      inline.always(setRow(0, row, zero));
      inline.always(setRow(1, b, zero));
      inline.always(setRow(2, c, zero));
      inline.always(setRow(3, d, zero));
      fullTiles(row, b, c, d);
    }
    const before = <f32>(load<f64>(closest + (i << 3)) * unit * unit);
    const both = residual + load<f32>(row, 4 * HEADER_RESIDUAL);
    const rounding = <f32>GAIN_MARGIN * (before + norm + load<f32>(row, 4 * HEADER_NORM));
    const error = f32x4.splat(<f32>(2 * SUM_MARGIN) * both * (sqrt(before) + both) + rounding);
    const weight = f32x4.splat(weights ? <f32>load<f64>(weights + (i << 3)) : 1);
    const line = LINES + (i & 3) * LINE_BYTES;
    let beyond = 0;
    for (let t = 0; t < count; t += 4) {
      const at = SUMS + (t << 2);
      const gain = f32x4.sub(f32x4.splat(before), v128.load(line + (t << 2)));
      const loses = f32x4.lt(f32x4.add(gain, error), zero);
      v128.store(at, f32x4.add(v128.load(at), f32x4.mul(weight, f32x4.pmax(gain, zero))));
      v128.store(at, f32x4.add(v128.load(at, STEP), f32x4.mul(weight, v128.andnot(error, loses))), STEP);
      beyond |= i32x4.bitmask(loses) << t;
    }
    store<u16>(closer + (i << 1), ~beyond & ((1 << count) - 1));
  }
  for (let t = 0; t < count; t++) {
    const gain = <f64>load<f32>(SUMS + (t << 2));
    const error = <f64>load<f32>(SUMS + (t << 2), STEP) + gain * GAIN_SUM_MARGIN;
    store<f64>(sums + (t << 3), load<f64>(sums + (t << 3)) + gain);
    store<f64>(sums + ((count + t) << 3), load<f64>(sums + ((count + t) << 3)) + error);
  }
}
