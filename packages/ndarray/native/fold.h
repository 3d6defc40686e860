// What the two files of folds share.
#pragma once
#include "constants/fold.h"
#include "slab.h"

namespace ndshare::slabs {

// As simd::fold, but on ever narrower vectors, which for bytes is up to three times as fast as shuffling.
// `join` takes vectors and scalars alike.
template <class T, int Bytes = kBytes, class Join>
inline T joinHalves(Vector<T, Bytes> whole, Join join) {
  if constexpr (Bytes == 2 * sizeof(T)) {
    return join(T(whole[0]), T(whole[1]));
  } else {
    Vector<T, Bytes / 2> halves[2];
    store(halves, whole);
    return joinHalves<T, Bytes / 2>(join(halves[0], halves[1]), join);
  }
}

// Goes along dense lanes for an extreme or a count, if it can, and says whether it did.
bool foldDense(Call& call, const Slab& slab, Index term, Index combine, Index total, bool track, double* state);

}  // namespace ndshare::slabs
