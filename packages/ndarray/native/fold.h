// What the two files of folds share.
#pragma once
#include "constants/fold.h"
#include "slab.h"

namespace ndshare::slabs {

// Goes along dense lanes for an extreme or a count, if it can, and says whether it did.
bool foldDense(Call& call, const Slab& slab, Index term, Index combine, Index total, bool track, double* state);

}  // namespace ndshare::slabs
