// The kernels of src/kernels/matmul-contract.ts.
#include "stream.h"

#include <algorithm>

#include "constants/matmul.h"
#include "simd.h"

namespace ndshare {
namespace {
using namespace simd;

// A tile's sums fill most of the vector registers: 24 of 32, or 12 of 16 (8 with SSE2, which has no fused multiply-add).
constexpr int kTileRows = kBytes * kRegisters > 256 ? 6 : 4;
constexpr int kTileVectors = kRegisters / 8;
// Rows of A that are gathered at once, when they are not dense.
constexpr Index kBandRows = 16 * kTileRows;

template <class T>
struct Matmul {
  using Vector = simd::Vector<T>;
  static constexpr Index kWidth = kBytes / sizeof(T);
  static constexpr Index kTileCols = kTileVectors * kWidth;

  static T* at(const Strided& s, Index row, Index col) {
    return reinterpret_cast<T*>(s.data) + row * s.rowStride + col * s.colStride;
  }
  static Strided from(const Strided& s, Index row, Index col) {
    return {reinterpret_cast<char*>(at(s, row, col)), s.rowStride, s.colStride};
  }

  // Up to kTileRows rows of A, times a packed panel of B. Spare rows repeat the last one.
  template <int kVectors>
  static void tile(const Strided& c, const Strided& a, const T* panel, Index rows, Index cols, Index k, int sign) {
    const T* row[kTileRows];
    for (Index i = 0; i < kTileRows; i++) {
      row[i] = at(a, std::min(i, rows - 1), 0);
      for (int v = 0; v <= kVectors; v++) __builtin_prefetch(at(c, i, v * kWidth), 1);
    }
    Vector sums[kTileRows][kVectors] = {};
    // One offset serves all rows. On ARM the compiler would rather advance each row's address, which is slower.
    const size_t step = a.colStride * sizeof(T);
    for (size_t offset = 0; offset < k * step; offset = unhoisted(offset + step, 0), panel += kTileCols) {
      SIMD_UNROLL for (int i = 0; i < kTileRows; i++) {
        const T x = load<T>(reinterpret_cast<const char*>(row[i]) + offset);
        SIMD_UNROLL for (int v = 0; v < kVectors; v++) sums[i][v] = scaleAdd(x, load<Vector>(panel + v * kWidth), sums[i][v]);
      }
    }
    if (std::is_same_v<T, double> && sign && rows == kTileRows && cols == kVectors * kWidth) {
      // The updates of a factorisation are shallow, so the way out of the registers shows in their time.
      T* y = at(c, 0, 0);
      const Index pitch = c.rowStride;
      SIMD_UNROLL for (int i = 0; i < kTileRows; i++, y += pitch) {
        SIMD_UNROLL for (int v = 0; v < kVectors; v++) store(y + v * kWidth, scaleAdd(T(sign), sums[i][v], load<Vector>(y + v * kWidth)));
      }
      return;
    }
    Vector done[kTileRows][kVectors];
#pragma GCC unroll 24
    for (int s = 0; s < kTileRows * kVectors; s++) done[s / kVectors][s % kVectors] = sums[s / kVectors][s % kVectors];
    for (Index i = 0; i < rows; i++) storeRow(at(c, i, 0), reinterpret_cast<const T*>(done[i]), cols, sign);
  }

  __attribute__((noinline)) static void storeRow(T* __restrict y, const T* __restrict sums, Index n, int sign) {
    if (sign > 0) for (Index j = 0; j < n; j++) y[j] += sums[j];
    else if (sign < 0) for (Index j = 0; j < n; j++) y[j] -= sums[j];
    else for (Index j = 0; j < n; j++) y[j] = sums[j];
  }

  // B as panels of kTileCols columns, each k rows deep. Spare columns are zero.
  static void pack(T* packed, const Strided& b, Index n, Index k) {
    if (n % kTileCols) std::fill_n(packed + n / kTileCols * kTileCols * k, kTileCols * k, T(0));
    const Index band = b.colStride == 1 ? 8 : k;
    for (Index p = 0; p < k; p += band) {
      for (Index j = 0; j < n; j += kTileCols) {
        if (b.colStride == 1 && j + kTileCols <= n) {
          for (Index q = p; q < std::min(p + band, k); q++) {
            SIMD_UNROLL for (int v = 0; v < kTileVectors; v++) store(packed + j * k + q * kTileCols + v * kWidth, load<Vector>(at(b, q, j + v * kWidth)));
          }
          continue;
        }
        const Strided panel = {reinterpret_cast<char*>(packed + j * k + p * kTileCols), kTileCols, 1};
        copyStrided(panel, from(b, p, j), sizeof(T), std::min(band, k - p), std::min(kTileCols, n - j));
      }
    }
  }

  // Packed B stays in the second-level cache, while each few rows of A sweep across it.
  static void tiled(Call& call, const Strided& c, const Strided& a, const Strided& b, Index m, Index n, Index k, int sign, bool cached) {
    const Index packedBytes = (n + kTileCols) * k * sizeof(T);
    char* const scratch = call.scratch(packedBytes + kBandRows * (k + kWidth) * sizeof(T));
    if (!scratch) return;
    T* const packed = reinterpret_cast<T*>(scratch);
    const Strided band = {scratch + packedBytes, k + kWidth, 1};
    const bool gathers = a.colStride != 1 && !(cached && a.rowStride == 1 && a.colStride > 0 && n <= kTileCols);
    pack(packed, b, n, k);
    for (Index i = 0; i < m; i += kTileRows) {
      if (gathers && i % kBandRows == 0) copyStrided(band, from(a, i, 0), sizeof(T), std::min(kBandRows, m - i), k);
      const Strided rows = gathers ? from(band, i % kBandRows, 0) : from(a, i, 0);
      for (Index j = 0; j < n; j += kTileCols) {
        const Index cols = std::min(kTileCols, n - j);
        const auto run = cols <= kWidth ? tile<1> : cols <= 2 * kWidth ? tile<2> : tile<kTileVectors>;
        run(from(c, i, j), rows, packed + j * k, std::min<Index>(kTileRows, m - i), cols, k, sign);
      }
    }
  }

  static T dot(const T* x, Index xStride, const T* w, Index wStride, Index k) {
    T sum = 0;
    Index p = 0;
    if (xStride == 1 && wStride == 1 && k >= 2 * kWidth) {
      Vector even = {}, odd = {};
      for (; p + 2 * kWidth <= k; p += 2 * kWidth) {
        even = multiplyAdd(load<Vector>(x + p), load<Vector>(w + p), even);
        odd = multiplyAdd(load<Vector>(x + p + kWidth), load<Vector>(w + p + kWidth), odd);
      }
      even += odd;
      for (Index lane = 0; lane < kWidth; lane++) sum += even[lane];
    }
    for (; p < k; p++) sum += x[p * xStride] * w[p * wStride];
    return sum;
  }

  // A matrix times one column, walking the matrix along whichever axis is dense.
  static void column(Call& call, const Strided& c, const Strided& a, const Strided& b, Index m, Index k, int sign) {
    const bool byColumns = a.rowStride == 1 && a.colStride != 1 && m >= kWidth;
    T* __restrict const sums = reinterpret_cast<T*>(call.scratch(m * sizeof(T)));
    if (!sums) return;
    for (Index i = 0; i < m; i++) sums[i] = byColumns ? 0 : dot(at(a, i, 0), a.colStride, at(b, 0, 0), b.rowStride, k);
    for (Index p = 0; byColumns && p < k; p++) {
      const T* const x = at(a, 0, p);
      const T w = *at(b, p, 0);
      for (Index i = 0; i < m; i++) sums[i] += x[i] * w;
    }
    for (Index i = 0; i < m; i++) *at(c, i, 0) = sign ? *at(c, i, 0) + T(sign) * sums[i] : sums[i];
  }
};

napi_value multiply(Call& call) {
  return withDType(call, [&](auto value) -> napi_value {
    using T = Wrapping<decltype(value)>;
    if constexpr (sizeof(T) < 4) {
      call.require(false, "matmul has no kernel for this dtype");
    } else {
      const Index m = call.integer(1, MAX_SIDE);
      const Index n = call.integer(1, MAX_SIDE);
      const Index k = call.integer(1, n == 1 ? Call::kMaxIndex : MAX_SIDE);
      // Whether the product is added to c (1), is taken from it (-1), or replaces it (0).
      const int sign = int(call.integer(-1, 1));
      const Strided c = readStrided(call, sizeof(T), m, n);
      const Strided a = readStrided(call, sizeof(T), m, k);
      const Strided b = readStrided(call, sizeof(T), k, n);
      const bool cached = call.integer(0, 1);
      if (!call.require(n == 1 || c.colStride == 1, "the product's rows are not dense")) return nullptr;
      if (n == 1) Matmul<T>::column(call, c, a, b, m, k, sign);
      else Matmul<T>::tiled(call, c, a, b, m, n, k, sign, cached);
    }
    return nullptr;
  });
}

const Export entry("multiplyBlock", multiply);

}  // namespace
}  // namespace ndshare
