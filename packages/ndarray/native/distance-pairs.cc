// Exact distances of listed pairs.
#include "distance.h"
#include "simd/dots.h"

namespace ndshare::distance {
namespace {

// Each vector holds one pair's terms. Transposed, each holds one column, to add in column order.
SIMD_INLINE void addInOrder(F64& sum, F64 (&terms)[kDoubles], int width) {
  transpose(terms);
  SIMD_UNROLL for (int c = 0; c < kDoubles; c++) {
    if (c < width) sum += terms[c];
  }
}

template <Term M, class A, class B>
void pairs(const Formula& formula, const ListedRows& a, const ListedRows& b, double* out) {
  const Index count = a.list.length;
  // Pairs often share their second row, which is then read once, and whose sum of squares is `known`.
  const B* measured = nullptr;
  F64 squaresY = {};
  for (Index first = 0; first < count; first += kDoubles) {
    const A *x[kDoubles], *next[kDoubles];
    const B* y[kDoubles];
    a.gather(first, x), a.gather(first + kDoubles, next), b.gather(first, y);
    const bool known = std::all_of(y, y + kDoubles, [&](const B* row) { return row == (M == kProduct ? measured : y[0]); });
    F64 sum = {}, squaresX = {};
    squaresY = known ? splat<F64>(squaresY[kDoubles - 1]) : F64{};
    measured = y[kDoubles - 1];
    forEachPart<kDoubles>(a.cols, [&](Index c, int width) SIMD_LAMBDA {
      // Listed rows lie anywhere, so the next ones are fetched while these are summed.
      if (c * sizeof(A) % 64 == 0) {
        SIMD_UNROLL for (int p = 0; p < kDoubles; p++) __builtin_prefetch(next[p] + c, 0, 2);
      }
      F64 left[kDoubles], right[kDoubles];
      SIMD_UNROLL for (int p = 0; p < kDoubles; p++) left[p] = loadPart(x[p] + c, width);
      if constexpr (M != kProduct) {
        if (known) std::fill_n(right, kDoubles, loadPart(measured + c, width));
        else SIMD_UNROLL for (int p = 0; p < kDoubles; p++) right[p] = loadPart(y[p] + c, width);
        SIMD_UNROLL for (int p = 0; p < kDoubles; p++) left[p] = term<M>(left[p], right[p]);
        return addInOrder(sum, left, width);
      }
      transpose(left);
      if (known) {
        double shared[kDoubles];
        store(shared, loadPart(measured + c, width));
        SIMD_UNROLL for (int i = 0; i < kDoubles; i++) sum += left[i] * shared[i], squaresX += left[i] * left[i];
        return;
      }
      SIMD_UNROLL for (int p = 0; p < kDoubles; p++) right[p] = loadPart(y[p] + c, width);
      transpose(right);
      SIMD_UNROLL for (int i = 0; i < kDoubles; i++) sum += left[i] * right[i], squaresX += left[i] * left[i], squaresY += right[i] * right[i];
    });
    double sums[kDoubles], lengths[2][kDoubles];
    store(sums, sum), store(lengths[0], squaresX), store(lengths[1], squaresY);
    formula.finishAll(sums, kDoubles, [&](Index p) { return __builtin_sqrt(lengths[0][p]) * __builtin_sqrt(lengths[1][p]); });
    if (first + kDoubles <= count) memcpy(out + first, sums, sizeof sums);
    else std::copy_n(sums, count - first, out + first);
  }
}

// Sums of bytes' terms are whole numbers far below 2⁵³, so any order gives the plain loop's bits.
template <Term M>
double sumBytes(const uint8_t* x, const uint8_t* y, Index cols) {
  double sum = 0;
  for (Index start = 0; start < cols; start += MAX_TILED_COLUMNS) {
    I32 parts[2] = {};
    forEachPart<2 * kFloats>(min<Index>(cols - start, MAX_TILED_COLUMNS), [&](Index c, int width) SIMD_LAMBDA {
      const I16 a = loadShorts(x + start + c, width), b = loadShorts(y + start + c, width), gap = max(a, b) - min(a, b);
      parts[0] = addDots<16>(parts[0], I32(M == kProduct ? a : gap), I32(M == kProduct ? b : M == kSquare ? gap : I16{} + 1));
      std::swap(parts[0], parts[1]);
    });
    sum += total(parts[0] + parts[1]);
  }
  return sum;
}

template <Term M>
void bytePairs(const Formula& formula, const ListedRows& a, const ListedRows& b, double* out) {
  const auto length = [](const uint8_t* row, Index cols) { return __builtin_sqrt(sumBytes<kProduct>(row, row, cols)); };
  double lengthY = 0;
  for (Index i = 0; i < a.list.length; i++) {
    const uint8_t *x = a.listed<uint8_t>(i), *y = b.listed<uint8_t>(i), *next = a.listed<uint8_t>(min(i + 4, a.list.length - 1));
    for (Index c = 0; c < min<Index>(a.cols, 2048); c += 64) __builtin_prefetch(next + c);
    out[i] = sumBytes<M>(x, y, a.cols);
    if (M == kProduct && (i == 0 || y != b.listed<uint8_t>(i - 1))) lengthY = length(y, a.cols);
    formula.finishAll(out + i, 1, [&](Index) { return length(x, a.cols) * lengthY; });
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

const Export pairsExport("distancePairs", distancePairs);

}  // namespace
}  // namespace ndshare::distance
