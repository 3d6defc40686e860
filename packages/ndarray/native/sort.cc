// Sorts the lanes of a slab, as src/kernels/sort-contract.ts lays down, by turning elements into integer keys.
#include <algorithm>
#include <limits>
#include <type_traits>

#include "quicksort.h"
#include "slab.h"

namespace ndshare::slabs {
namespace {

template <class T>
using Key = std::conditional_t<sizeof(T) == 8, int64_t, int32_t>;

// Maps an element's bits to a signed key in the same order, and back: it is its own inverse.
template <class T>
Key<T> flip(Key<T> bits) {
  using Limits = std::numeric_limits<Key<T>>;
  if constexpr (std::is_floating_point_v<T>) return bits ^ (bits >> Limits::digits & Limits::max());
  else return std::is_unsigned_v<T> && sizeof(T) >= 4 ? bits ^ Limits::min() : bits;
}

// Every NaN becomes the largest key, and -0 becomes -1.
template <class T>
Key<T> keyOf(T value) {
  if constexpr (std::is_integral_v<T>) {
    return flip<T>(Key<T>(value));
  } else {
    const Key<T> key = flip<T>(load<Key<T>>(&value));
    return value != value ? std::numeric_limits<Key<T>>::max() : key;
  }
}

template <class T>
T fromKey(Key<T> key) {
  const Key<T> bits = flip<T>(key);
  if constexpr (std::is_integral_v<T>) return T(bits);
  else return load<T>(&bits);
}

// Room for a lane's keys. It may be large, so the thread does not keep it.
template <class K>
K* keysIn(Buffer& buffer, Call& call, Index n) {
  char* const memory = buffer.reserve(size_t(n) * sizeof(K));
  call.require(memory, "sort: no memory for a copy of one lane; sort a shorter axis");
  return reinterpret_cast<K*>(memory);
}

// Two copies of the loop, so that the dense one is vectorised.
template <class Body>
void eachElement(Index n, Index stride, Body body) {
  if (stride == 1) {
    for (Index i = 0; i < n; i++) body(i, i);
  } else {
    for (Index i = 0; i < n; i++) body(i, i * stride);
  }
}

template <class T>
bool sortLanes(Call& call, const Slab& from, const Slab& to, Index first, Index end) {
  using K = Key<T>;
  const Index n = from.length;
  const bool inPlace = sizeof(T) == sizeof(K) && to.stride == 1;
  Buffer buffer;
  K* const scratch = keysIn<K>(buffer, call, inPlace ? 1 : n);
  K minusZero = 0;
  for (Index l = 0; l < from.lanes && scratch; l++) {
    const T* x = from.lane<T>(l);
    T* y = to.lane<T>(l);
    K* keys = inPlace ? reinterpret_cast<K*>(y) : scratch;
    eachElement(n, from.stride, [&](Index i, Index at) {
      const K key = keys[i] = keyOf(load<T>(x + at));
      if constexpr (std::is_floating_point_v<T>) minusZero |= key == -1;
    });
    sortKeys(keys, n, first, end);
    if (!inPlace) eachElement(n, to.stride, [&](Index i, Index at) { y[at] = fromKey<T>(keys[i]); });
    for (Index i = 0; inPlace && i < n; i++) keys[i] = flip<T>(keys[i]);
  }
  return minusZero != 0;
}

// Fills `words` with the keys of `n` elements, with -0 as 0, and in reverse order if `mask` is -1.
using Encode = void (*)(const void* data, Index offset, Index stride, Index n, int64_t mask, int64_t* words);

template <class T>
void encode(const void* data, Index offset, Index stride, Index n, int64_t mask, int64_t* __restrict words) {
  const T* x = static_cast<const T*>(data) + offset;
  eachElement(n, stride, [&](Index i, Index at) { words[i] = keyOf(T(x[at] + T(0))) ^ mask; });
}

int bitsOf(uint64_t value) { return value ? 64 - __builtin_clzll(value) : 0; }

// Sorts words that hold the top of a key above its index, which breaks ties. Words whose tops tie
// are then sorted again by the bits that were left out.
void argsortLane(const Slab& from, Index offset, Encode encoder, int64_t mask, Index count, int64_t* words) {
  const Index n = from.length;
  encoder(from.memory.data, offset, from.stride, n, mask, words);
  int64_t low = words[0], high = words[0];
  for (Index i = 0; i < n; i++) {
    low = std::min(low, words[i]);
    high = std::max(high, words[i]);
  }
  const auto above = [low](int64_t key) { return uint64_t(key) - uint64_t(low); };
  const int indexBits = bitsOf(uint64_t(n));
  const int dropped = std::max(0, bitsOf(above(high)) + indexBits - 63);
  for (Index i = 0; i < n; i++) words[i] = int64_t(above(words[i]) >> dropped << indexBits) | i;
  sortKeys(words, n, 0, count);
  if (dropped == 0) return;

  const int64_t lastTop = words[count - 1] >> indexBits;
  for (Index i = count; i < n; i++) {
    if (words[i] >> indexBits == lastTop) std::swap(words[i], words[count++]);
  }
  for (Index start = 0, next = 1; start < count; start = next++) {
    while (next < count && words[next] >> indexBits == words[start] >> indexBits) next++;
    if (next - start == 1) continue;
    for (Index i = start; i < next; i++) {
      const Index index = words[i] & ((Index{1} << indexBits) - 1);
      int64_t key;
      encoder(from.memory.data, offset + index * from.stride, 0, 1, mask, &key);
      words[i] = int64_t((above(key) & ((uint64_t{1} << dropped) - 1)) << indexBits) | index;
    }
    if (!std::is_sorted(words + start, words + next)) sortKeys(words + start, next - start, 0, next - start);
  }
}

napi_value sort(Call& call) {
  const Slab from(call, Call::kMaxIndex, Call::kMaxIndex), to(call, Call::kMaxIndex, Call::kMaxIndex);
  const Index first = call.integer(0, from.length - 1), end = call.integer(first + 1, from.length);
  const bool alike = to.memory.type == from.memory.type && to.lanes == from.lanes && to.length == from.length;
  if (!call.require(alike, "the two slabs differ in type or shape")) return nullptr;
  bool minusZero = false;
  withElementType(call, from, [&](auto element) { minusZero = sortLanes<decltype(element)>(call, from, to, first, end); });
  return call.result(minusZero);
}

napi_value argsort(Call& call) {
  const Slab from(call, Call::kMaxIndex, std::numeric_limits<int32_t>::max()), to(call, Call::kMaxIndex, from.length);
  const Index count = call.integer(1, from.length), descending = call.integer(0, 1);
  Encode encoder = nullptr;
  withElementType(call, from, [&](auto element) { encoder = encode<decltype(element)>; });
  const bool fits = to.memory.type == napi_int32_array && to.lanes == from.lanes;
  if (!call.require(fits, "the indices need an int32 lane for each lane")) return nullptr;
  Buffer buffer;
  int64_t* const words = keysIn<int64_t>(buffer, call, from.length);
  const Index indexMask = (Index{1} << bitsOf(uint64_t(from.length))) - 1;
  for (Index l = 0; l < from.lanes && words; l++) {
    argsortLane(from, from.offset + l * from.laneStride, encoder, -descending, count, words);
    int32_t* y = to.lane<int32_t>(l);
    eachElement(to.length, to.stride, [&](Index i, Index at) { y[at] = int32_t(words[i] & indexMask); });
  }
  return nullptr;
}

const Export sortEntry("sort", sort);
const Export argsortEntry("argsort", argsort);

}  // namespace
}  // namespace ndshare::slabs
