// Comparisons and extremes. Each gives what its namesake in codegen/elementwise-table.ts gives.
#include "stream.h"

#include <cmath>

namespace ndshare {
namespace {

template <class T> uint8_t equal(T x, T w) { return x == w; }
template <class T> uint8_t notEqual(T x, T w) { return x != w; }
template <class T> uint8_t less(T x, T w) { return x < w; }
template <class T> uint8_t lessEqual(T x, T w) { return x <= w; }
template <class T> uint8_t isnan(T x) { return x != x; }
template <class T> uint8_t isfinite(T x) { return x - x == 0; }
template <class T> uint8_t isinf(T x) { return std::fabs(x) == T(__builtin_inf()); }
// A NaN counts as positive, as in JS.
template <class T> uint8_t signbit(T x) { return (std::copysign(T(1), x) < 0) & (x == x); }

template <class T>
uint8_t isclose(T x, T w, T rtol, T atol, T equalNan) {
  const bool isNear = std::fabs(x - w) <= atol + rtol * std::fabs(w);
  return (x == w) | (isNear & (w - w == 0)) | ((equalNan != 0) & (x != x) & (w != w));
}

// Math.min: NaN wins, and -0 is below 0. The two orders differ in just those cases, where
// joining their bits gives a NaN or -0.
template <class T>
T minimum(T x, T w) {
  const T first = x < w ? x : w;
  if constexpr (kIsFloat<T>) {
    const T second = w < x ? w : x;
    Bits<T> a, b;
    __builtin_memcpy(&a, &first, sizeof a);
    __builtin_memcpy(&b, &second, sizeof b);
    a |= b;
    __builtin_memcpy(&x, &a, sizeof a);
    return x;
  }
  return first;
}

template <class T>
T maximum(T x, T w) {
  if constexpr (kIsFloat<T>) return -minimum<T>(-x, -w);
  return x > w ? x : w;
}

template <class T> T fmin(T x, T w) { return x != x ? w : minimum(x, w != w ? x : w); }
template <class T> T fmax(T x, T w) { return x != x ? w : maximum(x, w != w ? x : w); }
template <class T> T clip(T x, T low, T high) { return minimum(maximum(x, low), high); }

NDSHARE_STREAM(equal, Wrapping<T>, true);
NDSHARE_STREAM(notEqual, Wrapping<T>, true);
NDSHARE_STREAM(less, Stored<T>, true);
NDSHARE_STREAM(lessEqual, Stored<T>, true);
NDSHARE_STREAM(minimum, Stored<T>, true);
NDSHARE_STREAM(maximum, Stored<T>, true);
// The loops of stream-math.cc work in float64, which for these two costs float32 twice the time.
NDSHARE_STREAM(fmin, Stored<T>, (!std::is_same_v<T, double>));
NDSHARE_STREAM(fmax, Stored<T>, (!std::is_same_v<T, double>));
NDSHARE_STREAM(clip, Stored<T>, true);
NDSHARE_STREAM(isnan, T, kIsFloat<T>);
NDSHARE_STREAM(isfinite, T, kIsFloat<T>);
NDSHARE_STREAM(isinf, T, kIsFloat<T>);
NDSHARE_STREAM(signbit, T, kIsFloat<T>);
NDSHARE_STREAM(isclose, T, kIsFloat<T>);

}  // namespace
}  // namespace ndshare
