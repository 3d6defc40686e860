// The names and limits of src/kernels/fold-contract.ts.
#pragma once
#include "tile.h"

namespace ndshare::tiles {

constexpr Index kMaxLanes = 2048, kMaxLength = 32768;

enum Term { kValue, kSkipNan, kNonzero, kPresent, kDeviation, kNanDeviation, kSquare, kMagnitude };
enum Combine { kAdd, kMultiply, kMin, kMax, kNanMin, kNanMax };

// Goes along dense lanes for an extreme or a count, if it can, and says whether it did.
bool foldDense(Call& call, const Tile& tile, Index term, Index combine, Index total, bool track, double* state);

}  // namespace ndshare::tiles
