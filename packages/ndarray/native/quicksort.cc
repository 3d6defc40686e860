// A vectorised quicksort. It partitions a vector at a time, and finishes ranges of up to 16 vectors
// with a bitonic network in registers. Without AVX2, a vector is one key and the code is the same.
#include "quicksort.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "tile.h"

#if defined(__AVX2__)
#include <immintrin.h>
#endif

#define INLINE inline __attribute__((always_inline))

namespace ndshare::tiles {
namespace {

#if defined(__AVX2__) && !defined(__AVX512F__)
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
#endif

template <class K>
struct Sorter {
  static constexpr int W = kVectorBytes > 16 ? kVectorBytes / sizeof(K) : 1;
  static constexpr int kRegisters = 16, kUnroll = 4;
  static constexpr K kLargest = std::numeric_limits<K>::max();
  using V = std::conditional_t<W == 1, K, typename VectorOf<K, W * sizeof(K)>::Type>;
  using Lanes = std::make_integer_sequence<int, W>;

#if defined(__AVX512F__)
  static INLINE unsigned firstOf(Index n) { return _bzhi_u32(~0u, unsigned(std::clamp<Index>(n, 0, W))); }

  static INLINE V loadFirst(const K* from, Index n) {
    const auto padding = __m512i(V{} + kLargest);
    if constexpr (W == 8) return V(_mm512_mask_loadu_epi64(padding, __mmask8(firstOf(n)), from));
    else return V(_mm512_mask_loadu_epi32(padding, __mmask16(firstOf(n)), from));
  }

  static INLINE void storeFirst(K* to, Index n, V v) {
    if constexpr (W == 8) _mm512_mask_storeu_epi64(to, __mmask8(firstOf(n)), __m512i(v));
    else _mm512_mask_storeu_epi32(to, __mmask16(firstOf(n)), __m512i(v));
  }

  // Stores the keys below the pivot from `left` on and the others up to `right`, and counts the former.
  // Both sides have room for a whole vector.
  static INLINE int split(V v, K pivot, K* left, K* right) {
    const auto keys = __m512i(v), pivots = __m512i(V{} + pivot);
    if constexpr (W == 8) {
      const __mmask8 below = _mm512_cmplt_epi64_mask(keys, pivots);
      const int count = __builtin_popcount(below);
      storeAs(left, _mm512_mask_compress_epi64(keys, below, keys));
      _mm512_mask_storeu_epi64(right - W + count, __mmask8(0xff >> count), _mm512_mask_compress_epi64(keys, ~below, keys));
      return count;
    } else {
      const __mmask16 below = _mm512_cmplt_epi32_mask(keys, pivots);
      const int count = __builtin_popcount(below);
      storeAs(left, _mm512_mask_compress_epi32(keys, below, keys));
      _mm512_mask_storeu_epi32(right - W + count, __mmask16(0xffff >> count), _mm512_mask_compress_epi32(keys, ~below, keys));
      return count;
    }
  }
#elif defined(__AVX2__)
  template <int... L>
  static INLINE V firstOf(Index n, std::integer_sequence<int, L...>) { return V{L...} < K(n); }

  static INLINE V loadFirst(const K* from, Index n) {
    const V mask = firstOf(n, Lanes{});
    return V(_mm256_maskload_epi32(reinterpret_cast<const int*>(from), __m256i(mask))) | (~mask & kLargest);
  }

  static INLINE void storeFirst(K* to, Index n, V v) {
    if (n >= W) storeAs(to, v);
    else if (n > 0) _mm256_maskstore_epi32(reinterpret_cast<int*>(to), __m256i(firstOf(n, Lanes{})), __m256i(v));
  }

  static INLINE int split(V v, K pivot, K* left, K* right) {
    const V less = v < pivot;
    const int below = W == 4 ? _mm256_movemask_pd(__m256d(less)) : _mm256_movemask_ps(__m256(less));
    const __m256i order = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(loadAs<int64_t>(kOrders<W>.words[below])));
    const __m256i arranged = _mm256_permutevar8x32_epi32(__m256i(v), order);
    storeAs(left, arranged);
    storeAs(right - W, arranged);
    return __builtin_popcount(below);
  }
#else
  static INLINE V loadFirst(const K* from, Index n) { return n > 0 ? *from : kLargest; }

  static INLINE void storeFirst(K* to, Index n, V v) {
    if (n > 0) *to = v;
  }

  static INLINE int split(V v, K pivot, K* left, K* right) {
    *left = right[-1] = v;
    return v < pivot;
  }
#endif

  static INLINE V lesser(V a, V b) { return a < b ? a : b; }
  static INLINE V greater(V a, V b) { return a < b ? b : a; }

  template <int... From>
  static INLINE V pick(V a, V b) {
#if defined(__clang__)
    return __builtin_shufflevector(a, b, From...);
#else
    return __builtin_shuffle(a, b, V{From...});
#endif
  }

  // Key e of the network is lane e / R of register e % R, so most stages need no shuffle. This stage
  // orders each key e with key e ^ Partner.
  template <int R, int Partner, int... L>
  static INLINE void stage(V* v, std::integer_sequence<int, L...>) {
    constexpr int kLane = Partner / R, kRegister = Partner % R;
#pragma GCC unroll 16
    for (int r = 0; r < R; r++) {
      const int other = r ^ kRegister;
      if (other < r) continue;
      if constexpr (kLane == 0) {
        const V low = lesser(v[r], v[other]);
        v[other] = greater(v[r], v[other]);
        v[r] = low;
      } else {
        const V facing = pick<(L ^ kLane)...>(v[other], v[other]);
        const V low = lesser(v[r], facing), high = greater(v[r], facing);
        v[other] = pick<((L ^ kLane) + ((L ^ kLane) > L ? 0 : W))...>(low, high);
        v[r] = pick<(L + ((L ^ kLane) > L ? 0 : W))...>(low, high);
      }
    }
  }

  // Merges sorted blocks of Block / 2 keys, and then ever larger ones.
  template <int R, int Block, int Gap = Block>
  static INLINE void merge(V* v) {
    if constexpr (Gap > 1) {
      stage<R, Gap == Block ? Block - 1 : Gap / 2>(v, Lanes{});
      merge<R, Block, Gap / 2>(v);
    } else if constexpr (Block < R * W) {
      merge<R, 2 * Block>(v);
    }
  }

  // Each perfect shuffle moves one bit of a key's position from the register to the lane.
  template <int R, int... L>
  static INLINE void transpose(V* v, std::integer_sequence<int, L...>) {
#pragma GCC unroll 4
    for (int done = 1; done < R; done *= 2) {
      V zipped[R];
#pragma GCC unroll 8
      for (int r = 0; r < R / 2; r++) {
        zipped[2 * r] = pick<(L / 2 + L % 2 * W)...>(v[r], v[r + R / 2]);
        zipped[2 * r + 1] = pick<(W / 2 + L / 2 + L % 2 * W)...>(v[r], v[r + R / 2]);
      }
#pragma GCC unroll 16
      for (int r = 0; r < R; r++) v[r] = zipped[r];
    }
  }

  // Sorts at most R vectors of keys, with the smallest network that holds them.
  template <int R>
  static void network(K* keys, Index n) {
    if constexpr (R > 1) {
      if (n <= R / 2 * W) return network<R / 2>(keys, n);
    }
    V v[R];
#pragma GCC unroll 16
    for (int r = 0; r < R; r++) v[r] = r < R / 2 ? loadAs<V>(keys + r * W) : loadFirst(keys + r * W, n - r * W);
    merge<R, 1>(v);
    if constexpr (W > 1) transpose<R>(v, Lanes{});
#pragma GCC unroll 16
    for (int r = 0; r < R; r++) {
      if (r < R / 2) storeAs(keys + r * W, v[r]);
      else storeFirst(keys + r * W, n - r * W, v[r]);
    }
  }

  // Moves the keys below `pivot` to the front, and counts them. A batch from each end is set aside to
  // make room, and reading always goes on at the end that has less.
  static Index partition(K* keys, Index n, K pivot) {
    constexpr int kBatch = kUnroll * W;
    const Index odd = n % kBatch;
    K aside[3 * kBatch];
    std::memcpy(aside, keys + n - kBatch, kBatch * sizeof(K));
    std::memcpy(aside + kBatch, keys, 2 * kBatch * sizeof(K));
    K *left = keys, *right = keys + n, *readLeft = keys + kBatch + odd, *readRight = right - kBatch;
    const auto place = [&](V v) {
      const int count = split(v, pivot, left, right);
      left += count;
      right -= W - count;
    };
    while (readLeft < readRight) {
      const K* from = readLeft;
      if (readLeft - left <= right - readRight) readLeft += kBatch;
      else from = readRight -= kBatch;
      V batch[kUnroll];
      for (int k = 0; k < kUnroll; k++) batch[k] = loadAs<V>(from + k * W);
      for (int k = 0; k < kUnroll; k++) place(batch[k]);
    }
    // The gap now has exactly the room for what was set aside. Whole vectors go last, so that the
    // final one fills it: its two stores then agree on every key that the first one placed.
    Index rest = 2 * kBatch + odd;
    for (; rest % W != 0; rest--) {
      const K key = *left = right[-1] = aside[rest - 1];
      left += key < pivot;
      right -= key >= pivot;
    }
    for (; rest > 0; rest -= W) place(loadAs<V>(aside + rest - W));
    return left - keys;
  }

  // The median of evenly spaced keys.
  static K pivotOf(const K* keys, Index n) {
    constexpr int kSamples = W == 1 ? 4 : 16;
    K samples[kSamples];
    for (int i = 0; i < kSamples; i++) samples[i] = keys[n / (2 * kSamples) + i * (n / kSamples)];
    network<kSamples / W>(samples, kSamples);
    return samples[kSamples / 2];
  }

  static void sort(K* keys, Index n, Index first, Index end, int tries) {
    while (first < n && end > 0) {
      if (n <= kRegisters * W) return network<kRegisters>(keys, n);
      // After this many poor pivots, an introsort keeps the time within n log n.
      if (tries-- == 0) return std::sort(keys, keys + n);
      const K pivot = pivotOf(keys, n);
      Index below = partition(keys, n, pivot);
      if (below > 0) sort(keys, below, first, end, tries);
      else if (pivot == kLargest) return;
      else below = partition(keys, n, pivot + 1);  // The pivot is the least key: its copies are done.
      keys += below;
      n -= below;
      first -= below;
      end -= below;
    }
  }
};

int triesFor(Index n) { return 2 * (64 - __builtin_clzll(uint64_t(n) | 1)) + 4; }

}  // namespace

void sortKeys(int32_t* keys, Index n, Index first, Index end) { Sorter<int32_t>::sort(keys, n, first, end, triesFor(n)); }
void sortKeys(int64_t* keys, Index n, Index first, Index end) { Sorter<int64_t>::sort(keys, n, first, end, triesFor(n)); }

}  // namespace ndshare::tiles
