// The float functions of src/kernels/js/math, whose loops codegen/vector writes.
#include "stream.h"

#if !defined(__clang__)
// The loops interleave the steps of several vectors, and this pass would pull them apart.
#pragma GCC optimize("no-tree-ter")
#endif

#include "simd/lanes.h"

namespace ndshare {
namespace {
using namespace simd;

// The loops take whole multiples of this many elements.
constexpr Index kGroup = 4 * kDoubles;

// The last elements go through the same loop, padded with an ordinary number.
__attribute__((noinline)) void runPadded(Run run, int arity, Index itemBytes, Index n, char* const* operands) {
  const Index whole = n - n % kGroup, restBytes = (n - whole) * itemBytes;
  run(whole, operands);
  if (restBytes == 0) return;
  double buffers[3][kGroup];
  std::memset(buffers, 0x3f, sizeof buffers);
  char* padded[3];
  for (int p = 0; p < 3; p++) padded[p] = reinterpret_cast<char*>(buffers[p]);
  for (int p = 1; p <= arity; p++) std::memcpy(padded[p], operands[p] + whole * itemBytes, restBytes);
  run(kGroup, padded);
  std::memcpy(operands[0] + whole * itemBytes, padded[0], restBytes);
}

template <Run kRun, int kArity, Index kItemBytes>
void runAnyLength(Index n, char* const* operands) {
  runPadded(kRun, kArity, kItemBytes, n, operands);
}

__attribute__((noinline)) napi_value streamFloats(Call& call, int arity, Run floats, Run doubles) {
  const Index dtype = call.integer(DTYPE_BOOL, DTYPE_FLOAT64);
  if (dtype != DTYPE_FLOAT32 && dtype != DTYPE_FLOAT64) return nullptr;
  const Run run = dtype == DTYPE_FLOAT32 ? floats : doubles;
  const Index bytes = dtype == DTYPE_FLOAT32 ? 4 : 8;
  return arity == 1 ? stream(call, run, {bytes, bytes}) : stream(call, run, {bytes, bytes, bytes});
}

// Exports math_<name>. A stream_<name> goes first, for the dtypes that it takes.
#define NDSHARE_STREAM_MATH(name, arity)                                                                      \
  const Export name##Entry("math_" #name, [](Call& call) {                                                  \
    return streamFloats(call, arity, runAnyLength<name##_float32, arity, 4>, runAnyLength<name##_float64, arity, 8>); \
  })

#include "generated/math.h"

}  // namespace
}  // namespace ndshare
