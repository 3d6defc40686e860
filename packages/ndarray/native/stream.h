// The driver of the streaming loops. A loop sees only dense runs: the driver gathers strided,
// transposed and broadcast operands into buffers that stay in the cache.
#pragma once
#if !defined(__clang__)
// Nothing reads the exception flags, and minding them keeps float comparisons from vectorising.
#pragma GCC optimize("no-trapping-math")
#endif

#include <initializer_list>
#include <type_traits>
#include <utility>

#include "binding.h"
#include "constants/dtype.h"

namespace ndshare {

// Rows and columns of memory. Strides count elements.
struct Strided {
  char* data;
  Index rowStride;
  Index colStride;
};

// Reads a typed array, an offset and two strides, and checks that they hold a rows × cols block.
Strided readStrided(Call& call, Index itemBytes, Index rows, Index cols);

void copyStrided(const Strided& to, const Strided& from, Index itemBytes, Index rows, Index cols);

// Fills n elements of operands[0] from the later operands, any of which may be operands[0] itself.
using Run = void (*)(Index n, char* const* operands);

// Reads rows, cols and then each operand, output first, and applies `run` to the whole block.
// With no rows it only returns 1, which is how JS asks whether a loop exists.
napi_value stream(Call& call, Run run, std::initializer_list<Index> itemBytes);

// Reads a dtype's number, and calls `visit` with a value of that type.
template <class Visit>
napi_value withDType(Call& call, Visit visit) {
  switch (call.integer(DTYPE_BOOL, DTYPE_FLOAT64)) {
    case DTYPE_BOOL: return visit(bool{});
    case DTYPE_INT8: return visit(int8_t{});
    case DTYPE_INT16: return visit(int16_t{});
    case DTYPE_INT32: return visit(int32_t{});
    case DTYPE_INT64: return visit(int64_t{});
    case DTYPE_UINT8: return visit(uint8_t{});
    case DTYPE_UINT16: return visit(uint16_t{});
    case DTYPE_UINT32: return visit(uint32_t{});
    case DTYPE_UINT64: return visit(uint64_t{});
    case DTYPE_FLOAT32: return visit(float{});
    default: return visit(double{});
  }
}

template <class T> constexpr bool kIsBool = std::is_same_v<T, bool>;
template <class T> constexpr bool kIsFloat = std::is_floating_point_v<T>;

// How T is held in memory: a byte may hold more than a C++ bool can.
template <class T>
using Stored = std::conditional_t<kIsBool<T>, uint8_t, T>;

template <class T> struct WrappingType : std::make_unsigned<Stored<T>> {};
template <> struct WrappingType<float> { using type = float; };
template <> struct WrappingType<double> { using type = double; };

// Integers as unsigned, for operations that wrap and ignore the sign.
template <class T>
using Wrapping = typename WrappingType<T>::type;

// The unsigned integer as wide as T.
template <class T>
using Bits = Wrapping<std::conditional_t<kIsFloat<T>, std::conditional_t<sizeof(T) == 4, uint32_t, uint64_t>, T>>;

template <auto kFunction, class Out, class... In, size_t... kInput>
void runEach(Index n, char* const* operands, std::index_sequence<kInput...>) {
  Out* const y = reinterpret_cast<Out*>(operands[0]);
  const char* const x[] = {operands[kInput + 1]...};
#if !defined(__clang__)
#pragma GCC ivdep
#endif
  for (Index i = 0; i < n; i++) y[i] = kFunction(reinterpret_cast<const In*>(x[kInput])[i]...);
}

template <auto kFunction, class Out, class... In>
napi_value streamWith(Call& call, Out (*)(In...)) {
  const Run run = [](Index n, char* const* operands) {
    runEach<kFunction, Out, In...>(n, operands, std::index_sequence_for<In...>());
  };
  return stream(call, run, {sizeof(Out), sizeof(In)...});
}

// Streams a function of up to five elements.
template <auto kFunction>
napi_value streamEach(Call& call) {
  return streamWith<kFunction>(call, kFunction);
}

// Exports stream_<name>, which streams name<Element> for each dtype T that passes `test`.
#define NDSHARE_STREAM(name, Element, test)                       \
  const Export name##Entry("stream_" #name, [](Call& call) {      \
    return withDType(call, [&](auto value) -> napi_value {        \
      using T = decltype(value);                                  \
      if constexpr (test) return streamEach<name<Element>>(call); \
      else return nullptr;                                        \
    });                                                           \
  })

}  // namespace ndshare
