// One opened row's bounds on its distances to the targets of a scan. docs/exactness.md derives them.
#pragma once
#include "candidates.h"
#include "select.h"

namespace ndshare::distance {

// The targets' headers, side by side. They are numbered by `listed`, or else from `first` up.
struct Targets : Panels {
  Targets(const Panels& panels, bool byProduct, const int32_t* listed, int32_t first) : Panels(panels), listed_(listed), first_(first) {
    for (Index t = 0; t < count; t += kFloats) {
      const I32 real = laneNumbers() < int32_t(count - t);
      const F32 norm = header<F32>(t, HEADER_NORM);
      store(starts + t, real ? (byProduct ? F32{} : norm) : splat<F32>(float(kInfinity)));
      if (byProduct) store(lengths + t, lengthOf(norm));
      // Nothing is within reach of NaN, not even of an infinite limit.
      store(residuals + t, real ? header<F32>(t, HEADER_RESIDUAL) : splat<F32>(std::numeric_limits<float>::quiet_NaN()));
    }
    if (byProduct) largestLength = lengthOf(splat<F32>(largestNorm))[0];
  }

  int32_t number(Index t) const { return listed_ ? listed_[t] : first_ + int32_t(t); }
  I32 numbers(Index t) const { return listed_ ? load<I32>(listed_ + t) : laneNumbers() + number(t); }

  // A start is the norm, or 0 where the product is bounded.
  alignas(64) float starts[SCAN_SIZE], residuals[SCAN_SIZE], lengths[SCAN_SIZE];
  float largestLength = 0;

 private:
  // Never 0, which would make NaN of an infinite residual.
  static F32 lengthOf(F32 norm) { return sqrt(norm) + float(UNDERFLOW_MARGIN); }

  const int32_t* listed_;
  const int32_t first_;
};

struct Interval {
  F32 lower, upper;
};

// From the tile's partial sums to the Euclidean distance. `within` marks the lanes that may lie within `reach`.
struct Euclidean {
  Euclidean(const Targets& targets, const int32_t* record, float)
      : targets(targets), norm(load<float>(record + HEADER_NORM)), residual(load<float>(record + HEADER_RESIDUAL)) {}

  float reach(double limit) const { return raised(limit + residual); }
  unsigned anyWithin(F32 least, float reach) const { return within(least, reach, splat<F32>(targets.largestResidual)); }
  SIMD_INLINE unsigned within(F32 partial, float reach, Index t) const { return within(partial, reach, load<F32>(targets.residuals + t)); }

  SIMD_INLINE float upperOfAny(float partial) const {
    const float rounding = float(2 * ROUNDING_MARGIN) * (norm + targets.largestNorm);
    return __builtin_sqrtf(max(partial + norm + rounding, 0.0f)) + (residual + targets.largestResidual);
  }

  SIMD_INLINE Interval bounds(F32 partial, Index t) const {
    const F32 square = partial + norm, residuals = residual + load<F32>(targets.residuals + t);
    const F32 rounding = float(2 * ROUNDING_MARGIN) * (norm + load<F32>(targets.starts + t));
    return {sqrt(max(square, F32{})) - residuals, sqrt(max(square + rounding, F32{})) + residuals};
  }

  const Targets& targets;
  const float norm, residual;

 private:
  SIMD_INLINE unsigned within(F32 partial, float reach, F32 residuals) const {
    const F32 both = reach + residuals;
    return atMost(partial + norm, both * both);
  }
};

// The same for −2 × the dot product with a row of length 1, which the partial sums estimate as they are.
struct Product {
  Product(const Targets& targets, const int32_t* record, float slack) : targets(targets), residual(load<float>(record + HEADER_RESIDUAL)), slack(slack) {}

  float reach(double limit) const { return raised(limit); }
  unsigned anyWithin(F32 least, float reach) const { return atMost(least - largestError(), splat<F32>(reach)); }
  SIMD_INLINE unsigned within(F32 partial, float reach, Index t) const { return atMost(bounds(partial, t).lower, splat<F32>(reach)); }
  SIMD_INLINE float upperOfAny(float partial) const { return partial + largestError(); }

  SIMD_INLINE Interval bounds(F32 partial, Index t) const {
    const F32 error = 2 * (load<F32>(targets.residuals + t) + residual * load<F32>(targets.lengths + t)) + slack;
    return {partial - error, partial + error};
  }

  const Targets& targets;
  const float residual, slack;

 private:
  float largestError() const { return 2 * (targets.largestResidual + residual * targets.largestLength) + slack; }
};

template <class Bounds>
class Line {
 public:
  Line(const Bounds& bounds, float* partial, F32& least, double& limit) : bounds_(bounds), partial_(partial), least_(least), limit_(limit) {}

  bool mayHit() const { return bounds_.anyWithin(least_, bounds_.reach(limit_)); }

  // Notes the vectors with a target that may lie within the limit, and returns how many there are.
  SIMD_INLINE Index flag() {
    const Bounds bounds = bounds_;
    const float *partial = partial_, reach = bounds.reach(limit_);
    Index flagged = 0;
    _Pragma("GCC unroll 4") for (uint32_t t = 0, count = uint32_t(bounds.targets.count); t < count; t += kFloats) {
      const unsigned within = bounds.within(load<F32>(partial + t), reach, Index(t));
      flags_[flagged] = t << 16 | within;
      flagged += within != 0;
    }
    return flagged_ = flagged;
  }

  Index hits() const {
    Index count = 0;
    for (Index i = 0; i < flagged_; i++) count += __builtin_popcount(flags_[i] & 0xffff);
    return count;
  }

  // Lowers the limit by this line alone, so that a loose one does not make every target a hit.
  // Each lane's nearest is enough to choose from for a small rank.
  SIMD_INLINE void lowerLimit(Index rank, Sight sight) {
    if (sight.removedAt) hide(sight);
    const float partial = rank == 1 ? smallest(least_)
                          : 2 * rank <= kFloats ? selectAmongFew(reinterpret_cast<const float*>(&least_), kFloats, rank, 0)
                                                : selectBound(partial_, bounds_.targets.count, rank, rank);
    limit_ = min<double>(bounds_.upperOfAny(partial), limit_);
  }

  // Few targets are hits, so only those are looked up in `sight`.
  SIMD_INLINE void report(List& list, Sight sight) const {
    for (Index i = 0; i < flagged_; i++) {
      const Index t = flags_[i] >> 16;
      unsigned bits = flags_[i] & 0xffff;
      for (unsigned left = sight.removedAt ? bits : 0; left; left &= left - 1) {
        if (!sight.sees(bounds_.targets.number(t + __builtin_ctz(left)))) bits ^= left & -left;
      }
      const auto [lower, upper] = bounds_.bounds(load<F32>(partial_ + t), t);
      list.append(bounds_.targets.numbers(t), lower, upper, bits);
    }
  }

 private:
  // A target that cannot be seen must not lower the limit.
  void hide(Sight sight) {
    const Targets& targets = bounds_.targets;
    for (Index t = 0; t < targets.count; t++) partial_[t] = sight.sees(targets.number(t)) ? partial_[t] : float(kInfinity);
    least_ = load<F32>(partial_);
    for (Index t = kFloats; t < targets.count; t += kFloats) least_ = min(least_, load<F32>(partial_ + t));
  }

  const Bounds bounds_;
  float* partial_;
  F32& least_;
  double& limit_;
  // A vector's first target, and below it a bit for each lane.
  uint32_t flags_[SCAN_SIZE / kFloats + 1];
  Index flagged_ = 0;
};

}  // namespace ndshare::distance
