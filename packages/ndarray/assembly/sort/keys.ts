// Each dtype as unsigned keys in the same order, with every NaN as the largest.

const SIGN: u64 = (<u64>1) << 63;

export function keyOf<T>(value: T): u64 {
  if (!isFloat<T>()) return isSigned<T>() ? <u64>(<i64>value) ^ SIGN : <u64>value;
  const bits = reinterpret<i64>(<f64>value);
  return select<u64>(u64.MAX_VALUE, bits ^ ((bits >> 63) | SIGN), F64.isNaN(<f64>value));
}

export function fromKey<T>(key: u64): T {
  if (!isFloat<T>()) return <T>(isSigned<T>() ? key ^ SIGN : key);
  return <T>reinterpret<f64>(key ^ ((<i64>~key >> 63) | SIGN));
}

/** The key of -0. */
export const MINUS_ZERO: u64 = SIGN - 1;
