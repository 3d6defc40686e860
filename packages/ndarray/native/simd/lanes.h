// Masks and other operations on vectors of doubles, each with the same result on every instruction set.
#pragma once
#include "../simd.h"

namespace ndshare::simd {

#if defined(__AVX512F__)
using Mask = __mmask8;
SIMD_INLINE Mask less(F64 a, F64 b) { return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ); }
SIMD_INLINE Mask lessEqual(F64 a, F64 b) { return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ); }
SIMD_INLINE Mask equal(F64 a, F64 b) { return _mm512_cmp_pd_mask(a, b, _CMP_EQ_OQ); }
#else
using Mask = U64;
SIMD_INLINE Mask less(F64 a, F64 b) { return Mask(a < b); }
SIMD_INLINE Mask lessEqual(F64 a, F64 b) { return Mask(a <= b); }
SIMD_INLINE Mask equal(F64 a, F64 b) { return Mask(a == b); }
#endif

SIMD_INLINE Mask both(Mask a, Mask b) { return a & b; }
SIMD_INLINE Mask either(Mask a, Mask b) { return a | b; }
SIMD_INLINE Mask invert(Mask a) { return ~a; }

SIMD_INLINE bool any(Mask mask) {
#if defined(__AVX512F__)
  return mask;
#elif defined(__AVX2__)
  return _mm256_movemask_pd(__m256d(mask));
#elif defined(__SSE2__)
  return _mm_movemask_pd(__m128d(mask));
#else
  return mask[0] | mask[1];
#endif
}

SIMD_INLINE F64 select(Mask mask, F64 set, F64 clear) {
#if defined(__AVX512F__)
  return _mm512_mask_blend_pd(mask, clear, set);
#elif defined(__AVX2__)
  return _mm256_blendv_pd(clear, set, __m256d(mask));
#else
  return F64((mask & U64(set)) | (~mask & U64(clear)));
#endif
}

// Both give b if either is NaN.
#if defined(__AVX512F__)
SIMD_INLINE F64 smaller(F64 a, F64 b) { return _mm512_maskz_min_pd(0xff, a, b); }
SIMD_INLINE F64 larger(F64 a, F64 b) { return _mm512_maskz_max_pd(0xff, a, b); }
#else
SIMD_INLINE F64 smaller(F64 a, F64 b) { return min(a, b); }
SIMD_INLINE F64 larger(F64 a, F64 b) { return max(a, b); }
#endif

SIMD_INLINE F64 squareRoot(F64 v) {
#if defined(__AVX512F__)
  return _mm512_maskz_sqrt_pd(0xff, v);
#elif defined(__AVX2__)
  return _mm256_sqrt_pd(v);
#elif defined(__SSE2__)
  return _mm_sqrt_pd(v);
#elif defined(__aarch64__)
  return vsqrtq_f64(v);
#else
  return F64{__builtin_sqrt(v[0]), __builtin_sqrt(v[1])};
#endif
}

SIMD_INLINE void storeDoubles(double* to, F64 v) { store(to, v); }
SIMD_INLINE void storeDoubles(float* to, F64 v) { store(to, __builtin_convertvector(v, HalfF32)); }

SIMD_INLINE F64 roundToFloat(F64 v) {
  float floats[kDoubles];
  storeDoubles(floats, v);
  return loadDoubles(floats);
}

// table[k mod N] for each lane.
template <int N>
SIMD_INLINE F64 lookUp(const double (&table)[N], U64 k) {
  if constexpr (N == 16) return lookUp16(table, k);
  F64 values = {};
  for (int lane = 0; lane < kDoubles; lane++) values[lane] = table[k[lane] % N];
  return values;
}

}  // namespace ndshare::simd
