// Exact distances of rows against a block of targets, one target in each lane.
#include "distance.h"

namespace ndshare::distance {
namespace {

constexpr int kTileRows = 4;
constexpr int kTileVectors = kBytes == 64 ? 4 : 2;

// `packed` holds, for each vector of targets, one F64 for each column.
template <Term M, int Vectors>
SIMD_INLINE void tile(const double* const* rows, const F64* packed, Index cols, double* out) {
  F64 sums[kTileRows][Vectors] = {};
  for (Index c = 0; c < cols; c++) {
    SIMD_UNROLL for (int r = 0; r < kTileRows; r++) {
      const F64 value = splat<F64>(rows[r][c]);
      SIMD_UNROLL for (int v = 0; v < Vectors; v++) sums[r][v] += term<M>(value, packed[v * cols + c]);
    }
  }
  SIMD_UNROLL for (int r = 0; r < kTileRows; r++) {
    SIMD_UNROLL for (int v = 0; v < Vectors; v++) store(out + r * SCAN_SIZE + v * kDoubles, sums[r][v]);
  }
}

template <Term M>
void tiles(const double* const* rows, const F64* packed, Index cols, Index vectors, double* out) {
  Index v = 0;
  for (; v + kTileVectors <= vectors; v += kTileVectors) {
    tile<M, kTileVectors>(rows, packed + v * cols, cols, out + v * kDoubles);
  }
  for (; v < vectors; v++) tile<M, 1>(rows, packed + v * cols, cols, out + v * kDoubles);
}

template <class T>
void pack(const RowView& targets, Index first, F64* packed) {
  for (Index c = 0; c < targets.cols; c += kDoubles) {
    const int width = int(min<Index>(kDoubles, targets.cols - c));
    F64 block[kDoubles];
    SIMD_UNROLL for (int t = 0; t < kDoubles; t++) {
      const T* from = targets.row<T>(min(first + t, targets.count - 1)) + c;
      block[t] = loadPart(from, width);
    }
    transpose(block);
    SIMD_UNROLL for (int i = 0; i < kDoubles; i++) packed[c + i] = block[i];
  }
}

class Tiling {
 public:
  explicit Tiling(Call& call) : formula(call), rows(call), targets(call) {
    if (!call.require(rows.cols == targets.cols && targets.count <= SCAN_SIZE, "the targets do not fit")) return;
    vectors = roundUp(targets.count, kDoubles) / kDoubles;
    width_ = roundUp(rows.cols, kDoubles);
    Scratch scratch(call, (vectors + 1) * width_ * kBytes + kTileRows * width_ * 8);
    packed_ = scratch.take<F64>((vectors + 1) * width_), widened_ = scratch.take<double>(kTileRows * width_);
  }

  // Calls `use(slot, distances)` for each slot in order. The last vector is filled up with infinity.
  template <class SlotAt, class Use>
  void forEachLine(Index count, SlotAt slotAt, Use use) {
    packTargets();
    for (Index first = 0; first < count; first += kTileRows) {
      const double* group[kTileRows];
      for (int r = 0; r < kTileRows; r++) group[r] = widen(slotAt(min(first + r, count - 1)), r);
      // Rows that lie far apart would otherwise each wait for memory in turn.
      for (Index ahead = first + 4 * kTileRows; ahead < min(first + 5 * kTileRows, count); ahead++) {
        rows.prefetch(slotAt(ahead));
      }
      measure(group);
      for (int r = 0; r < kTileRows && first + r < count; r++) use(slotAt(first + r), lines_ + r * SCAN_SIZE);
    }
  }

  const Formula formula;
  const ListedRows rows;
  const RowView targets;
  Index vectors = 0;

 private:
  void packTargets() {
    for (Index v = 0; v < vectors; v++) {
      F64* packed = packed_ + v * rows.cols;
      targets.withType([&](auto x) { pack<decltype(x)>(targets, v * kDoubles, packed); });
      if (formula.finish != kCosine) continue;
      F64 squares = {};
      for (Index c = 0; c < rows.cols; c++) squares += packed[c] * packed[c];
      for (int t = 0; t < kDoubles; t++) norms_[v * kDoubles + t] = __builtin_sqrt(squares[t]);
    }
    for (int t = 0; t < kDoubles; t++) padding_[t] = (vectors - 1) * kDoubles + t < targets.count ? 0 : kInfinity;
  }

  SIMD_INLINE const double* widen(Index slot, int r) {
    if (rows.itemBytes == 8) return rows.listed<double>(slot);
    double* to = widened_ + r * width_;
    rows.withType([&](auto x) {
      forEachPart<kDoubles>(rows.cols, [&](Index c, int width) { store(to + c, loadPart(rows.listed<decltype(x)>(slot) + c, width)); });
    });
    return to;
  }

  void measure(const double* const* group) {
    formula.withTerm([&](auto term) { tiles<term>(group, packed_, rows.cols, vectors, lines_); });
    double squares[kTileRows] = {};
    for (Index c = 0; formula.finish == kCosine && c < rows.cols; c++) {
      SIMD_UNROLL for (int r = 0; r < kTileRows; r++) squares[r] += group[r][c] * group[r][c];
    }
    const Index count = vectors * kDoubles;
    for (int r = 0; r < kTileRows && count > 0; r++) {
      double* line = lines_ + r * SCAN_SIZE;
      formula.finishAll(line, count, [&, norm = __builtin_sqrt(squares[r])](Index t) { return norm * norms_[t]; });
      store(line + count - kDoubles, load<F64>(line + count - kDoubles) + padding_);
    }
  }

  Index width_ = 0;
  F64* packed_ = nullptr;
  double* widened_ = nullptr;
  F64 padding_;
  alignas(64) double norms_[SCAN_SIZE];
  alignas(64) double lines_[kTileRows * SCAN_SIZE];
};

struct Scan {
  Scan(Call& call, Index opened, Index targets)
      : slots(indices(call, opened)),
        limits(call.span<double>(opened).data),
        firstTarget(call.integer()),
        hits(call.span<double>(HIT * slots.length * targets).data) {}

  SIMD_INLINE void hit(Index slot, Index target, double distance) {
    double* at = hits + HIT * found++;
    at[HIT_SLOT] = double(slot), at[HIT_TARGET] = double(firstTarget + target), at[HIT_DISTANCE] = distance;
  }

  Span<int32_t> slots;
  double* limits;
  Index firstTarget;
  double* hits;
  Index found = 0;
};

napi_value distanceBlock(Call& call) {
  Tiling tiling(call);
  const Span<double> out = call.span<double>();
  const Index stride = call.integer(), count = tiling.targets.count;
  if (!call.requireBlock(out.length, 0, tiling.rows.list.length, stride, count, 1)) return nullptr;
  tiling.forEachLine(tiling.rows.list.length, [](Index i) { return i; },
                     [&](Index slot, const double* line) { memcpy(out.data + slot * stride, line, count * 8); });
  return nullptr;
}

napi_value distanceScan(Call& call) {
  Tiling tiling(call);
  Scan scan(call, tiling.rows.list.length, min<Index>(tiling.targets.count, SCAN_SIZE));
  const bool nearest = call.integer(0, 1);
  if (!call.ok()) return nullptr;
  const Index count = tiling.targets.count;
  const auto slotAt = [&](Index i) { return scan.slots.data[i]; };
  tiling.forEachLine(scan.slots.length, slotAt, [&](Index slot, const double* line) {
    F64 limit = splat<F64>(scan.limits[slot]);
    if (nearest) {
      for (Index t = 0; t < count; t += kDoubles) limit = min(limit, load<F64>(line + t));
      limit = splat<F64>(scan.limits[slot] = smallest(limit));
    }
    for (Index t = 0; t < count; t += kDoubles) {
      const F64 distances = load<F64>(line + t);
      for (unsigned within = atMost(distances, limit); within; within &= within - 1) {
        const Index target = t + __builtin_ctz(within);
        if (target < count) scan.hit(slot, target, line[target]);
      }
    }
  });
  return call.result(double(scan.found));
}

const Export blockExport("distanceBlock", distanceBlock);
const Export scanExport("distanceScan", distanceScan);

}  // namespace
}  // namespace ndshare::distance
