// Vectors as wide as the instruction set that this file is compiled for.
#pragma once
#include <cstdint>
#include <cstring>
#include <utility>
#if defined(__SSE2__)
#include <immintrin.h>
#endif

#define SIMD_INLINE inline __attribute__((always_inline))
#define SIMD_UNROLL _Pragma("GCC unroll 16")

namespace ndshare::simd {

#if defined(__AVX512F__)
constexpr int kBytes = 64;
#elif defined(__AVX2__)
constexpr int kBytes = 32;
#else
constexpr int kBytes = 16;
#endif
constexpr int kFloats = kBytes / 4;
constexpr int kDoubles = kBytes / 8;

typedef float F32 __attribute__((vector_size(kBytes)));
typedef int32_t I32 __attribute__((vector_size(kBytes)));
typedef double F64 __attribute__((vector_size(kBytes)));
typedef float HalfF32 __attribute__((vector_size(kBytes / 2)));

template <class V>
SIMD_INLINE V load(const void* from) {
  V v;
  memcpy(&v, from, sizeof v);
  return v;
}

template <class V>
SIMD_INLINE void store(void* to, V v) {
  memcpy(to, &v, sizeof v);
}

// Subtracting zero broadcasts, and unlike adding it is folded away.
template <class V, class T>
SIMD_INLINE V splat(T value) {
  return value - V{};
}

SIMD_INLINE F64 loadDoubles(const double* from) { return load<F64>(from); }
SIMD_INLINE F64 loadDoubles(const float* from) {
#if defined(__AVX512F__)
  return _mm512_maskz_cvtps_pd(0xff, load<__m256>(from));
#elif defined(__AVX2__)
  return _mm256_cvtps_pd(load<__m128>(from));
#else
  return __builtin_convertvector(load<HalfF32>(from), F64);
#endif
}

// The first `count` elements, then zeros. Nothing beyond them is read.
template <class T>
SIMD_INLINE F64 loadDoubles(const T* from, int count) {
#if defined(__AVX512F__)
  const __mmask8 mask = __mmask8((1u << count) - 1);
  if constexpr (sizeof(T) == 8) return _mm512_maskz_loadu_pd(mask, from);
  else return _mm512_maskz_cvtps_pd(mask, _mm256_maskz_loadu_ps(mask, from));
#else
  F64 v = {};
  SIMD_UNROLL for (int i = 0; i < kDoubles; i++) v[i] = i < count ? double(from[i]) : 0.0;
  return v;
#endif
}

template <class V> SIMD_INLINE V min(V a, V b) { return a < b ? a : b; }
template <class V> SIMD_INLINE V max(V a, V b) { return a > b ? a : b; }
template <class V> SIMD_INLINE V abs(V a) { return V(I32(a) & ~I32(-V{})); }

SIMD_INLINE F32 sqrt(F32 v) {
#if defined(__AVX512F__)
  return _mm512_maskz_sqrt_ps(0xffff, v);
#elif defined(__AVX2__)
  return _mm256_sqrt_ps(v);
#elif defined(__SSE2__)
  return _mm_sqrt_ps(v);
#else
  for (int i = 0; i < kFloats; i++) v[i] = __builtin_sqrtf(v[i]);
  return v;
#endif
}

// Bit i is set where a[i] <= b[i].
template <class V>
SIMD_INLINE unsigned atMost(V a, V b) {
  [[maybe_unused]] constexpr bool single = sizeof(a[0]) == 4;
#if defined(__AVX512F__)
  if constexpr (single) return _mm512_cmp_ps_mask(a, b, _CMP_LE_OQ);
  else return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ);
#elif defined(__AVX2__)
  return single ? _mm256_movemask_ps(__m256(a <= b)) : _mm256_movemask_pd(__m256d(a <= b));
#elif defined(__SSE2__)
  return single ? _mm_movemask_ps(__m128(a <= b)) : _mm_movemask_pd(__m128d(a <= b));
#else
  unsigned bits = 0;
  for (unsigned i = 0; i < sizeof a / sizeof a[0]; i++) bits |= unsigned(a[i] <= b[i]) << i;
  return bits;
#endif
}

// Lane i of the result is lane `Pick::at(i)` of `a` followed by `b`.
template <class Pick, class V, size_t... I>
SIMD_INLINE V shuffle(V a, V b, std::index_sequence<I...>) {
#if defined(__clang__)
  return __builtin_shufflevector(a, b, Pick::at(I)...);
#else
  return __builtin_shuffle(a, b, decltype(a < b){Pick::at(I)...});
#endif
}

template <int Distance>
struct Swap {
  static constexpr int at(int i) { return i ^ Distance; }
};

template <int Half>
struct Zip {
  static constexpr int at(int i) { return Half * kDoubles / 2 + i / 2 + i % 2 * kDoubles; }
};

// Combines all lanes into one value, in no promised order.
template <class V, class Combine, int Distance = sizeof(V) / sizeof(V{}[0]) / 2>
SIMD_INLINE auto fold(V v, Combine combine) {
  v = combine(v, shuffle<Swap<Distance>>(v, v, std::make_index_sequence<sizeof v / sizeof v[0]>()));
  if constexpr (Distance == 1) return +v[0];
  else return fold<V, Combine, Distance / 2>(v, combine);
}

template <class V> SIMD_INLINE auto smallest(V v) { return fold(v, [](V a, V b) { return min(a, b); }); }
template <class V> SIMD_INLINE auto largest(V v) { return fold(v, [](V a, V b) { return max(a, b); }); }
template <class V> SIMD_INLINE auto total(V v) { return fold(v, [](V a, V b) { return a + b; }); }

SIMD_INLINE void transpose(F64 (&v)[kDoubles]) {
  SIMD_UNROLL for (int round = 1; round < kDoubles; round *= 2) {
    F64 zipped[kDoubles];
    SIMD_UNROLL for (int i = 0; i < kDoubles / 2; i++) {
      zipped[2 * i] = shuffle<Zip<0>>(v[i], v[i + kDoubles / 2], std::make_index_sequence<kDoubles>());
      zipped[2 * i + 1] = shuffle<Zip<1>>(v[i], v[i + kDoubles / 2], std::make_index_sequence<kDoubles>());
    }
    SIMD_UNROLL for (int i = 0; i < kDoubles; i++) v[i] = zipped[i];
  }
}

}  // namespace ndshare::simd
