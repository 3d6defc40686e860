// The integer tile, and the comparison of its dot products with each row's limit.
#include "distance.h"
#include "select.h"

namespace ndshare::distance {
namespace {
using namespace simd;

constexpr int kTileRows = 6;
constexpr int kTileVectors = kRegisters == 32 ? 4 : 2;

// For each row of a tile, its squared distances to the targets less its own norm, and the least of them.
struct Lines {
  alignas(64) float partial[kTileRows][SCAN_SIZE];
  F32 least[kTileRows];
};

template <int Bits, int Height, int Vectors>
SIMD_INLINE void tile(const int32_t* const* rows, const Panels& panels, Index first, Lines& out) {
  I32 dots[Height][Vectors];
  const int32_t* lanes[Vectors];
  SIMD_UNROLL for (int v = 0; v < Vectors; v++) {
    lanes[v] = panels.lane(first + v * kFloats);
    const I32 start = Bits == 8 ? -kByteBias * load<I32>(lanes[v] + HEADER_CODE_SUM * PANEL) : I32{};
    SIMD_UNROLL for (int r = 0; r < Height; r++) dots[r][v] = start;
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
    const F32 factor = splat<F32>(-2 * load<float>(rows[r] + HEADER_SCALE));
    F32 least = out.least[r];
    SIMD_UNROLL for (int v = 0; v < Vectors; v++) {
      const F32 product = __builtin_convertvector(dots[r][v], F32) * load<F32>(lanes[v] + HEADER_SCALE * PANEL);
      const F32 partial = multiplyAdd(product, factor, load<F32>(lanes[v] + HEADER_NORM * PANEL));
      store(out.partial[r] + first + v * kFloats, partial);
      least = min(least, partial);
    }
    out.least[r] = least;
  }
}

template <int Bits, int Height>
__attribute__((noinline)) void tiles(const int32_t* const* rows, const Panels panels, Lines& __restrict out) {
  const Index end = roundUp(panels.count, kFloats);
  std::fill_n(out.least, Height, splat<F32>(float(kInfinity)));
  Index t = 0;
  for (; t + kTileVectors * kFloats <= end; t += kTileVectors * kFloats) tile<Bits, Height, kTileVectors>(rows, panels, t, out);
  for (; t + 2 * kFloats <= end; t += 2 * kFloats) tile<Bits, Height, 2>(rows, panels, t, out);
  if (t < end) tile<Bits, Height, 1>(rows, panels, t, out);
}

template <int Bits>
void fillLines(const int32_t* const* rows, Index height, const Panels& panels, Lines& out) {
  (height == 1 ? tiles<Bits, 1> : height <= 3 ? tiles<Bits, 3> : tiles<Bits, kTileRows>)(rows, panels, out);
}

// Codes are stored signed. Where the instruction wants one side biased, the tile gets a copy of each row.
const int32_t* withBias(const int32_t* __restrict record, Index words, int32_t* __restrict copy) {
  for (Index w = 0; w < words; w++) copy[w] = record[w] ^ (w < HEADER_WORDS ? 0 : kWordBias<8>);
  return copy;
}

// The lowest upper bounds that each slot has met. The `rank`-th of them is a limit.
struct Reservoirs {
  Reservoirs(Call& call, Index slots)
      : rank(call.integer()),
        settle(call.integer(0, 1)),
        room(call.integer(SCAN_SIZE + RESERVOIR_SPARE + 2 * rank)),
        known(call.span<int32_t>(slots).data),
        uppers(call.span<float>(slots * room).data) {}

  const Index rank;
  const bool settle;
  const Index room;
  int32_t* known;
  float* uppers;
};

// One row's distances to all targets.
class Line {
 public:
  Line(const Panels& panels, const int32_t* record, float* partial, double& limit)
      : panels_(panels), partial_(partial), limit_(limit),
        norm_(load<float>(record + HEADER_NORM)), residual_(load<float>(record + HEADER_RESIDUAL)) {}

  bool mayHit(F32 least) const {
    const float both = reach() + panels_.largestResidual;
    return atMost(least + norm_, splat<F32>(both * both));
  }

  // Lists the targets that may lie within the limit.
  Index listWithin(int32_t* targets) const {
    const F32 own = splat<F32>(reach());
    I32 numbers = laneNumbers();
    Index count = 0;
    for (Index t = 0; t < panels_.count; t += kFloats, numbers += kFloats) {
      const F32 both = own + panels_.header<F32>(t, HEADER_RESIDUAL);
      count += storeMarked(targets + count, numbers, atMost(load<F32>(partial_ + t) + norm_, both * both));
    }
    while (count > 0 && targets[count - 1] >= panels_.count) count--;
    return count;
  }

  // Lowers the limit by this line alone, so that a loose one does not make every target a hit.
  void lowerLimit(Index rank) {
    const float square = selectBound(partial_, panels_.count, rank, rank / 4) + norm_;
    limit_ = min<double>(upper(square, panels_.largestNorm, panels_.largestResidual), limit_);
  }

  // Returns the hit's upper bound.
  SIMD_INLINE float report(Scan& scan, Index slot, Index t) const {
    const float square = partial_[t] + norm_, residual = panels_.header<float>(t, HEADER_RESIDUAL);
    const float most = upper(square, panels_.header<float>(t, HEADER_NORM), residual);
    scan.hit(slot, t, __builtin_sqrtf(max(square, 0.0f)) - (residual_ + residual), most);
    return most;
  }

 private:
  float reach() const { return float((limit_ + residual_) * (1 + ROUNDING_MARGIN)); }

  float upper(float square, float norm, float residual) const {
    return __builtin_sqrtf(max(square + float(2 * ROUNDING_MARGIN) * (norm_ + norm), 0.0f)) + (residual_ + residual);
  }

  const Panels& panels_;
  float* partial_;
  double& limit_;
  const float norm_, residual_;
};

// Lowers the limit to the `rank`-th bound or a little more, and returns how many bounds it keeps.
Index shrink(float* uppers, Index count, Index rank, Index slack, double& limit) {
  const float bound = selectBound(uppers, count, rank, slack);
  limit = min<double>(bound, limit);
  Index kept = 0;
  for (Index i = 0; i < count; i += kFloats) {
    const F32 v = load<F32>(uppers + i);
    kept += storeMarked(uppers + kept, v, atMost(v, splat<F32>(min(float(limit), std::numeric_limits<float>::max()))));
  }
  return kept;
}

napi_value quantisedScan(Call& call) {
  const Index bits = call.integer(kNarrowestBits, 16), words = call.integer(HEADER_WORDS + 1, 1 << 20);
  const Span<int32_t> records = call.span<int32_t>();
  const Span<int32_t> list = indices(call, records.length / words);
  const Panels panels(call, words, SCAN_SIZE);
  Scan scan(call, list.length, panels.count);
  const Reservoirs kept(call, list.length);
  Scratch scratch(call, 4 * kTileRows * words);
  if (!call.ok()) return nullptr;
  int32_t* biased = scratch.take<int32_t>(kTileRows * words);
  const Index rank = kept.rank, most = kept.room - SCAN_SIZE - kFloats;

  Lines lines;
  int32_t targets[SCAN_SIZE + kFloats];
  for (Index first = 0; first < scan.slots.length; first += kTileRows) {
    const int32_t* slots = scan.slots.data + first;
    const Index height = min<Index>(kTileRows, scan.slots.length - first);
    const int32_t* rows[kTileRows];
    for (Index r = 0; r < kTileRows; r++) {
      rows[r] = r < height ? records.data + list.data[slots[r]] * words : rows[0];
      if (r < height && bits == 8 && kByteBias) rows[r] = withBias(rows[r], words, biased + r * words);
    }
    (bits == 16 ? fillLines<16> : fillLines<kNarrowestBits>)(rows, height, panels, lines);
    for (Index r = 0; r < height; r++) {
      const Index slot = slots[r];
      double& limit = scan.limits[slot];
      Line line(panels, rows[r], lines.partial[r], limit);
      const bool mayHit = line.mayHit(lines.least[r]);
      if (!mayHit && !kept.settle) continue;
      const bool canLower = rank > 0 && 2 * rank < panels.count;
      Index count = !mayHit ? 0 : canLower && limit == kInfinity ? panels.count : line.listWithin(targets);
      if (canLower && count > min(2 * rank + kFloats, panels.count - 1)) line.lowerLimit(rank), count = line.listWithin(targets);
      float* uppers = kept.uppers + slot * kept.room;
      Index known = std::clamp<Index>(kept.known[slot], 0, most);
      for (Index i = 0; i < count; i++) {
        uppers[known] = line.report(scan, slot, targets[i]);
        known += uppers[known] <= limit;
      }
      if (rank == 0) continue;
      if (known > rank + rank / 2 || (known >= rank && (kept.settle || rank == 1))) {
        known = shrink(uppers, known, rank, kept.settle ? rank / 64 : rank / 8, limit);
      }
      kept.known[slot] = int32_t(min(known, most));
    }
  }
  return call.result(double(scan.found));
}

const Export scanExport("quantisedScan", quantisedScan);
const Export bitsExport("narrowestBits", [](Call& call) { return call.result(kNarrowestBits); });
const Export bytesExport("vectorBytes", [](Call& call) { return call.result(kBytes); });

}  // namespace
}  // namespace ndshare::distance
