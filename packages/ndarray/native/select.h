// Selection by counting: a few vector passes, and no branch that depends on a single value.
#pragma once
#include <limits>

#include "binding.h"
#include "simd/lists.h"

namespace ndshare {

// `selectBound` for a few vectors: each value is a pivot, and a vector of pivots is counted at once.
template <class T>
SIMD_INLINE T selectAmongFew(const T* values, Index count, Index rank, Index slack) {
  using namespace simd;
  using V = Vector<T>;
  constexpr int kLanes = kBytes / sizeof(T);
  V best = splat<V>(std::numeric_limits<T>::infinity());
  for (Index first = 0; first < count; first += kLanes) {
    const V pivots = load<V>(values + first);
    decltype(pivots < pivots) even = {}, odd = {};
    for (Index i = 0; i < count; i += 2) {
      even = values[i] <= pivots ? even + 1 : even;
      odd = values[i + 1] <= pivots ? odd + 1 : odd;
    }
    const V excess = __builtin_convertvector(even + odd, V) - T(rank);
    best = excess >= 0 ? min(best, pivots) : best;
    if (atMost(abs(2 * excess - T(slack)), splat<V>(T(slack)))) break;
  }
  return smallest(best);
}

// A value that at least `rank` of the `count` values are at or below: infinity if fewer are finite. Ties and
// outliers aside, at most `rank + slack` are, and a slack over half the rank is only a rough aim.
// It fills the values' last vector with infinity.
template <class T>
T selectBound(T* values, Index count, Index rank, Index slack) {
  using namespace simd;
  using V = Vector<T>;
  constexpr int kLanes = kBytes / sizeof(T), kMostPasses = 24;
  constexpr T kInfinity = std::numeric_limits<T>::infinity();
  const Index last = (count - 1) / kLanes * kLanes;
  store(values + last, laneNumbers<V>(LanesOf<V>{}) < T(count - last) ? load<V>(values + last) : splat<V>(kInfinity));
  const auto each = [&](auto use) SIMD_LAMBDA {
    for (Index i = 0; i <= last; i += kLanes) use(load<V>(values + i));
  };
  const auto countUpTo = [&](T bound) {
    Index found = 0;
    each([&](V v) { found += __builtin_popcount(atMost(v, splat<V>(bound))); });
    return found;
  };
  const auto largestUpTo = [&](T bound) {
    V most = splat<V>(-kInfinity);
    each([&](V v) { most = max(most, v <= bound ? v : most); });
    return T(largest(most));
  };
  if (rank > 1 && 2 * slack > rank && rank <= 2 * kLanes && count >= max<Index>(4 * rank, 2 * kLanes)) {
    // The least of each of twice as many disjoint sets.
    const Index sets = rank <= kLanes / 2 ? 1 : rank <= kLanes ? 2 : 4;
    T minima[4 * kLanes];
    for (Index set = 0; set < sets; set++) {
      V least = splat<V>(kInfinity);
      for (Index i = set * kLanes; i <= last; i += sets * kLanes) least = min(least, load<V>(values + i));
      store(minima + set * kLanes, least);
    }
    return selectAmongFew(minima, sets * kLanes, rank, rank / 8);
  }
  if (rank > 1 && count <= (slack > 0 ? 8 : 5) * kLanes) return selectAmongFew(values, count, rank, slack);
  V least = splat<V>(kInfinity);
  each([&](V v) { least = min(least, v); });
  T low = smallest(least);
  if (rank == 1) return low;
  T high = largestUpTo(std::numeric_limits<T>::max());
  Index below = 1, above = countUpTo(high);
  if (above < rank) return kInfinity;
  for (int pass = 0; above > rank + slack && low < high && pass < kMostPasses; pass++) {
    // Interpolating ends sooner on smooth values, and halving on any.
    const T share = pass % 2 ? T(0.5) : T(2 * (rank - below) + slack + 1) / T(2 * (above - below));
    const T middle = low + (high - low) * share;
    const Index found = countUpTo(middle);
    const bool enough = found >= rank;
    high = enough ? middle : high, above = enough ? found : above;
    low = enough ? low : middle, below = enough ? below : found;
  }
  return largestUpTo(high);
}

}  // namespace ndshare
