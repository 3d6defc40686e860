// A vectorised quicksort. It partitions a vector at a time, and finishes ranges of up to 16 vectors
// with a bitonic network in registers. A vector may be one key, and the code is the same.
#include "quicksort.h"

#include <algorithm>
#include <utility>

#include "simd/keys.h"

namespace ndshare {
namespace {
using namespace simd;

template <class K>
struct Sorter {
  using V = typename Keys<K>::V;
  using Lanes = std::make_integer_sequence<int, Keys<K>::W>;
  static constexpr int W = Keys<K>::W, kNetworkVectors = 16, kUnroll = 4;

  // Key e of the network is lane e / R of register e % R, so most stages need no shuffle. This stage
  // orders each key e with key e ^ Partner.
  template <int R, int Partner, int... L>
  static SIMD_INLINE void stage(V* v, std::integer_sequence<int, L...>) {
    constexpr int kLane = Partner / R, kRegister = Partner % R;
    SIMD_UNROLL for (int r = 0; r < R; r++) {
      const int other = r ^ kRegister;
      if (other < r) continue;
      if constexpr (kLane == 0) {
        const V low = min(v[r], v[other]);
        v[other] = max(v[r], v[other]);
        v[r] = low;
      } else {
        const V facing = shuffle<(L ^ kLane)...>(v[other], v[other]);
        const V low = min(v[r], facing), high = max(v[r], facing);
        v[other] = shuffle<((L ^ kLane) + ((L ^ kLane) > L ? 0 : W))...>(low, high);
        v[r] = shuffle<(L + ((L ^ kLane) > L ? 0 : W))...>(low, high);
      }
    }
  }

  // Merges sorted blocks of Block / 2 keys, and then ever larger ones.
  template <int R, int Block, int Gap = Block>
  static SIMD_INLINE void merge(V* v) {
    if constexpr (Gap > 1) {
      stage<R, Gap == Block ? Block - 1 : Gap / 2>(v, Lanes{});
      merge<R, Block, Gap / 2>(v);
    } else if constexpr (Block < R * W) {
      merge<R, 2 * Block>(v);
    }
  }

  // Sorts at most R vectors of keys, with the smallest network that holds them.
  template <int R>
  static void network(K* keys, Index n) {
    if constexpr (R > 1) {
      if (n <= R / 2 * W) return network<R / 2>(keys, n);
    }
    V v[R];
    SIMD_UNROLL for (int r = 0; r < R; r++) v[r] = r < R / 2 ? load<V>(keys + r * W) : Keys<K>::loadFirst(keys + r * W, n - r * W);
    merge<R, 1>(v);
    if constexpr (W > 1) transpose(v);
    SIMD_UNROLL for (int r = 0; r < R; r++) {
      if (r < R / 2) store(keys + r * W, v[r]);
      else Keys<K>::storeFirst(keys + r * W, n - r * W, v[r]);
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
      const int count = Keys<K>::split(v, pivot, left, right);
      left += count;
      right -= W - count;
    };
    while (readLeft < readRight) {
      const K* from = readLeft;
      if (readLeft - left <= right - readRight) readLeft += kBatch;
      else from = readRight -= kBatch;
      V batch[kUnroll];
      for (int k = 0; k < kUnroll; k++) batch[k] = load<V>(from + k * W);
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
    for (; rest > 0; rest -= W) place(load<V>(aside + rest - W));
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
      if (n <= kNetworkVectors * W) return network<kNetworkVectors>(keys, n);
      // After this many poor pivots, an introsort keeps the time within n log n.
      if (tries-- == 0) return std::sort(keys, keys + n, Ascending());
      const K pivot = pivotOf(keys, n);
      Index below = partition(keys, n, pivot);
      if (below > 0) sort(keys, below, first, end, tries);
      else if (pivot == Keys<K>::kLargest) return;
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

}  // namespace ndshare
