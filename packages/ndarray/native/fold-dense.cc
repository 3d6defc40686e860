// Extremes and counts do not round, so along a dense lane they are found in the elements' own type,
// with up to eight times as many in a vector as after converting them.
#include <algorithm>
#include <cmath>
#include <type_traits>

#include "fold.h"

namespace ndshare::slabs {
namespace {

constexpr int kWays = 4;

template <class T>
struct Dense {
  static constexpr Index kWidth = kBytes / sizeof(T), kStep = kWays * kWidth;
  // Few enough vectors for a signed byte to count them.
  static constexpr Index kBlock = 64 * kWidth;
  using Total = std::conditional_t<sizeof(T) == 8, T, double>;

  // The extreme of `n` elements, at least kStep; NaN if there is one, unless it skips them.
  template <bool kLeast, bool kSkipsNan = false>
  static T extreme(const T* x, Index n) {
    const auto better = [](auto a, auto b) { return kLeast ? (b < a ? b : a) : (b > a ? b : a); };
    const auto keepNan = [](auto a, auto b) { return kSkipsNan ? a : b != b ? b : a; };
    Vector<T> best[kWays], nans[kWays];
    for (int k = 0; k < kWays; k++) best[k] = nans[k] = load<Vector<T>>(x + n - kStep + k * kWidth);
    if constexpr (kSkipsNan) {
      for (auto& way : best) way = better(Vector<T>{} + T(kLeast ? INFINITY : -INFINITY), way);
    }
    for (Index i = 0; i < n - kStep; i += kStep) {
      for (int k = 0; k < kWays; k++) {
        const auto v = load<Vector<T>>(x + i + k * kWidth);
        best[k] = better(best[k], v);
        nans[k] = keepNan(nans[k], v);
      }
    }
    const Vector<T> all = better(better(best[0], best[1]), better(best[2], best[3]));
    const Vector<T> nan = keepNan(keepNan(nans[0], nans[1]), keepNan(nans[2], nans[3]));
    return joinHalves<T>(keepNan(all, nan), [&](auto a, auto b) { return keepNan(better(a, b), b); });
  }

  // The index of the first element that is `value`. It goes backwards through all, so that nothing branches.
  static Index findInBlock(const T* x, Index n, T value) {
    using Place = std::conditional_t<sizeof(T) == 8, int64_t, int32_t>;
    Vector<Place> places{}, first = places + Place(n - 1);
    for (int k = 0; k < kWidth; k++) places[k] = k;
    const auto look = [&](Index i) { first = load<Vector<T>>(x + i) == value ? places + Place(i) : first; };
    look(n - kWidth);
    for (Index i = (n - 1) / kWidth * kWidth - kWidth; i >= 0; i -= kWidth) look(i);
    return joinHalves<Place>(first, [](auto a, auto b) { return b < a ? b : a; });
  }

  // The index of the first element that is `value`, or NaN like it.
  static Index find(const T* x, Index n, T value) {
    if constexpr (sizeof(T) >= 4) {
      if (value == value) return findInBlock(x, std::min(n, kBlock), value);
    }
    Index i = 0;
    for (; value == value && i + kStep < n; i += kStep) {
      auto hits = load<Vector<T>>(x + i) == value;
      for (int k = 1; k < kWays; k++) hits |= load<Vector<T>>(x + i + k * kWidth) == value;
      if (joinHalves<uint64_t>(U64(hits), [](auto a, auto b) { return a | b; })) break;
    }
    while (i < n - 1 && x[i] != value && x[i] == x[i]) i++;
    return i;
  }

  template <bool kLeast>
  static void foldExtreme(const T* x, Index n, bool track, double* slot) {
    Total total = load<Total>(slot);
    const Index block = track ? kBlock : n;
    Index found = -1;
    for (Index i = 0; i < n && total == total; i += block) {
      const Index start = std::min(i, n - kStep);
      const Total part = extreme<kLeast>(x + start, std::min(block, n - start));
      const bool wins = kLeast ? !(part >= total) : !(part <= total);
      total = wins ? part : total;
      found = wins ? start : found;
    }
    store(slot, total);
    if (track && found >= 0) slot[POSITIONS_AT] = double(found + find(x + found, n - found, T(total)));
  }

  // Gives up at an infinity, which may stand for a lane of NaN, and at a zero, whose sign depends on the
  // order. Folding the earlier lanes again does no harm.
  template <bool kLeast>
  static bool foldSkippingNan(const Slab& slab, double* state) {
    for (Index l = 0; l < slab.lanes; l++) {
      const double part = extreme<kLeast, true>(slab.lane<T>(l), slab.length);
      if (part == 0 || std::isinf(part)) return false;
      if (kLeast ? !(state[l] <= part) : !(state[l] >= part)) state[l] = part;
    }
    return true;
  }

  static Index countZeros(const T* x, Index n) {
    Index zeros = 0, i = 0;
    while (i + kWidth <= n) {
      decltype(Vector<T>{} == T{}) counts{};
      for (const Index end = std::min(i + kBlock, n); i + kWidth <= end; i += kWidth) {
        counts -= load<Vector<T>>(x + i) == T{};
      }
      uint16_t sum = 0;
      for (uint8_t byte : load<Bytes>(&counts).all) sum += byte;
      zeros += sum;
    }
    for (; i < n; i++) zeros += x[i] == T{};
    return zeros;
  }

  struct Bytes {
    uint8_t all[kBytes];
  };

  static bool apply(const Slab& slab, Index term, Index combine, Index total, bool track, double* state) {
    const Index n = slab.length;
    const Index ownTotal = std::is_same_v<Total, double> ? FLOAT_TOTAL : std::is_signed_v<T> ? SIGNED_TOTAL : UNSIGNED_TOTAL;
    const bool counts = term == NONZERO && total == FLOAT_TOTAL && (combine == ADD || combine == MIN || combine == MAX);
    const bool compares = term == VALUE && total == ownTotal && (combine == MIN || combine == MAX);
    if constexpr (std::is_floating_point_v<T>) {
      if (n >= kStep && term == VALUE && total == FLOAT_TOTAL && combine >= NANMIN && !track) {
        return (combine == NANMIN ? foldSkippingNan<true> : foldSkippingNan<false>)(slab, state);
      }
    }
    if (n < kStep || !(counts || compares)) return false;
    for (Index l = 0; l < slab.lanes; l++) {
      const T* x = slab.lane<T>(l);
      if (compares) (combine == MIN ? foldExtreme<true> : foldExtreme<false>)(x, n, track, state + l);
      else if (combine == ADD) state[l] += double(n - countZeros(x, n));
      else if (combine == MIN) state[l] = std::min(state[l], double(countZeros(x, n) == 0));
      else state[l] = std::max(state[l], double(countZeros(x, n) < n));
    }
    return true;
  }
};

}  // namespace

bool foldDense(Call& call, const Slab& slab, Index term, Index combine, Index total, bool track, double* state) {
  bool done = false;
  withElementType(call, slab, [&](auto element) {
    done = slab.stride == 1 && Dense<decltype(element)>::apply(slab, term, combine, total, track, state);
  });
  return done;
}

}  // namespace ndshare::slabs
