#include "binding.h"

#include <new>

namespace ndshare {
namespace {

const Export* exported = nullptr;

// Each thread loads an instance of its own. It is freed when JS holds none of its functions.
struct Instance {
  struct Function {
    Export::Kernel kernel;
    Instance* instance;
  };

  Buffer scratch, functions;
};

napi_value dispatch(napi_env env, napi_callback_info info) {
  void* data = nullptr;
  napi_get_cb_info(env, info, nullptr, nullptr, nullptr, &data);
  const auto [kernel, instance] = *static_cast<const Instance::Function*>(data);
  Call call(env, info, instance->scratch);
  return kernel(call);
}

void release(napi_env, void* instance, void*) {
  static_cast<Instance*>(instance)->~Instance();
  std::free(instance);
}

napi_value instantiate(napi_env env, napi_value exports) {
  size_t count = 0;
  for (const Export* entry = exported; entry; entry = entry->next) count++;
  void* const memory = std::malloc(sizeof(Instance));
  if (!memory) return exports;
  Instance* const instance = new (memory) Instance;
  napi_add_finalizer(env, exports, instance, release, nullptr, nullptr);
  auto* next = reinterpret_cast<Instance::Function*>(instance->functions.reserve(count * sizeof(Instance::Function)));
  for (const Export* entry = exported; entry && next; entry = entry->next, next++) {
    *next = {entry->kernel, instance};
    napi_value function;
    napi_create_function(env, entry->name, NAPI_AUTO_LENGTH, dispatch, next, &function);
    napi_set_named_property(env, function, "addon", exports);
    napi_set_named_property(env, exports, entry->name, function);
  }
  return exports;
}

}  // namespace

Export::Export(const char* name, Kernel kernel) : name(name), kernel(kernel), next(exported) { exported = this; }

Call::Call(napi_env env, napi_callback_info info, Buffer& scratch) : env_(env), scratch_(scratch) {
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

char* Call::scratch(Index bytes) {
  char* const memory = ok_ ? scratch_.reserve(size_t(bytes)) : nullptr;
  require(memory, "out of memory");
  return memory;
}

napi_value Call::result(double value) const {
  napi_value number = nullptr;
  napi_create_double(env_, value, &number);
  return number;
}

}  // namespace ndshare

NAPI_MODULE_INIT() { return ndshare::instantiate(env, exports); }
