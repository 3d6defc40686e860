// Streaming loops over `bytes` bytes, a whole number of vectors.

// The sum's low bits hold the nearest whole number, in two's complement.
const ROUNDER: f64 = 6755399441055744;

function lookUp(table: usize, first: usize, second: usize): v128 {
  return v128.load64_lane(table + second, v128.load64_zero(table + first), 1);
}

/** The steps of src/kernels/exp-table.ts, whose table is at `table`. */
export function exp(y: usize, x: usize, bytes: usize, table: usize): void {
  const toSteps = v128.load64_splat(table, 256);
  const stepHigh = v128.load64_splat(table, 264);
  const stepLow = v128.load64_splat(table, 272);
  // V8 rebuilds a vector constant at every use, so these are read from memory instead.
  const constants = memory.data<f64>([
    -746,
    710,
    ROUNDER,
    1.0 / 2,
    1.0 / 6,
    1.0 / 24,
    1.0 / 120,
    1.0 / 720,
    1.0 / 5040,
    1,
  ]);
  const low = v128.load64_splat(constants);
  const high = v128.load64_splat(constants, 8);
  const rounder = v128.load64_splat(constants, 16);
  const c2 = v128.load64_splat(constants, 24);
  const c3 = v128.load64_splat(constants, 32);
  const c4 = v128.load64_splat(constants, 40);
  const c5 = v128.load64_splat(constants, 48);
  const c6 = v128.load64_splat(constants, 56);
  const c7 = v128.load64_splat(constants, 64);
  const one = v128.load64_splat(constants, 72);
  for (const end = x + bytes; x < end; x += 16, y += 16) {
    const clamped = f64x2.pmin(f64x2.pmax(v128.load(x), low), high);
    const k = f64x2.add(f64x2.mul(clamped, toSteps), rounder);
    const nearest = f64x2.sub(k, rounder);
    const r = f64x2.sub(f64x2.sub(clamped, f64x2.mul(nearest, stepHigh)), f64x2.mul(nearest, stepLow));
    const r2 = f64x2.mul(r, r);
    const inner = f64x2.add(f64x2.add(c4, f64x2.mul(r, c5)), f64x2.mul(r2, f64x2.add(c6, f64x2.mul(r, c7))));
    const tail = f64x2.add(f64x2.add(c2, f64x2.mul(r, c3)), f64x2.mul(r2, inner));
    const first = (<usize>(i32x4.extract_lane(k, 0) & 15)) << 3;
    const second = (<usize>(i32x4.extract_lane(k, 2) & 15)) << 3;
    const step = lookUp(table, first, second);
    const rest = f64x2.add(r, f64x2.add(lookUp(table + 128, first, second), f64x2.mul(r2, tail)));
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

// The order of ARITHMETIC in src/kernels/wasm/elementwise.ts.
function apply<T>(operation: i32, x: v128, w: v128): v128 {
  if (operation === 0) return v128.add<T>(x, w);
  if (operation === 1) return v128.sub<T>(x, w);
  if (operation === 2) return v128.mul<T>(x, w);
  if (operation === 3) return v128.div<T>(x, w);
  if (operation === 4) return v128.min<T>(x, w);
  return operation === 5 ? v128.max<T>(x, w) : v128.sqrt<T>(x);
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
