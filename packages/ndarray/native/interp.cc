// Linear interpolation, with the bits of src/kernels/js/interp.ts.
#include <algorithm>

#include "binding.h"
#include "constants/interp.h"
#include "simd.h"

namespace ndshare {
namespace {
using namespace simd;

void search(const double* knots, const double* x, Index count, Index least, Index most, Index* reached) {
  std::fill_n(reached, count, least);
  for (Index places = most - least + 1, half = 0; places > 1; places -= half) {
    half = places / 2;
    // Single loads beat a gather, so the index is hidden from the vectoriser.
    for (Index i = 0; i < count; i++) reached[i] += half & -Index(knots[unhoisted(reached[i], 0) + half - 1] <= x[i]);
  }
}

// How many knots the least and the greatest point have reached.
void bracket(const Span<double>& knots, const double* x, Index count, Index* reached) {
  F64 low = splat<F64>(__builtin_inf()), high = -low;
  Index i = 0;
  for (; i + kDoubles <= count; i += kDoubles) low = min(load<F64>(x + i), low), high = max(load<F64>(x + i), high);
  double extremes[2] = {smallest(low), largest(high)};
  for (; i < count; i++) extremes[0] = min(x[i], extremes[0]), extremes[1] = max(x[i], extremes[1]);
  search(knots.data, extremes, 2, 0, knots.length, reached);
}

// `knots` and `values` start at the point's interval.
double between(const double* knots, const double* values, double point) {
  const double slope = (values[1] - values[0]) / (knots[1] - knots[0]);
  const double fromStart = slope * (point - knots[0]) + values[0];
  if (fromStart == fromStart) return fromStart;
  const double fromEnd = slope * (point - knots[1]) + values[1];
  return fromEnd != fromEnd && values[0] == values[1] ? values[0] : fromEnd;
}

// The same for points that share an interval. Gives false if one of them needs a special case.
bool allBetween(const double* knots, const double* values, const double* x, Index count, double* __restrict y) {
  const double start = knots[0], first = values[0], slope = (values[1] - first) / (knots[1] - start);
  Index special = 0;
  for (Index i = 0; i < count; i++) {
    y[i] = slope * (x[i] - start) + first;
    special |= (y[i] != y[i]) | (x[i] == start);
  }
  return !special;
}

napi_value interpolate(Call& call) {
  const Span<double> knots = call.span<double>(1);
  const double* const values = call.span<double>(knots.length).data;
  const Span<double> x = call.span<double>();
  double* const y = call.span<double>(x.length).data;
  const double left = call.number(), right = call.number();
  if (!call.ok()) return nullptr;
  const Index last = knots.length - 1;
  Index reached[INTERP_POINTS];
  for (Index first = 0; first < x.length; first += INTERP_POINTS) {
    const Index count = std::min<Index>(INTERP_POINTS, x.length - first);
    bracket(knots, x.data + first, count, reached);
    const Index least = reached[0], most = reached[1];
    const bool shared = least == most && least > 0 && least <= last;
    if (shared && allBetween(knots.data + least - 1, values + least - 1, x.data + first, count, y + first)) continue;
    search(knots.data, x.data + first, count, least, most, reached);
    for (Index i = 0; i < count; i++) {
      const double point = x.data[first + i];
      const Index j = reached[i] - 1;
      if (point != point) y[first + i] = last == 0 ? values[0] : point;
      else if (j < 0) y[first + i] = left;
      else if (knots.data[j] == point) y[first + i] = values[j];
      else y[first + i] = j == last ? right : between(knots.data + j, values + j, point);
    }
  }
  return nullptr;
}

const Export entry("interpolate", interpolate);

}  // namespace
}  // namespace ndshare
