// The smallest module that needs SIMD128 and a memory: if it loads, the kernels will.

export function probe(value: i32): i32 {
  return i32x4.extract_lane(i32x4.dot_i16x8_s(i16x8.splat(<i16>value), i16x8.splat(1)), 0);
}
