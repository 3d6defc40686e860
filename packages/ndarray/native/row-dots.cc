// The kernel of src/kernels/dots-contract.ts.
#include "stream.h"

#include <algorithm>
#include <cstdlib>

#include "simd.h"

namespace ndshare {
namespace {
using namespace simd;

// Independent sums, which hide the latency of an addition.
constexpr int kWays = 4;
// Going across rows whose terms lie far apart, this many terms are read at once: as many streams as prefetchers follow.
constexpr Index kStreams = 8;

template <class T>
struct Dots {
  using Sum = std::conditional_t<kIsFloat<T>, double, T>;
  using Sums = Vector<Sum>;
  static constexpr Index kWidth = kBytes / sizeof(Sum);

  struct Rows {
    const T* data;
    Index row, col;
    Rows from(Index i, Index p) const { return {data + i * row + p * col, row, col}; }
  };

  static SIMD_INLINE Sums read(const T* from) {
    if constexpr (kIsFloat<T>) return loadDoubles(from);
    else return load<Sums>(from);
  }

  // One row whose terms are dense, and fill a vector at least.
  static SIMD_INLINE Sum along(const T* x, const T* w, Index k) {
    Sums sums[kWays] = {};
    Index p = 0;
    for (; p + kWays * kWidth <= k; p += kWays * kWidth) {
      SIMD_UNROLL for (int v = 0; v < kWays; v++) sums[v] = multiplyAdd(read(x + p + v * kWidth), read(w + p + v * kWidth), sums[v]);
    }
    for (; p + kWidth <= k; p += kWidth) sums[0] = multiplyAdd(read(x + p), read(w + p), sums[0]);
    Sum sum = total((sums[0] + sums[1]) + (sums[2] + sums[3]));
    for (; p < k; p++) sum += Sum(x[unhoisted(p, 0)]) * w[p];
    return sum;
  }

  // Neighbouring rows in the lanes of `kVectors` vectors. With `kShared`, all rows have the same `b`.
  template <int kVectors, bool kShared>
  static SIMD_INLINE void strip(Sum* y, Rows a, Rows b, Index k, bool add) {
    Sums sums[kVectors];
    SIMD_UNROLL for (int v = 0; v < kVectors; v++) sums[v] = add ? load<Sums>(y + v * kWidth) : Sums{};
    for (Index p = 0; p < k; p++, a.data += a.col, b.data += b.col) {
      SIMD_UNROLL for (int v = 0; v < kVectors; v++) {
        const Sums w = kShared ? splat<Sums>(Sum(*b.data)) : read(b.data + v * kWidth);
        sums[v] = multiplyAdd(read(a.data + v * kWidth), w, sums[v]);
      }
    }
    SIMD_UNROLL for (int v = 0; v < kVectors; v++) store(y + v * kWidth, sums[v]);
  }

  // `n` is a whole number of vectors.
  template <bool kShared>
  static void across(Sum* y, Rows a, Rows b, Index n, Index k, bool add) {
    constexpr int kVectors = 2 * kWays;
    const Index depth = std::abs(a.col) <= kVectors * kWidth ? k : kStreams;
    for (Index p = 0; p < k; p += depth, add = true) {
      const Index terms = std::min(depth, k - p);
      Index i = 0;
      for (; i + kVectors * kWidth <= n; i += kVectors * kWidth) strip<kVectors, kShared>(y + i, a.from(i, p), b.from(i, p), terms, add);
      for (; i < n; i += kWidth) strip<1, kShared>(y + i, a.from(i, p), b.from(i, p), terms, add);
    }
  }

  // Any strides, `kRows` rows at a time.
  template <int kRows>
  static SIMD_INLINE void strided(Sum* y, Index gap, Rows a, Rows b, Index k, bool add) {
    Sum sums[kRows] = {};
    for (Index p = 0; p < k; p++, a.data = unhoisted(a.data + a.col, 0), b.data += b.col) {
      SIMD_UNROLL for (int i = 0; i < kRows; i++) sums[i] += Sum(a.data[i * a.row]) * b.data[i * b.row];
    }
    SIMD_UNROLL for (int i = 0; i < kRows; i++) y[i * gap] = add ? y[i * gap] + sums[i] : sums[i];
  }

  static void run(Sum* y, Index gap, Rows a, Rows b, Index n, Index k, bool add) {
    if (a.row == 0) std::swap(a, b);
    Index i = 0;
    // Too few rows to go across in independent sums have those along their terms, if these are many.
    const bool fewAndLong = a.col == 1 && b.col == 1 && n < kWays * kWidth && k >= kWays * kWays * kWidth;
    if (gap == 1 && a.row == 1 && (b.row == 0 || b.row == 1) && n >= kWidth && !fewAndLong) {
      i = n - n % kWidth;
      (b.row == 0 ? across<true> : across<false>)(y, a, b, i, k, add);
    }
    for (; a.col == 1 && b.col == 1 && k >= kWidth && i < n; i++) {
      const Sum sum = along(a.from(i, 0).data, b.from(i, 0).data, k);
      y[i * gap] = add ? y[i * gap] + sum : sum;
    }
    for (; i + kWays <= n; i += kWays) strided<kWays>(y + i * gap, gap, a.from(i, 0), b.from(i, 0), k, add);
    for (; i < n; i++) strided<1>(y + i * gap, gap, a.from(i, 0), b.from(i, 0), k, add);
  }
};

napi_value rowDots(Call& call) {
  return withDType(call, [&](auto value) -> napi_value {
    using T = Wrapping<decltype(value)>;
    if constexpr (sizeof(T) < 4) {
      call.require(false, "dot products have no kernel for this dtype");
    } else {
      using Sum = typename Dots<T>::Sum;
      const Index n = call.integer(1), k = call.integer(1);
      const bool add = call.integer(0, 1);
      const Strided sums = readStrided(call, sizeof(Sum), n, 1);
      const auto rows = [&]() -> typename Dots<T>::Rows {
        const Strided s = readStrided(call, sizeof(T), n, k);
        return {reinterpret_cast<const T*>(s.data), s.rowStride, s.colStride};
      };
      const auto a = rows(), b = rows();
      if (call.ok()) Dots<T>::run(reinterpret_cast<Sum*>(sums.data), sums.rowStride, a, b, n, k, add);
    }
    return nullptr;
  });
}

const Export entry("rowDots", rowDots);

}  // namespace
}  // namespace ndshare
