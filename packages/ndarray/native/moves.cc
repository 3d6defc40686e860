// Lists how labels changed, and picks some clusters' moves from such a list.
#include "moves.h"

namespace ndshare::distance {
namespace {

napi_value listMoves(Call& call) {
  const Span<int32_t> labels = call.span<int32_t>();
  const int32_t* before = call.span<int32_t>(labels.length).data;
  MoveList moves(call, labels.length);
  Scratch scratch(call, 4 * (labels.length + kFloats));
  if (!call.ok()) return nullptr;
  int32_t* moved = scratch.take<int32_t>(labels.length + kFloats);
  Index count = 0;
  forEachPart<kFloats>(labels.length, [&](Index p, int width) {
    count += storeMarked(moved + count, laneNumbers() + int32_t(p), differing(loadWords(labels.data + p, width), loadWords(before + p, width)));
  });
  for (Index i = 0; i < count; i++) moves.add(moved[i], before[moved[i]], labels.data[moved[i]]);
  return call.result(double(moves.size));
}

napi_value pickMoves(Call& call) {
  const Index start = call.integer(), count = call.integer(start) - start;
  const int32_t *rows = call.span<int32_t>(start + count).data, *clusters = call.span<int32_t>(start + count).data;
  const int32_t first = int32_t(call.integer(0, INT32_MAX));
  const Span<int32_t> tally = call.span<int32_t>();
  const Index span = tally.length / 2, held = call.integer();
  int32_t *keptRows = call.span<int32_t>(held + count + PANEL).data, *keptClusters = call.span<int32_t>(held + count + PANEL).data;
  if (!call.require(span <= INT32_MAX, "there are too many clusters")) return nullptr;
  Index size = held;
  forEachPart<kFloats>(count, [&](Index at, int width) {
    const I32 signedClusters = loadWords(clusters + start + at, width), place = max(signedClusters, ~signedClusters) - first;
    const unsigned kept = differing((place >= 0) & (place < int32_t(span)), I32{}) & ((1u << width) - 1);
    storeMarked(keptRows + size, loadWords(rows + start + at, width), kept);
    size += storeMarked(keptClusters + size, signedClusters, kept);
  });
  for (Index i = held; i < size; i++) {
    const int32_t sign = keptClusters[i] >> 31;
    tally.data[(keptClusters[i] ^ sign) - first + (span & ~sign)]++;
  }
  return call.result(double(size));
}

const Export listExport("listMoves", listMoves);
const Export pickExport("pickMoves", pickMoves);

}  // namespace
}  // namespace ndshare::distance
