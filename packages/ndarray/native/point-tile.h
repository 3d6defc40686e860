// The tiles of k-means. Each lane holds a point and centroids are broadcast, so that few centroids waste
// no lanes, and a point's nearest is found without any sum across lanes.
#pragma once
#include "distance.h"
#include "simd/dots.h"

namespace ndshare::distance {

// Points are packed two vectors at a time, and meet this many centroids at once.
constexpr int kTilePoints = 2 * kFloats;
constexpr int kTileCentroids = kRegisters / 4;

// Transposes a vector's worth of listed records into one vector for each word, every other vector of `packed`.
// Meanwhile it asks for the records that are listed a tile later.
template <int Bits>
void packRecords(const int32_t* records, const int32_t* rows, Index words, I32* packed) {
  forEachPart<kFloats>(words, [&](Index w, int width) SIMD_LAMBDA {
    // The compiler would otherwise keep all the rows' addresses, and spill them.
    const int32_t* listed = unhoisted(rows, w);
    I32 block[kFloats];
    SIMD_UNROLL for (int r = 0; r < kFloats; r++) {
      const int32_t* from = records + w + listed[r] * words;
      __builtin_prefetch(records + w + listed[kTilePoints + r] * words, 0, 2);
      block[r] = width == kFloats ? load<I32>(from) : loadWords(from, width);
    }
    transpose(block);
    SIMD_UNROLL for (int i = 0; i < kFloats; i++) {
      if (i < width) packed[2 * (w + i)] = i < HEADER_WORDS && w == 0 ? block[i] : withBias<Bits>(block[i]);
    }
  });
}

// Calls `use(v, t, partial)` with the squared distances of vector `v` of the points to target `t`, less the points' norms.
template <int Bits, int Vectors, int Count, class Use>
SIMD_INLINE void pointTile(const I32* packed, const Panels& panels, Index first, Use use) {
  const int32_t* lane = panels.lane(first);
  I32 dots[Count][Vectors];
  SIMD_UNROLL for (int t = 0; t < Count; t++) {
    SIMD_UNROLL for (int v = 0; v < Vectors; v++) dots[t][v] = splat<I32>(Bits == 8 ? -kByteBias * lane[HEADER_CODE_SUM * PANEL + t] : 0);
  }
  addDotTile<Bits, kVectors>(dots, HEADER_WORDS, panels.words, [&](int t, Index w) SIMD_LAMBDA { return lane + w * PANEL + t; },
                             [&](int v, Index w) SIMD_LAMBDA { return packed + 2 * w + v; });
  F32 factors[Vectors];
  SIMD_UNROLL for (int v = 0; v < Vectors; v++) factors[v] = -2 * F32(packed[2 * HEADER_SCALE + v]);
  SIMD_UNROLL for (int t = 0; t < Count; t++) {
    const F32 scale = splat<F32>(load<float>(lane + HEADER_SCALE * PANEL + t)), norm = splat<F32>(load<float>(lane + HEADER_NORM * PANEL + t));
    SIMD_UNROLL for (int v = 0; v < Vectors; v++) {
      use(v, first + t, multiplyAdd(__builtin_convertvector(dots[t][v], F32) * scale, factors[v], norm));
    }
  }
}

// Every target in order, and perhaps some of the panel's padding.
template <int Bits, int Vectors, class Use>
SIMD_INLINE void pointTiles(const I32* packed, const Panels& panels, Use use) {
  Index t = 0;
  for (; panels.count - t > kTileCentroids * 3 / 4; t += kTileCentroids) pointTile<Bits, Vectors, kTileCentroids>(packed, panels, t, use);
  if (panels.count - t > kTileCentroids / 4) {
    pointTile<Bits, Vectors, kTileCentroids / 2>(packed, panels, t, use);
    t += kTileCentroids / 2;
  }
  if (t < panels.count) pointTile<Bits, Vectors, kTileCentroids / 4>(packed, panels, t, use);
}

}  // namespace ndshare::distance
