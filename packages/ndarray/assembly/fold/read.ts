// Converts a run of elements to the type of the total.
import * as D from 'constants/dtype';
import { MAX_LANES } from 'constants/fold';

const buffer = memory.data((MAX_LANES + 2) * 8, 16);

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

/** The address of `n` totals, at most MAX_LANES, that hold the elements from `from` on. */
export function read<Total>(dtype: i32, from: usize, stride: isize, n: i32): usize {
  switch (dtype) {
    case D.DTYPE_INT8:
      return widen<i8, Total>(from, stride, n);
    case D.DTYPE_INT16:
      return widen<i16, Total>(from, stride, n);
    case D.DTYPE_INT32:
      return widen<i32, Total>(from, stride, n);
    case D.DTYPE_INT64:
      return widen<i64, Total>(from, stride, n);
    case D.DTYPE_UINT16:
      return widen<u16, Total>(from, stride, n);
    case D.DTYPE_UINT32:
      return widen<u32, Total>(from, stride, n);
    case D.DTYPE_UINT64:
      return widen<u64, Total>(from, stride, n);
    case D.DTYPE_FLOAT32:
      return widen<f32, Total>(from, stride, n);
    case D.DTYPE_FLOAT64:
      return widen<f64, Total>(from, stride, n);
    default:
      return widen<u8, Total>(from, stride, n);
  }
}
