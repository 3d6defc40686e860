// The part of the SIMD layer that lists and ragged rows need: partial vectors, widening loads and compaction.
#pragma once
#include "keys.h"

namespace ndshare::simd {

using I16 = Vector<int16_t>;

template <class V, int... L>
SIMD_INLINE V laneNumbers(std::integer_sequence<int, L...>) { return V{L...}; }
SIMD_INLINE I32 laneNumbers() { return laneNumbers<I32>(LanesOf<I32>{}); }

// The first `count` of a vector's 32-bit words, then zeros. Nothing beyond them is read or written.
SIMD_INLINE I32 loadWords(const void* from, int count) {
#if defined(__AVX512F__)
  return I32(_mm512_maskz_loadu_epi32(__mmask16((1u << count) - 1), from));
#elif defined(__AVX2__)
  return I32(_mm256_maskload_epi32(static_cast<const int*>(from), __m256i(laneNumbers() < count)));
#else
  I32 v = {};
  SIMD_UNROLL for (int i = 0; i < kFloats; i++) v[i] = i < count ? load<int32_t>(static_cast<const char*>(from) + 4 * i) : 0;
  return v;
#endif
}

SIMD_INLINE void storeWords(int32_t* to, I32 v, int count) {
#if defined(__AVX512F__)
  _mm512_mask_storeu_epi32(to, __mmask16((1u << count) - 1), __m512i(v));
#else
  if (count == kFloats) return store(to, v);
#if defined(__AVX2__)
  _mm256_maskstore_epi32(to, __m256i(laneNumbers() < count), __m256i(v));
#else
  for (int i = 0; i < count; i++) store(to + i, v[i]);
#endif
#endif
}

SIMD_INLINE void storeDoubles(double* to, F64 v, int count) {
  storeWords(reinterpret_cast<int32_t*>(to), I32(v), 2 * count);
}

// As `loadDoubles`, for the types that float32 holds exactly.
SIMD_INLINE F32 loadFloats(const float* from, int count) {
  return count == kFloats ? load<F32>(from) : F32(loadWords(from, count));
}

SIMD_INLINE F32 loadFloats(const uint8_t* from, int count) {
#if defined(__AVX512F__)
  const __m128i bytes = _mm_maskz_loadu_epi8(__mmask16((1u << count) - 1), from);
  return __builtin_convertvector(I32(_mm512_maskz_cvtepu8_epi32(0xffff, bytes)), F32);
#else
#if defined(__AVX2__)
  if (count == kFloats) return _mm256_cvtepi32_ps(_mm256_cvtepu8_epi32(_mm_cvtsi64_si128(load<int64_t>(from))));
#endif
  I32 v = {};
  SIMD_UNROLL for (int i = 0; i < kFloats; i++) v[i] = i < count ? from[i] : 0;
  return __builtin_convertvector(v, F32);
#endif
}

// The first `count` of twice a vector's lanes of bytes, as 16-bit codes, then zeros.
SIMD_INLINE I16 loadShorts(const uint8_t* from, int count) {
#if defined(__AVX512F__)
  return I16(_mm512_cvtepu8_epi16(_mm256_maskz_loadu_epi8(_bzhi_u32(~0u, count), from)));
#else
  Vector<uint8_t, kBytes / 2> bytes = {};
  memcpy(&bytes, from, count);
  return __builtin_convertvector(bytes, I16);
#endif
}

SIMD_INLINE F32 join(HalfF32 first, HalfF32 last) {
#if defined(__AVX512F__)
  return _mm512_maskz_insertf32x8(0xffff, _mm512_castps256_ps512(first), last, 1);
#elif defined(__AVX2__)
  return _mm256_set_m128(last, first);
#else
  return F32{first[0], first[1], last[0], last[1]};
#endif
}

// Two vectors of doubles, rounded to one of floats.
SIMD_INLINE F32 narrow(F64 low, F64 high) { return join(__builtin_convertvector(low, HalfF32), __builtin_convertvector(high, HalfF32)); }

// Two vectors of whole numbers, as one of 32-bit integers.
SIMD_INLINE I32 truncate(F64 low, F64 high) {
  using Half = Vector<int32_t, kBytes / 2>;
  const Half first = __builtin_convertvector(low, Half), last = __builtin_convertvector(high, Half);
  return I32(join(HalfF32(first), HalfF32(last)));
}

// Bit i is set where a[i] != b[i].
SIMD_INLINE unsigned differing(I32 a, I32 b) {
#if defined(__AVX512F__)
  return _mm512_cmpneq_epi32_mask(__m512i(a), __m512i(b));
#else
  return atMost(a == b ? splat<F32>(1.0f) : F32{}, F32{});
#endif
}

// Appends the lanes whose bit is set, and returns their number. `to` has room for a whole vector.
template <class T, class V>
SIMD_INLINE int storeMarked(T* to, V v, unsigned bits) {
#if defined(__AVX512F__)
  if constexpr (sizeof(T) == 4) store(to, _mm512_mask_compress_epi32(__m512i(v), __mmask16(bits), __m512i(v)));
  else store(to, _mm512_mask_compress_epi64(__m512i(v), __mmask8(bits), __m512i(v)));
  return __builtin_popcount(bits);
#elif defined(__AVX2__)
  const auto order = _mm_cvtsi64_si128(load<int64_t>(kOrders<kBytes / sizeof(T)>.words[bits]));
  store(to, _mm256_permutevar8x32_epi32(__m256i(v), _mm256_cvtepu8_epi32(order)));
  return __builtin_popcount(bits);
#else
  int count = 0;
  SIMD_UNROLL for (unsigned i = 0; i < sizeof v / sizeof(T); i++) to[count] = v[i], count += bits >> i & 1;
  return count;
#endif
}

}  // namespace ndshare::simd
