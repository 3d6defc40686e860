// Streaming loops over `bytes` bytes, a whole number of vectors.
import * as C from 'constants/stream';

// <operation>_<dtype> for each float function of src/kernels/js/math.
export * from 'generated/math';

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
