// The list of moves of src/kernels/assign-contract.ts.
#pragma once
#include "distance.h"

namespace ndshare::distance {

struct MoveList {
  MoveList(Call& call, Index points)
      : firstRow(call.integer(0, INT32_MAX - points)), rows(call.span<int32_t>(2 * points).data), clusters(call.span<int32_t>(2 * points).data) {}

  SIMD_INLINE void add(Index point, int32_t from, int32_t to) {
    rows[size] = int32_t(firstRow + point), clusters[size] = ~from, size += from >= 0;
    rows[size] = int32_t(firstRow + point), clusters[size++] = to;
  }

  const Index firstRow;
  int32_t *const rows, *const clusters;
  Index size = 0;
};

}  // namespace ndshare::distance
