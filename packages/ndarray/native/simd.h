// The SIMD layer: vectors as wide as the instruction set being compiled for. Only this file and simd/
// name one, besides system.cc, which asks the processor. Every operation ends in a portable fallback.
#pragma once
#include <cstdint>
#include <cstring>
#include <type_traits>
#include <utility>
#if defined(__AVX2__)
#include <immintrin.h>
#elif defined(__SSE2__)
#include <emmintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#define SIMD_INLINE inline __attribute__((always_inline))
#define SIMD_LAMBDA __attribute__((always_inline))
#define SIMD_UNROLL _Pragma("GCC unroll 16")

namespace ndshare::simd {

#if defined(__AVX512F__)
constexpr int kBytes = 64, kRegisters = 32;
#elif defined(__AVX2__)
constexpr int kBytes = 32, kRegisters = 16;
#elif defined(__aarch64__)
constexpr int kBytes = 16, kRegisters = 32;
#else
constexpr int kBytes = 16, kRegisters = 16;
#endif
constexpr int kFloats = kBytes / 4;
constexpr int kDoubles = kBytes / 8;

template <class T, int Bytes>
struct VectorOf {
  typedef T Type __attribute__((vector_size(Bytes)));
};
template <class T, int Bytes = kBytes>
using Vector = typename VectorOf<T, Bytes>::Type;

using F32 = Vector<float>;
using I32 = Vector<int32_t>;
using F64 = Vector<double>;
using U64 = Vector<uint64_t>;
using HalfF32 = Vector<float, kBytes / 2>;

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
#elif defined(__aarch64__)
  return vcvt_f64_f32(load<float32x2_t>(from));
#else
  return __builtin_convertvector(load<HalfF32>(from), F64);
#endif
}

SIMD_INLINE F64 loadDoubles(const uint8_t* from) {
#if defined(__AVX512F__)
  return _mm512_cvtepi64_pd(_mm512_maskz_cvtepu8_epi64(0xff, _mm_cvtsi64_si128(load<int64_t>(from))));
#elif defined(__AVX2__)
  return _mm256_cvtepi32_pd(_mm_cvtepu8_epi32(_mm_cvtsi32_si128(load<int32_t>(from))));
#else
  return F64{double(from[0]), double(from[1])};
#endif
}

// The first `count` elements, then zeros. Nothing beyond them is read.
template <class T>
SIMD_INLINE F64 loadDoubles(const T* from, int count) {
#if defined(__AVX512F__)
  const __mmask8 mask = __mmask8((1u << count) - 1);
  if constexpr (sizeof(T) == 8) return _mm512_maskz_loadu_pd(mask, from);
  else if constexpr (sizeof(T) == 4) return _mm512_maskz_cvtps_pd(mask, _mm256_maskz_loadu_ps(mask, from));
  else return _mm512_cvtepi64_pd(_mm512_maskz_cvtepu8_epi64(0xff, _mm_maskz_loadu_epi8(mask, from)));
#else
#if defined(__AVX2__)
  if constexpr (sizeof(T) == 8) return _mm256_maskload_pd(from, __m256i(Vector<int64_t>{0, 1, 2, 3} < count));
  if constexpr (sizeof(T) == 4) return _mm256_cvtps_pd(_mm_maskload_ps(from, __m128i(Vector<int32_t, 16>{0, 1, 2, 3} < count)));
#endif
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
#elif defined(__aarch64__)
  return vsqrtq_f32(v);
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
#elif defined(__aarch64__)
  return vaddvq_u32(uint32x4_t(a <= b) & (single ? uint32x4_t{1, 2, 4, 8} : uint32x4_t{1, 0, 2, 0}));
#else
  unsigned bits = 0;
  for (unsigned i = 0; i < sizeof a / sizeof a[0]; i++) bits |= unsigned(a[i] <= b[i]) << i;
  return bits;
#endif
}

// a * b + sum. Floats are rounded once where the instruction set can, so the bits differ between sets.
template <class V>
SIMD_INLINE V multiplyAdd(V a, V b, V sum) {
#if defined(__AVX512F__)
  if constexpr (std::is_same_v<V, F64>) return _mm512_fmadd_pd(a, b, sum);
  if constexpr (std::is_same_v<V, F32>) return _mm512_fmadd_ps(a, b, sum);
#elif defined(__AVX2__)
  if constexpr (std::is_same_v<V, F64>) return _mm256_fmadd_pd(a, b, sum);
  if constexpr (std::is_same_v<V, F32>) return _mm256_fmadd_ps(a, b, sum);
#elif defined(__aarch64__)
  if constexpr (std::is_same_v<V, F64>) return vfmaq_f64(sum, a, b);
  if constexpr (std::is_same_v<V, F32>) return vfmaq_f32(sum, a, b);
#endif
  return a * b + sum;
}

// The same, with one number for all lanes of `a`.
template <class T, class V>
SIMD_INLINE V scaleAdd(T a, V b, V sum) {
#if defined(__aarch64__)
  // Compilers would broadcast it first, which takes a turn of a vector unit.
  if constexpr (std::is_floating_point_v<T>) {
    if constexpr (sizeof(T) == 8) asm("fmla %0.2d, %1.2d, %2.d[0]" : "+w"(sum) : "w"(b), "w"(a));
    else asm("fmla %0.4s, %1.4s, %2.s[0]" : "+w"(sum) : "w"(b), "w"(a));
    return sum;
  }
#endif
  return multiplyAdd(splat<V>(a), b, sum);
}

// table[k mod 16] for each lane.
SIMD_INLINE F64 lookUp16(const double* table, U64 k) {
#if defined(__AVX512F__)
  return _mm512_permutex2var_pd(load<F64>(table), __m512i(k), load<F64>(table + kDoubles));
#else
  F64 values = {};
  for (int lane = 0; lane < kDoubles; lane++) values[lane] = table[k[lane] & 15];
  return values;
#endif
}

template <class V>
using LanesOf = std::make_integer_sequence<int, sizeof(V) / sizeof(V{}[0])>;

// The lanes `From` of `a` followed by `b`.
template <int... From, class V>
SIMD_INLINE V shuffle(V a, V b) {
#if defined(__clang__)
  return __builtin_shufflevector(a, b, From...);
#else
  return __builtin_shuffle(a, b, decltype(a < b){From...});
#endif
}

template <int Distance, class V, int... L>
SIMD_INLINE V swapLanes(V v, std::integer_sequence<int, L...>) { return shuffle<(L ^ Distance)...>(v, v); }

// Combines the lower half of the lanes with the upper, until one is left. The bits of sums rest on this order.
template <class V, class Combine, int Distance = LanesOf<V>::size() / 2>
SIMD_INLINE auto fold(V v, Combine combine) {
  v = combine(v, swapLanes<Distance>(v, LanesOf<V>{}));
  if constexpr (Distance == 1) return +v[0];
  else return fold<V, Combine, Distance / 2>(v, combine);
}

template <class V> SIMD_INLINE auto smallest(V v) { return fold(v, [](V a, V b) { return min(a, b); }); }
template <class V> SIMD_INLINE auto largest(V v) { return fold(v, [](V a, V b) { return max(a, b); }); }
template <class V> SIMD_INLINE auto total(V v) { return fold(v, [](V a, V b) { return a + b; }); }

// Each perfect shuffle moves one bit of an element's position from the vector to the lane.
template <int R, class V, int... L>
SIMD_INLINE void transpose(V (&v)[R], std::integer_sequence<int, L...>) {
  constexpr int W = sizeof...(L);
  SIMD_UNROLL for (int done = 1; done < R; done *= 2) {
    V zipped[R];
    SIMD_UNROLL for (int r = 0; r < R / 2; r++) {
      zipped[2 * r] = shuffle<(L / 2 + L % 2 * W)...>(v[r], v[r + R / 2]);
      zipped[2 * r + 1] = shuffle<(W / 2 + L / 2 + L % 2 * W)...>(v[r], v[r + R / 2]);
    }
    SIMD_UNROLL for (int r = 0; r < R; r++) v[r] = zipped[r];
  }
}

// A square is transposed within each 128 bits, and then by whole 128 bits: the shuffles that processors do fastest.
template <class V, int... L>
SIMD_INLINE void transposeSquare(V (&v)[sizeof...(L)], std::integer_sequence<int, L...>) {
  constexpr int W = sizeof...(L), E = 16 / sizeof(v[0][0]), B = W / E;
  V next[W];
  SIMD_UNROLL for (int done = 1; done < E; done *= 2) {
    SIMD_UNROLL for (int r = 0; r < W / 2; r++) {
      const int from = r / (E / 2) * E + r % (E / 2);
      next[2 * r] = shuffle<(L / E * E + L % E / 2 + L % 2 * W)...>(v[from], v[from + E / 2]);
      next[2 * r + 1] = shuffle<(L / E * E + E / 2 + L % E / 2 + L % 2 * W)...>(v[from], v[from + E / 2]);
    }
    SIMD_UNROLL for (int r = 0; r < W; r++) v[r] = next[r];
  }
  SIMD_UNROLL for (int done = 1; done < B; done *= 2) {
    SIMD_UNROLL for (int r = 0; r < W / 2; r++) {
      const int from = r / E * 2 * E + r % E;
      next[r] = shuffle<(L / E * 2 * E + L % E)...>(v[from], v[from + E]);
      next[r + W / 2] = shuffle<((L / E * 2 * E + E + L % E) % (2 * W))...>(v[from], v[from + E]);
    }
    SIMD_UNROLL for (int r = 0; r < W; r++) v[r] = next[r];
  }
}

template <int R, class V>
SIMD_INLINE void transpose(V (&v)[R]) {
  if constexpr (R == LanesOf<V>::size()) transposeSquare(v, LanesOf<V>{});
  else transpose(v, LanesOf<V>{});
}

// An address or offset, hidden from the compiler so that what is read through it is read again for each `turn` of a loop.
template <class T, class Turn>
SIMD_INLINE T unhoisted(T place, Turn turn) {
  asm("" : "+r"(place) : "r"(turn));
  return place;
}

}  // namespace ndshare::simd
