// What would-be centres gain, within an error that docs/exactness.md derives, and which rows they may win.
#include "point-tile.h"

namespace ndshare::distance {
namespace {

template <int Bits>
void addGains(const int32_t* records, const Panels& panels, double unit, Span<double> closest, const double* weights, uint16_t* closer, double* sums, I32* packed) {
  const Index rows = closest.length, words = panels.words;
  F32 gains[PANEL] = {}, errors[PANEL] = {};
  for (Index first = 0; first < rows; first += kTilePoints) {
    F32 room[2], error[2], weight[2];
    I32 beyond[2] = {};
    for (int v = 0; v < 2; v++) {
      const Index start = first + v * kFloats;
      int32_t listed[kTilePoints + kFloats];
      for (int r = 0; r < kTilePoints + kFloats; r++) listed[r] = int32_t(start + r) < int32_t(rows) || r >= kTilePoints ? int32_t(start + r) : 0;
      packRecords<Bits>(records, listed, words, packed + v);
      const auto half = [&](const double* values, Index at) { return loadPart(values + at, int(std::clamp<Index>(rows - at, 0, kDoubles))); };
      weight[v] = weights ? narrow(half(weights, start), half(weights, start + kDoubles)) : F32{} + 1;
      const F32 before = narrow(half(closest.data, start) * unit * unit, half(closest.data, start + kDoubles) * unit * unit);
      const F32 norm = F32(packed[2 * HEADER_NORM + v]);
      const F32 both = panels.largestResidual + F32(packed[2 * HEADER_RESIDUAL + v]);
      const I32 real = laneNumbers() < int32_t(rows - start);
      room[v] = real ? before - norm : splat<F32>(-float(kInfinity));
      error[v] = float(2 * SUM_MARGIN) * both * (sqrt(before) + both) + float(GAIN_MARGIN) * (before + panels.largestNorm + norm);
      error[v] = real ? error[v] : F32{};
    }
    pointTiles<Bits, 2>(packed, panels, [&](int v, Index t, F32 partial) SIMD_LAMBDA {
      const F32 gain = room[v] - partial;
      const I32 loses = gain + error[v] < 0;
      gains[t] = multiplyAdd(gain < 0 ? F32{} : gain, weight[v], gains[t]);
      errors[t] = multiplyAdd(loses ? F32{} : error[v], weight[v], errors[t]);
      beyond[v] |= loses & (1 << t);
    });
    uint16_t bits[kTilePoints];
    for (int v = 0; v < 2; v++) {
      store(bits + v * kFloats, __builtin_convertvector(~beyond[v] & ((1 << panels.count) - 1), Vector<uint16_t, kBytes / 2>));
    }
    if (first + kTilePoints <= rows) memcpy(closer + first, bits, sizeof bits);
    else std::copy_n(bits, rows - first, closer + first);
  }
  for (Index t = 0; t < panels.count; t++) {
    const double gain = total(gains[t]);
    sums[t] += gain;
    sums[panels.count + t] += total(errors[t]) + gain * GAIN_SUM_MARGIN;
  }
}

napi_value quantisedGains(Call& call) {
  const Index bits = call.integer(kNarrowestBits, 16), words = call.integer(HEADER_WORDS + 1, 1 << 20);
  const Span<double> closest = call.span<double>();
  const int32_t* records = call.span<int32_t>(closest.length * words).data;
  const Panels panels(call, words, PANEL);
  const double unit = call.number();
  uint16_t* closer = call.span<uint16_t>(closest.length).data;
  double* sums = call.span<double>(2 * panels.count).data;
  const double* weights = optionalFactors(call, closest.length);
  Scratch scratch(call, 2 * kBytes * words);
  if (!call.require(closest.length <= GAIN_ROWS, "there are too many rows")) return nullptr;
  (bits == 16 ? addGains<16> : addGains<kNarrowestBits>)(records, panels, unit, closest, weights, closer, sums, scratch.take<I32>(2 * words));
  return nullptr;
}

napi_value listMarked(Call& call) {
  const Index first = call.integer(0, INT32_MAX), end = call.integer(first, INT32_MAX);
  const uint16_t* marks = call.span<uint16_t>(end).data;
  const int32_t mask = int32_t(call.integer(0, UINT16_MAX));
  int32_t* rows = call.span<int32_t>(end - first + PANEL).data;
  if (!call.ok()) return nullptr;
  Index count = 0;
  forEachPart<kFloats>(end - first, [&](Index at, int width) {
    Vector<uint16_t, kBytes / 2> some = {};
    memcpy(&some, marks + first + at, 2 * width);
    count += storeMarked(rows + count, laneNumbers() + int32_t(first + at), differing(__builtin_convertvector(some, I32) & mask, I32{}));
  });
  return call.result(double(count));
}

const Export markedExport("listMarked", listMarked);
const Export gainsExport("quantisedGains", quantisedGains);

}  // namespace
}  // namespace ndshare::distance
