// The two nearest centroids of a group, for a tile of points: bounded by codes, or measured exactly.
#pragma once
#include <array>

#include "point-tile.h"

namespace ndshare::distance {

// Stored bounds are moved outwards by more than they were rounded.
SIMD_INLINE F32 below(F32 bound) { return min(bound, splat<F32>(float(LARGEST_BOUND))) * float(1 - ROUNDING_MARGIN); }
SIMD_INLINE F32 above(F32 bound) { return bound * float(1 + ROUNDING_MARGIN); }

// For each point of a tile, in the frame's units.
struct alignas(64) Scores {
  // The nearest centroid's place in its group, bounds on its distance, and a lower bound on all others.
  int32_t place[kTilePoints];
  float lower[kTilePoints], upper[kTilePoints], others[kTilePoints];
  // From exact scorers: the nearest's squared distance.
  double square[kTilePoints];
};

// Of equal scores, the first to be met stays the nearest.
template <class V>
struct TwoNearest {
  using T = std::decay_t<decltype(V{}[0])>;
  using Places = decltype(V{} < V{});

  SIMD_INLINE void meet(V score, Index at) {
    second = min(second, max(first, score));
    place = score < first ? Places{} + int32_t(at) : place;
    first = min(first, score);
  }

  V first = splat<V>(T(kInfinity)), second = first;
  Places place = {};
};

// Some centroids' panels. A residual is at most the largest, and at most `share` of its centroid's length.
// The second bound spares points near the origin the residual of an outlier among the centroids.
struct CodedGroup : Panels {
  CodedGroup(const int32_t* data, Index words, Index count) : Panels(data, words, count) {
    F32 shares = {};
    for (Index t = 0; t < count; t += kFloats) {
      const F32 excess = header<F32>(t, HEADER_RESIDUAL) - float(RESIDUAL_FLOOR);
      shares = max(shares, excess > 0 ? excess / sqrt(header<F32>(t, HEADER_NORM)) : F32{});
    }
    share = float(SUM_MARGIN) * largest(shares);
    if (!(share < 0.5f)) share = float(kInfinity);
  }

  float share;
};

// Turns a vector of points' partial squares into bounds on their distances to a group's centroids.
class PointBounds {
 public:
  // `nearest` is the least partial square that will be asked about.
  SIMD_INLINE PointBounds(const CodedGroup& group, const I32* packed, F32 nearest)
      : group_(group), norm_(F32(packed[2 * HEADER_NORM])), rooted_(F32(packed[2 * HEADER_RESIDUAL])), length_(sqrt(norm_) + rooted_) {
    // Where centroids are short beside their distances, as in noise, a point's residual hardly tells them
    // apart. It is then allowed for before the root, where it counts in proportion to their length.
    const F32 own = rooted_;
    const I32 sharper = (float(2 * SUM_MARGIN) * group.largestNorm <= nearest + norm_) & (own < float(kInfinity));
    shift_ = sharper ? F32(packed[2 * HEADER_EXCESS]) : F32{};
    squared_ = sharper ? float(2 * SUM_MARGIN) * own * (__builtin_sqrtf(group.largestNorm) + float(EXCESS_MARGIN) * length_) + float(ROUNDING_MARGIN) * norm_ : F32{};
    rooted_ = sharper ? float(2 * ROUNDING_MARGIN) * length_ + float(UNDERFLOW_MARGIN) : own;
  }

  SIMD_INLINE F32 lower(F32 partial) const {
    const F32 root = sqrt(max(min(partial + norm_, splat<F32>(float(LARGEST_BOUND))) + (shift_ - squared_), F32{}));
    return below(root - errorAt(root));
  }

  SIMD_INLINE F32 upper(F32 partial) const {
    const F32 square = max(partial + norm_, F32{});
    const F32 rounding = float(2 * ROUNDING_MARGIN) * (norm_ + min(float(2 * SUM_MARGIN) * (norm_ + square), splat<F32>(group_.largestNorm)));
    const F32 root = sqrt(square + (shift_ + squared_ + rounding));
    return above(root + errorAt(root));
  }

 private:
  SIMD_INLINE F32 errorAt(F32 distance) const {
    return rooted_ + min(group_.share * (length_ + distance) + float(RESIDUAL_FLOOR), splat<F32>(group_.largestResidual));
  }

  const CodedGroup& group_;
  F32 norm_, rooted_, length_, shift_, squared_;
};

template <int Bits>
class CodeScorer {
 public:
  static constexpr bool kExact = false;

  CodeScorer(const int32_t* records, const int32_t* panels, Index words, I32* packed)
      : packed(packed), records_(records), all_(panels), group_(panels, words, 0) {}

  const CodedGroup& openGroup(Index first, Index count) { return group_ = CodedGroup(all_ + first * group_.words, group_.words, count); }

  // `rows` is followed by a tile's worth of valid rows, which are fetched meanwhile.
  void pack(const int32_t* rows, int vectors) const {
    for (int v = 0; v < vectors; v++) packRecords<Bits>(records_, rows + v * kFloats, group_.words, packed + v);
  }

  template <int Vectors>
  SIMD_INLINE void meet(const Panels& panels, TwoNearest<F32> (&nearest)[Vectors]) const {
    pointTiles<Bits, Vectors>(packed, panels, [&](int v, Index t, F32 partial) SIMD_LAMBDA { nearest[v].meet(partial, t); });
  }

  void score(const int32_t* rows, Index count, Scores& out) const {
    count > kFloats ? scoreVectors<2>(rows, out) : scoreVectors<1>(rows, out);
  }

  I32* const packed;

 private:
  template <int Vectors>
  void scoreVectors(const int32_t* rows, Scores& out) const {
    pack(rows, Vectors);
    TwoNearest<F32> nearest[Vectors];
    meet(group_, nearest);
    SIMD_UNROLL for (int v = 0; v < Vectors; v++) {
      const PointBounds bounds(group_, packed + v, nearest[v].first);
      store(out.lower + v * kFloats, bounds.lower(nearest[v].first)), store(out.upper + v * kFloats, bounds.upper(nearest[v].first));
      store(out.others + v * kFloats, bounds.lower(nearest[v].second)), store(out.place + v * kFloats, nearest[v].place);
    }
  }

  const int32_t *records_, *all_;
  CodedGroup group_;
};

class ExactScorer {
 public:
  static constexpr bool kExact = true;

  ExactScorer(const RowView& rows, const double* centroids, const int32_t* order, double unit, F64* packed)
      : rows_(rows), centroids_(centroids), order_(order), unit_(unit), packed_(packed) {}

  void openGroup(Index first, Index count) { first_ = first, count_ = count; }

  void score(const int32_t* rows, Index count, Scores& out) const {
    for (int at = 0; at < count; at += kFloats) {
      rows_.withType([&](auto x) { pack<decltype(x)>(rows + at, 0), pack<decltype(x)>(rows + at + kDoubles, 1); });
      TwoNearest<F64> nearest[2];
      Index t = 0;
      for (; t + 4 <= count_; t += 4) tile<4>(t, nearest);
      for (; t < count_; t++) tile<1>(t, nearest);
      const auto root = [&](F64 low, F64 high) { return sqrt(narrow(low * unit_ * unit_, high * unit_ * unit_)); };
      const F32 first = root(nearest[0].first, nearest[1].first), second = root(nearest[0].second, nearest[1].second);
      // A square that overflows float32 has a root above this.
      const F32 most = splat<F32>(1e19f);
      constexpr float kFloor = UNDERFLOW_MARGIN;
      store(out.lower + at, below(min(first, most) - kFloor)), store(out.others + at, below(min(second, most) - kFloor));
      store(out.upper + at, above(first + kFloor));
      for (int v = 0; v < 2; v++) {
        store(out.square + at + v * kDoubles, nearest[v].first);
        store(out.place + at + v * kDoubles, __builtin_convertvector(nearest[v].place, Vector<int32_t, kBytes / 2>));
      }
    }
  }

 private:
  template <class T>
  void pack(const int32_t* rows, int v) const {
    forEachPart<kDoubles>(rows_.cols, [&](Index c, int width) SIMD_LAMBDA {
      F64 block[kDoubles];
      SIMD_UNROLL for (int r = 0; r < kDoubles; r++) block[r] = loadPart(rows_.row<T>(rows[r]) + c, width);
      transpose(block);
      SIMD_UNROLL for (int i = 0; i < kDoubles; i++) {
        if (i < width) packed_[2 * (c + i) + v] = block[i];
      }
    });
  }

  template <int Count>
  SIMD_INLINE void tile(Index first, TwoNearest<F64> (&nearest)[2]) const {
    const double* centroids[Count];
    F64 sums[Count][2];
    SIMD_UNROLL for (int t = 0; t < Count; t++) {
      centroids[t] = centroids_ + order_[first_ + first + t] * rows_.cols;
      SIMD_UNROLL for (int v = 0; v < 2; v++) sums[t][v] = term<kSquare>(packed_[v], splat<F64>(centroids[t][0]));
    }
    for (Index c = 1; c < rows_.cols; c++) {
      SIMD_UNROLL for (int t = 0; t < Count; t++) {
        SIMD_UNROLL for (int v = 0; v < 2; v++) sums[t][v] += term<kSquare>(packed_[2 * c + v], splat<F64>(centroids[t][c]));
      }
    }
    SIMD_UNROLL for (int t = 0; t < Count; t++) {
      SIMD_UNROLL for (int v = 0; v < 2; v++) nearest[v].meet(sums[t][v], first + t);
    }
  }

  const RowView rows_;
  const double* centroids_;
  const int32_t* order_;
  const double unit_;
  F64* packed_;
  Index first_ = 0, count_ = 0;
};

}  // namespace ndshare::distance
