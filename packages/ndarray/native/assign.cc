// Points meet the groups of centroids that their bounds do not rule out: see src/kernels/assign-contract.ts.
// A group's lower bounds lie side by side, so that a vector of points is tested at once.
#include "assign-scorers.h"

namespace ndshare::distance {
namespace {

constexpr float kNoPoint = std::numeric_limits<float>::quiet_NaN();

struct Bounds {
  explicit Bounds(Call& call)
      : labels(call.span<int32_t>()),
        stride(roundUp(labels.length, PANEL)),
        k(call.integer(1, INT32_MAX)),
        groupSize(call.integer(PANEL, INT32_MAX)),
        groups((k + groupSize - 1) / groupSize),
        upper(call.span<float>(stride).data),
        lower(call.span<float>(stride * groups).data) {
    call.require(groupSize % PANEL == 0, "a group is not whole panels");
  }

  // Lists the points from `begin` to `end` that some group may hold a centroid for within `reach`.
  Index listDoubtful(const float* reach, Index begin, Index end, int32_t* out) const {
    Index count = 0;
    for (Index p = begin; p < end; p += kFloats) {
      F32 least = load<F32>(lower + p);
      for (Index group = 1; group < groups; group++) least = min(least, load<F32>(lower + group * stride + p));
      count += storeMarked(out + count, laneNumbers() + int32_t(p), atMost(least, load<F32>(reach + p)));
    }
    return count;
  }

  const Span<int32_t> labels;
  const Index stride, k, groupSize, groups;
  float *upper, *lower;
};

napi_value loosenBounds(Call& call) {
  const Bounds bounds(call);
  const float* drift = call.span<float>(bounds.k + bounds.groups).data;
  const Index rows = bounds.labels.length, stride = bounds.stride;
  int32_t* before = call.span<int32_t>(rows).data;
  int32_t* doubtful = call.span<int32_t>(stride + PANEL).data;
  Scratch scratch(call, 4 * stride);
  if (!call.ok()) return nullptr;
  float *upper = bounds.upper, *least = scratch.take<float>(stride);
  std::copy_n(bounds.labels.data, rows, before);
  for (Index p = 0; p < rows; p++) {
    const uint32_t label = uint32_t(before[p]);
    upper[p] = label < bounds.k ? (upper[p] + drift[label]) * float(1 + ROUNDING_MARGIN) : float(kInfinity);
  }
  std::fill(upper + rows, upper + stride, kNoPoint);
  for (Index group = 0; group < bounds.groups; group++) {
    float* lower = bounds.lower + group * stride;
    for (Index p = 0; p < stride; p += kFloats) {
      const F32 loosened = (load<F32>(lower + p) - drift[bounds.k + group]) * float(1 - ROUNDING_MARGIN);
      const F32 bound = load<F32>(upper + p) < float(kInfinity) ? loosened : F32{};
      store(lower + p, bound), store(least + p, group ? min(load<F32>(least + p), bound) : bound);
    }
  }
  Index count = 0;
  for (Index p = 0; p < stride; p += kFloats) {
    count += storeMarked(doubtful + count, laneNumbers() + int32_t(p), atMost(load<F32>(least + p), load<F32>(upper + p)));
  }
  return call.result(double(count));
}

// One pass over some doubtful points. Its own arrays cover the points from the first listed to the last.
class Pass : Bounds {
 public:
  explicit Pass(Call& call)
      : Bounds(call), order(indices(call, k)), groupOf_(indices(call, groups)), points_(indices(call, labels.length)),
        scanned_(call.span<double>(1).data) {
    call.require(order.length == k && groupOf_.length == k && points_.length > 0, "a list has the wrong length");
    // Scratch has room for each point once.
    int32_t unordered = 0;
    for (Index i = 1; i < points_.length; i++) unordered |= points_.data[i] <= points_.data[i - 1];
    call.require(!unordered, "the points are not in rising order");
  }

  Index scratchBytes() const { return 32 * (stride + 2 * kTilePoints) + 2 * kBytes * groups; }
  Index count() const { return points_.length; }

  // `rows` has the scorer's row for each point. Returns how many points stay in doubt.
  template <class Scorer>
  Index run(Scorer scorer, const int32_t* rows, Scratch& scratch) {
    if (groups == 1) return runOnOneGroup(scorer, rows, scratch);
    begin_ = points_.data[0] / kFloats * kFloats;
    const Index end = roundUp(points_.data[count() - 1] + 1, kFloats);
    reach_ = scratch.take<float>(stride), leaderLower_ = scratch.take<float>(stride), leaderSquare_ = scratch.take<double>(stride);
    float* ownGroup = scratch.take<float>(stride);
    int32_t *rowOf = scratch.take<int32_t>(stride), *listed = scratch.take<int32_t>(stride + kFloats);
    int32_t* listedRows = scratch.take<int32_t>(stride + 2 * kTilePoints);
    std::fill(reach_ + begin_, reach_ + end, kNoPoint), std::fill(ownGroup + begin_, ownGroup + end, kNoPoint);
    for (Index i = 0; i < count(); i++) {
      const Index p = points_.data[i];
      const uint32_t label = uint32_t(labels.data[p]);
      ownGroup[p] = float(label < k ? groupOf_.data[label] : 0), rowOf[p] = rows[i];
    }
    // A point's own group comes first, since it gives the upper bound that rules out most of the others.
    for (Index turn = 0; turn < 2 * groups; turn++) {
      const bool isOwn = turn < groups;
      const Index group = isOwn ? turn : turn - groups;
      const F32 number = splat<F32>(float(group));
      Index size = 0;
      for (Index p = begin_; p < end; p += kFloats) {
        const F32 own = load<F32>(ownGroup + p);
        const unsigned owns = atMost(abs(own - number), F32{});
        const unsigned bits = isOwn ? owns : ~owns & atMost(load<F32>(lower + group * stride + p), load<F32>(reach_ + p));
        storeMarked(listedRows + size, load<I32>(rowOf + p), bits);
        size += storeMarked(listed + size, laneNumbers() + int32_t(p), bits);
      }
      if (size == 0) continue;
      std::fill_n(listedRows + size, 2 * kTilePoints, listedRows[size - 1]);
      const Index first = group * groupSize, members = min(groupSize, k - first);
      *scanned_ += double(size * members);
      scorer.openGroup(first, members);
      for (Index at = 0; at < size; at += kTilePoints) {
        Scores scores;
        const Index height = min<Index>(kTilePoints, size - at);
        scorer.score(listedRows + at, height, scores);
        merge<Scorer::kExact>(scores, listed + at, height, group, members, isOwn);
      }
    }
    if (Scorer::kExact) return 0;
    const Index left = listDoubtful(reach_, begin_, end, listed);
    std::copy_n(listed, left, points_.data);
    return left;
  }

  // Whether the points are a whole run that starts on a vector.
  bool isRun() const { return points_.data[0] % kFloats == 0 && points_.data[count() - 1] - points_.data[0] == count() - 1; }

  // Every point of a run meets every group. A tile is then packed once, and its bounds lie side by side.
  // It counts as met the pairs that `run` would have needed.
  template <int Bits>
  Index runOnAll(CodeScorer<Bits> scorer, const int32_t* rows, Scratch& scratch) {
    const Index size = count(), begin = points_.data[0];
    int32_t* padded = scratch.take<int32_t>(size + 2 * kTilePoints);
    std::fill_n(std::copy_n(rows, size, padded), 2 * kTilePoints, rows[size - 1]);
    int32_t* left = scratch.take<int32_t>(size + kFloats);
    F32* firsts = scratch.take<F32>(2 * groups);
    const CodedGroup& all = scorer.openGroup(0, k);
    Index leftCount = 0, needed = 0;
    for (Index at = 0; at < size; at += kTilePoints) {
      scorer.pack(padded + at, 2);
      TwoNearest<F32> best[2];
      I32 bestGroup[2] = {};
      for (Index group = 0; group < groups; group++) {
        Panels panels = all;
        panels.data += group * groupSize * all.words, panels.count = min(groupSize, k - group * groupSize);
        TwoNearest<F32> nearest[2];
        scorer.meet(panels, nearest);
        SIMD_UNROLL for (int v = 0; v < 2; v++) {
          const I32 wins = nearest[v].first < best[v].first;
          firsts[2 * group + v] = nearest[v].first, bestGroup[v] = wins ? I32{} + int32_t(group) : bestGroup[v];
          best[v].first = min(best[v].first, nearest[v].first), best[v].second = wins ? nearest[v].second : best[v].second;
          best[v].place = wins ? nearest[v].place + int32_t(group * groupSize) : best[v].place;
        }
      }
      for (int v = 0; v < 2 && at + v * kFloats < size; v++) {
        const Index p = begin + at + v * kFloats;
        const int width = int(min<Index>(kFloats, size - at - v * kFloats));
        const unsigned real = (1u << width) - 1;
        const PointBounds bounds(all, scorer.packed + v, best[v].first);
        const F32 before = load<F32>(upper + p), reach = bounds.upper(best[v].first);
        F32 least = splat<F32>(float(kInfinity));
        unsigned doubted = 0, owned = 0;
        for (Index group = 0; group < groups; group++) {
          float* stored = lower + group * stride + p;
          const I32 isOwn = bestGroup[v] == int32_t(group);
          const unsigned reached = atMost(load<F32>(stored), reach) & real;
          doubted |= atMost(load<F32>(stored), before), owned |= reached & differing(isOwn, I32{});
          needed += __builtin_popcount(reached);
          const F32 bound = bounds.lower(isOwn ? best[v].second : firsts[2 * group + v]);
          storeWords(reinterpret_cast<int32_t*>(stored), I32(bound), width), least = min(least, bound);
        }
        needed += __builtin_popcount(doubted & real & ~owned);
        storeWords(reinterpret_cast<int32_t*>(upper + p), I32(reach), width);
        int32_t places[kFloats];
        store(places, min(I32(best[v].place), I32{} + int32_t(k - 1)));
        for (int lane = 0; lane < width; lane++) labels.data[p + lane] = order.data[places[lane]];
        leftCount += storeMarked(left + leftCount, laneNumbers() + int32_t(p), atMost(least, reach) & real);
      }
    }
    *scanned_ += double(needed) * double(k) / double(groups);
    std::copy_n(left, leftCount, points_.data);
    return leftCount;
  }

  const Span<int32_t> order;
  using Bounds::k;

 private:
  // With nothing to merge, each tile's scores are final.
  template <class Scorer>
  Index runOnOneGroup(Scorer scorer, const int32_t* rows, Scratch& scratch) {
    const Index size = count();
    int32_t* padded = scratch.take<int32_t>(size + 2 * kTilePoints);
    std::fill_n(std::copy_n(rows, size, padded), 2 * kTilePoints, rows[size - 1]);
    *scanned_ += double(size * k);
    scorer.openGroup(0, k);
    Index left = 0;
    for (Index at = 0; at < size; at += kTilePoints) {
      Scores scores;
      const Index height = min<Index>(kTilePoints, size - at);
      scorer.score(padded + at, height, scores);
      for (Index i = 0; i < height; i++) {
        const int32_t p = points_.data[left] = points_.data[at + i];
        labels.data[p] = order.data[min<Index>(scores.place[i], k - 1)], upper[p] = scores.upper[i], lower[p] = scores.others[i];
        left += scores.others[i] <= scores.upper[i];
      }
    }
    return left;
  }

  template <bool Exact>
  SIMD_INLINE void merge(const Scores& scores, const int32_t* points, Index count, Index group, Index members, bool isOwn) {
    float* bounds = lower + group * stride;
    for (Index i = 0; i < count; i++) {
      const Index p = points[i];
      const auto rival = [&] { return order.data[group * groupSize + min<Index>(scores.place[i], members - 1)]; };
      if (!isOwn) {
        const bool wins = !Exact ? scores.upper[i] < reach_[p]
                                 : scores.square[i] < leaderSquare_[p] || (scores.square[i] == leaderSquare_[p] && rival() < labels.data[p]);
        bounds[p] = scores.lower[i];
        if (!wins) continue;
        float& beaten = lower[groupOf_.data[min<Index>(uint32_t(labels.data[p]), k - 1)] * stride + p];
        beaten = min(beaten, leaderLower_[p]);
      }
      labels.data[p] = rival(), upper[p] = reach_[p] = scores.upper[i];
      leaderLower_[p] = scores.lower[i], bounds[p] = scores.others[i];
      if (Exact) leaderSquare_[p] = scores.square[i];
    }
  }

  const Span<int32_t> groupOf_, points_;
  double* scanned_;
  Index begin_ = 0;
  // The upper bound of each listed point, and NaN for the others; then what is known of its nearest so far.
  float *reach_ = nullptr, *leaderLower_ = nullptr;
  double* leaderSquare_ = nullptr;
};

napi_value assignByCodes(Call& call) {
  Pass pass(call);
  const Index bits = call.integer(kNarrowestBits, 16), words = call.integer(HEADER_WORDS + 1, 1 << 20);
  const Span<int32_t> records = call.span<int32_t>();
  const Span<int32_t> rows = indices(call, records.length / words);
  const int32_t* panels = call.span<int32_t>(roundUp(pass.k, PANEL) * words).data;
  const bool everyGroup = call.integer(0, 1);
  Scratch scratch(call, pass.scratchBytes() + 2 * kBytes * words);
  if (!call.require(rows.length == pass.count(), "the two sides differ")) return nullptr;
  I32* packed = scratch.take<I32>(2 * words);
  const auto run = [&](auto scorer) { return everyGroup && pass.isRun() ? pass.runOnAll(scorer, rows.data, scratch) : pass.run(scorer, rows.data, scratch); };
  return call.result(double(bits == 16 ? run(CodeScorer<16>(records.data, panels, words, packed)) : run(CodeScorer<kNarrowestBits>(records.data, panels, words, packed))));
}

napi_value assignExactly(Call& call) {
  Pass pass(call);
  const ListedRows rows(call);
  const double* centroids = call.span<double>(pass.k * rows.cols).data;
  const double unit = call.number();
  Scratch scratch(call, pass.scratchBytes() + 2 * kBytes * rows.cols);
  if (!call.require(rows.list.length == pass.count(), "the two sides differ")) return nullptr;
  pass.run(ExactScorer(rows, centroids, pass.order.data, unit, scratch.take<F64>(2 * rows.cols)), rows.list.data, scratch);
  return nullptr;
}

const Export loosenExport("loosenBounds", loosenBounds);
const Export codesExport("assignByCodes", assignByCodes);
const Export exactExport("assignExactly", assignExactly);

}  // namespace
}  // namespace ndshare::distance
