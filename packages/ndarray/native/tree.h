// The tree argument of src/kernels/tree-contract.ts.
#pragma once
#include "constants/tree.h"
#include "distance.h"

namespace ndshare::distance {

struct Tree {
  explicit Tree(Call& call)
      : cols(call.integer(1, 1 << 20)),
        depth(call.integer(0, 1 << 20)),
        words(call.span<int32_t>(NODE_WORDS)),
        nodes(words.length / NODE_WORDS),
        boxes(call.span<double>(2 * cols * nodes).data),
        ids(call.span<int32_t>()),
        points(call.span<double>(cols * ids.length).data),
        lengths(call.span<double>()) {}

  const Index cols, depth;
  const Span<int32_t> words;
  const Index nodes;
  double* boxes;
  const Span<int32_t> ids;
  double* points;
  const Span<double> lengths;
};

}  // namespace ndshare::distance
