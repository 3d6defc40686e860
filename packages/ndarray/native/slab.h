// The slab argument of the fold and sort kernels.
#pragma once
#include "binding.h"
#include "simd.h"

namespace ndshare::slabs {
using namespace simd;

// Element i of lane l is at offset + l * laneStride + i * stride.
struct Slab {
  Memory memory;
  Index offset, lanes, laneStride, length, stride;

  // Reads and checks six arguments.
  Slab(Call& call, Index maxLanes, Index maxLength)
      : memory(call.memory()),
        offset(call.integer()),
        lanes(call.integer(1, maxLanes)),
        laneStride(call.integer(-Call::kMaxIndex)),
        length(call.integer(1, maxLength)),
        stride(call.integer(-Call::kMaxIndex)) {
    call.requireBlock(memory.length, offset, lanes, laneStride, length, stride);
  }

  template <class T>
  T* lane(Index l) const {
    return static_cast<T*>(memory.data) + offset + l * laneStride;
  }
};

template <class... T, class Visit>
bool visitType(napi_typedarray_type type, Visit visit) {
  return ((type == kArrayType<T> && (visit(T{}), true)) || ...);
}

// Calls `visit` with a value of the slab's element type.
template <class Visit>
void withElementType(Call& call, const Slab& slab, Visit visit) {
  const bool known = visitType<int8_t, uint8_t, int16_t, uint16_t, int32_t, uint32_t, int64_t, uint64_t, float, double>(
      slab.memory.type, visit);
  call.require(known, "a typed array has the wrong type");
}

}  // namespace ndshare::slabs
