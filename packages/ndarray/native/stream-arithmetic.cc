// Arithmetic loops. Each gives what its namesake in codegen/elementwise-table.ts gives.
#include "stream.h"

#include <cmath>
#include <cstring>

namespace ndshare {
namespace {

constexpr double kPi = 3.141592653589793;

template <class T> T add(T x, T w) { return x + w; }
template <class T> T subtract(T x, T w) { return x - w; }
// `1u *` keeps narrow integers from promoting to int, whose overflow is undefined.
template <class T> T multiply(T x, T w) { return 1u * x * w; }
template <class T> T square(T x) { return multiply(x, x); }
template <class T> T negative(T x) { return -x; }
template <class T> T positive(T x) { return x; }
template <class T> T bitwiseAnd(T x, T w) { return x & w; }
template <class T> T bitwiseOr(T x, T w) { return x | w; }
template <class T> T bitwiseXor(T x, T w) { return x ^ w; }
// Through a mask, since a conditional becomes a branch on every element.
template <class T> T where(uint8_t condition, T x, T w) { return w ^ ((x ^ w) & -T(condition != 0)); }
template <class T> T divide(T x, T w) { return x / w; }
template <class T> T reciprocal(T x) {
  if constexpr (kIsFloat<T>) return 1 / x;
  else return (x == 1) | (std::is_signed_v<T> & (x == T(-1))) ? x : 0;
}
template <class T> T sqrt(T x) { return std::sqrt(x); }
template <class T> T abs(T x) {
  if constexpr (kIsFloat<T>) return std::fabs(x);
  else return x < 0 ? -Wrapping<T>(x) : x;
}
template <class T> T floor(T x) { return kIsFloat<T> ? T(std::floor(x)) : x; }
template <class T> T ceil(T x) { return kIsFloat<T> ? T(std::ceil(x)) : x; }
template <class T> T trunc(T x) { return kIsFloat<T> ? T(std::trunc(x)) : x; }
template <class T> T rint(T x) { return std::rint(x); }
template <class T> T roundFraction(T x, T scale) { return std::rint(x * scale) / scale; }
template <class T> T roundTens(T x, T scale) { return std::rint(x / scale) * scale; }
template <class T> T deg2rad(T x) { return x * (T(kPi) / 180); }
template <class T> T rad2deg(T x) { return x * (180 / T(kPi)); }
template <class T> T nanToNum(T x, T nan, T high, T low) { return x - x == 0 ? x : x > 0 ? high : x < 0 ? low : nan; }
template <class T> T nextafter(T x, T w) {
  // From zero, the step is away from the zero that has the target's sign.
  T next = x == 0 ? std::copysign(x, w) : x;
  Bits<T> bits;
  std::memcpy(&bits, &next, sizeof bits);
  bits += (x == 0) | ((x < w) == (x > 0)) ? 1 : -1;
  std::memcpy(&next, &bits, sizeof bits);
  return (x < w) | (x > w) ? next : x == w ? w : x + w;
}
template <class T> T logicalNot(T x) { return x ^ 1; }

NDSHARE_STREAM(add, Wrapping<T>, !kIsBool<T>);
NDSHARE_STREAM(subtract, Wrapping<T>, true);
NDSHARE_STREAM(multiply, Wrapping<T>, true);
NDSHARE_STREAM(square, Wrapping<T>, true);
NDSHARE_STREAM(negative, Wrapping<T>, true);
NDSHARE_STREAM(positive, Bits<T>, true);
NDSHARE_STREAM(nextafter, T, kIsFloat<T>);
NDSHARE_STREAM(where, Bits<T>, true);
NDSHARE_STREAM(bitwiseAnd, Wrapping<T>, !kIsFloat<T>);
NDSHARE_STREAM(bitwiseOr, Wrapping<T>, !kIsFloat<T>);
NDSHARE_STREAM(bitwiseXor, Wrapping<T>, !kIsFloat<T>);
NDSHARE_STREAM(divide, Wrapping<T>, kIsFloat<T>);
NDSHARE_STREAM(reciprocal, T, !kIsBool<T>);
NDSHARE_STREAM(sqrt, Wrapping<T>, kIsFloat<T>);
NDSHARE_STREAM(abs, T, std::is_signed_v<T>);
NDSHARE_STREAM(floor, Wrapping<T>, true);
NDSHARE_STREAM(ceil, Wrapping<T>, true);
NDSHARE_STREAM(trunc, Wrapping<T>, true);
NDSHARE_STREAM(rint, Wrapping<T>, kIsFloat<T>);
NDSHARE_STREAM(roundFraction, Wrapping<T>, kIsFloat<T>);
NDSHARE_STREAM(roundTens, T, kIsFloat<T>);
NDSHARE_STREAM(deg2rad, T, kIsFloat<T>);
NDSHARE_STREAM(rad2deg, T, kIsFloat<T>);
NDSHARE_STREAM(nanToNum, T, kIsFloat<T>);
NDSHARE_STREAM(logicalNot, Wrapping<T>, kIsBool<T>);

}  // namespace
}  // namespace ndshare
