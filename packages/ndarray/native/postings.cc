// Sparse search: see src/kernels/postings-contract.ts.
#include "binding.h"
#include "constants/postings.h"
#include "simd.h"

namespace ndshare {
namespace {

using namespace simd;

// Full runs summed in one pass. Of 1, 2, 4 and all at once, 4 was fastest on Zipf columns.
constexpr int kFullRuns = 4;

struct Term {
  int32_t start;
  int32_t count;
  float weight;
};

struct Workspace {
  float scores[BLOCK_ROWS];
  Term terms[MAX_TERMS];
  int32_t found[ENOUGH_FOUND + ROW_GROUP];
};

static_assert(offsetof(Term, count) == 4 * TERM_COUNT && offsetof(Term, weight) == 4 * TERM_WEIGHT);
static_assert(offsetof(Workspace, terms) == 4 * TERMS_AT && offsetof(Workspace, found) == 4 * FOUND_AT);

Workspace* readWorkspace(Call& call) {
  return reinterpret_cast<Workspace*>(call.span<int32_t>(sizeof(Workspace) / 4).data);
}

int readGroupStart(Call& call) {
  const int row = int(call.integer(0, BLOCK_ROWS));
  call.require(row % ROW_GROUP == 0, "a row does not start a group");
  return row;
}

// The overlap is the value clamped between 0 and the weight.
template <bool Overlap, class V>
SIMD_INLINE V gain(V value, V weight) {
  if constexpr (!Overlap) return value * weight;
  const V clamped = min(max(value, min(weight, V{})), max(weight, V{}));
  return max(clamped, -clamped);
}

// Full runs are summed in registers, a group of rows at a time.
template <bool Overlap>
void addFull(float* scores, const float* from, int height, const float* block, const Term* terms, int count) {
  constexpr int kVectors = ROW_GROUP / kFloats < 8 ? ROW_GROUP / kFloats : 8;
  for (int row = 0; row < height; row += kVectors * kFloats) {
    F32 sums[kVectors];
    SIMD_UNROLL for (int v = 0; v < kVectors; v++) sums[v] = load<F32>(from + row + v * kFloats);
    for (int t = 0; t < count; t++) {
      const float* values = block + terms[t].start + row;
      const F32 weight = splat<F32>(terms[t].weight);
      SIMD_UNROLL for (int v = 0; v < kVectors; v++) sums[v] += gain<Overlap>(load<F32>(values + v * kFloats), weight);
    }
    SIMD_UNROLL for (int v = 0; v < kVectors; v++) store(scores + row + v * kFloats, sums[v]);
  }
}

void prefetch(const float* block, const Term& term) {
  const int words = min(term.count + term.count / 2, 256);
  for (int word = 0; word < words + 16; word += 16) __builtin_prefetch(block + term.start + word);
}

template <bool Overlap>
void addListed(float* scores, const float* block, const Term* terms, int count) {
  constexpr int kAhead = 3;
  for (int t = 0; t < min(kAhead, count); t++) prefetch(block, terms[t]);
  for (int t = 0; t < count; t++) {
    if (t + kAhead < count) prefetch(block, terms[t + kAhead]);
    const auto [start, length, weight] = terms[t];
    const float* values = block + start;
    const char* rows = reinterpret_cast<const char*>(values + length);
    // The remainder keeps any row within the scores.
    _Pragma("GCC unroll 4") for (int i = 0; i < length; i++)
      scores[load<uint16_t>(rows + 2 * i) % BLOCK_ROWS] += gain<Overlap>(values[i], weight);
  }
}

napi_value addPostings(Call& call) {
  Workspace* work = readWorkspace(call);
  const int height = readGroupStart(call);
  const Span<int32_t> words = call.span<int32_t>(height);
  const int count = int(call.integer(0, MAX_TERMS));
  const bool overlap = call.integer(0, 1);
  const bool fresh = call.integer(0, 1);
  if (!call.ok()) return nullptr;

  Term full[MAX_TERMS], listed[MAX_TERMS];
  int fullCount = 0, listedCount = 0;
  bool inside = true;
  for (int t = 0; t < count; t++) {
    const Term term = work->terms[t];
    const bool isFull = term.count == height;
    const Index end = Index(term.start) + term.count + (isFull ? 0 : (Index(term.count) + 1) / 2);
    inside &= term.start >= 0 && term.count >= 0 && term.count <= height && end <= words.length;
    full[fullCount] = listed[listedCount] = term;
    fullCount += isFull;
    listedCount += !isFull;
  }
  if (!call.require(inside, "a run lies outside its block")) return nullptr;

  const float* block = reinterpret_cast<const float*>(words.data);
  for (int t = 0; t == 0 || t < fullCount; t += kFullRuns) {
    const float* from = fresh && t == 0 ? block : work->scores;
    const int runs = min(kFullRuns, fullCount - t);
    (overlap ? addFull<true> : addFull<false>)(work->scores, from, height, block, full + t, runs);
  }
  (overlap ? addListed<true> : addListed<false>)(work->scores, block, listed, listedCount);
  return nullptr;
}

napi_value collectScores(Call& call) {
  Workspace* work = readWorkspace(call);
  const int height = readGroupStart(call);
  const int from = readGroupStart(call);
  const F32 floor = splat<F32>(float(call.number()));
  if (!call.ok()) return nullptr;

  int count = 0;
  for (int group = from; group < height && count < ENOUGH_FOUND; group += ROW_GROUP) {
    const float* scores = work->scores + group;
    F32 best = load<F32>(scores);
    SIMD_UNROLL for (int i = kFloats; i < ROW_GROUP; i += kFloats) best = max(best, load<F32>(scores + i));
    if (!atMost(floor, best)) continue;
    uint64_t rows = 0;
    SIMD_UNROLL for (int i = 0; i < ROW_GROUP; i += kFloats) rows |= uint64_t(atMost(floor, load<F32>(scores + i))) << i;
    for (; rows; rows &= rows - 1) work->found[count++] = group + __builtin_ctzll(rows);
  }
  return call.result(count);
}

const Export add("addPostings", addPostings);
const Export collect("collectScores", collectScores);

}  // namespace
}  // namespace ndshare
