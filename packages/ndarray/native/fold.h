// What the two files of folds share.
#pragma once
#include "constants/fold.h"
#include "tile.h"

namespace ndshare::tiles {

// Goes along dense lanes for an extreme or a count, if it can, and says whether it did.
bool foldDense(Call& call, const Tile& tile, Index term, Index combine, Index total, bool track, double* state);

}  // namespace ndshare::tiles
