// Exact distances of listed pairs, and compensated sums of listed rows.
#include "distance.h"

namespace ndshare::distance {
namespace {
using namespace simd;

// Each vector holds one pair's terms. Transposed, each holds one column, to add in column order.
SIMD_INLINE void addInOrder(F64& sum, F64 (&terms)[kDoubles]) {
  transpose(terms);
  SIMD_UNROLL for (int c = 0; c < kDoubles; c++) sum += terms[c];
}

template <Term M, class A, class B>
void pairs(const Formula& formula, const ListedRows& a, const ListedRows& b, double* out) {
  const Index count = a.list.length;
  for (Index first = 0; first < count; first += kDoubles) {
    const A *x[kDoubles], *next[kDoubles];
    const B* y[kDoubles];
    a.gather(first, x), a.gather(first + kDoubles, next), b.gather(first, y);
    F64 sum = {}, squaresX = {}, squaresY = {};
    const auto add = [&](auto read) __attribute__((always_inline)) {
      F64 terms[kDoubles];
      SIMD_UNROLL for (int p = 0; p < kDoubles; p++) terms[p] = term<M>(read(x[p]), read(y[p]));
      addInOrder(sum, terms);
      if constexpr (M == kProduct) {
        SIMD_UNROLL for (int p = 0; p < kDoubles; p++) terms[p] = term<M>(read(x[p]), read(x[p]));
        addInOrder(squaresX, terms);
        SIMD_UNROLL for (int p = 0; p < kDoubles; p++) terms[p] = term<M>(read(y[p]), read(y[p]));
        addInOrder(squaresY, terms);
      }
    };
    Index c = 0;
    for (; c + kDoubles <= a.cols; c += kDoubles) {
      // Listed rows lie anywhere, so the next ones are fetched while these are summed.
      if (c * sizeof(A) % 64 == 0) {
        SIMD_UNROLL for (int p = 0; p < kDoubles; p++) __builtin_prefetch(next[p] + c, 0, 2);
      }
      add([&](auto row) { return loadDoubles(row + c); });
    }
    if (c < a.cols) add([&](auto row) { return loadDoubles(row + c, int(a.cols - c)); });
    double sums[kDoubles];
    store(sums, sum);
    formula.finishAll(sums, kDoubles, [&](Index p) { return __builtin_sqrt(squaresX[p]) * __builtin_sqrt(squaresY[p]); });
    for (int p = 0; p < kDoubles && first + p < count; p++) out[first + p] = sums[p];
  }
}

// Sums of bytes' terms are whole numbers far below 2⁵³, so any order gives the plain loop's bits.
template <Term M>
double sumBytes(const uint8_t* x, const uint8_t* y, Index cols) {
  double sum = 0;
  for (Index start = 0; start < cols; start += MAX_TILED_COLUMNS) {
    int32_t part = 0;
    for (Index c = start, end = min<Index>(cols, start + MAX_TILED_COLUMNS); c < end; c++) {
      const int16_t gap = int16_t(x[c] - y[c]);
      part += M == kProduct ? int16_t(x[c]) * int16_t(y[c]) : M == kSquare ? gap * gap : __builtin_abs(x[c] - y[c]);
    }
    sum += part;
  }
  return sum;
}

template <Term M>
void bytePairs(const Formula& formula, const ListedRows& a, const ListedRows& b, double* out) {
  const auto length = [](const uint8_t* row, Index cols) { return __builtin_sqrt(sumBytes<kProduct>(row, row, cols)); };
  for (Index i = 0; i < a.list.length; i++) {
    const uint8_t *x = a.listed<uint8_t>(i), *y = b.listed<uint8_t>(i), *next = a.listed<uint8_t>(min(i + 4, a.list.length - 1));
    for (Index c = 0; c < min<Index>(a.cols, 2048); c += 64) __builtin_prefetch(next + c);
    out[i] = sumBytes<M>(x, y, a.cols);
    formula.finishAll(out + i, 1, [&](Index) { return length(x, a.cols) * length(y, a.cols); });
  }
}

napi_value distancePairs(Call& call) {
  const Formula formula(call);
  const ListedRows a(call), b(call);
  double* out = call.span<double>(a.list.length).data;
  if (!call.require(a.cols == b.cols && a.list.length == b.list.length, "the two sides differ")) return nullptr;
  if (a.itemBytes == 1 && b.itemBytes == 1 && a.cols >= 64) {
    formula.withTerm([&](auto term) { bytePairs<term>(formula, a, b, out); });
    return nullptr;
  }
  // Every term is symmetric, so the narrower type goes first, and half the loops need not exist.
  const ListedRows &first = a.itemBytes <= b.itemBytes ? a : b, &second = a.itemBytes <= b.itemBytes ? b : a;
  first.withType([&](auto x) {
    second.withType([&](auto y) {
      if constexpr (sizeof x <= sizeof y) formula.withTerm([&](auto term) { pairs<term, decltype(x), decltype(y)>(formula, first, second, out); });
    });
  });
  return nullptr;
}

template <class T>
void addRow(const T* row, Index cols, double sign, double* __restrict high, double* __restrict low,
            double* __restrict magnitudes) {
  for (Index c = 0; c < cols; c++) {
    // Knuth's two-sum: `dropped` is exactly what rounding took from `after`.
    const double value = sign * row[c], before = high[c], after = before + value, taken = after - before;
    const double dropped = before - (after - taken) + (value - taken);
    high[c] = after;
    low[c] += dropped;
    magnitudes[c] += __builtin_fabs(low[c]) * double(dropped != 0);
  }
}

// Rows are added this many columns at a time, between requests for a later row.
constexpr Index kPiece = 64;

napi_value accumulateRows(Call& call) {
  const ListedRows rows(call);
  const Span<int32_t> clusters = call.span<int32_t>(rows.list.length);
  const Span<double> sums = call.span<double>();
  const Index cols = rows.cols, room = sums.length / (3 * cols);
  for (Index i = 0; call.ok() && i < rows.list.length; i++) {
    const double sign = clusters.data[i] < 0 ? -1 : 1;
    const Index cluster = max(clusters.data[i], ~clusters.data[i]);
    if (!call.require(cluster < room, "a cluster is out of range")) break;
    double* high = sums.data + 3 * cols * cluster;
    rows.withType([&](auto x) {
      using T = decltype(x);
      const T *row = rows.listed<T>(i), *next = rows.listed<T>(min(i + 1 + kPiece / cols * 4, rows.list.length - 1));
      for (Index c = 0; c < cols; c += kPiece) {
        const Index count = min(kPiece, cols - c);
        for (Index ahead = 0; ahead < count; ahead += 64 / sizeof(T)) __builtin_prefetch(next + c + ahead, 0, 2);
        addRow(row + c, count, sign, high + c, high + cols + c, high + 2 * cols + c);
      }
    });
  }
  return nullptr;
}

const Export pairsExport("distancePairs", distancePairs);
const Export accumulateExport("accumulateRows", accumulateRows);

}  // namespace
}  // namespace ndshare::distance
