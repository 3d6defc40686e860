// Node-API glue: how a kernel is registered, and how it reads and checks its arguments.
#pragma once
#if defined(_WIN32)
#define NAPI_EXTERN __declspec(dllimport)
#endif
#include <node_api.h>

#include <cstddef>
#include <cstdint>

#include "buffer.h"

namespace ndshare {

using Index = int64_t;

// The memory of a typed array.
struct Memory {
  void* data = nullptr;
  Index length = 0;
  napi_typedarray_type type = napi_uint8_array;

  Index itemBytes() const {
    if (type <= napi_uint8_clamped_array) return 1;
    if (type <= napi_uint16_array) return 2;
    if (type <= napi_float32_array) return 4;
    return type <= napi_biguint64_array ? 8 : 1;
  }
};

template <class T>
struct Span {
  T* data = nullptr;
  Index length = 0;
};

template <class T> constexpr int kArrayType = -1;
template <> inline constexpr int kArrayType<int8_t> = napi_int8_array;
template <> inline constexpr int kArrayType<uint8_t> = napi_uint8_array;
template <> inline constexpr int kArrayType<int16_t> = napi_int16_array;
template <> inline constexpr int kArrayType<uint16_t> = napi_uint16_array;
template <> inline constexpr int kArrayType<int32_t> = napi_int32_array;
template <> inline constexpr int kArrayType<uint32_t> = napi_uint32_array;
template <> inline constexpr int kArrayType<int64_t> = napi_bigint64_array;
template <> inline constexpr int kArrayType<uint64_t> = napi_biguint64_array;
template <> inline constexpr int kArrayType<float> = napi_float32_array;
template <> inline constexpr int kArrayType<double> = napi_float64_array;

// One call from JS. Arguments are read in order. The first check that fails throws into JS and
// turns `ok()` false: a kernel reads and checks everything, then returns early unless `ok()`.
class Call {
 public:
  Call(napi_env env, napi_callback_info info, Buffer& scratch);

  double number();
  // A whole number from `min` to `max`; `min` if it is not.
  Index integer(Index min = 0, Index max = kMaxIndex);
  // A typed array of any type.
  Memory memory();

  // A typed array of T with at least `length` elements.
  template <class T>
  Span<T> span(Index length = 0) {
    const Memory m = memory();
    if (!require(m.type == kArrayType<T>, "a typed array has the wrong type")) return {};
    if (!require(m.length >= length, "a typed array is too short")) return {};
    return {static_cast<T*>(m.data), m.length};
  }

  bool require(bool condition, const char* message);
  // Checks that every element of a strided rows × cols block lies within `length` elements.
  bool requireBlock(Index length, Index offset, Index rows, Index rowStride, Index cols, Index colStride);

  // Memory that this thread keeps from call to call. Null if there is none to be had, or a check has failed.
  char* scratch(Index bytes);

  bool ok() const { return ok_; }
  napi_env env() const { return env_; }
  napi_value result(double value) const;

  static constexpr Index kMaxIndex = Index{1} << 40;

 private:
  napi_value next();

  static constexpr size_t kMaxArguments = 32;
  napi_env env_;
  Buffer& scratch_;
  napi_value arguments_[kMaxArguments];
  size_t count_ = kMaxArguments;
  size_t read_ = 0;
  bool ok_ = true;
};

// `const Export entry("name", kernel);` at file level adds a function to the addon.
struct Export {
  using Kernel = napi_value (*)(Call&);
  Export(const char* name, Kernel kernel);

  const char* name;
  Kernel kernel;
  const Export* next;
};

}  // namespace ndshare
