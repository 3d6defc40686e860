// Compares the integer tile's distances with each row's limit, and keeps the candidates.
#include "code-tile.h"
#include "select.h"

namespace ndshare::distance {
namespace {

// One slot's candidates: their targets, and bounds on their distances.
struct List {
  // Keeps those whose lower bound is within `limit`, unless `taken` marks them.
  template <class Taken>
  SIMD_INLINE void keepWithin(double limit, Taken taken) {
    const Index before = std::exchange(count, 0);
    for (Index i = 0; i < before; i += kFloats) {
      const I32 numbers = load<I32>(targets + i);
      const F32 low = load<F32>(lower + i), high = load<F32>(upper + i);
      unsigned kept = atMost(low, splat<F32>(float(limit * (1 + ROUNDING_MARGIN)))) & ((1u << min<Index>(before - i, kFloats)) - 1);
      kept &= ~taken(numbers, high, kept);
      append(numbers, low, high, kept);
    }
    pruned = int32_t(count);
  }

  SIMD_INLINE void append(I32 numbers, F32 low, F32 high, unsigned bits) {
    storeMarked(lower + count, low, bits), storeMarked(upper + count, high, bits);
    count += storeMarked(targets + count, numbers, bits);
  }

  int32_t* targets;
  float *lower, *upper;
  Index count;
  // How many there were after the last pruning.
  int32_t& pruned;
};

struct Lists {
  explicit Lists(Call& call)
      : room(call.integer(SCAN_SIZE + 2 * PANEL, INT32_MAX)),
        counts(call.span<int32_t>()),
        opened(counts.length / 2),
        words(call.span<int32_t>(3 * room * opened).data),
        slots(indices(call, opened)),
        limits(call.span<double>(opened).data) {}

  // A list has room for one more scan as long as it has no more than this.
  Index most() const { return room - SCAN_SIZE - PANEL; }

  List of(Index slot) const {
    int32_t* own = words + 3 * room * slot;
    float* bounds = reinterpret_cast<float*>(own);
    return {own, bounds + room, bounds + 2 * room, std::clamp<Index>(counts.data[2 * slot], 0, room - PANEL), counts.data[2 * slot + 1]};
  }

  void keep(Index slot, const List& list) const { counts.data[2 * slot] = int32_t(list.count); }

  const Index room;
  const Span<int32_t> counts;
  const Index opened;
  int32_t* words;
  const Span<int32_t> slots;
  double* limits;
};

// The targets' headers, side by side.
struct Targets : Panels {
  Targets(Call& call, Index words) : Panels(call, words, SCAN_SIZE) {
    for (Index t = 0; call.ok() && t < count; t += kFloats) {
      store(norms + t, header<F32>(t, HEADER_NORM));
      // Nothing is within reach of NaN, not even of an infinite limit.
      store(residuals + t, laneNumbers() < int32_t(count - t) ? header<F32>(t, HEADER_RESIDUAL) : splat<F32>(std::numeric_limits<float>::quiet_NaN()));
    }
  }

  alignas(64) float norms[SCAN_SIZE], residuals[SCAN_SIZE];
};

// One row's distances to all targets.
class Line {
 public:
  Line(const Targets& panels, const int32_t* record, float* partial, double& limit)
      : panels_(panels), partial_(partial), limit_(limit),
        norm_(load<float>(record + HEADER_NORM)), residual_(load<float>(record + HEADER_RESIDUAL)) {}

  bool mayHit(F32 least) const {
    const float both = reach() + panels_.largestResidual;
    return atMost(least + norm_, splat<F32>(both * both));
  }

  // Notes the vectors with a target that may lie within the limit, and returns how many there are.
  SIMD_INLINE Index flag() {
    const F32 own = splat<F32>(reach()), norm = splat<F32>(norm_);
    const float *partial = partial_, *residuals = panels_.residuals;
    Index flagged = 0;
    _Pragma("GCC unroll 4") for (uint32_t t = 0, count = uint32_t(panels_.count); t < count; t += kFloats) {
      const F32 both = own + load<F32>(residuals + t);
      const unsigned within = atMost(load<F32>(partial + t) + norm, both * both);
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
  // `least` has each lane's nearest, which is enough to choose from for a small rank.
  SIMD_INLINE void lowerLimit(Index rank, const F32& least) {
    const float partial = rank == 1 ? smallest(least)
                          : 2 * rank <= kFloats ? selectAmongFew(reinterpret_cast<const float*>(&least), kFloats, rank, 0)
                                                : selectBound(partial_, panels_.count, rank, rank);
    const float square = partial + norm_;
    const float rounding = float(2 * ROUNDING_MARGIN) * (norm_ + panels_.largestNorm);
    limit_ = min<double>(__builtin_sqrtf(max(square + rounding, 0.0f)) + (residual_ + panels_.largestResidual), limit_);
  }

  SIMD_INLINE void report(List& list, int32_t firstTarget) const {
    for (Index i = 0; i < flagged_; i++) {
      const int32_t t = int32_t(flags_[i] >> 16);
      const F32 square = load<F32>(partial_ + t) + norm_, residuals = residual_ + load<F32>(panels_.residuals + t);
      const F32 rounding = float(2 * ROUNDING_MARGIN) * (norm_ + load<F32>(panels_.norms + t));
      list.append(laneNumbers() + (firstTarget + t), sqrt(max(square, F32{})) - residuals, sqrt(max(square + rounding, F32{})) + residuals, flags_[i] & 0xffff);
    }
  }

 private:
  float reach() const { return float((limit_ + residual_) * (1 + ROUNDING_MARGIN)); }

  const Targets& panels_;
  float* partial_;
  double& limit_;
  const float norm_, residual_;
  // A vector's first target, and below it a bit for each lane.
  uint32_t flags_[SCAN_SIZE / kFloats + 1];
  Index flagged_ = 0;
};

// Returns how many candidates it added, or the complement of that if a list is crowded.
napi_value quantisedScan(Call& call) {
  const Index bits = call.integer(kNarrowestBits, 16), words = call.integer(HEADER_WORDS + 1, 1 << 20);
  const Lists lists(call);
  const int32_t* records = call.span<int32_t>(lists.opened * words).data;
  const Targets panels(call, words);
  const Index firstTarget = call.integer(0, INT32_MAX - panels.count + 1), rank = call.integer();
  Scratch scratch(call, 4 * kTileRows * words);
  if (!call.ok()) return nullptr;
  int32_t* biased = scratch.take<int32_t>(kTileRows * words);
  const bool lineSuffices = rank > 0 && 2 * rank < panels.count;

  Lines lines;
  Index added = 0;
  bool crowded = false;
  for (Index first = 0; first < lists.slots.length; first += kTileRows) {
    const int32_t* slots = lists.slots.data + first;
    const Index height = min<Index>(kTileRows, lists.slots.length - first);
    const int32_t* rows[kTileRows];
    for (Index r = 0; r < kTileRows; r++) {
      rows[r] = r < height ? records + slots[r] * words : rows[0];
      if (r < height && bits == 8 && kByteBias) rows[r] = withBias(rows[r], words, biased + r * words);
    }
    (bits == 16 ? fillLines<16> : fillLines<kNarrowestBits>)(rows, height, panels, lines);
    for (Index r = 0; r < height; r++) {
      double& limit = lists.limits[slots[r]];
      Line line(panels, rows[r], lines.partial[r], limit);
      if (!line.mayHit(lines.least[r])) continue;
      List list = lists.of(slots[r]);
      if (!call.require(list.count <= lists.most(), "a crowded list was not emptied")) return nullptr;
      const bool fresh = lineSuffices && limit == kInfinity;
      if (fresh) line.lowerLimit(rank, lines.least[r]);
      if (line.flag() > 8 && lineSuffices && !fresh && line.hits() > 2 * rank + kFloats) line.lowerLimit(rank, lines.least[r]), line.flag();
      added -= list.count;
      line.report(list, int32_t(firstTarget));
      added += list.count;
      if (fresh && list.count <= rank + rank / 2) list.pruned = int32_t(list.count);
      const bool due = rank > 0 && list.count > max<Index>(list.pruned, rank) + rank / 2 + (rank > 1 ? 2 : 0);
      if (due || list.count > lists.most()) {
        if (rank > 0) limit = min<double>(selectBound(list.upper, list.count, rank, rank / 8), limit);
        list.keepWithin(limit, [](I32, F32, unsigned) { return 0u; });
        crowded |= 4 * list.count > 3 * lists.most();
      }
      lists.keep(slots[r], list);
    }
  }
  return call.result(double(crowded ? ~added : added));
}

napi_value takeCandidates(Call& call) {
  const Lists lists(call);
  const Index rank = call.integer(), room = lists.slots.length * lists.room;
  int32_t *owners = call.span<int32_t>(room).data, *targets = call.span<int32_t>(room).data;
  Index count = 0;
  for (Index i = 0; call.ok() && i < lists.slots.length; i++) {
    const int32_t slot = lists.slots.data[i];
    List list = lists.of(slot);
    if (list.count < max<Index>(rank, 1)) continue;
    const float bound = rank == 0 ? float(kInfinity) : selectBound(list.upper, list.count, rank, rank / 32);
    if (rank > 0 && !(bound <= lists.limits[slot] && bound < kInfinity)) continue;
    list.keepWithin(lists.limits[slot], [&](I32 numbers, F32 high, unsigned within) {
      const unsigned taken = within & atMost(high, splat<F32>(bound));
      store(owners + count, splat<I32>(slot));
      count += storeMarked(targets + count, numbers, taken);
      return taken;
    });
    lists.keep(slot, list);
  }
  return call.ok() ? call.result(double(count)) : nullptr;
}

const Export takeExport("takeCandidates", takeCandidates);
const Export scanExport("quantisedScan", quantisedScan);
const Export bitsExport("narrowestBits", [](Call& call) { return call.result(kNarrowestBits); });
const Export bytesExport("vectorBytes", [](Call& call) { return call.result(kBytes); });

}  // namespace
}  // namespace ndshare::distance
