// Loops for integers alone. Each gives what its namesake in codegen/elementwise-table.ts gives.
#include "stream.h"

namespace ndshare {
namespace {

template <class T> constexpr bool kIsInteger = !kIsFloat<T> && !kIsBool<T>;

template <class T>
bool isNegative(T x) {
  if constexpr (std::is_signed_v<T>) return x < 0;
  return false;
}

// Rounds towards zero, gives 0 for a divisor of 0, and wraps the one quotient that overflows.
template <class T>
T quotient(T x, T w) {
  if (w == 0) return 0;
  if (isNegative(w) && w == T(-1)) return -Wrapping<T>(x);
  return x / w;
}

template <class T> T fmod(T x, T w) { return w == 0 ? 0 : x - 1u * Wrapping<T>(quotient(x, w)) * w; }
template <class T> bool roundsUp(T x, T w) { return int(fmod(x, w) != 0) & (isNegative(x) != isNegative(w)); }
template <class T> T floorDivide(T x, T w) { return quotient(x, w) - roundsUp(x, w); }
template <class T> T mod(T x, T w) { return fmod(x, w) + (w & -T(roundsUp(x, w))); }

// The exponent has been checked not to be negative.
template <class T>
T power(T x, T w) {
  uint64_t result = 1, base = x;
  for (; w != 0; w >>= 1, base *= base) result *= w & 1 ? base : 1;
  return result;
}

template <class T> T sign(T x) { return (x != 0) - 2 * isNegative(x); }
template <class T> T invert(T x) { return ~x; }
template <class T> T leftShift(T x, T w) { return w < 8 * sizeof(T) ? 1u * x << w : 0; }
template <class T> T rightShift(T x, T w) { return Wrapping<T>(w) < 8 * sizeof(T) ? x >> w : -T(isNegative(x)); }

NDSHARE_STREAM(fmod, T, kIsInteger<T>);
NDSHARE_STREAM(floorDivide, T, kIsInteger<T>);
NDSHARE_STREAM(mod, T, kIsInteger<T>);
NDSHARE_STREAM(power, Wrapping<T>, kIsInteger<T>);
NDSHARE_STREAM(sign, T, kIsInteger<T>);
NDSHARE_STREAM(invert, Wrapping<T>, kIsInteger<T>);
NDSHARE_STREAM(leftShift, Wrapping<T>, kIsInteger<T>);
NDSHARE_STREAM(rightShift, T, kIsInteger<T>);

}  // namespace
}  // namespace ndshare
