// Queries' walks through a k-d tree: see src/kernels/tree-contract.ts.
#include "constants/tree.h"
#include "distance.h"
#include "select.h"

namespace ndshare::distance {
namespace {
using namespace simd;

struct Tree {
  explicit Tree(Call& call)
      : cols(call.integer(1, 1 << 20)),
        depth(call.integer(0, 1 << 20)),
        words(call.span<int32_t>(NODE_WORDS)),
        nodes(words.length / NODE_WORDS),
        boxes(call.span<double>(2 * cols * nodes).data),
        ids(call.span<int32_t>()),
        points(call.span<double>(cols * ids.length).data) {}

  const Index cols, depth;
  const Span<int32_t> words;
  const Index nodes;
  const double* boxes;
  const Span<int32_t> ids;
  const double* points;
};

struct Entry {
  double distance;
  int32_t id;
  double sum;
  int64_t place;
};

// `Cols` is 0 where the number of columns is not known at compile time.
template <Term T, int Cols>
class Walker {
 public:
  Walker(const Tree& tree, bool rooted, Index rank, Scratch& scratch)
      : query(scratch.take<double>(tree.cols)), sums(scratch.take<double>(room(rank))), places(scratch.take<int64_t>(room(rank))),
        tree_(tree), rooted_(rooted), rank_(rank),
        pending_(scratch.take<Index>(tree.depth + 2)), bounds_(scratch.take<double>(tree.depth + 2)),
        entries_(scratch.take<Entry>(room(rank))) {}

  static Index room(Index rank) { return 2 * rank + WALK_SPARE + kPiece + kDoubles; }

  // Leaves the nearest rows in `sums` and `places`. Returns false if the tree's words are not a tree.
  bool walk(double limit) {
    limit_ = limit, count = 0, settled_ = 0;
    pending_[0] = 0, bounds_[0] = 0;
    for (Index size = 1; size > 0;) {
      const Index top = pending_[--size];
      if (bounds_[size] > limit_ || (limit_ < kInfinity && boxBound(top) > limit_)) continue;
      const int32_t* node = tree_.words.data + NODE_WORDS * top;
      Index at = top;
      for (; node[NODE_AXIS] >= 0; node = tree_.words.data + NODE_WORDS * at) {
        const Index left = node[NODE_LINK];
        if (node[NODE_AXIS] >= cols() || left <= at || left + 1 >= tree_.nodes || size > tree_.depth) return false;
        const double gap = query[node[NODE_AXIS]] - load<double>(node + NODE_SPLIT);
        const Index side = gap > 0;
        at = left + side;
        pending_[size] = left + 1 - side, bounds_[size++] = termOf(gap);
      }
      if (at != top && limit_ < kInfinity && boxBound(at) > limit_) continue;
      const Index start = node[NODE_LINK], end = node[NODE_END];
      if (start < 0 || end > tree_.ids.length) return false;
      node[NODE_AXIS] == EQUAL_LEAF ? scanEqual(boxBound(at), start, end) : scanLeaf(start, end);
    }
    if (count > rank_) shrink(rank_ / 32);
    return true;
  }

  double* const query;
  double* const sums;
  int64_t* const places;
  Index count = 0;

 private:
  // A leaf is scanned this many rows at a time, between looks at how many are kept.
  static constexpr Index kPiece = 64;

  Index cols() const { return Cols ? Cols : tree_.cols; }
  static double termOf(double gap) { return T == kSquare ? gap * gap : __builtin_fabs(gap); }

  SIMD_INLINE double boxBound(Index node) const {
    const double* box = tree_.boxes + 2 * cols() * node;
    double sum = 0;
    for (Index c = 0; c < cols(); c++) sum += termOf(min(max(query[c], box[c]), box[cols() + c]) - query[c]);
    return sum;
  }

  SIMD_INLINE void scanLeaf(Index start, Index end) {
    const Index length = end - start;
    const double* columns = tree_.points + start * cols();
    for (Index done = 0; done < length; done += kPiece) {
      for (Index i = done; i < min(length, done + kPiece); i += kDoubles) {
        const int width = int(min<Index>(kDoubles, length - i));
        F64 sum = {};
        for (Index c = 0; c < cols(); c++) sum += term<T>(loadDoubles(columns + c * length + i, width), splat<F64>(query[c]));
        const unsigned within = atMost(sum, splat<F64>(limit_)) & ((1u << width) - 1);
        storeMarked(sums + count, sum, within);
        count += storeMarked(places + count, laneNumbers<Vector<int64_t>>(LanesOf<F64>{}) + (start + i), within);
      }
      tidy();
    }
  }

  // Equal rows tie, and are in order: only the first can win.
  void scanEqual(double sum, Index start, Index end) {
    for (Index i = start; i < min(end, start + rank_) && sum <= limit_; i++) {
      sums[count] = sum, places[count++] = i;
      if (count >= 2 * rank_ + WALK_SPARE) tidy();
    }
    tidy();
  }

  SIMD_INLINE void tidy() {
    if (count >= max(rank_, settled_ + 1 + rank_ / 2) || count >= 2 * rank_ + WALK_SPARE) shrink(rank_ / 8);
  }

  void shrink(Index slack) {
    const double bound = selectBound(sums, count, rank_, slack);
    // Several sums have the same root, and tie.
    limit_ = min(limit_, rooted_ ? bound * (1 + ROOT_TIE_MARGIN) + ROOT_TIE_FLOOR : bound);
    const Index before = count;
    count = 0;
    for (Index i = 0; i < before; i += kDoubles) {
      const F64 sum = load<F64>(sums + i);
      const unsigned within = atMost(sum, splat<F64>(min(limit_, std::numeric_limits<double>::max())));
      storeMarked(places + count, load<Vector<int64_t>>(places + i), within);
      count += storeMarked(sums + count, sum, within);
    }
    if (count > rank_ + rank_ / 2 + WALK_SPARE / 2) breakTies();
    settled_ = count;
  }

  // Keeps exactly `rank` rows, by distance and then by index.
  void breakTies() {
    for (Index i = 0; i < count; i++) entries_[i] = {rooted_ ? __builtin_sqrt(sums[i]) : sums[i], tree_.ids.data[places[i]], sums[i], places[i]};
    std::nth_element(entries_, entries_ + (rank_ - 1), entries_ + count,
                     [](const Entry& a, const Entry& b) { return a.distance < b.distance || (a.distance == b.distance && a.id < b.id); });
    for (count = 0; count < rank_; count++) sums[count] = entries_[count].sum, places[count] = entries_[count].place;
  }

  const Tree& tree_;
  const bool rooted_;
  const Index rank_;
  // Branches not taken, each with a bound from its split.
  Index* const pending_;
  double* const bounds_;
  Entry* const entries_;
  double limit_ = 0;
  Index settled_ = 0;
};

template <Term T, int Cols>
void walkAll(Call& call, const Tree& tree, const Formula& formula, const ListedRows& queries, const double* limits, Index rank, Scan& scan) {
  Scratch scratch(call, 8 * tree.cols + (16 + sizeof(Entry)) * Walker<T, Cols>::room(rank) + 16 * (tree.depth + 2));
  if (!call.ok()) return;
  Walker<T, Cols> walker(tree, formula.finish == kRoot, rank, scratch);
  for (Index i = 0; i < scan.slots.length; i++) {
    const Index slot = scan.slots.data[i];
    queries.prefetch(scan.slots.data[min(i + 4, scan.slots.length - 1)]);
    queries.withType([&](auto x) { std::copy_n(queries.listed<decltype(x)>(slot), Cols ? Cols : tree.cols, walker.query); });
    if (!call.require(walker.walk(limits[slot]), "the tree is damaged")) return;
    formula.finishAll(walker.sums, walker.count, [](Index) { return 1.0; });
    for (Index at = 0; at < walker.count; at++) scan.hit(slot, tree.ids.data[walker.places[at]], walker.sums[at], walker.sums[at]);
  }
}

napi_value walkTree(Call& call) {
  const Formula formula(call);
  const Tree tree(call);
  const ListedRows queries(call);
  const Index rank = call.integer(1, INT32_MAX);
  Scan scan(call, queries.list.length, 2 * rank + WALK_SPARE);
  if (!call.require(queries.cols == tree.cols && formula.term != kProduct, "the tree does not serve these queries")) return nullptr;
  const auto walk = formula.term == kAbsolute ? walkAll<kAbsolute, 0>
                    : tree.cols == 1          ? walkAll<kSquare, 1>
                    : tree.cols == 2          ? walkAll<kSquare, 2>
                    : tree.cols == 3          ? walkAll<kSquare, 3>
                                              : walkAll<kSquare, 0>;
  walk(call, tree, formula, queries, scan.limits, rank, scan);
  return call.ok() ? call.result(double(scan.found)) : nullptr;
}

const Export walkExport("walkTree", walkTree);

}  // namespace
}  // namespace ndshare::distance
