// The integer tile of searches: a few rows' squared distances to all targets, with a target in each lane.
#pragma once
#include "distance.h"
#include "simd/dots.h"

namespace ndshare::distance {

constexpr int kTileRows = 6;
constexpr int kTileVectors = kRegisters / 8;

// Panels, and for each target what its dot products are added to.
struct Scanned {
  Panels panels;
  const float* starts;
  // For a copy of the records of a tile's rows.
  int32_t* room;
};

// For each row of a tile, each target's start less twice their dot product, and the least of these.
struct Lines {
  alignas(64) float partial[kTileRows][SCAN_SIZE];
  F32 least[kTileRows];
  // What turns a row's products into that: −2 × its scale.
  float factors[kTileRows];
};

template <int Bits, int Height, int Vectors>
SIMD_INLINE void tile(const DotRows<Bits, Height>& codes, const Scanned& scanned, Index first, Lines& out) {
  const Panels& panels = scanned.panels;
  I32 dots[Height][Vectors];
  const int32_t* lanes[Vectors];
  SIMD_UNROLL for (int v = 0; v < Vectors; v++) {
    lanes[v] = panels.lane(first + v * kFloats);
    const I32 start = Bits == 8 ? -kByteBias * load<I32>(lanes[v] + HEADER_CODE_SUM * PANEL) : I32{};
    SIMD_UNROLL for (int r = 0; r < Height; r++) dots[r][v] = start;
  }
  codes.addTo(dots, [&](int v, Index w) SIMD_LAMBDA { return lanes[v] + w * PANEL; });
  SIMD_UNROLL for (int r = 0; r < Height; r++) {
    const F32 factor = splat<F32>(out.factors[r]);
    F32 least = out.least[r];
    SIMD_UNROLL for (int v = 0; v < Vectors; v++) {
      const F32 product = __builtin_convertvector(dots[r][v], F32) * load<F32>(lanes[v] + HEADER_SCALE * PANEL);
      const F32 partial = multiplyAdd(product, factor, load<F32>(scanned.starts + first + v * kFloats));
      store(out.partial[r] + first + v * kFloats, partial);
      least = min(least, partial);
    }
    out.least[r] = least;
  }
}

template <int Bits, int Height>
__attribute__((noinline)) void tiles(const int32_t* const* rows, const Scanned scanned, Lines& __restrict out) {
  const Index end = roundUp(scanned.panels.count, kFloats);
  const DotRows<Bits, Height> codes(rows, HEADER_WORDS, scanned.panels.words, scanned.room);
  std::fill_n(out.least, Height, splat<F32>(float(kInfinity)));
  for (int r = 0; r < Height; r++) out.factors[r] = -2 * load<float>(rows[r] + HEADER_SCALE);
  Index t = 0;
  for (; t + kTileVectors * kFloats <= end; t += kTileVectors * kFloats) tile<Bits, Height, kTileVectors>(codes, scanned, t, out);
  for (; t + 2 * kFloats <= end; t += 2 * kFloats) tile<Bits, Height, 2>(codes, scanned, t, out);
  if (t < end) tile<Bits, Height, 1>(codes, scanned, t, out);
}

template <int Bits>
void fillLines(const int32_t* const* rows, Index height, const Scanned& scanned, Lines& out) {
  (height == 1 ? tiles<Bits, 1> : height <= 3 ? tiles<Bits, 3> : tiles<Bits, kTileRows>)(rows, scanned, out);
}

}  // namespace ndshare::distance
