// Streaming loops over `bytes` bytes, a whole number of vectors.
import * as C from 'constants/stream';

function lookUp(table: usize, first: usize, second: usize): v128 {
  return v128.load64_lane(table + second, v128.load64_zero(table + first), 1);
}

/** The steps of src/kernels/exp-table.ts, whose table is at `table`. */
export function exp(y: usize, x: usize, bytes: usize, table: usize): void {
  // V8 rebuilds a vector constant at every use, so these are read from memory instead.
  const range = memory.data<f64>([C.EXP_LOW, C.EXP_HIGH]);
  const low = v128.load64_splat(range);
  const high = v128.load64_splat(range, 8);
  const steps = memory.data<f64>([C.STEPS_PER_UNIT, C.ROUNDER, C.LN2_HIGH / 16, C.LN2_LOW / 16]);
  const toSteps = v128.load64_splat(steps);
  const rounder = v128.load64_splat(steps, 8);
  const stepHigh = v128.load64_splat(steps, 16);
  const stepLow = v128.load64_splat(steps, 24);
  const series = memory.data<f64>([1, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040]);
  const one = v128.load64_splat(series);
  const c2 = v128.load64_splat(series, 8);
  const c3 = v128.load64_splat(series, 16);
  const c4 = v128.load64_splat(series, 24);
  const c5 = v128.load64_splat(series, 32);
  const c6 = v128.load64_splat(series, 40);
  const c7 = v128.load64_splat(series, 48);
  const errors = table + 8 * C.STEP_ERRORS_AT;
  for (const end = x + bytes; x < end; x += 16, y += 16) {
    const clamped = f64x2.pmin(f64x2.pmax(v128.load(x), low), high);
    // The sum's low bits hold the nearest whole number, in two's complement.
    const k = f64x2.add(f64x2.mul(clamped, toSteps), rounder);
    const nearest = f64x2.sub(k, rounder);
    const r = f64x2.sub(f64x2.sub(clamped, f64x2.mul(nearest, stepHigh)), f64x2.mul(nearest, stepLow));
    const r2 = f64x2.mul(r, r);
    const inner = f64x2.add(f64x2.add(c4, f64x2.mul(r, c5)), f64x2.mul(r2, f64x2.add(c6, f64x2.mul(r, c7))));
    const tail = f64x2.add(f64x2.add(c2, f64x2.mul(r, c3)), f64x2.mul(r2, inner));
    const first = (<usize>(i32x4.extract_lane(k, 0) & 15)) << 3;
    const second = (<usize>(i32x4.extract_lane(k, 2) & 15)) << 3;
    const step = lookUp(table, first, second);
    const rest = f64x2.add(r, f64x2.add(lookUp(errors, first, second), f64x2.mul(r2, tail)));
    const value = f64x2.add(step, f64x2.mul(step, rest));
    const half = i64x2.shl(i64x2.shr_u(k, 5), 52);
    const other = i64x2.sub(i64x2.shl(i64x2.shr_u(k, 4), 52), half);
    v128.store(y, f64x2.mul(f64x2.mul(value, i64x2.add(half, one)), i64x2.add(other, one)));
  }
}

/** float32 goes by way of float64, for which `y` must have room. */
export function exp32(y: usize, x: usize, bytes: usize, table: usize): void {
  for (let at: usize = 0; at < bytes; at += 8) {
    v128.store(y + 2 * at, f64x2.promote_low_f32x4(v128.load64_zero(x + at)));
  }
  exp(y, y, 2 * bytes, table);
  for (let at: usize = 0; at < bytes; at += 8) {
    v128.store64_lane(y + at, f32x4.demote_f64x2_zero(v128.load(y + 2 * at)), 0);
  }
}

function apply<T>(operation: i32, x: v128, w: v128): v128 {
  if (operation === C.ADD) return v128.add<T>(x, w);
  if (operation === C.SUBTRACT) return v128.sub<T>(x, w);
  if (operation === C.MULTIPLY) return v128.mul<T>(x, w);
  if (operation === C.DIVIDE) return v128.div<T>(x, w);
  if (operation === C.MINIMUM) return v128.min<T>(x, w);
  return operation === C.MAXIMUM ? v128.max<T>(x, w) : v128.sqrt<T>(x);
}

function arithmetic<T>(operation: i32, y: usize, x: usize, w: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(y + at, apply<T>(operation, v128.load(x + at), v128.load(w + at)));
}

export function float32(operation: i32, y: usize, x: usize, w: usize, bytes: usize): void {
  arithmetic<f32>(operation, y, x, w, bytes);
}

export function float64(operation: i32, y: usize, x: usize, w: usize, bytes: usize): void {
  arithmetic<f64>(operation, y, x, w, bytes);
}
