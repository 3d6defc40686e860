// Whole lists of neighbours at a time: see src/kernels/heap-contract.ts.
#include "distance.h"
#include "quicksort.h"

namespace ndshare::distance {
namespace {

struct Neighbour {
  double distance;
  int32_t row;

  bool operator<(const Neighbour& other) const { return distance < other.distance || (distance == other.distance && row < other.row); }
};

// Sorts by 32-bit keys, a distance's leading bits above its position, which vectors do fastest. Only
// neighbours whose leading bits tie are then compared.
class Sorter {
 public:
  Sorter(Scratch& scratch, Index most)
      : distances(scratch.take<double>(most + kDoubles)), rows(scratch.take<int32_t>(most)),
        sorted(scratch.take<Neighbour>(most)), keys_(scratch.take<int32_t>(most + 1)) {}

  static Index bytes(Index most) { return (sizeof(Neighbour) + 16) * (most + kDoubles); }

  void sort(Index count) {
    if (count == 1) return void(sorted[0] = {distances[0], rows[0]});
    std::fill_n(distances + count, kDoubles, distances[0]);
    F64 least = load<F64>(distances), most = least;
    for (Index i = kDoubles; i < count; i += kDoubles) least = min(least, load<F64>(distances + i)), most = max(most, load<F64>(distances + i));
    const int shift = 64 - __builtin_clzll(uint64_t(count - 1));
    const double low = smallest(least), steps = double((int64_t{1} << (31 - shift)) - 1) / (largest(most) - low);
    const double scale = steps < kInfinity ? steps : 0;
    const int32_t positions = int32_t((int64_t{1} << shift) - 1);
    for (int32_t i = 0; i < count; i++) keys_[i] = (int32_t(uint32_t(int32_t((distances[i] - low) * scale)) << shift) & INT32_MAX) | i;
    sortKeys(keys_, count, 0, count);
    for (Index i = 0; i < count; i++) sorted[i] = {distances[keys_[i] & positions], rows[keys_[i] & positions]};
    keys_[count] = -1;
    const auto ties = [&, keys = keys_](Index i) { return uint32_t(keys[i] ^ keys[i + 1]) <= uint32_t(positions); };
    for (Index i = 0; i + 1 < count; i++) {
      if (__builtin_expect(!ties(i), 1)) continue;
      const Index first = i;
      while (ties(i)) i++;
      sortRun(first, i + 1);
    }
  }

  double* const distances;
  int32_t* const rows;
  Neighbour* const sorted;

 private:
  __attribute__((noinline)) void sortRun(Index first, Index end) {
    const bool tied = std::all_of(sorted + first, sorted + end, [&](const Neighbour& n) { return n.distance == sorted[first].distance; });
    if (!tied || end - first < 4) return std::sort(sorted + first, sorted + end, Ascending());
    for (Index i = first; i < end; i++) rows[i] = sorted[i].row;
    sortKeys(rows + first, end - first, 0, end - first);
    for (Index i = first; i < end; i++) sorted[i].row = rows[i];
  }

  int32_t* const keys_;
};

struct Heaps {
  explicit Heaps(Call& call)
      : k(call.integer(1, INT32_MAX)), distances(call.span<double>()), rows(call.span<int32_t>(distances.length).data),
        first(call.integer(0, distances.length / k)), slots(indices(call, distances.length / k - first)) {}

  Index base(Index slot) const { return (first + slot) * k; }
  // How many of a heap's entries, at its end, are set.
  Index filled(Index base) const { return k + std::clamp<Index>(rows[base], -k, 0); }

  void copyTo(Sorter& sorter, Index base, Index count) const {
    std::copy_n(distances.data + base + k - count, count, sorter.distances), std::copy_n(rows + base + k - count, count, sorter.rows);
  }

  const Index k;
  const Span<double> distances;
  int32_t* rows;
  const Index first;
  const Span<int32_t> slots;
};

napi_value offerAll(Call& call) {
  const Heaps heaps(call);
  const Index total = heaps.slots.length, k = heaps.k;
  const int32_t* rows = call.span<int32_t>(total).data;
  const double* distances = call.span<double>(total).data;
  const Index firstRow = call.integer(0, INT32_MAX), most = k + min(total, max<Index>(2 * k, 1024));
  Scratch scratch(call, Sorter::bytes(most));
  if (!call.require(most < INT32_MAX, "k is too large")) return nullptr;
  Sorter sorter(scratch, most);
  for (Index at = 0; at < total;) {
    const int32_t slot = heaps.slots.data[at];
    const Index base = heaps.base(slot), held = heaps.filled(base);
    const double threshold = heaps.distances.data[base];
    Index count = held;
    for (; at < total && count < most && heaps.slots.data[at] == slot; at++) {
      sorter.distances[count] = distances[at], sorter.rows[count] = int32_t(firstRow + rows[at]);
      count += distances[at] <= threshold;
    }
    if (count == held) continue;
    heaps.copyTo(sorter, base, held);
    sorter.sort(count);
    // Farthest first, a list is a heap.
    for (Index i = 0; i < min(count, k); i++) heaps.distances.data[base + k - 1 - i] = sorter.sorted[i].distance, heaps.rows[base + k - 1 - i] = sorter.sorted[i].row;
    if (count < k) heaps.rows[base] = int32_t(count - k);
  }
  return nullptr;
}

napi_value sortHeaps(Call& call) {
  const Heaps heaps(call);
  const Index k = heaps.k;
  Scratch scratch(call, Sorter::bytes(k));
  if (!call.ok()) return nullptr;
  Sorter sorter(scratch, k);
  for (Index i = 0; i < heaps.slots.length; i++) {
    const Index base = heaps.base(heaps.slots.data[i]), count = heaps.filled(base);
    double* distances = heaps.distances.data + base;
    int32_t* rows = heaps.rows + base;
    int disorder = count < k;
    for (Index at = 1; at < k; at++) disorder |= (distances[at - 1] < distances[at]) | ((distances[at - 1] == distances[at]) & (rows[at - 1] < rows[at]));
    if (!disorder) {
      std::reverse(distances, distances + k), std::reverse(rows, rows + k);
      continue;
    }
    heaps.copyTo(sorter, base, count);
    if (count > 0) sorter.sort(count);
    for (Index at = 0; at < count; at++) distances[at] = sorter.sorted[at].distance, rows[at] = sorter.sorted[at].row;
    std::fill(distances + count, distances + k, kInfinity), std::fill(rows + count, rows + k, NO_ROW);
  }
  return nullptr;
}

const Export offerExport("offerAll", offerAll);
const Export sortExport("sortHeaps", sortHeaps);

}  // namespace
}  // namespace ndshare::distance
