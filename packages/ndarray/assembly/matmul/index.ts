// Tiles of four rows by two vectors, over the panels that src/kernels/js/packed.ts lays out.
import { DTYPE_FLOAT32, DTYPE_INT32, DTYPE_INT64 } from 'constants/dtype';
import { WASM_TILE_BYTES, WASM_TILE_ROWS } from 'constants/matmul';

function multiplyAdd<T>(sum: v128, x: v128, w: v128): v128 {
  return v128.add<T>(sum, v128.mul<T>(x, w));
}

function tile<T>(c: usize, pitch: usize, a: usize, b: usize, k: i32): void {
  let s00 = i32x4.splat(0);
  let s01 = s00;
  let s10 = s00;
  let s11 = s00;
  let s20 = s00;
  let s21 = s00;
  let s30 = s00;
  let s31 = s00;
  const end = b + <usize>k * WASM_TILE_BYTES;
  do {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let x = v128.load_splat<T>(a);
    s00 = multiplyAdd<T>(s00, x, left);
    s01 = multiplyAdd<T>(s01, x, right);
    x = v128.load_splat<T>(a, sizeof<T>());
    s10 = multiplyAdd<T>(s10, x, left);
    s11 = multiplyAdd<T>(s11, x, right);
    x = v128.load_splat<T>(a, 2 * sizeof<T>());
    s20 = multiplyAdd<T>(s20, x, left);
    s21 = multiplyAdd<T>(s21, x, right);
    x = v128.load_splat<T>(a, 3 * sizeof<T>());
    s30 = multiplyAdd<T>(s30, x, left);
    s31 = multiplyAdd<T>(s31, x, right);
    a += WASM_TILE_ROWS * sizeof<T>();
    b += WASM_TILE_BYTES;
  } while (b < end);
  storeRow(c, s00, s01);
  storeRow(c + pitch, s10, s11);
  storeRow(c + 2 * pitch, s20, s21);
  storeRow(c + 3 * pitch, s30, s31);
}

function storeRow(c: usize, left: v128, right: v128): void {
  v128.store(c, left);
  v128.store(c, right, 16);
}

function tiles<T>(c: usize, a: usize, b: usize, m: i32, n: i32, k: i32): void {
  const size = <i32>sizeof<T>();
  for (let j = 0; j < n; j += WASM_TILE_BYTES / size) {
    for (let i = 0; i < m; i += WASM_TILE_ROWS)
      tile<T>(c + (i * n + j) * size, n * size, a + i * k * size, b + j * k * size, k);
  }
}

export function multiply(dtype: i32, c: usize, a: usize, b: usize, m: i32, n: i32, k: i32): void {
  if (dtype === DTYPE_INT32) tiles<i32>(c, a, b, m, n, k);
  else if (dtype === DTYPE_INT64) tiles<i64>(c, a, b, m, n, k);
  else if (dtype === DTYPE_FLOAT32) tiles<f32>(c, a, b, m, n, k);
  else tiles<f64>(c, a, b, m, n, k);
}
