// The integer tile, and the comparison of its dot products with each row's limit.
#include "distance.h"

namespace ndshare::distance {
namespace {
using namespace simd;

constexpr int kTileRows = 6;
constexpr int kTileVectors = kBytes == 64 ? 4 : 2;

struct Panels {
  // Where the first word of target `t` is. Its other words follow at every PANEL.
  const int32_t* lane(Index t) const { return data + (t & -PANEL) * words + (t & (PANEL - 1)); }

  template <class V>
  V header(Index t, int word) const { return load<V>(lane(t) + word * PANEL); }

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
    SIMD_UNROLL for (int r = 0; r < Height; r++) dots[r][v] = Bits == 8 ? -kByteBias * load<I32>(lanes[v] + HEADER_CODE_SUM * PANEL) : I32{};
  }
  Index w = HEADER_WORDS;
  do {
    I32 targets[Vectors];
    SIMD_UNROLL for (int v = 0; v < Vectors; v++) targets[v] = load<I32>(lanes[v] + w * PANEL);
    SIMD_UNROLL for (int r = 0; r < Height; r++) {
      const I32 row = splat<I32>(rows[r][w]);
      SIMD_UNROLL for (int v = 0; v < Vectors; v++) dots[r][v] = addDots<Bits>(dots[r][v], row, targets[v]);
    }
  } while (++w < panels.words);
  SIMD_UNROLL for (int r = 0; r < Height; r++) {
    const float twiceScale = 2 * load<float>(rows[r] + HEADER_SCALE), norm = load<float>(rows[r] + HEADER_NORM);
    SIMD_UNROLL for (int v = 0; v < Vectors; v++) {
      const F32 product = __builtin_convertvector(dots[r][v], F32) * load<F32>(lanes[v] + HEADER_SCALE * PANEL);
      store(out + r * SCAN_SIZE + first + v * kFloats,
            norm + load<F32>(lanes[v] + HEADER_NORM * PANEL) - product * twiceScale);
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
  double residuals(Index t) const { return double(residual) + panels.header<float>(t, HEADER_RESIDUAL); }

  double upper(Index t) const {
    const double rounding = 2 * ROUNDING_MARGIN * (double(norm) + panels.header<float>(t, HEADER_NORM));
    return __builtin_sqrt(max(squares[t] + rounding, 0.0)) + residuals(t);
  }

  SIMD_INLINE void report(Index first, unsigned within) const {
    for (; within; within &= within - 1) {
      const Index t = first + __builtin_ctz(within);
      if (t < panels.count) scan.hit(slot, t, __builtin_sqrt(max(double(squares[t]), 0.0)) - residuals(t), upper(t));
    }
  }

  F32 reach() const { return splat<F32>(float((scan.limits[slot] + residual) * (1 + ROUNDING_MARGIN))); }

  void findWithin() const {
    const F32 own = reach();
    for (Index t = 0; t < panels.count; t += kFloats) {
      const F32 both = own + panels.header<F32>(t, HEADER_RESIDUAL);
      const unsigned within = atMost(load<F32>(squares + t), both * both);
      if (__builtin_expect(within != 0, 0)) report(t, within);
    }
  }

  void lowerLimit() const {
    // A target's number replaces the low bits of its distance. Any target gives a valid limit.
    I32 best = splat<I32>(INT32_MAX), numbers;
    for (int i = 0; i < kFloats; i++) numbers[i] = i;
    for (Index t = 0; t < panels.count; t += kFloats, numbers += kFloats) {
      best = min(best, (load<I32>(squares + t) & -int32_t(SCAN_SIZE)) | numbers);
    }
    scan.limits[slot] = min(upper(min<Index>(smallest(best) & (SCAN_SIZE - 1), panels.count - 1)), scan.limits[slot]);
  }

  void findWithinAndRest() const {
    const F32 own = reach();
    F32 rest = splat<F32>(float(kInfinity));
    for (Index t = 0; t < panels.count; t += kFloats) {
      const F32 lower = sqrt(max(load<F32>(squares + t), F32{})) - panels.header<F32>(t, HEADER_RESIDUAL);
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

// Codes are stored signed. Where the instruction wants one side biased, the tile gets a copy of each row.
const int32_t* withBias(const int32_t* __restrict record, Index words, int32_t* __restrict copy) {
  for (Index w = 0; w < words; w++) copy[w] = record[w] ^ (w < HEADER_WORDS ? 0 : int32_t(kByteBias * 0x01010101u));
  return copy;
}

napi_value quantisedScan(Call& call) {
  const Index bits = call.integer(kNarrowestBits, 16), words = call.integer(HEADER_WORDS + 1, 1 << 20);
  const Span<int32_t> records = call.span<int32_t>();
  const Span<int32_t> list = indices(call, records.length / words);
  const Span<int32_t> packed = call.span<int32_t>();
  const Panels panels{packed.data, words, call.integer(1, SCAN_SIZE)};
  Scan scan(call, list.length, panels.count);
  if (!call.require(roundUp(panels.count, PANEL) * words <= packed.length, "the panels are too short")) return nullptr;

  int32_t* biased = scratch<int32_t>(call, kTileRows * words);
  if (!call.ok()) return nullptr;
  alignas(64) float squares[kTileRows * SCAN_SIZE];
  for (Index first = 0; first < scan.slots.length; first += kTileRows) {
    const int32_t* slots = scan.slots.data + first;
    const Index height = min<Index>(kTileRows, scan.slots.length - first);
    const int32_t* rows[kTileRows];
    for (Index r = 0; r < kTileRows; r++) rows[r] = records.data + list.data[slots[min(r, height - 1)]] * words;
    for (Index r = 0; r < height && bits == 8 && kByteBias; r++) rows[r] = withBias(rows[r], words, biased + r * words);
    for (Index ahead = first + 2 * kTileRows; ahead < min(first + 3 * kTileRows, scan.slots.length); ahead++) {
      const int32_t* record = records.data + list.data[scan.slots.data[ahead]] * words;
      __builtin_prefetch(record), __builtin_prefetch(record + min<Index>(words - 1, 16));
    }
    if (height == 1) (bits == 16 ? tiles<16, 1> : tiles<kNarrowestBits, 1>)(rows, panels, squares);
    else (bits == 16 ? tiles<16, kTileRows> : tiles<kNarrowestBits, kTileRows>)(rows, panels, squares);
    const auto line = [&](Index r) {
      return Line{scan, panels, squares + r * SCAN_SIZE, slots[r], load<float>(rows[r] + HEADER_NORM), load<float>(rows[r] + HEADER_RESIDUAL)};
    };
    // All limits first: their long chains overlap while no branch is mispredicted.
    for (Index r = 0; r < height && scan.mode != MODE_HITS; r++) line(r).lowerLimit();
    for (Index r = 0; r < height; r++) scan.mode == MODE_REST ? line(r).findWithinAndRest() : line(r).findWithin();
  }
  return call.result(double(scan.found));
}

// What would-be centres gain, within an error. docs/exactness.md derives it.
napi_value quantisedGains(Call& call) {
  const Index words = call.integer(HEADER_WORDS + 1, 1 << 20);
  const Span<double> closest = call.span<double>();
  const Index rows = closest.length;
  const int32_t* records = call.span<int32_t>(rows * words).data;
  const int32_t* panel = call.span<int32_t>(PANEL * words).data;
  const double unit = call.number();
  uint16_t* closer = call.span<uint16_t>(rows).data;
  const Span<double> sums = call.span<double>(2);
  const Panels panels{panel, words, sums.length / 2};
  if (!call.require(rows <= GAIN_ROWS && panels.count <= PANEL, "there are too many rows or targets")) return nullptr;

  float norm = 0, residual = 0;
  for (Index t = 0; t < panels.count; t++) {
    norm = max(norm, panels.header<float>(t, HEADER_NORM)), residual = max(residual, panels.header<float>(t, HEADER_RESIDUAL));
  }
  F32 gains[PANEL / kFloats] = {}, errors[PANEL / kFloats] = {};
  alignas(64) float squares[kTileRows * SCAN_SIZE];
  for (Index first = 0; first < rows; first += kTileRows) {
    const int32_t* group[kTileRows];
    for (Index r = 0; r < kTileRows; r++) group[r] = records + min(first + r, rows - 1) * words;
    tiles<16, kTileRows>(group, panels, squares);
    for (Index r = 0; r < kTileRows && first + r < rows; r++) {
      const float before = float(closest.data[first + r] * unit * unit), both = residual + load<float>(group[r] + HEADER_RESIDUAL);
      const float rounding = float(GAIN_MARGIN) * (before + norm + load<float>(group[r] + HEADER_NORM));
      const F32 error = splat<F32>(float(2 * SUM_MARGIN) * both * (__builtin_sqrtf(before) + both) + rounding);
      unsigned beyond = 0;
      SIMD_UNROLL for (int v = 0; v < PANEL / kFloats; v++) {
        if (v * kFloats >= panels.count) break;
        const F32 gain = before - load<F32>(squares + r * SCAN_SIZE + v * kFloats), most = gain + error;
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
    sums.data[panels.count + t] += errors[t / kFloats][t % kFloats] + gain * GAIN_SUM_MARGIN;
  }
  return nullptr;
}

const Export gainsExport("quantisedGains", quantisedGains);
const Export scanExport("quantisedScan", quantisedScan);
const Export bitsExport("narrowestBits", [](Call& call) { return call.result(kNarrowestBits); });
const Export bytesExport("vectorBytes", [](Call& call) { return call.result(kBytes); });

}  // namespace
}  // namespace ndshare::distance
