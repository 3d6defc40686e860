// Compares the integer tile's distances with each row's limit, and keeps the candidates.
#include "code-line.h"
#include "code-tile.h"

namespace ndshare::distance {
namespace {

// What the scans of one call share. A slack below 0 asks for Euclidean distances.
class Filter {
 public:
  explicit Filter(Call& call)
      : bits(call.integer(kNarrowestBits, 16)), words(call.integer(HEADER_WORDS + 1, 1 << 20)), lists(call),
        records_(call.span<int32_t>(lists.opened * words).data), rank_(call.integer()), slack_(float(call.number())), visibility_(call),
        room_(Scratch(call, 4 * kTileRows * words).take<int32_t>(kTileRows * words)), call_(call) {}

  void scan(const Panels& panels, const int32_t* listed, Index firstTarget, const int32_t* slots, Index count) {
    const Targets targets(panels, slack_ >= 0, listed, int32_t(firstTarget));
    slack_ >= 0 ? scan<Product>(targets, slots, count) : scan<Euclidean>(targets, slots, count);
  }

  const Index bits, words;
  const Lists lists;
  Index added = 0;
  bool crowded = false;

 private:
  template <class Bounds>
  void scan(const Targets& targets, const int32_t* slots, Index count) {
    Lines lines;
    for (Index first = 0; first < count && call_.ok(); first += kTileRows) {
      const Index height = min<Index>(kTileRows, count - first);
      const int32_t* rows[kTileRows];
      for (Index r = 0; r < kTileRows; r++) rows[r] = records_ + slots[first + (r < height ? r : 0)] * words;
      (bits == 16 ? fillLines<16> : fillLines<kNarrowestBits>)(rows, height, {targets, targets.starts, room_}, lines);
      for (Index r = 0; r < height; r++) {
        const Index slot = slots[first + r];
        Line<Bounds> line(Bounds(targets, rows[r], slack_), lines.partial[r], lines.least[r], lists.limits[slot]);
        if (line.mayHit()) keepHits(line, slot, rank_ > 0 && 2 * rank_ < targets.count);
      }
    }
  }

  template <class Bounds>
  SIMD_INLINE void keepHits(Line<Bounds>& line, Index slot, bool lineSuffices) {
    const Index rank = rank_;
    const Sight sight = visibility_.of(slot);
    double& limit = lists.limits[slot];
    List list = lists.of(slot);
    if (list.count > lists.most()) return void(call_.require(false, "a crowded list was not emptied"));
    const bool fresh = lineSuffices && limit == kInfinity;
    if (fresh) line.lowerLimit(rank, sight);
    if (line.flag() > 8 && lineSuffices && !fresh && line.hits() > 2 * rank + kFloats) line.lowerLimit(rank, sight), line.flag();
    added -= list.count;
    line.report(list, sight);
    added += list.count;
    if (fresh && limit < kInfinity && list.count <= rank + rank / 2) list.pruned = int32_t(list.count);
    const bool due = rank > 0 && list.count > max<Index>(list.pruned, rank) + rank / 2 + (rank > 1 ? 2 : 0);
    if (due || list.count > lists.most()) {
      if (rank > 0) limit = min<double>(selectBound(list.upper, list.count, rank, rank / 8), limit);
      list.keepWithin(limit, [](I32, F32, unsigned) { return 0u; });
      crowded |= 4 * list.count > 3 * lists.most();
    }
    lists.keep(slot, list);
  }

  const int32_t* records_;
  const Index rank_;
  const float slack_;
  const Visibility visibility_;
  int32_t* room_;
  Call& call_;
};

// Returns how many candidates it added, or the complement of that if a list is crowded.
napi_value quantisedScan(Call& call) {
  Filter filter(call);
  const Panels panels(call, filter.words, SCAN_SIZE);
  // The first target's number, or -1 and then a list.
  const Index firstTarget = call.integer(-1, INT32_MAX - panels.count + 1);
  const int32_t* listed = firstTarget < 0 ? call.span<int32_t>(roundUp(panels.count, PANEL)).data : nullptr;
  if (call.ok()) filter.scan(panels, listed, firstTarget, filter.lists.slots.data, filter.lists.slots.length);
  return call.ok() ? call.result(double(filter.crowded ? ~filter.added : filter.added)) : nullptr;
}

napi_value quantisedVisits(Call& call) {
  Filter filter(call);
  const Span<int32_t> panels = call.span<int32_t>(), listed = call.span<int32_t>(), visits = call.span<int32_t>();
  const Index words = filter.words, lanes = min(panels.length / words, listed.length), total = visits.length / VISIT;
  const auto fits = [&](Index start, Index count) { return start >= 0 && start % PANEL == 0 && count > 0 && count <= SCAN_SIZE && start + roundUp(count, PANEL) <= lanes; };
  Index made = 0;
  for (; made < total && call.ok() && !filter.crowded; made++) {
    const int32_t* visit = visits.data + VISIT * made;
    const Index start = visit[VISIT_START], count = visit[VISIT_COUNT], first = visit[VISIT_FIRST_SLOT], end = visit[VISIT_SLOTS_END];
    if (!call.require(fits(start, count) && first >= 0 && end <= filter.lists.slots.length, "a visit is out of range")) break;
    // The processor cannot guess where the next visit lies.
    const int32_t* next = visit + VISIT;
    if (made + 1 < total && fits(next[VISIT_START], next[VISIT_COUNT])) {
      for (Index w = next[VISIT_START] * words, last = w + next[VISIT_COUNT] * words; w < last; w += 16) __builtin_prefetch(panels.data + w, 0, 2);
    }
    filter.scan(Panels(panels.data + start * words, words, count), listed.data + start, 0, filter.lists.slots.data + first, end - first);
  }
  return call.ok() ? call.result(double(filter.crowded ? ~made : made)) : nullptr;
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
const Export visitExport("quantisedVisits", quantisedVisits);
const Export bitsExport("narrowestBits", [](Call& call) { return call.result(kNarrowestBits); });
const Export largestExport("largestByte", [](Call& call) { return call.result(kLargestByte); });
const Export costExport("byteCost", [](Call& call) { return call.result(kByteCost); });
const Export bytesExport("vectorBytes", [](Call& call) { return call.result(kBytes); });

}  // namespace
}  // namespace ndshare::distance
