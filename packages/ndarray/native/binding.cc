#include "binding.h"

namespace ndshare {
namespace {

const Export* exported = nullptr;

napi_value dispatch(napi_env env, napi_callback_info info) {
  void* entry = nullptr;
  napi_get_cb_info(env, info, nullptr, nullptr, nullptr, &entry);
  Call call(env, info);
  return static_cast<const Export*>(entry)->kernel(call);
}

}  // namespace

Export::Export(const char* name, Kernel kernel) : name(name), kernel(kernel), next(exported) { exported = this; }

Call::Call(napi_env env, napi_callback_info info) : env_(env) {
  napi_get_cb_info(env, info, &count_, arguments_, nullptr, nullptr);
}

napi_value Call::next() {
  return require(read_ < count_ && read_ < kMaxArguments, "an argument is missing") ? arguments_[read_++] : nullptr;
}

double Call::number() {
  double value = 0;
  const napi_value argument = next();
  if (ok_) require(napi_get_value_double(env_, argument, &value) == napi_ok, "an argument is not a number");
  return value;
}

Index Call::integer(Index min, Index max) {
  const double value = number();
  const bool fits = value >= double(min) && value <= double(max) && value == double(Index(value));
  return require(fits, "a length, offset or option is out of range") ? Index(value) : min;
}

Memory Call::memory() {
  Memory m;
  size_t length = 0;
  const napi_value argument = next();
  if (!ok_) return m;
  const napi_status status = napi_get_typedarray_info(env_, argument, &m.type, &length, &m.data, nullptr, nullptr);
  if (require(status == napi_ok, "an argument is not a typed array")) m.length = Index(length);
  return m;
}

bool Call::require(bool condition, const char* message) {
  if (ok_ && !condition) {
    ok_ = false;
    napi_throw_range_error(env_, "ERR_NDSHARE_NATIVE", message);
  }
  return ok_;
}

bool Call::requireBlock(Index length, Index offset, Index rows, Index rowStride, Index cols, Index colStride) {
  if (rows == 0 || cols == 0) return ok_;
  const __int128 down = __int128(rows - 1) * rowStride;
  const __int128 across = __int128(cols - 1) * colStride;
  const __int128 first = offset + (down < 0 ? down : 0) + (across < 0 ? across : 0);
  const __int128 last = offset + (down > 0 ? down : 0) + (across > 0 ? across : 0);
  return require(rows > 0 && cols > 0 && first >= 0 && last < length, "a block lies outside its typed array");
}

napi_value Call::result(double value) const {
  napi_value number = nullptr;
  napi_create_double(env_, value, &number);
  return number;
}

}  // namespace ndshare

NAPI_MODULE_INIT() {
  for (const ndshare::Export* entry = ndshare::exported; entry; entry = entry->next) {
    napi_value function;
    napi_create_function(env, entry->name, NAPI_AUTO_LENGTH, ndshare::dispatch, const_cast<ndshare::Export*>(entry),
                         &function);
    napi_set_named_property(env, exports, entry->name, function);
  }
  return exports;
}
