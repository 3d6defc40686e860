// Gather and scatter, as src/kernels/indexed-contract.ts defines them. Only an element's width matters.
#include <cstring>
#include <initializer_list>

#include "binding.h"

namespace ndshare {
namespace {

// How many elements ahead a gather asks for memory. No other distance was timed.
constexpr Index kAhead = 64;

struct Operand {
  Memory memory;
  Index offset, rowStride, colStride;
};

struct Job {
  Index rows, cols, step;
  Operand plain, indexed, indices;
};

Operand readOperand(Call& call, Index rows, Index cols) {
  const auto stride = [&] { return call.integer(-Call::kMaxIndex); };
  const Operand operand{call.memory(), call.integer(), stride(), stride()};
  call.requireBlock(operand.memory.length, operand.offset, rows, operand.rowStride, cols, operand.colStride);
  return operand;
}

// False if an index leads outside the array: another thread may have changed it since JS checked it.
// Positions are unsigned, so one comparison tests both ends and overflow is defined.
template <class T, bool kScatter>
bool move(const Job& job) {
  T* const x = static_cast<T*>(job.indexed.memory.data);
  const uint64_t length = job.indexed.memory.length, step = job.step;
  const Index n = job.cols, s = job.plain.colStride, t = job.indexed.colStride, u = job.indices.colStride;
  const auto start = [](const Operand& o, Index r) { return o.offset + r * o.rowStride; };
  for (Index r = 0; r < job.rows; r++) {
    T* const y = static_cast<T*>(job.plain.memory.data) + start(job.plain, r);
    const int32_t* const p = static_cast<int32_t*>(job.indices.memory.data) + start(job.indices, r);
    const uint64_t base = start(job.indexed, r);
    if (s == 1 && t == 1 && u == 0 && n * sizeof(T) >= 64) {
      const uint64_t at = base + p[0] * step;
      if (at >= length || at + n > length) return false;
      std::memmove(kScatter ? x + at : y, kScatter ? y : x + at, n * sizeof(T));
      continue;
    }
    Index c = 0;
    if (!kScatter && s == 1 && t == 0 && u == 1) {
      // A prefetch may name any address, so its index needs no check.
      for (; c + kAhead < n; c++) {
        __builtin_prefetch(reinterpret_cast<void*>(uintptr_t(x) + (base + p[c + kAhead] * step) * sizeof(T)));
        const uint64_t at = base + p[c] * step;
        if (at >= length) return false;
        y[c] = x[at];
      }
    }
    for (; c < n; c++) {
      const uint64_t at = base + c * t + p[c * u] * step;
      if (at >= length) return false;
      if (kScatter) x[at] = y[c * s];
      else y[c * s] = x[at];
    }
  }
  return true;
}

template <bool kScatter>
napi_value run(Call& call) {
  Job job{call.integer(1), call.integer(1), call.integer(-Call::kMaxIndex), {}, {}, {}};
  for (Operand* operand : {&job.plain, &job.indexed, &job.indices}) {
    *operand = readOperand(call, job.rows, job.cols);
  }
  const Index bytes = job.plain.memory.itemBytes();
  call.require(bytes == job.indexed.memory.itemBytes(), "the arrays differ in width");
  call.require(job.indices.memory.type == napi_int32_array, "the indices are not int32");
  if (!call.ok()) return nullptr;
  const auto loop = bytes == 1   ? move<uint8_t, kScatter>
                    : bytes == 2 ? move<uint16_t, kScatter>
                    : bytes == 4 ? move<uint32_t, kScatter>
                                 : move<uint64_t, kScatter>;
  call.require(loop(job), "an index is out of range");
  return nullptr;
}

const Export gather("gather", run<false>);
const Export scatter("scatter", run<true>);

}  // namespace
}  // namespace ndshare
