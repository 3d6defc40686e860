// Arguments that the distance kernels share. src/kernels/distance-contract.ts says what they mean.
#pragma once
#include <cstdlib>
#include <limits>

#include "binding.h"
#include "constants/distance.h"
#include "simd.h"

namespace ndshare::distance {

constexpr Index kScanSize = SCAN_SIZE;
constexpr int kHeaderWords = 4;
constexpr int kPanel = 16;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

enum Metric { kEuclidean, kSquared, kCosine, kManhattan };
enum Mode { kHits, kNearest, kRest };
enum HeaderWord { kScale, kNorm, kResidual, kCodeSum };

struct Rows {
  explicit Rows(Call& call) {
    const Memory memory = call.memory();
    data = memory.data;
    isDouble = memory.type == napi_float64_array;
    offset = call.integer();
    stride = call.integer(-Call::kMaxIndex);
    count = call.integer();
    cols = call.integer(1, Index{1} << 32);
    call.require(isDouble || memory.type == napi_float32_array, "rows are neither float32 nor float64");
    call.requireBlock(memory.length, offset, count, stride, cols, 1);
  }

  template <class T>
  const T* row(Index i) const { return static_cast<const T*>(data) + offset + i * stride; }

  // Calls `use` with a value of the element type.
  template <class Use>
  void withType(Use use) const { isDouble ? use(0.0) : use(0.0f); }

  const void* data;
  bool isDouble;
  Index offset, stride, count, cols;
};

// A list of indices below `end`.
inline Span<int32_t> indices(Call& call, Index end) {
  const Span<int32_t> list = call.span<int32_t>();
  uint32_t highest = 0;
  for (Index i = 0; i < list.length; i++) highest = simd::max(highest, uint32_t(list.data[i]));
  call.require(list.length == 0 || (highest < end && highest <= INT32_MAX), "an index is out of range");
  return list;
}

struct Listed : Rows {
  explicit Listed(Call& call) : Rows(call), list(indices(call, count)) {}

  template <class T>
  const T* listed(Index slot) const { return row<T>(list.data[slot]); }

  // Asks for the start of a listed row. The processor follows the rest by itself.
  SIMD_INLINE void prefetch(Index slot) const {
    const char* start = static_cast<const char*>(data) + (offset + list.data[slot] * stride) * (isDouble ? 8 : 4);
    __builtin_prefetch(start), __builtin_prefetch(start + 64);
  }

  Span<int32_t> list;
};

struct Scan {
  Scan(Call& call, Index opened, Index targets)
      : slots(indices(call, opened)),
        limits(call.span<double>(opened).data),
        mode(Mode(call.integer(kHits, kRest))),
        rest(call.span<double>(opened).data),
        hits(call.span<double>(4 * slots.length * targets).data) {}

  void hit(Index slot, Index target, double lower, double upper) {
    double* at = hits + 4 * found++;
    at[0] = double(slot), at[1] = double(target), at[2] = lower, at[3] = upper;
  }

  Span<int32_t> slots;
  double* limits;
  Mode mode;
  double* rest;
  double* hits;
  Index found = 0;
};

// Cache-aligned memory that each thread keeps between calls.
template <class T>
T* scratch(Call& call, Index length) {
  thread_local struct Kept {
    void* data = nullptr;
    size_t bytes = 0;
    ~Kept() { free(data); }
  } kept;
  const size_t bytes = (size_t(length) * sizeof(T) + 63) / 64 * 64;
  if (call.ok() && bytes > kept.bytes) {
    free(kept.data);
    kept.data = aligned_alloc(64, bytes);
    kept.bytes = call.require(kept.data, "out of memory") ? bytes : 0;
  }
  return static_cast<T*>(kept.data);
}

constexpr Index roundUp(Index value, Index step) { return (value + step - 1) / step * step; }

// What one column adds to a pair's sum. For the cosine, the sum is the dot product.
template <Metric M>
SIMD_INLINE simd::F64 term(simd::F64 a, simd::F64 b) {
  if constexpr (M == kCosine) return a * b;
  else if constexpr (M == kManhattan) return simd::abs(a - b);
  else return (a - b) * (a - b);
}

inline double cosineDistance(double dot, double normA, double normB) {
  const double norms = normA * normB;
  const double distance = simd::min(simd::max(1 - dot / norms, 0.0), 2.0);
  return norms == 0 ? 1 : distance;
}

}  // namespace ndshare::distance
