// The tile argument of the fold and sort kernels.
#pragma once
#include "binding.h"
#include "simd.h"

namespace ndshare::tiles {
using namespace simd;

// Element i of lane l is at offset + l * laneStride + i * stride.
struct Tile {
  Memory memory;
  Index offset, lanes, laneStride, length, stride;

  // Reads and checks six arguments.
  Tile(Call& call, Index maxLanes, Index maxLength)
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

// Calls `visit` with a value of the tile's element type.
template <class Visit>
void withElementType(Call& call, const Tile& tile, Visit visit) {
  switch (tile.memory.type) {
    case napi_int8_array: return visit(int8_t{});
    case napi_uint8_array: return visit(uint8_t{});
    case napi_int16_array: return visit(int16_t{});
    case napi_uint16_array: return visit(uint16_t{});
    case napi_int32_array: return visit(int32_t{});
    case napi_uint32_array: return visit(uint32_t{});
    case napi_bigint64_array: return visit(int64_t{});
    case napi_biguint64_array: return visit(uint64_t{});
    case napi_float32_array: return visit(float{});
    case napi_float64_array: return visit(double{});
    default: call.require(false, "a typed array has the wrong type");
  }
}

}  // namespace ndshare::tiles
