// The two nearest centroids of a group, for a tile of points: bounded by codes, or measured exactly.
#pragma once
#include <array>

#include "point-tile.h"

namespace ndshare::distance {

// For each point of a tile. Bounds are in the frame's units, and moved outwards for rounding.
struct alignas(64) Scores {
  // The nearest centroid's place in its group, bounds on its distance, and a lower bound on all others.
  int32_t place[kTilePoints];
  float lower[kTilePoints], upper[kTilePoints], others[kTilePoints];
  // From exact scorers: the nearest's squared distance.
  double square[kTilePoints];

  SIMD_INLINE void setBounds(int at, F32 low, F32 high, F32 rest) {
    const auto below = [](F32 bound) { return min(bound, splat<F32>(float(LARGEST_BOUND))) * float(1 - ROUNDING_MARGIN); };
    store(lower + at, below(low)), store(others + at, below(rest)), store(upper + at, high * float(1 + ROUNDING_MARGIN));
  }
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

template <int Bits>
class CodeScorer {
 public:
  static constexpr bool kExact = false;

  CodeScorer(const int32_t* records, const int32_t* panels, Index words, I32* packed)
      : records_(records), panels_(panels, words, 0), all_(panels), packed_(packed) {}

  // A residual is at most the group's largest, and at most `share_` of its centroid's length. The second
  // bound spares points near the origin the residual of an outlier among the centroids.
  void openGroup(Index first, Index count) {
    panels_ = Panels(all_ + first * panels_.words, panels_.words, count);
    F32 shares = {};
    for (Index t = 0; t < count; t += kFloats) {
      const F32 excess = panels_.header<F32>(t, HEADER_RESIDUAL) - float(RESIDUAL_FLOOR);
      shares = max(shares, excess > 0 ? excess / sqrt(panels_.header<F32>(t, HEADER_NORM)) : F32{});
    }
    share_ = float(SUM_MARGIN) * largest(shares);
    if (!(share_ < 0.5f)) share_ = float(kInfinity);
  }

  // `rows` is followed by a tile's worth of valid rows, which are fetched meanwhile.
  void score(const int32_t* rows, Index count, Scores& out) const {
    count > kFloats ? scoreVectors<2>(rows, out) : scoreVectors<1>(rows, out);
  }

 private:
  template <int Vectors>
  void scoreVectors(const int32_t* rows, Scores& out) const {
    for (int v = 0; v < Vectors; v++) {
      const int32_t *group[kFloats], *next[kFloats];
      for (int r = 0; r < kFloats; r++) {
        group[r] = records_ + rows[v * kFloats + r] * panels_.words;
        next[r] = records_ + rows[kTilePoints + v * kFloats + r] * panels_.words;
      }
      packRecords<Bits>(group, next, panels_.words, packed_ + v);
    }
    TwoNearest<F32> nearest[Vectors];
    pointTiles<Bits, Vectors>(packed_, panels_, [&](int v, Index t, F32 partial) __attribute__((always_inline)) { nearest[v].meet(partial, t); });
    SIMD_UNROLL for (int v = 0; v < Vectors; v++) {
      const F32 norm = F32(packed_[2 * HEADER_NORM + v]), own = F32(packed_[2 * HEADER_RESIDUAL + v]), length = sqrt(norm);
      const F32 square = max(nearest[v].first + norm, F32{});
      const F32 second = min(max(nearest[v].second + norm, F32{}), splat<F32>(float(LARGEST_BOUND)));
      const F32 rounding = float(2 * ROUNDING_MARGIN) * (norm + min(float(2 * SUM_MARGIN) * (norm + square), splat<F32>(panels_.largestNorm)));
      // Bounds that allow `squared` for the point's residual before the root, and `rooted` after it.
      const auto bounds = [&](F32 shift, F32 squared, F32 rooted) {
        const auto errorAt = [&](F32 distance) {
          return rooted + min(share_ * (length + own + distance) + float(RESIDUAL_FLOOR), splat<F32>(panels_.largestResidual));
        };
        const F32 low = sqrt(max(square + shift - squared, F32{})), rest = sqrt(max(second + shift - squared, F32{}));
        const F32 high = sqrt(square + shift + rounding + squared);
        return std::array<F32, 3>{low - errorAt(low), high + errorAt(high), rest - errorAt(rest)};
      };
      auto found = bounds(F32{}, F32{}, own);
      // Where centroids are short beside their distances, as in noise, a point's residual hardly tells them apart.
      if (atMost(splat<F32>(2 * panels_.largestNorm), square)) {
        const F32 squared = float(2 * SUM_MARGIN) * own * (__builtin_sqrtf(panels_.largestNorm) + float(EXCESS_MARGIN) * (length + own));
        const auto sharper = bounds(F32(packed_[2 * HEADER_EXCESS + v]), squared + float(ROUNDING_MARGIN) * (norm + square),
                                    float(2 * ROUNDING_MARGIN) * (length + own) + float(UNDERFLOW_MARGIN));
        found = {max(sharper[0], found[0]), min(sharper[1], found[1]), max(sharper[2], found[2])};
      }
      out.setBounds(v * kFloats, found[0], found[1], found[2]);
      store(out.place + v * kFloats, nearest[v].place);
    }
  }

  const int32_t* records_;
  Panels panels_;
  const int32_t* all_;
  I32* packed_;
  float share_ = 0;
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
      out.setBounds(at, min(first, most) - kFloor, first + kFloor, min(second, most) - kFloor);
      for (int v = 0; v < 2; v++) {
        store(out.square + at + v * kDoubles, nearest[v].first);
        store(out.place + at + v * kDoubles, __builtin_convertvector(nearest[v].place, Vector<int32_t, kBytes / 2>));
      }
    }
  }

 private:
  template <class T>
  void pack(const int32_t* rows, int v) const {
    forEachPart<kDoubles>(rows_.cols, [&](Index c, int width) __attribute__((always_inline)) {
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
