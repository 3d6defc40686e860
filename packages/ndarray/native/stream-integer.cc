// Loops for integers alone. Each gives what its namesake in codegen/elementwise-table.ts gives.
#include "stream.h"

#include <algorithm>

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

// Squares and multiplies a group at a time, for as many bits as its largest exponent has, so that no
// element branches. The exponents have been checked not to be negative.
template <class T>
void powers(Index n, char* const* operands) {
  constexpr Index kGroup = 256;
  T results[kGroup], bases[kGroup];
  for (Index first = 0; first < n; first += kGroup) {
    const Index count = std::min(kGroup, n - first);
    const T* const x = reinterpret_cast<const T*>(operands[1]) + first;
    const T* const w = reinterpret_cast<const T*>(operands[2]) + first;
    T bits = 0;
    for (Index i = 0; i < count; i++) bits |= w[i], bases[i] = x[i], results[i] = w[i] & 1 ? bases[i] : 1;
    for (T bit = 2; bit != 0 && bit <= bits; bit <<= 1) {
      for (Index i = 0; i < count; i++) {
        bases[i] *= 1u * bases[i];
        results[i] *= 1u * (w[i] & bit ? bases[i] : 1);
      }
    }
    std::copy_n(results, count, reinterpret_cast<T*>(operands[0]) + first);
  }
}

const Export powerEntry("stream_power", [](Call& call) {
  return withDType(call, [&](auto value) -> napi_value {
    using T = decltype(value);
    if constexpr (kIsInteger<T>) return stream(call, powers<Wrapping<T>>, {sizeof(T), sizeof(T), sizeof(T)});
    else return nullptr;
  });
});

// Takes a dtype, rows, cols and one operand. Gives 1 if any of its integers is negative.
const Export hasNegativeEntry("hasNegative", [](Call& call) {
  return withDType(call, [&](auto value) -> napi_value {
    using T = decltype(value);
    T bits = 0;
    if constexpr (kIsInteger<T> && std::is_signed_v<T>) {
      const Index rows = call.integer(1), cols = call.integer(1);
      const Strided block = readStrided(call, sizeof(T), rows, cols);
      if (!call.ok()) return nullptr;
      for (Index r = 0; r < rows; r++) {
        const T* const x = reinterpret_cast<const T*>(block.data) + r * block.rowStride;
        if (block.colStride == 0) bits |= *x;
        else if (block.colStride == 1) for (Index c = 0; c < cols; c++) bits |= x[c];
        else for (Index c = 0; c < cols; c++) bits |= x[c * block.colStride];
      }
    }
    return call.result(isNegative(bits) ? 1 : 0);
  });
});

template <class T> T sign(T x) { return (x != 0) - 2 * isNegative(x); }
template <class T> T invert(T x) { return ~x; }
template <class T> T leftShift(T x, T w) { return w < 8 * sizeof(T) ? 1u * x << w : 0; }
template <class T> T rightShift(T x, T w) { return Wrapping<T>(w) < 8 * sizeof(T) ? x >> w : -T(isNegative(x)); }

NDSHARE_STREAM(fmod, T, kIsInteger<T>);
NDSHARE_STREAM(floorDivide, T, kIsInteger<T>);
NDSHARE_STREAM(mod, T, kIsInteger<T>);
NDSHARE_STREAM(sign, T, kIsInteger<T>);
NDSHARE_STREAM(invert, Wrapping<T>, kIsInteger<T>);
NDSHARE_STREAM(leftShift, Wrapping<T>, kIsInteger<T>);
NDSHARE_STREAM(rightShift, T, kIsInteger<T>);

}  // namespace
}  // namespace ndshare
