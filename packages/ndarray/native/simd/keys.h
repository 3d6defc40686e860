// The part of the SIMD layer that sorting needs: partial vectors of integer keys, and their partition.
#pragma once
#include <algorithm>
#include <limits>

#include "../simd.h"

namespace ndshare::simd {

// For each mask of W keys, the order of 32-bit words that puts the marked keys first.
template <int W>
struct Orders {
  uint8_t words[1 << W][8] = {};
  constexpr Orders() {
    for (int mask = 0; mask < 1 << W; mask++) {
      for (int marked = 1, at = 0; marked >= 0; marked--) {
        for (int word = 0; word < 8; word++) {
          if ((mask >> (word * W / 8) & 1) == marked) words[mask][at++] = uint8_t(word);
        }
      }
    }
  }
};
template <int W>
constexpr Orders<W> kOrders;

// V holds W keys: one in the fallback. `loadFirst` and `storeFirst` touch at most n keys, and a load is
// padded with kLargest. `split` stores the keys below the pivot from `left` on and the others up to
// `right`, and counts the former. Both sides have room for a whole vector.
template <class K>
struct Keys {
  static constexpr K kLargest = std::numeric_limits<K>::max();

#if defined(__AVX512F__)
  static constexpr int W = kBytes / sizeof(K);
  using V = Vector<K>;

  static SIMD_INLINE unsigned firstOf(int64_t n) { return _bzhi_u32(~0u, unsigned(std::clamp<int64_t>(n, 0, W))); }

  static SIMD_INLINE V loadFirst(const K* from, int64_t n) {
    const auto padding = __m512i(V{} + kLargest);
    if constexpr (W == 8) return V(_mm512_mask_loadu_epi64(padding, __mmask8(firstOf(n)), from));
    else return V(_mm512_mask_loadu_epi32(padding, __mmask16(firstOf(n)), from));
  }

  static SIMD_INLINE void storeFirst(K* to, int64_t n, V v) {
    if constexpr (W == 8) _mm512_mask_storeu_epi64(to, __mmask8(firstOf(n)), __m512i(v));
    else _mm512_mask_storeu_epi32(to, __mmask16(firstOf(n)), __m512i(v));
  }

  static SIMD_INLINE int split(V v, K pivot, K* left, K* right) {
    const auto keys = __m512i(v), pivots = __m512i(V{} + pivot);
    if constexpr (W == 8) {
      const __mmask8 below = _mm512_cmplt_epi64_mask(keys, pivots);
      const int count = __builtin_popcount(below);
      store(left, _mm512_mask_compress_epi64(keys, below, keys));
      _mm512_mask_storeu_epi64(right - W + count, __mmask8(0xff >> count), _mm512_mask_compress_epi64(keys, ~below, keys));
      return count;
    } else {
      const __mmask16 below = _mm512_cmplt_epi32_mask(keys, pivots);
      const int count = __builtin_popcount(below);
      store(left, _mm512_mask_compress_epi32(keys, below, keys));
      _mm512_mask_storeu_epi32(right - W + count, __mmask16(0xffff >> count), _mm512_mask_compress_epi32(keys, ~below, keys));
      return count;
    }
  }
#elif defined(__AVX2__)
  static constexpr int W = kBytes / sizeof(K);
  using V = Vector<K>;

  template <int... L>
  static SIMD_INLINE V firstOf(int64_t n, std::integer_sequence<int, L...>) { return V{L...} < K(n); }

  static SIMD_INLINE V loadFirst(const K* from, int64_t n) {
    const V mask = firstOf(n, LanesOf<V>{});
    return V(_mm256_maskload_epi32(reinterpret_cast<const int*>(from), __m256i(mask))) | (~mask & kLargest);
  }

  static SIMD_INLINE void storeFirst(K* to, int64_t n, V v) {
    if (n >= W) store(to, v);
    else if (n > 0) _mm256_maskstore_epi32(reinterpret_cast<int*>(to), __m256i(firstOf(n, LanesOf<V>{})), __m256i(v));
  }

  static SIMD_INLINE int split(V v, K pivot, K* left, K* right) {
    const V less = v < pivot;
    const int below = W == 4 ? _mm256_movemask_pd(__m256d(less)) : _mm256_movemask_ps(__m256(less));
    const __m256i order = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(load<int64_t>(kOrders<W>.words[below])));
    const __m256i arranged = _mm256_permutevar8x32_epi32(__m256i(v), order);
    store(left, arranged);
    store(right - W, arranged);
    return __builtin_popcount(below);
  }
#else
  static constexpr int W = 1;
  using V = K;

  static SIMD_INLINE V loadFirst(const K* from, int64_t n) { return n > 0 ? *from : kLargest; }

  static SIMD_INLINE void storeFirst(K* to, int64_t n, V v) {
    if (n > 0) *to = v;
  }

  static SIMD_INLINE int split(V v, K pivot, K* left, K* right) {
    *left = right[-1] = v;
    return v < pivot;
  }
#endif
};

}  // namespace ndshare::simd
