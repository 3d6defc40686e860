// The integer tile, and the comparison of its dot products with each row's limit.
#include "distance.h"

namespace ndshare::distance {
namespace {
using namespace simd;

#if defined(__AVX512VNNI__)
constexpr int kNarrowestBits = 8;
#else
constexpr int kNarrowestBits = 16;
#endif

constexpr int kTileRows = 6;
constexpr int kTileVectors = kBytes == 64 ? 4 : 2;

// Adds to each lane the dot product of the codes in its word of `targets` and of `row`.
template <int Bits>
SIMD_INLINE I32 addDots(I32 sums, I32 targets, I32 row) {
#if defined(__AVX512VNNI__)
  // With the intrinsics, GCC 12 copies every accumulator on every step.
  if constexpr (Bits == 8) asm("vpdpbusd %2, %1, %0" : "+v"(sums) : "v"(targets), "v"(row));
  else asm("vpdpwssd %2, %1, %0" : "+v"(sums) : "v"(targets), "v"(row));
  return sums;
#elif defined(__AVX512F__)
  return sums + I32(_mm512_madd_epi16(__m512i(targets), __m512i(row)));
#elif defined(__AVX2__)
  return sums + I32(_mm256_madd_epi16(__m256i(targets), __m256i(row)));
#elif defined(__SSE2__)
  return sums + I32(_mm_madd_epi16(__m128i(targets), __m128i(row)));
#else
  return sums + (targets << 16 >> 16) * (row << 16 >> 16) + (targets >> 16) * (row >> 16);
#endif
}

struct Panels {
  // Where the first word of target `t` is. Its other words follow at every kPanel.
  const int32_t* lane(Index t) const { return data + (t & -kPanel) * words + (t & (kPanel - 1)); }

  template <class V>
  V header(Index t, HeaderWord word) const { return load<V>(lane(t) + word * kPanel); }

  const int32_t* data;
  Index words, count;
};

// Writes the squared distances between dequantised rows, never above the true ones.
template <int Bits, int Height, int Vectors>
SIMD_INLINE void tile(const int32_t* const* rows, const Panels& panels, Index first, float* out) {
  I32 dots[Height][Vectors];
  const int32_t* lanes[Vectors];
  SIMD_UNROLL for (int v = 0; v < Vectors; v++) {
    lanes[v] = panels.lane(first + v * kFloats);
    SIMD_UNROLL for (int r = 0; r < Height; r++) dots[r][v] = splat<I32>(Bits == 8 ? -128 * rows[r][kCodeSum] : 0);
  }
  Index w = kHeaderWords;
  do {
    I32 targets[Vectors];
    SIMD_UNROLL for (int v = 0; v < Vectors; v++) targets[v] = load<I32>(lanes[v] + w * kPanel);
    SIMD_UNROLL for (int r = 0; r < Height; r++) {
      const I32 row = splat<I32>(rows[r][w]);
      SIMD_UNROLL for (int v = 0; v < Vectors; v++) dots[r][v] = addDots<Bits>(dots[r][v], targets[v], row);
    }
  } while (++w < panels.words);
  SIMD_UNROLL for (int r = 0; r < Height; r++) {
    const float twiceScale = 2 * load<float>(rows[r] + kScale), norm = load<float>(rows[r] + kNorm);
    SIMD_UNROLL for (int v = 0; v < Vectors; v++) {
      const F32 product = __builtin_convertvector(dots[r][v], F32) * load<F32>(lanes[v] + kScale * kPanel);
      store(out + r * kScanSize + first + v * kFloats,
            norm + load<F32>(lanes[v] + kNorm * kPanel) - product * twiceScale);
    }
  }
}

template <int Bits, int Height>
__attribute__((noinline)) void tiles(const int32_t* const* rows, const Panels panels, float* __restrict out) {
  const Index end = roundUp(panels.count, kFloats);
  Index t = 0;
  for (; t + kTileVectors * kFloats <= end; t += kTileVectors * kFloats) tile<Bits, Height, kTileVectors>(rows, panels, t, out);
  for (; t + 2 * kFloats <= end; t += 2 * kFloats) tile<Bits, Height, 2>(rows, panels, t, out);
  if (t < end) tile<Bits, Height, 1>(rows, panels, t, out);
}

// One row's squared distances to all targets.
struct Line {
  double residuals(Index t) const { return double(residual) + panels.header<float>(t, kResidual); }

  double upper(Index t) const {
    const double rounding = 0x1p-19 * (double(norm) + panels.header<float>(t, kNorm));
    return __builtin_sqrt(max(squares[t] + rounding, 0.0)) + residuals(t);
  }

  SIMD_INLINE void report(Index first, unsigned within) const {
    for (; within; within &= within - 1) {
      const Index t = first + __builtin_ctz(within);
      if (t < panels.count) scan.hit(slot, t, __builtin_sqrt(max(double(squares[t]), 0.0)) - residuals(t), upper(t));
    }
  }

  F32 reach() const { return splat<F32>(float((scan.limits[slot] + residual) * (1 + 0x1p-20))); }

  void findWithin() const {
    const F32 own = reach();
    for (Index t = 0; t < panels.count; t += kFloats) {
      const F32 both = own + panels.header<F32>(t, kResidual);
      const unsigned within = atMost(load<F32>(squares + t), both * both);
      if (__builtin_expect(within != 0, 0)) report(t, within);
    }
  }

  void lowerLimit() const {
    // A target's number replaces the low bits of its distance. Any target gives a valid limit.
    I32 best = splat<I32>(INT32_MAX), numbers;
    for (int i = 0; i < kFloats; i++) numbers[i] = i;
    for (Index t = 0; t < panels.count; t += kFloats, numbers += kFloats) {
      best = min(best, (load<I32>(squares + t) & -int32_t(kScanSize)) | numbers);
    }
    scan.limits[slot] = min(upper(min(smallest(best) & (kScanSize - 1), panels.count - 1)), scan.limits[slot]);
  }

  void findWithinAndRest() const {
    const F32 own = reach();
    F32 rest = splat<F32>(float(kInfinity));
    for (Index t = 0; t < panels.count; t += kFloats) {
      const F32 lower = sqrt(max(load<F32>(squares + t), F32{})) - panels.header<F32>(t, kResidual);
      rest = lower <= own ? rest : min(rest, lower);
      report(t, atMost(lower, own));
    }
    const double others = smallest(rest);
    scan.rest[slot] = others == kInfinity ? others : others - residual;
  }

  Scan& scan;
  const Panels panels;
  const float* squares;
  Index slot;
  float norm, residual;
};

napi_value quantisedScan(Call& call) {
  const Index bits = call.integer(kNarrowestBits, 16), words = call.integer(kHeaderWords + 1, 1 << 20);
  const Span<int32_t> records = call.span<int32_t>();
  const Span<int32_t> list = indices(call, records.length / words);
  const Span<int32_t> packed = call.span<int32_t>();
  const Panels panels{packed.data, words, call.integer(1, kScanSize)};
  Scan scan(call, list.length, panels.count);
  if (!call.require(roundUp(panels.count, kPanel) * words <= packed.length, "the panels are too short")) return nullptr;

  alignas(64) float squares[kTileRows * kScanSize];
  for (Index first = 0; first < scan.slots.length; first += kTileRows) {
    const int32_t* slots = scan.slots.data + first;
    const Index height = min<Index>(kTileRows, scan.slots.length - first);
    const int32_t* rows[kTileRows];
    for (Index r = 0; r < kTileRows; r++) rows[r] = records.data + list.data[slots[min(r, height - 1)]] * words;
    for (Index ahead = first + 2 * kTileRows; ahead < min(first + 3 * kTileRows, scan.slots.length); ahead++) {
      const int32_t* record = records.data + list.data[scan.slots.data[ahead]] * words;
      __builtin_prefetch(record), __builtin_prefetch(record + min<Index>(words - 1, 16));
    }
    if (height == 1) (bits == 16 ? tiles<16, 1> : tiles<kNarrowestBits, 1>)(rows, panels, squares);
    else (bits == 16 ? tiles<16, kTileRows> : tiles<kNarrowestBits, kTileRows>)(rows, panels, squares);
    const auto line = [&](Index r) {
      return Line{scan, panels, squares + r * kScanSize, slots[r], load<float>(rows[r] + kNorm), load<float>(rows[r] + kResidual)};
    };
    // All limits first: their long chains overlap while no branch is mispredicted.
    for (Index r = 0; r < height && scan.mode != kHits; r++) line(r).lowerLimit();
    for (Index r = 0; r < height; r++) scan.mode == kRest ? line(r).findWithinAndRest() : line(r).findWithin();
  }
  return call.result(double(scan.found));
}

constexpr Index kGainRows = 2048;

// What would-be centres gain, within an error. docs/exactness.md derives it.
napi_value quantisedGains(Call& call) {
  const Index words = call.integer(kHeaderWords + 1, 1 << 20);
  const Span<double> closest = call.span<double>();
  const Index rows = closest.length;
  const int32_t* records = call.span<int32_t>(rows * words).data;
  const int32_t* panel = call.span<int32_t>(kPanel * words).data;
  const double unit = call.number();
  uint16_t* closer = call.span<uint16_t>(rows).data;
  const Span<double> sums = call.span<double>(2);
  const Panels panels{panel, words, sums.length / 2};
  if (!call.require(rows <= kGainRows && panels.count <= kPanel, "there are too many rows or targets")) return nullptr;

  float norm = 0, residual = 0;
  for (Index t = 0; t < panels.count; t++) {
    norm = max(norm, panels.header<float>(t, kNorm)), residual = max(residual, panels.header<float>(t, kResidual));
  }
  F32 gains[kPanel / kFloats] = {}, errors[kPanel / kFloats] = {};
  alignas(64) float squares[kTileRows * kScanSize];
  for (Index first = 0; first < rows; first += kTileRows) {
    const int32_t* group[kTileRows];
    for (Index r = 0; r < kTileRows; r++) group[r] = records + min(first + r, rows - 1) * words;
    tiles<16, kTileRows>(group, panels, squares);
    for (Index r = 0; r < kTileRows && first + r < rows; r++) {
      const float before = float(closest.data[first + r] * unit * unit), both = residual + load<float>(group[r] + kResidual);
      const float rounding = 0x1p-18f * (before + norm + load<float>(group[r] + kNorm));
      const F32 error = splat<F32>(2.02f * both * (__builtin_sqrtf(before) + both) + rounding);
      unsigned beyond = 0;
      SIMD_UNROLL for (int v = 0; v < kPanel / kFloats; v++) {
        if (v * kFloats >= panels.count) break;
        const F32 gain = before - load<F32>(squares + r * kScanSize + v * kFloats), most = gain + error;
        const F32 below = splat<F32>(-std::numeric_limits<float>::min());
        gains[v] += gain < 0 ? F32{} : gain;
        errors[v] += most <= below ? F32{} : error;
        beyond |= atMost(most, below) << v * kFloats;
      }
      closer[first + r] = uint16_t(~beyond);
    }
  }
  for (Index t = 0; t < panels.count; t++) {
    const double gain = gains[t / kFloats][t % kFloats];
    sums.data[t] += gain;
    sums.data[panels.count + t] += errors[t / kFloats][t % kFloats] + gain / 4096;
  }
  return nullptr;
}

const Export gainsExport("quantisedGains", quantisedGains);
const Export scanExport("quantisedScan", quantisedScan);
const Export bitsExport("narrowestBits", [](Call& call) { return call.result(kNarrowestBits); });
const Export bytesExport("vectorBytes", [](Call& call) { return call.result(kBytes); });

}  // namespace
}  // namespace ndshare::distance
