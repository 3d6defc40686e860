// The names and limits of src/kernels/fold-contract.ts.
#pragma once
#include "tile.h"

namespace ndshare::tiles {

constexpr Index kMaxLanes = 2048, kMaxLength = 32768;

enum Term { kValue, kSkipNan, kNonzero, kPresent, kDeviation, kNanDeviation, kSquare, kMagnitude };
enum Combine { kAdd, kMultiply, kMin, kMax, kNanMin, kNanMax };

template <class T>
using Vector = typename VectorOf<T, kVectorBytes>::Type;

// Joins the elements of a vector by halves. `join` takes vectors and scalars alike.
template <class T, int Bytes = kVectorBytes, class Join>
inline T joinHalves(typename VectorOf<T, Bytes>::Type whole, Join join) {
  if constexpr (Bytes == 2 * sizeof(T)) {
    return join(T(whole[0]), T(whole[1]));
  } else {
    typename VectorOf<T, Bytes / 2>::Type halves[2];
    std::memcpy(halves, &whole, Bytes);
    return joinHalves<T, Bytes / 2>(join(halves[0], halves[1]), join);
  }
}

// Goes along dense lanes for an extreme or a count, if it can, and says whether it did.
bool foldDense(Call& call, const Tile& tile, Index term, Index combine, Index total, bool track, double* state);

}  // namespace ndshare::tiles
