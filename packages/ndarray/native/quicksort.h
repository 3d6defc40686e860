// Sorts signed integer keys far enough to put the ranks from `first` up to `end` in place.
#pragma once
#include "binding.h"

namespace ndshare {

// For `std::sort`. With its default order, libc++ would call into a library that the addon does not link.
struct Ascending {
  template <class T>
  bool operator()(const T& a, const T& b) const { return a < b; }
};

void sortKeys(int32_t* keys, Index n, Index first, Index end);
void sortKeys(int64_t* keys, Index n, Index first, Index end);

}  // namespace ndshare
