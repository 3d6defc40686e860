// The lists of candidates that quantised scans fill.
#pragma once
#include "distance.h"

namespace ndshare::distance {

// A limit in float32, past what a few roundings could move a bound by.
SIMD_INLINE float raised(double limit) { return float(limit * (limit < 0 ? 1 - ROUNDING_MARGIN : 1 + ROUNDING_MARGIN)); }

// One slot's candidates: their targets, and bounds on their distances.
struct List {
  // Keeps those whose lower bound is within `limit`, unless `taken` marks them.
  template <class Taken>
  SIMD_INLINE void keepWithin(double limit, Taken taken) {
    const Index before = std::exchange(count, 0);
    for (Index i = 0; i < before; i += kFloats) {
      const I32 numbers = load<I32>(targets + i);
      const F32 low = load<F32>(lower + i), high = load<F32>(upper + i);
      unsigned kept = atMost(low, splat<F32>(raised(limit))) & ((1u << min<Index>(before - i, kFloats)) - 1);
      kept &= ~taken(numbers, high, kept);
      append(numbers, low, high, kept);
    }
    pruned = int32_t(count);
  }

  SIMD_INLINE void append(I32 numbers, F32 low, F32 high, unsigned bits) {
    storeMarked(lower + count, low, bits), storeMarked(upper + count, high, bits);
    count += storeMarked(targets + count, numbers, bits);
  }

  int32_t* targets;
  float *lower, *upper;
  Index count;
  // How many there were after the last pruning.
  int32_t& pruned;
};

struct Lists {
  explicit Lists(Call& call)
      : room(call.integer(SCAN_SIZE + 2 * PANEL, INT32_MAX)),
        counts(call.span<int32_t>()),
        opened(counts.length / 2),
        words(call.span<int32_t>(3 * room * opened).data),
        slots(indices(call, opened)),
        limits(call.span<double>(opened).data) {}

  // A list has room for one more scan as long as it has no more than this.
  Index most() const { return room - SCAN_SIZE - PANEL; }

  List of(Index slot) const {
    int32_t* own = words + 3 * room * slot;
    float* bounds = reinterpret_cast<float*>(own);
    return {own, bounds + room, bounds + 2 * room, std::clamp<Index>(counts.data[2 * slot], 0, room - PANEL), counts.data[2 * slot + 1]};
  }

  void keep(Index slot, const List& list) const { counts.data[2 * slot] = int32_t(list.count); }

  const Index room;
  const Span<int32_t> counts;
  const Index opened;
  int32_t* words;
  const Span<int32_t> slots;
  double* limits;
};

}  // namespace ndshare::distance
