// Folds a tile into running totals, as src/kernels/fold-contract.ts lays down. Runs are first
// converted to the type of the total, so there is a loop per dtype and one per fold, not per pair.
#include <algorithm>
#include <limits>
#include <type_traits>

#include "fold.h"

namespace ndshare::tiles {
namespace {

constexpr Index kLeaf = 256;
constexpr int kWays = 16;

// Going across, this many rows are folded for each load and store of the totals.
constexpr int kRows = 4;

// Gives `n` elements from `offset` on, side by side as 8-byte totals.
using Read = const void* (*)(const void* data, Index offset, Index stride, Index n, void* buffer);

template <class T, class Total>
const void* read(const void* data, Index offset, Index stride, Index n, void* buffer) {
  const T* __restrict from = static_cast<const T*>(data) + offset;
  Total* __restrict to = static_cast<Total*>(buffer);
  if (stride != 1) {
    for (Index i = 0; i < n; i++) to[i] = Total(from[i * stride]);
  } else if constexpr (sizeof(T) == 8 && std::is_integral_v<T> == std::is_integral_v<Total>) {
    return from;
  } else {
    for (Index i = 0; i < n; i++) to[i] = Total(from[i]);
  }
  return buffer;
}

struct Job {
  const Tile& tile;
  double* state;
  bool track, across;
  Read reader = nullptr;
  alignas(64) char buffers[kRows][8 * kLeaf];

  Job(const Tile& tile, double* state, bool track, bool across)
      : tile(tile), state(state), track(track), across(across) {}
};

// Functions of V take a vector or a scalar alike.
template <class T, Term kTerm, Combine kCombine>
struct Fold {
  using Limits = std::numeric_limits<T>;
  static constexpr bool kTracks = kTerm == kValue && kCombine >= kMin;
  static constexpr T kTop = Limits::has_infinity ? Limits::infinity() : Limits::max();
  static constexpr T kBottom = Limits::has_infinity ? -Limits::infinity() : Limits::min();
  static constexpr T kIdentity = kCombine == kAdd        ? T(0)
                                 : kCombine == kMultiply ? T(1)
                                 : kCombine == kMin      ? kTop
                                 : kCombine == kMax      ? kBottom
                                                         : Limits::quiet_NaN();

  template <class V>
  static V term(V x, [[maybe_unused]] V p) {
    [[maybe_unused]] const V zero{}, one = zero + 1;
    if constexpr (kTerm == kValue) return x;
    if constexpr (kTerm == kSkipNan) return x == x ? x : zero + kIdentity;
    if constexpr (kTerm == kNonzero) return x != zero ? one : zero;
    if constexpr (kTerm == kPresent) return x == x ? one : zero;
    if constexpr (kTerm == kDeviation) return (x - p) * (x - p);
    if constexpr (kTerm == kNanDeviation) return x == x ? (x - p) * (x - p) : zero;
    if constexpr (kTerm == kSquare) return (x * p) * (x * p);
    if constexpr (kTerm == kMagnitude) return (-x > x ? -x : x) + zero;
  }

  template <class V>
  static V join(V a, V b) {
    if constexpr (kCombine == kAdd) return a + b;
    if constexpr (kCombine == kMultiply) return a * b;
    const V better = kCombine == kMin || kCombine == kNanMin ? (b < a ? b : a) : (b > a ? b : a);
    return (kCombine <= kMax ? b != b : a != a) ? b : better;
  }

  // `a` and `b` are a total before and after a join.
  template <class V, class P>
  static P ifChanged(V a, V b, P then, P otherwise) {
    const V witness = kCombine <= kMax ? a : b;
    return witness == witness ? (a != b ? then : otherwise) : otherwise;
  }

  static const T* run(Job& job, Index offset, Index stride, Index n, int buffer = 0) {
    return static_cast<const T*>(job.reader(job.tile.memory.data, offset, stride, n, job.buffers[buffer]));
  }

  // Only a product carries on from `total`; other folds pass their identity.
  static T leaf(const T* x, Index n, T p, T total) {
    Index i = 0;
    if (kCombine != kMultiply && n >= kWays) {
      constexpr int kVectors = kWays / kDoubles;
      Vector<T> ways[kVectors];
      for (auto& way : ways) way = Vector<T>{} + kIdentity;
      for (; i + kWays <= n; i += kWays) {
        for (int k = 0; k < kVectors; k++) {
          ways[k] = join(ways[k], term(load<Vector<T>>(x + i + k * kDoubles), Vector<T>{} + p));
        }
      }
      for (int half = kVectors / 2; half > 0; half /= 2) {
        for (int k = 0; k < half; k++) ways[k] = join(ways[k], ways[k + half]);
      }
      total = simd::fold(ways[0], [](auto a, auto b) { return join(a, b); });
    }
#pragma GCC unroll 1
    for (; i < n; i++) total = join(total, term(x[i], p));
    return total;
  }

  static T pairwise(Job& job, Index offset, Index n, T p) {
    if (n <= kLeaf) return leaf(run(job, offset, job.tile.stride, n), n, p, kIdentity);
    return halves(job, offset, n, p);
  }

  __attribute__((noinline)) static T halves(Job& job, Index offset, Index n, T p) {
    const Index half = (n + 2 * kLeaf - 1) / (2 * kLeaf) * kLeaf;
    const T first = pairwise(job, offset, half, p);
    return first + pairwise(job, offset + half * job.tile.stride, n - half, p);
  }

  // Goes leaf by leaf. To track, it then searches only the leaf that last changed the total.
  static T inOrder(Job& job, Index offset, T p, T total, double* position) {
    const Index n = job.tile.length, stride = job.tile.stride;
    const auto count = [n](Index i) { return n - i < kLeaf ? n - i : kLeaf; };
    Index found = -1;
    for (Index i = 0; i < n; i += kLeaf) {
      const T* x = run(job, offset + i * stride, stride, count(i));
      const T part = leaf(x, count(i), p, kCombine == kMultiply ? total : kIdentity);
      const T after = kCombine == kMultiply ? part : join(total, part);
      found = ifChanged(total, after, i, found);
      total = after;
    }
    if (kTracks && job.track && found >= 0) {
      const Index last = count(found) - 1;
      const T* x = run(job, offset + found * stride, stride, last + 1);
      Index i = 0;
      if (total == total) {
        while (i < last && x[i] != total) i++;
      } else {
        while (i < last && x[i] == x[i]) i++;
      }
      *position = double(found + i);
    }
    return total;
  }

  // Folds element `l` on of each row into the totals from `slot` on.
  template <class V, class P, int Rows>
  static void step(const T* const* rows, Index l, double* slot, bool track, double index) {
    V total = load<V>(slot);
    P position = kTracks && track ? load<P>(slot + 2 * kMaxLanes) : P{};
    for (int r = 0; r < Rows; r++) {
      const V before = total;
      total = join(before, term(load<V>(rows[r] + l), load<V>(slot + kMaxLanes)));
      if (kTracks && track) position = ifChanged(before, total, P{} + (index + r), position);
    }
    store(slot, total);
    if (kTracks && track) store(slot + 2 * kMaxLanes, position);
  }

  template <int Rows>
  static void across(Job& job, Index i) {
    const Tile& tile = job.tile;
    const bool track = job.track;
    for (Index first = 0; first < tile.lanes; first += kLeaf) {
      const Index n = std::min(kLeaf, tile.lanes - first), offset = tile.offset + first * tile.laneStride;
      const T* rows[Rows];
      for (int r = 0; r < Rows; r++) rows[r] = run(job, offset + (i + r) * tile.stride, tile.laneStride, n, r);
      double* slots = job.state + first;
      Index l = 0;
      for (; l + kDoubles <= n; l += kDoubles) step<Vector<T>, Vector<double>, Rows>(rows, l, slots + l, track, double(i));
#pragma GCC unroll 1
      for (; l < n; l++) step<T, double, Rows>(rows, l, slots + l, track, double(i));
    }
  }

  static void apply(Job& job) {
    const Tile tile = job.tile;
    double* const state = job.state;
    Index i = 0;
    for (; job.across && i + kRows <= tile.length; i += kRows) across<kRows>(job, i);
    for (; job.across && i < tile.length; i++) across<1>(job, i);
    for (Index l = 0; !job.across && l < tile.lanes; l++) {
      const Index offset = tile.offset + l * tile.laneStride;
      const T total = load<T>(state + l), p = load<T>(state + kMaxLanes + l);
      if constexpr (kCombine == kAdd) store<T>(state + l, total + pairwise(job, offset, tile.length, p));
      else store<T>(state + l, inOrder(job, offset, p, total, state + 2 * kMaxLanes + l));
    }
  }
};

using Apply = void (*)(Job&);

template <Combine kCombine, Term... kTerms>
Apply floatFold(Index term) {
  Apply found = nullptr;
  ((found = term == kTerms ? Fold<double, kTerms, kCombine>::apply : found), ...);
  return found;
}

Apply floatFold(Index term, Index combine) {
  switch (combine) {
    case kAdd:
      return floatFold<kAdd, kValue, kSkipNan, kNonzero, kPresent, kDeviation, kNanDeviation, kSquare, kMagnitude>(term);
    case kMultiply: return floatFold<kMultiply, kValue, kSkipNan>(term);
    case kMin: return floatFold<kMin, kValue, kNonzero, kMagnitude>(term);
    case kMax: return floatFold<kMax, kValue, kNonzero, kMagnitude>(term);
    case kNanMin: return floatFold<kNanMin, kValue>(term);
    default: return floatFold<kNanMax, kValue>(term);
  }
}

// Signed sums and products wrap just as unsigned ones do.
Apply integerFold(Index combine, bool isSigned) {
  switch (combine) {
    case kAdd: return Fold<uint64_t, kValue, kAdd>::apply;
    case kMultiply: return Fold<uint64_t, kValue, kMultiply>::apply;
    case kMin: return isSigned ? Fold<int64_t, kValue, kMin>::apply : Fold<uint64_t, kValue, kMin>::apply;
    case kMax: return isSigned ? Fold<int64_t, kValue, kMax>::apply : Fold<uint64_t, kValue, kMax>::apply;
    default: return nullptr;
  }
}

napi_value fold(Call& call) {
  const Span<double> state = call.span<double>(3 * kMaxLanes);
  const Tile tile(call, kMaxLanes, kMaxLength);
  const Index term = call.integer(kValue, kMagnitude), combine = call.integer(kAdd, kNanMax);
  const Index total = call.integer(0, 2), track = call.integer(0, 1), across = call.integer(0, 1);
  if (!call.ok() || (!across && foldDense(call, tile, term, combine, total, track, state.data))) return nullptr;
  Job job(tile, state.data, track, across);
  withElementType(call, tile, [&](auto element) {
    using T = decltype(element);
    if (total == 0) job.reader = read<T, double>;
    else if constexpr (std::is_integral_v<T>) job.reader = read<T, uint64_t>;
  });
  const Apply apply = total == 0 ? floatFold(term, combine) : term == kValue ? integerFold(combine, total == 1) : nullptr;
  if (call.require(apply && job.reader, "there is no such fold")) apply(job);
  return nullptr;
}

const Export entry("fold", fold);

}  // namespace
}  // namespace ndshare::tiles
