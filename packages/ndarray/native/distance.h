// Arguments that the distance kernels share. src/kernels/distance-contract.ts says what they mean.
#pragma once
#include <algorithm>
#include <limits>

#include "binding.h"
#include "constants/distance.h"
#include "simd/lists.h"

namespace ndshare::distance {
using namespace simd;

constexpr double kInfinity = std::numeric_limits<double>::infinity();

enum Term { kSquare = TERM_SQUARE, kAbsolute = TERM_ABSOLUTE, kProduct = TERM_PRODUCT };
enum Finish { kSum = FINISH_SUM, kRoot = FINISH_ROOT, kCosine = FINISH_COSINE, kNegated = FINISH_NEGATED };
static_assert(TERM_KINDS == 3 && FINISH_KINDS == 4, "add the new term or finish here");

// `both` is the product of the two lengths. A zero row is at distance 1.
template <class V>
SIMD_INLINE V cosineDistance(V dot, V both) {
  const V distance = min(1 - dot / both, V{} + 2);
  return both == 0 ? V{} + 1 : distance > COSINE_ZERO ? distance : V{};
}

struct Formula {
  explicit Formula(Call& call) : term(Term(call.integer(0, TERM_KINDS - 1))), finish(Finish(call.integer(0, FINISH_KINDS - 1))) {}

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
        for (Index i = 0; i < count; i++) sums[i] = cosineDistance(sums[i], norms(i));
        return;
      case kNegated:
        for (Index i = 0; i < count; i++) sums[i] = 0 - sums[i];
    }
  }

  const Term term;
  const Finish finish;
};

constexpr Index roundUp(Index value, Index step) { return (value + step - 1) / step * step; }

// Calls `use(start, width)` for each run of `Width` items. Whole runs are compiled apart from the last.
template <int Width, class Use>
SIMD_INLINE void forEachPart(Index count, Use use) {
  Index start = 0;
  for (; start + Width <= count; start += Width) use(start, Width);
  if (start < count) use(start, int(count - start));
}

template <class T>
SIMD_INLINE F64 loadPart(const T* from, int width) {
  return width == kDoubles ? loadDoubles(from) : loadDoubles(from, width);
}

struct RowView {
  explicit RowView(Call& call) {
    const Memory memory = call.memory();
    data = memory.data;
    itemBytes = memory.itemBytes();
    offset = call.integer();
    stride = call.integer(-Call::kMaxIndex);
    count = call.integer();
    cols = call.integer(1, Index{1} << 32);
    call.require(memory.type == napi_float64_array || memory.type == napi_float32_array || memory.type == napi_uint8_array,
                 "rows are not float32, float64 or uint8");
    call.requireBlock(memory.length, offset, count, stride, cols, 1);
  }

  template <class T>
  const T* row(Index i) const { return static_cast<const T*>(data) + offset + i * stride; }

  // Calls `use` with a value of the element type.
  template <class Use>
  SIMD_INLINE void withType(Use use) const { itemBytes == 8 ? use(0.0) : itemBytes == 4 ? use(0.0f) : use(uint8_t{}); }

  const void* data;
  Index itemBytes, offset, stride, count, cols;
};

// A list of indices below `end`.
inline Span<int32_t> indices(Call& call, Index end) {
  const Span<int32_t> list = call.span<int32_t>();
  uint32_t highest = 0;
  for (Index i = 0; i < list.length; i++) highest = max(highest, uint32_t(list.data[i]));
  call.require(list.length == 0 || (highest < end && highest <= INT32_MAX), "an index is out of range");
  return list;
}

// `count` factors, or null for an empty list, which means that each is 1.
inline const double* optionalFactors(Call& call, Index count) {
  const Span<double> factors = call.span<double>();
  call.require(factors.length == 0 || factors.length >= count, "there are too few factors");
  return factors.length > 0 ? factors.data : nullptr;
}

struct ListedRows : RowView {
  explicit ListedRows(Call& call) : RowView(call), list(indices(call, count)) {}

  template <class T>
  const T* listed(Index slot) const { return row<T>(list.data[slot]); }

  // The rows from slot `first` on. The last one stands in for any beyond it.
  template <class T, int Count>
  SIMD_INLINE void gather(Index first, const T* (&rows)[Count]) const {
    for (int r = 0; r < Count; r++) rows[r] = listed<T>(min(first + r, list.length - 1));
  }

  // Asks for the start of a listed row. The processor follows the rest by itself.
  SIMD_INLINE void prefetch(Index slot) const {
    const char* start = static_cast<const char*>(data) + (offset + list.data[slot] * stride) * itemBytes;
    __builtin_prefetch(start), __builtin_prefetch(start + 64);
  }

  Span<int32_t> list;
};

// Which rows one slot may find.
struct Sight {
  SIMD_INLINE bool sees(int32_t row) const { return uint32_t(row) < rows && uint32_t(removedAt[row]) - 1 >= time; }

  const int32_t* removedAt;
  uint32_t rows, time;
};

// A flag, and if it is set the contract's Visibility.
struct Visibility {
  explicit Visibility(Call& call) : given(call.integer(0, 1)) {
    if (!given) return;
    removedAt_ = call.span<int32_t>(), moments_ = call.span<int32_t>(2);
    firstRow_ = call.integer(0, removedAt_.length);
  }

  Sight of(Index slot) const {
    if (!given) return {};
    const int32_t* moment = moments_.data + 2 * std::clamp<Index>(slot, 0, moments_.length / 2 - 1);
    return {removedAt_.data + firstRow_, uint32_t(std::clamp<Index>(moment[0], firstRow_, removedAt_.length) - firstRow_), uint32_t(moment[1])};
  }

  const bool given;

 private:
  Span<int32_t> removedAt_, moments_;
  Index firstRow_ = 0;
};

struct Panels {
  Panels(const int32_t* data, Index words, Index count) : data(data), words(words), count(count) { survey(); }

  Panels(Call& call, Index words, Index most) : words(words) {
    const Span<int32_t> packed = call.span<int32_t>();
    data = packed.data, count = call.integer(1, most);
    if (call.require(roundUp(count, PANEL) * words <= packed.length, "the panels are too short")) survey();
  }

  // Where the first word of target `t` is. Its other words follow at every PANEL.
  const int32_t* lane(Index t) const { return data + (t & -PANEL) * words + (t & (PANEL - 1)); }

  template <class V>
  V header(Index t, int word) const { return load<V>(lane(t) + word * PANEL); }

  const int32_t* data;
  Index words, count;
  float largestNorm = 0, largestResidual = 0;

 private:
  void survey() {
    F32 norms = {}, residuals = {};
    for (Index t = 0; t < count; t += kFloats) {
      const I32 real = laneNumbers() < int32_t(count - t);
      norms = max(norms, real ? header<F32>(t, HEADER_NORM) : F32{});
      residuals = max(residuals, real ? header<F32>(t, HEADER_RESIDUAL) : F32{});
    }
    largestNorm = largest(norms), largestResidual = largest(residuals);
  }
};

// One call's share of the memory that each thread keeps. It holds `bytes` bytes in up to 16 aligned arrays.
class Scratch {
 public:
  Scratch(Call& call, Index bytes) : next_(call.scratch(bytes + 16 * 64)) {}

  template <class T>
  T* take(Index length) { return reinterpret_cast<T*>(std::exchange(next_, next_ + roundUp(length * sizeof(T), 64))); }

 private:
  char* next_;
};

template <Term T>
SIMD_INLINE F64 term(F64 a, F64 b) {
  if constexpr (T == kProduct) return a * b;
  if constexpr (T == kAbsolute) return abs(a - b);
  if constexpr (T == kSquare) return (a - b) * (a - b);
}

}  // namespace ndshare::distance
