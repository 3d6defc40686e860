// What the addon asks of the processor and the operating system.
#if defined(__linux__)
#include <sys/auxv.h>
#include <sys/mman.h>
#include <unistd.h>
#elif defined(_WIN32)
#include <windows.h>
#endif
#if defined(__x86_64__)
#include <cpuid.h>
#endif

#include "binding.h"

#if defined(_WIN32)
// An import library would tie the addon to a program named node.exe, so its imports are filled from whichever runs.
#define NDSHARE_IMPORT(name) \
  extern "C" { FARPROC __imp_##name = GetProcAddress(GetModuleHandleW(nullptr), #name); }
NDSHARE_IMPORT(napi_add_finalizer)
NDSHARE_IMPORT(napi_create_array)
NDSHARE_IMPORT(napi_create_double)
NDSHARE_IMPORT(napi_create_function)
NDSHARE_IMPORT(napi_create_string_utf8)
NDSHARE_IMPORT(napi_get_cb_info)
NDSHARE_IMPORT(napi_get_typedarray_info)
NDSHARE_IMPORT(napi_get_value_double)
NDSHARE_IMPORT(napi_set_element)
NDSHARE_IMPORT(napi_set_named_property)
NDSHARE_IMPORT(napi_throw_range_error)
#endif

namespace ndshare {

void adviseHugePages([[maybe_unused]] void* data, [[maybe_unused]] size_t bytes) {
#if defined(MADV_HUGEPAGE)
  const uintptr_t page = uintptr_t(sysconf(_SC_PAGESIZE));
  const uintptr_t start = (uintptr_t(data) + page - 1) / page * page, end = (uintptr_t(data) + bytes) / page * page;
  if (end > start) madvise(reinterpret_cast<void*>(start), end - start, MADV_HUGEPAGE);
#endif
}

namespace {

// Calls `add` with each instruction set beyond the baseline that runs here, best first.
// scripts/build/targets.ts has their flags, and says why macOS has fewer.
template <class Add>
void detect([[maybe_unused]] Add add) {
#if defined(__x86_64__)
  struct Leaf { unsigned a = 0, b = 0, c = 0, d = 0; };
  const auto ask = [](unsigned leaf, unsigned part) {
    Leaf got;
    __get_cpuid_count(leaf, part, &got.a, &got.b, &got.c, &got.d);
    return got;
  };
  const auto all = [](unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; };
  if (!all(ask(1, 0).c, bit_OSXSAVE | bit_AVX | bit_FMA | bit_POPCNT)) return;
  // The registers that the operating system saves: 0x06 for 256 bits, and 0xe6 for 512.
  unsigned saved;
  asm volatile("xgetbv" : "=a"(saved) : "c"(0) : "edx");
  const Leaf more = ask(7, 0);
  if (!all(saved, 0x06) || !all(more.b, bit_AVX2 | bit_BMI | bit_BMI2)) return;
#if !defined(__APPLE__)
  constexpr unsigned kAvx512Vnni = 1 << 11, kAvxVnni = 1 << 4;
  const bool avx512 = all(saved, 0xe6) && all(more.b, bit_AVX512F | bit_AVX512BW | bit_AVX512DQ | bit_AVX512VL);
  if (avx512 && all(more.c, kAvx512Vnni)) add("avx512vnni");
  if (avx512) add("avx512");
  if (more.a >= 1 && all(ask(7, 1).a, kAvxVnni)) add("avxvnni");
#endif
  add("avx2");
#elif defined(__aarch64__) && defined(__linux__)
  constexpr unsigned kDotProduct = 1 << 20, kI8mm = 1 << 13;
  if (!(getauxval(AT_HWCAP) & kDotProduct)) return;
  if (getauxval(AT_HWCAP2) & kI8mm) add("i8mm");
  add("dotprod");
#elif defined(__aarch64__) && defined(__APPLE__)
  add("dotprod");
#endif
}

napi_value supportedIsas(Call& call) {
  napi_value list;
  napi_create_array(call.env(), &list);
  uint32_t count = 0;
  const auto add = [&](const char* isa) {
    napi_value name;
    napi_create_string_utf8(call.env(), isa, NAPI_AUTO_LENGTH, &name);
    napi_set_element(call.env(), list, count++, name);
  };
  detect(add);
  add("portable");
  return list;
}

const Export isas("supportedIsas", supportedIsas);
const Export hugePages("adviseHugePages", [](Call& call) -> napi_value {
  const Memory memory = call.memory();
  adviseHugePages(memory.data, size_t(memory.length * memory.itemBytes()));
  return nullptr;
});

}  // namespace
}  // namespace ndshare
