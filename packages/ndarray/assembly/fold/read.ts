// Converts a run of elements to the type of the total. Dtypes are numbered as in src/core/dtype.ts.

const RUN = 2048;
const buffer = memory.data((RUN + 2) * 8, 16);

function widen<T, Total>(from: usize, stride: isize, n: i32): usize {
  if (sizeof<T>() === 8 && isFloat<T>() === isFloat<Total>() && stride === 8) return from;
  let to = buffer;
  const end = buffer + (n << 3);
  if (isFloat<Total>() && sizeof<T>() < 8 && stride === sizeof<T>()) {
    for (; to + 32 <= end; to += 32, from += 4 * sizeof<T>()) {
      const four = inline.always(fourOf<T>(from));
      v128.store(to, inline.always(lowPair<T>(four)));
      v128.store(to, inline.always(lowPair<T>(v128.shuffle<i64>(four, four, 1, 1))), 16);
    }
  }
  for (; to < end; to += 8, from += stride) store<Total>(to, <Total>load<T>(from));
  return buffer;
}

function fourOf<T>(from: usize): v128 {
  if (sizeof<T>() === 4) return v128.load(from);
  if (sizeof<T>() === 2) return isSigned<T>() ? v128.load16x4_s(from) : v128.load16x4_u(from);
  const bytes = v128.load32_zero(from);
  return i32x4.extend_low_i16x8_s(
    isSigned<T>() ? i16x8.extend_low_i8x16_s(bytes) : i16x8.extend_low_i8x16_u(bytes),
  );
}

function lowPair<T>(four: v128): v128 {
  if (isFloat<T>()) return f64x2.promote_low_f32x4(four);
  return sizeof<T>() === 4 && !isSigned<T>()
    ? f64x2.convert_low_i32x4_u(four)
    : f64x2.convert_low_i32x4_s(four);
}

/** The address of `n` totals, at most 2048, that hold the elements from `from` on. */
export function read<Total>(dtype: i32, from: usize, stride: isize, n: i32): usize {
  switch (dtype) {
    case 1:
      return widen<i8, Total>(from, stride, n);
    case 2:
      return widen<i16, Total>(from, stride, n);
    case 3:
      return widen<i32, Total>(from, stride, n);
    case 4:
      return widen<i64, Total>(from, stride, n);
    case 6:
      return widen<u16, Total>(from, stride, n);
    case 7:
      return widen<u32, Total>(from, stride, n);
    case 8:
      return widen<u64, Total>(from, stride, n);
    case 9:
      return widen<f32, Total>(from, stride, n);
    case 10:
      return widen<f64, Total>(from, stride, n);
    default:
      return widen<u8, Total>(from, stride, n);
  }
}
