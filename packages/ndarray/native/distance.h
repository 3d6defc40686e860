// Arguments that the distance kernels share. src/kernels/distance-contract.ts says what they mean.
#pragma once
#include <cstdlib>
#include <limits>

#include "binding.h"
#include "constants/distance.h"
#include "simd.h"

namespace ndshare::distance {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

enum Term { kSquare = TERM_SQUARE, kAbsolute = TERM_ABSOLUTE, kProduct = TERM_PRODUCT };
enum Finish { kSum = FINISH_SUM, kRoot = FINISH_ROOT, kCosine = FINISH_COSINE };
static_assert(TERM_COUNT == 3 && FINISH_COUNT == 3, "add the new term or finish here");

struct Formula {
  explicit Formula(Call& call) : term(Term(call.integer(0, TERM_COUNT - 1))), finish(Finish(call.integer(0, FINISH_COUNT - 1))) {}

  // Calls `use` with the term as a compile-time constant.
  template <class Use>
  void withTerm(Use use) const {
    switch (term) {
      case kSquare: return use(std::integral_constant<Term, kSquare>());
      case kAbsolute: return use(std::integral_constant<Term, kAbsolute>());
      case kProduct: return use(std::integral_constant<Term, kProduct>());
    }
  }

  // Turns sums into distances. `norms(i)` is the product of pair i's lengths.
  template <class Norms>
  SIMD_INLINE void finishAll(double* sums, Index count, Norms norms) const {
    switch (finish) {
      case kSum: return;
      case kRoot:
        for (Index i = 0; i < count; i++) sums[i] = __builtin_sqrt(sums[i]);
        return;
      case kCosine:
        for (Index i = 0; i < count; i++) {
          const double both = norms(i), distance = simd::min(simd::max(1 - sums[i] / both, 0.0), 2.0);
          sums[i] = both == 0 ? 1 : distance;
        }
    }
  }

  const Term term;
  const Finish finish;
};

struct FloatRows {
  explicit FloatRows(Call& call) {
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

struct ListedRows : FloatRows {
  explicit ListedRows(Call& call) : FloatRows(call), list(indices(call, count)) {}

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
        mode(call.integer(MODE_HITS, MODE_REST)),
        rest(call.span<double>(opened).data),
        hits(call.span<double>(HIT * slots.length * targets).data) {}

  void hit(Index slot, Index target, double lower, double upper) {
    double* at = hits + HIT * found++;
    at[HIT_SLOT] = double(slot), at[HIT_TARGET] = double(target), at[HIT_LOWER] = lower, at[HIT_UPPER] = upper;
  }

  Span<int32_t> slots;
  double* limits;
  Index mode;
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

template <Term T>
SIMD_INLINE simd::F64 term(simd::F64 a, simd::F64 b) {
  if constexpr (T == kProduct) return a * b;
  if constexpr (T == kAbsolute) return simd::abs(a - b);
  if constexpr (T == kSquare) return (a - b) * (a - b);
}

}  // namespace ndshare::distance
