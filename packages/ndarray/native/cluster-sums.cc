// Listed rows times their factors: side by side, or in compensated sums, cluster by cluster.
#include "distance.h"

namespace ndshare::distance {
namespace {

// A cluster's sums stay in registers for this many rows, whose lines are fetched meanwhile.
constexpr int kRun = 8;

template <class T>
SIMD_INLINE void addRun(const T* const* rows, const T* const* next, const double* factors, bool whole, Index count, Index cols, double* high) {
  double *low = high + cols, *magnitudes = low + cols;
  forEachPart<kDoubles>(cols, [&](Index c, int width) SIMD_LAMBDA {
    if (next && c * sizeof(T) % 64 == 0) {
      for (Index r = 0; r < count; r++) __builtin_prefetch(next[r] + c, 0, 2);
    }
    F64 total = loadPart(high + c, width);
    if (sizeof(T) == 1 && whole) {
      // Sums of bytes times ±1 are exact.
      for (Index r = 0; r < count; r++) total = multiplyAdd(loadPart(rows[r] + c, width), splat<F64>(factors[r]), total);
    } else {
      F64 lost = loadPart(low + c, width), sizes = loadPart(magnitudes + c, width);
      for (Index r = 0; r < count; r++) {
        // Knuth's two-sum: `dropped` is exactly what rounding took from `after`.
        const F64 term = loadPart(rows[r] + c, width) * factors[r], after = total + term, taken = after - total;
        const F64 dropped = total - (after - taken) + (term - taken);
        total = after, lost += dropped;
        sizes = dropped != 0 ? sizes + abs(lost) : sizes;
      }
      storeDoubles(low + c, lost, width), storeDoubles(magnitudes + c, sizes, width);
    }
    storeDoubles(high + c, total, width);
  });
}

napi_value accumulateRows(Call& call) {
  const ListedRows rows(call);
  const Index count = rows.list.length, cols = rows.cols;
  const int32_t* signedClusters = call.span<int32_t>(count).data;
  const Span<double> sums = call.span<double>();
  const double* given = optionalFactors(call, rows.count);
  if (!call.ok() || count == 0) return nullptr;
  const auto clusterOf = [&](Index i) { return max(signedClusters[i], ~signedClusters[i]); };
  int32_t first = INT32_MAX, last = 0;
  for (Index i = 0; i < count; i++) first = min(first, clusterOf(i)), last = max(last, clusterOf(i));
  call.require(last < sums.length / (3 * cols) && count < INT32_MAX - 2 * kRun, "a cluster is out of range");
  const Index span = Index{last} - first + 1;
  Scratch scratch(call, 4 * (span + 1) + 16 * (count + 2 * kRun));
  if (!call.ok()) return nullptr;

  // A counting sort keeps each cluster's rows in order.
  int32_t* ends = scratch.take<int32_t>(span + 1);
  double* factors = scratch.take<double>(count);
  std::fill_n(ends, span + 1, 0);
  for (Index i = 0; i < count; i++) ends[clusterOf(i) - first + 1]++;
  for (Index c = 0; c < span; c++) ends[c + 1] += ends[c];
  rows.withType([&](auto x) {
    using T = decltype(x);
    const T** sorted = scratch.take<const T*>(count + 2 * kRun);
    for (Index i = 0; i < count; i++) {
      const int32_t at = ends[clusterOf(i) - first]++;
      sorted[at] = rows.listed<T>(i), factors[at] = double(signedClusters[i] >> 31 | 1) * (given ? given[rows.list.data[i]] : 1);
      if (cols <= 16) __builtin_prefetch(sorted[at], 0, 2), __builtin_prefetch(sorted[at] + cols - 1, 0, 2);
    }
    std::fill_n(sorted + count, 2 * kRun, sorted[0]);
    for (Index c = 0, at = 0; c < span; c++) {
      for (Index run; at < ends[c]; at += run) {
        run = min<Index>(ends[c] - at, cols <= 16 ? count : kRun);
        addRun(sorted + at, cols <= 16 ? nullptr : sorted + at + kRun, factors + at, !given, run, cols, sums.data + 3 * cols * (first + c));
      }
    }
  });
  return nullptr;
}

napi_value scaleRows(Call& call) {
  const ListedRows rows(call);
  const Index count = rows.list.length, cols = rows.cols;
  const double* factors = call.span<double>(rows.count).data;
  const Span<double> out = call.span<double>();
  if (!call.ok() || !call.require(count <= out.length / cols, "the copy is too short")) return nullptr;
  rows.withType([&](auto x) {
    using T = decltype(x);
    const Index ahead = cols <= 64 ? 16 : 4;
    for (Index i = 0; i < count; i++) {
      const T *row = rows.listed<T>(i), *next = rows.listed<T>(min(i + ahead, count - 1));
      const double factor = factors[rows.list.data[i]];
      forEachPart<kDoubles>(cols, [&](Index c, int width) SIMD_LAMBDA {
        if (c * sizeof(T) % 64 == 0) __builtin_prefetch(next + c, 0, 2);
        storeDoubles(out.data + i * cols + c, loadPart(row + c, width) * factor, width);
      });
    }
  });
  return nullptr;
}

const Export scaleExport("scaleRows", scaleRows);
const Export accumulateExport("accumulateRows", accumulateRows);

}  // namespace
}  // namespace ndshare::distance
