// Sorts signed integer keys far enough to put the ranks from `first` up to `end` in place.
#pragma once
#include "binding.h"

namespace ndshare {

void sortKeys(int32_t* keys, Index n, Index first, Index end);
void sortKeys(int64_t* keys, Index n, Index first, Index end);

}  // namespace ndshare
