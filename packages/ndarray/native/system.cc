// What the addon asks of the processor and the operating system.
#include <sys/mman.h>
#include <unistd.h>

#include "binding.h"

namespace ndshare {
namespace {

napi_value supportedIsas(Call& call) {
  napi_value list;
  napi_create_array(call.env(), &list);
  uint32_t count = 0;
  const auto add = [&](const char* isa) {
    napi_value name;
    napi_create_string_utf8(call.env(), isa, NAPI_AUTO_LENGTH, &name);
    napi_set_element(call.env(), list, count++, name);
  };
#if defined(__x86_64__)
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                    __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
  const bool avx512 = avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
  if (avx512 && __builtin_cpu_supports("avx512vnni")) add("avx512vnni");
  if (avx512) add("avx512");
  if (avx2) add("avx2");
#endif
  add("portable");
  return list;
}

// Fresh memory faults in about twice as fast on huge pages.
napi_value adviseHugePages(Call& call) {
  [[maybe_unused]] const Memory memory = call.memory();
#if defined(MADV_HUGEPAGE)
  const uintptr_t page = uintptr_t(sysconf(_SC_PAGESIZE));
  const uintptr_t start = (uintptr_t(memory.data) + page - 1) / page * page;
  const uintptr_t end = (uintptr_t(memory.data) + memory.length * memory.itemBytes()) / page * page;
  if (end > start) madvise(reinterpret_cast<void*>(start), end - start, MADV_HUGEPAGE);
#endif
  return nullptr;
}

const Export isas("supportedIsas", supportedIsas);
const Export hugePages("adviseHugePages", adviseHugePages);

}  // namespace
}  // namespace ndshare
