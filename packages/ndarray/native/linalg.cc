// The kernels of src/kernels/linalg-contract.ts.
#include "stream.h"

#include <algorithm>

#include "simd.h"

namespace ndshare {
namespace {
using namespace simd;

// Rows or columns that share each load of a vector.
constexpr int kGroup = 4;

struct Mat {
  Mat(Call& call, Index rows, Index cols) {
    const Strided s = readStrided(call, sizeof(double), rows, cols);
    data = reinterpret_cast<double*>(s.data), rowStride = s.rowStride, colStride = s.colStride;
  }
  double* at(Index row, Index col = 0) const { return data + row * rowStride + col * colStride; }

  double* data;
  Index rowStride, colStride;
};

// The arguments of a matrix times a vector. A symmetric matrix is as wide as it is tall, whatever part is given.
struct Product {
  Product(Call& call, bool symmetric)
      : rows(call.integer(1)), cols(call.integer(1, symmetric ? rows : Call::kMaxIndex)), factor(call.number()),
        y(call, rows, 1), a(call, rows, cols), x(call, symmetric ? rows : cols, 1) {}

  const Index rows, cols;
  const double factor;
  const Mat y, a, x;
};

// One pass over kLines dense lines of n elements. With kDots, their dot products with x go to `dots`.
// With kAdds, the lines times `weights` are added to y.
template <int kLines, bool kDots, bool kAdds>
SIMD_INLINE void sweep(const double* a, Index pitch, Index n, const double* x, double* dots, const double* weights, double* y) {
  F64 sums[kLines] = {}, factors[kLines] = {};
  if constexpr (kAdds) SIMD_UNROLL for (int l = 0; l < kLines; l++) factors[l] = splat<F64>(weights[l]);
  const auto part = [&](Index i, auto read) SIMD_LAMBDA {
    F64 value = {}, added = {};
    if constexpr (kDots) value = read(x + i);
    if constexpr (kAdds) added = read(y + i);
    SIMD_UNROLL for (int l = 0; l < kLines; l++) {
      const F64 line = read(a + l * pitch + i);
      if constexpr (kDots) sums[l] = multiplyAdd(line, value, sums[l]);
      if constexpr (kAdds) added = multiplyAdd(line, factors[l], added);
    }
    return added;
  };
  Index i = 0;
  for (; i + kDoubles <= n; i += kDoubles) {
    [[maybe_unused]] const F64 added = part(i, [](const double* from) SIMD_LAMBDA { return loadDoubles(from); });
    if constexpr (kAdds) store(y + i, added);
  }
  if (const int left = int(n - i)) {
    [[maybe_unused]] const F64 added = part(i, [left](const double* from) SIMD_LAMBDA { return loadDoubles(from, left); });
    if constexpr (kAdds) SIMD_UNROLL for (int lane = 0; lane < kDoubles - 1; lane++) if (lane < left) y[i + lane] = added[lane];
  }
  if constexpr (kDots) SIMD_UNROLL for (int l = 0; l < kLines; l++) dots[l] = total(sums[l]);
}

// Calls `visit(first, size)` for whole groups and then for single lines. The size is a constant.
template <class Visit>
SIMD_INLINE void inGroups(Index count, Visit visit) {
  Index first = 0;
  for (; first + kGroup <= count; first += kGroup) visit(first, std::integral_constant<int, kGroup>{});
  for (; first < count; first++) visit(first, std::integral_constant<int, 1>{});
}

napi_value dotRows(Call& call) {
  const Product p(call, false);
  if (!call.require(p.a.colStride == 1 && p.x.rowStride == 1, "the rows or the vector are not dense")) return nullptr;
  inGroups(p.rows, [&](Index i, auto size) {
    constexpr int kLines = decltype(size)::value;
    double dots[kLines];
    sweep<kLines, true, false>(p.a.at(i), p.a.rowStride, p.cols, p.x.data, dots, nullptr, nullptr);
    for (int l = 0; l < kLines; l++) *p.y.at(i + l) += p.factor * dots[l];
  });
  return nullptr;
}

napi_value addColumns(Call& call) {
  const Product p(call, false);
  if (!call.require(p.a.rowStride == 1 && p.y.rowStride == 1, "the columns or the vector are not dense")) return nullptr;
  inGroups(p.cols, [&](Index j, auto size) {
    constexpr int kLines = decltype(size)::value;
    double weights[kLines];
    for (int l = 0; l < kLines; l++) weights[l] = p.factor * *p.x.at(j + l);
    sweep<kLines, false, true>(p.a.at(0, j), p.a.colStride, p.rows, nullptr, nullptr, weights, p.y.data);
  });
  return nullptr;
}

napi_value addSymmetric(Call& call) {
  const Product p(call, true);
  if (!call.require(p.a.rowStride == 1 && p.x.rowStride == 1 && p.y.rowStride == 1, "the columns or a vector are not dense")) return nullptr;
  const double* const x = p.x.data;
  double* const y = p.y.data;
  inGroups(p.cols, [&](Index j, auto size) {
    constexpr int kLines = decltype(size)::value;
    const Index below = j + kLines;
    double dots[kLines];
    sweep<kLines, true, true>(p.a.at(below, j), p.a.colStride, p.rows - below, x + below, dots, x + j, y + below);
    for (int l = 0; l < kLines; l++) {
      for (int k = 0; k < kLines; k++) dots[l] += *p.a.at(j + std::max(k, l), j + std::min(k, l)) * x[j + k];
      y[j + l] += dots[l];
    }
  });
  return nullptr;
}

// Forward substitution in kCount vectors' or numbers' worth of columns, which stay in the first-level cache.
template <class V, int kCount>
Index substituteColumns(const Mat l, const Mat b, Index rows, Index first, Index cols, bool unit) {
  constexpr Index kWidth = sizeof(V) / sizeof(double);
  for (; first + kCount * kWidth <= cols; first += kCount * kWidth) {
    for (Index i = 0; i < rows; i++) {
      double* const row = b.at(i) + first;
      V rest[kCount];
      SIMD_UNROLL for (int v = 0; v < kCount; v++) rest[v] = load<V>(row + v * kWidth);
      for (Index p = 0; p < i; p++) {
        const V weight = splat<V>(-*l.at(i, p));
        SIMD_UNROLL for (int v = 0; v < kCount; v++) rest[v] = multiplyAdd(weight, load<V>(b.at(p) + first + v * kWidth), rest[v]);
      }
      SIMD_UNROLL for (int v = 0; v < kCount; v++) store(row + v * kWidth, unit ? rest[v] : rest[v] / *l.at(i, i));
    }
  }
  return first;
}

napi_value substitute(Call& call) {
  const Index rows = call.integer(1), cols = call.integer(1);
  const bool unit = call.integer(0, 1);
  const Mat l(call, rows, rows), b(call, rows, cols);
  if (!call.require(cols == 1 || b.colStride == 1, "the rows are not dense")) return nullptr;
  Index done = substituteColumns<F64, kGroup>(l, b, rows, 0, cols, unit);
  done = substituteColumns<F64, 1>(l, b, rows, done, cols, unit);
  substituteColumns<double, 1>(l, b, rows, done, cols, unit);
  return nullptr;
}

napi_value swapRows(Call& call) {
  const Index rows = call.integer(1), cols = call.integer(1);
  const Mat a(call, rows, cols);
  const Span<int32_t> pivots = call.span<int32_t>();
  if (!call.require(a.colStride == 1 && pivots.length <= rows, "the rows are not dense, or too few")) return nullptr;
  for (Index i = 0; i < pivots.length; i++) {
    const Index other = pivots.data[i];
    if (!call.require(other >= 0 && other < rows, "a pivot is out of range")) return nullptr;
    if (other != i) std::swap_ranges(a.at(i), a.at(i) + cols, a.at(other));
  }
  return nullptr;
}

// Without their signs, the bits of floats are in the order of their magnitudes, and NaN comes last.
napi_value largestMagnitude(Call& call) {
  const Index rows = call.integer(1), cols = call.integer(1);
  const Mat a(call, rows, cols);
  if (!call.require(a.rowStride == 1, "the columns are not dense")) return nullptr;
  int64_t most = 0;
  for (Index j = 0; j < cols; j++) {
    const double* const column = a.at(0, j);
    for (Index i = 0; i < rows; i++) most = std::max<int64_t>(most, load<int64_t>(column + i) & INT64_MAX);
  }
  return call.result(load<double>(&most));
}

napi_value divideVector(Call& call) {
  const Index rows = call.integer(1);
  const double divisor = call.number();
  const Mat x(call, rows, 1);
  if (!call.require(x.rowStride == 1, "the vector is not dense")) return nullptr;
  for (Index i = 0; i < rows; i++) x.data[i] /= divisor;
  return nullptr;
}

napi_value secularTerms(Call& call) {
  const Span<double> poles = call.span<double>();
  const double* const z = call.span<double>(poles.length).data;
  const bool squared = call.integer(0, 1);
  const double origin = call.number(), offset = call.number();
  const Index count = call.integer(0, poles.length);
  double* const sums = call.span<double>(4).data;
  const Mat to(call, poles.length, 1);
  if (!call.require(to.rowStride == 1, "the vector is not dense")) return nullptr;
  // Adds the terms from i on, a vector or a number at a time, while whole ones are left.
  const auto add = [&](auto& sum, auto& squares, Index& i, Index end) SIMD_LAMBDA {
    using V = std::decay_t<decltype(sum)>;
    for (constexpr Index kWidth = sizeof(V) / sizeof(double); i + kWidth <= end; i += kWidth) {
      const V pole = load<V>(poles.data + i), weight = load<V>(z + i);
      const V ratio = weight / ((squared ? (pole - origin) * (pole + origin) : pole - origin) - offset);
      store(to.data + i, ratio);
      sum += weight * ratio, squares += ratio * ratio;
    }
  };
  for (Index side = 0, i = 0; side < 2; side++) {
    const Index end = side == 0 ? count : poles.length;
    F64 laneSums = {}, laneSquares = {};
    add(laneSums, laneSquares, i, end);
    double sum = total(laneSums), squares = total(laneSquares);
    add(sum, squares, i, end);
    sums[2 * side] = sum, sums[2 * side + 1] = squares;
  }
  return nullptr;
}

const Export divideExport("divideVector", divideVector);
const Export secularExport("secularTerms", secularTerms);
const Export dotRowsExport("dotRows", dotRows);
const Export addColumnsExport("addColumns", addColumns);
const Export addSymmetricExport("addSymmetric", addSymmetric);
const Export substituteExport("substitute", substitute);
const Export swapRowsExport("swapRows", swapRows);
const Export largestExport("largestMagnitude", largestMagnitude);

}  // namespace
}  // namespace ndshare
