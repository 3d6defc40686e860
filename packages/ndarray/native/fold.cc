// Folds a slab into running totals, as src/kernels/fold-contract.ts lays down. Runs are first
// converted to the type of the total, so there is a loop per dtype and one per fold, not per pair.
#include <algorithm>
#include <limits>
#include <type_traits>

#include "fold.h"

namespace ndshare::slabs {
namespace {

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
  const Slab& slab;
  double* state;
  bool track, across;
  Read reader = nullptr;
  // Set for dense float32 lanes, which a sum converts as it goes.
  const float* singles = nullptr;
  alignas(64) char buffers[kRows][8 * LEAF];

  Job(const Slab& slab, double* state, bool track, bool across)
      : slab(slab), state(state), track(track), across(across) {}
};

// Functions of V take a vector or a scalar alike.
template <class T, int kTerm, int kCombine>
struct Fold {
  using Limits = std::numeric_limits<T>;
  static constexpr bool kTracks = kTerm == VALUE && kCombine >= MIN;
  static constexpr T kTop = Limits::has_infinity ? Limits::infinity() : Limits::max();
  static constexpr T kBottom = Limits::has_infinity ? -Limits::infinity() : Limits::min();
  static constexpr T kIdentity = kCombine == ADD        ? T(0)
                                 : kCombine == MULTIPLY ? T(1)
                                 : kCombine == MIN      ? kTop
                                 : kCombine == MAX      ? kBottom
                                                        : Limits::quiet_NaN();

  template <class V>
  static V term(V x, [[maybe_unused]] V p) {
    [[maybe_unused]] const V zero{}, one = zero + 1;
    if constexpr (kTerm == VALUE) return x;
    if constexpr (kTerm == SKIP_NAN) return x == x ? x : zero + kIdentity;
    if constexpr (kTerm == NONZERO) return x != zero ? one : zero;
    if constexpr (kTerm == PRESENT) return x == x ? one : zero;
    if constexpr (kTerm == DEVIATION) return (x - p) * (x - p);
    if constexpr (kTerm == NAN_DEVIATION) return x == x ? (x - p) * (x - p) : zero;
    if constexpr (kTerm == SQUARE) return (x * p) * (x * p);
    if constexpr (kTerm == MAGNITUDE) return (-x > x ? -x : x) + zero;
  }

  template <class V>
  static V join(V a, V b) {
    if constexpr (kCombine == ADD) return a + b;
    if constexpr (kCombine == MULTIPLY) return a * b;
    const V better = kCombine == MIN || kCombine == NANMIN ? (b < a ? b : a) : (b > a ? b : a);
    return (kCombine <= MAX ? b != b : a != a) ? b : better;
  }

  // `a` and `b` are a total before and after a join.
  template <class V, class P>
  static P ifChanged(V a, V b, P then, P otherwise) {
    const V witness = kCombine <= MAX ? a : b;
    return witness == witness ? (a != b ? then : otherwise) : otherwise;
  }

  static const T* run(Job& job, Index offset, Index stride, Index n, int buffer = 0) {
    return static_cast<const T*>(job.reader(job.slab.memory.data, offset, stride, n, job.buffers[buffer]));
  }

  // Only a product carries on from `total`; other folds pass their identity.
  template <class Source>
  static T leaf(const Source* x, Index n, T p, T total) {
    Index i = 0;
    if (kCombine != MULTIPLY && n >= WAYS) {
      constexpr int kVectors = WAYS / kDoubles;
      Vector<T> ways[kVectors];
      for (auto& way : ways) way = Vector<T>{} + kIdentity;
      for (; i + WAYS <= n; i += WAYS) {
        for (int k = 0; k < kVectors; k++) {
          Vector<T> v;
          if constexpr (std::is_same_v<Source, T>) v = load<Vector<T>>(x + i + k * kDoubles);
          else v = simd::loadDoubles(x + i + k * kDoubles);
          ways[k] = join(ways[k], term(v, Vector<T>{} + p));
        }
      }
      for (int half = kVectors / 2; half > 0; half /= 2) {
        for (int k = 0; k < half; k++) ways[k] = join(ways[k], ways[k + half]);
      }
      total = joinHalves<T>(ways[0], [](auto a, auto b) { return join(a, b); });
    }
#pragma GCC unroll 1
    for (; i < n; i++) total = join(total, term(T(x[i]), p));
    return total;
  }

  static T pairwise(Job& job, Index offset, Index n, T p) {
    if (n > LEAF) return halves(job, offset, n, p);
    if constexpr (std::is_same_v<T, double>) {
      if (job.singles) return leaf(job.singles + offset, n, p, kIdentity);
    }
    return leaf(run(job, offset, job.slab.stride, n), n, p, kIdentity);
  }

  __attribute__((noinline)) static T halves(Job& job, Index offset, Index n, T p) {
    const Index half = (n + 2 * LEAF - 1) / (2 * LEAF) * LEAF;
    const T first = pairwise(job, offset, half, p);
    return first + pairwise(job, offset + half * job.slab.stride, n - half, p);
  }

  // Goes leaf by leaf. To track, it then searches only the leaf that last changed the total.
  static T inOrder(Job& job, Index offset, T p, T total, double* position) {
    const Index n = job.slab.length, stride = job.slab.stride;
    const auto count = [n](Index i) { return n - i < LEAF ? n - i : LEAF; };
    Index found = -1;
    for (Index i = 0; i < n; i += LEAF) {
      const T* x = run(job, offset + i * stride, stride, count(i));
      const T part = leaf(x, count(i), p, kCombine == MULTIPLY ? total : kIdentity);
      const T after = kCombine == MULTIPLY ? part : join(total, part);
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
    P position = kTracks && track ? load<P>(slot + POSITIONS_AT) : P{};
    for (int r = 0; r < Rows; r++) {
      const V before = total;
      total = join(before, term(load<V>(rows[r] + l), load<V>(slot + PARAMS_AT)));
      if (kTracks && track) position = ifChanged(before, total, P{} + (index + r), position);
    }
    store(slot, total);
    if (kTracks && track) store(slot + POSITIONS_AT, position);
  }

  template <int Rows>
  static void across(Job& job, Index i) {
    const Slab& slab = job.slab;
    const bool track = job.track;
    for (Index first = 0; first < slab.lanes; first += LEAF) {
      const Index n = std::min<Index>(LEAF, slab.lanes - first), offset = slab.offset + first * slab.laneStride;
      const T* rows[Rows];
      for (int r = 0; r < Rows; r++) rows[r] = run(job, offset + (i + r) * slab.stride, slab.laneStride, n, r);
      double* slots = job.state + first;
      Index l = 0;
      for (; l + kDoubles <= n; l += kDoubles) step<Vector<T>, Vector<double>, Rows>(rows, l, slots + l, track, double(i));
#pragma GCC unroll 1
      for (; l < n; l++) step<T, double, Rows>(rows, l, slots + l, track, double(i));
    }
  }

  static void apply(Job& job) {
    const Slab slab = job.slab;
    double* const state = job.state;
    Index i = 0;
    for (; job.across && i + kRows <= slab.length; i += kRows) across<kRows>(job, i);
    for (; job.across && i < slab.length; i++) across<1>(job, i);
    Index l = 0;
    if constexpr (kCombine == ADD && std::is_same_v<T, double>) {
      // Short lanes of doubles are one leaf each, and read in place.
      if (!job.across && job.reader == read<T, T> && slab.stride == 1 && slab.length <= LEAF) {
        for (; l < slab.lanes; l++) state[l] += leaf(slab.lane<T>(l), slab.length, state[PARAMS_AT + l], kIdentity);
      }
    }
    for (; !job.across && l < slab.lanes; l++) {
      const Index offset = slab.offset + l * slab.laneStride;
      const T total = load<T>(state + l), p = load<T>(state + PARAMS_AT + l);
      if constexpr (kCombine == ADD) store<T>(state + l, total + pairwise(job, offset, slab.length, p));
      else store<T>(state + l, inOrder(job, offset, p, total, state + POSITIONS_AT + l));
    }
  }
};

using Apply = void (*)(Job&);

template <int kCombine, int... kTerms>
Apply floatFold(Index term) {
  Apply found = nullptr;
  ((found = term == kTerms ? Fold<double, kTerms, kCombine>::apply : found), ...);
  return found;
}

Apply floatFold(Index term, Index combine) {
  switch (combine) {
    case ADD:
      return floatFold<ADD, VALUE, SKIP_NAN, NONZERO, PRESENT, DEVIATION, NAN_DEVIATION, SQUARE, MAGNITUDE>(term);
    case MULTIPLY: return floatFold<MULTIPLY, VALUE, SKIP_NAN>(term);
    case MIN: return floatFold<MIN, VALUE, NONZERO, MAGNITUDE>(term);
    case MAX: return floatFold<MAX, VALUE, NONZERO, MAGNITUDE>(term);
    case NANMIN: return floatFold<NANMIN, VALUE>(term);
    default: return floatFold<NANMAX, VALUE>(term);
  }
}

// Signed sums and products wrap just as unsigned ones do.
Apply integerFold(Index combine, bool isSigned) {
  switch (combine) {
    case ADD: return Fold<uint64_t, VALUE, ADD>::apply;
    case MULTIPLY: return Fold<uint64_t, VALUE, MULTIPLY>::apply;
    case MIN: return isSigned ? Fold<int64_t, VALUE, MIN>::apply : Fold<uint64_t, VALUE, MIN>::apply;
    case MAX: return isSigned ? Fold<int64_t, VALUE, MAX>::apply : Fold<uint64_t, VALUE, MAX>::apply;
    default: return nullptr;
  }
}

napi_value fold(Call& call) {
  const Span<double> state = call.span<double>(STATE_BYTES / 8);
  const Slab slab(call, MAX_LANES, MAX_LENGTH);
  const Index term = call.integer(VALUE, MAGNITUDE), combine = call.integer(ADD, NANMAX);
  const Index total = call.integer(FLOAT_TOTAL, UNSIGNED_TOTAL), track = call.integer(0, 1), across = call.integer(0, 1);
  if (!call.ok() || (!across && foldDense(call, slab, term, combine, total, track, state.data))) return nullptr;
  Job job(slab, state.data, track, across);
  withElementType(call, slab, [&](auto element) {
    using T = decltype(element);
    if (std::is_same_v<T, float> && slab.stride == 1) job.singles = static_cast<const float*>(slab.memory.data);
    if (total == FLOAT_TOTAL) job.reader = read<T, double>;
    else if constexpr (std::is_integral_v<T>) job.reader = read<T, uint64_t>;
  });
  const Apply apply = total == FLOAT_TOTAL ? floatFold(term, combine)
                      : term == VALUE     ? integerFold(combine, total == SIGNED_TOTAL)
                                           : nullptr;
  if (call.require(apply && job.reader, "there is no such fold")) apply(job);
  return nullptr;
}

const Export entry("fold", fold);

}  // namespace
}  // namespace ndshare::slabs
