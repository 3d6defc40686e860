// Queries' walks through a k-d tree: see src/kernels/tree-contract.ts.
#include "select.h"
#include "tree.h"

namespace ndshare::distance {
namespace {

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
      : query(scratch.take<double>(tree.cols)), placed(T == kProduct ? scratch.take<double>(tree.cols) : query), sums(scratch.take<double>(room(rank))), places(scratch.take<int64_t>(room(rank))),
        tree_(tree), rooted_(rooted), rank_(rank),
        pending_(scratch.take<Index>(tree.depth + 2)), bounds_(scratch.take<double>(tree.depth + 2)),
        entries_(scratch.take<Entry>(room(rank))) {}

  static Index room(Index rank) { return 2 * rank + WALK_SPARE + kPiece + kDoubles; }

  // Leaves the nearest rows in `sums` and `places`. Returns false if the tree's words are not a tree.
  bool walk(double limit, Sight own) {
    sight = own;
    setLimit(limit), count = 0, settled_ = 0, lastTied_ = INT32_MAX;
    if (T == kProduct && !normalise()) return isZero = true;
    isZero = false;
    pending_[0] = 0, bounds_[0] = 0;
    for (Index size = 1; size > 0;) {
      const Index top = pending_[--size];
      if (bounds_[size] > reach_ || (reach_ < kInfinity && boxBound(top) > reach_)) continue;
      const int32_t* node = tree_.words.data + NODE_WORDS * top;
      Index at = top;
      for (; node[NODE_AXIS] >= 0; node = tree_.words.data + NODE_WORDS * at) {
        const Index left = node[NODE_LINK];
        if (node[NODE_AXIS] >= cols() || left <= at || left + 1 >= tree_.nodes || size > tree_.depth) return false;
        const double gap = placed[node[NODE_AXIS]] - load<double>(node + NODE_SPLIT);
        const Index side = gap > 0;
        at = left + side;
        pending_[size] = left + 1 - side, bounds_[size++] = termOf(gap);
      }
      if (at != top && reach_ < kInfinity && boxBound(at) > reach_) continue;
      const Index start = node[NODE_LINK], end = node[NODE_END];
      if (start < 0 || end > tree_.ids.length) return false;
      // Equal rows tie, and are in order: only the first can win.
      scanLeaf(start, end - start, node[NODE_AXIS] == EQUAL_LEAF && !sight.removedAt ? min(rank_, end - start) : end - start);
    }
    if (count > rank_ + rank_ / 4 + 8) shrink(rank_ / 8);
    return true;
  }

  double* const query;
  // The query where the boxes are: under cosine, at length 1.
  double* const placed;
  double* const sums;
  int64_t* const places;
  Index count = 0;
  bool isZero = false;
  Sight sight = {};

 private:
  // A leaf is scanned this many rows at a time, between looks at how many are kept.
  static constexpr Index kPiece = 64;

  Index cols() const { return Cols ? Cols : tree_.cols; }
  static double termOf(double gap) { return T == kAbsolute ? __builtin_fabs(gap) : gap * gap; }

  SIMD_INLINE double boxBound(Index node) const {
    const double* box = tree_.boxes + 2 * cols() * node;
    double sum = 0;
    for (Index c = 0; c < cols(); c++) sum += termOf(min(max(placed[c], box[c]), box[cols() + c]) - placed[c]);
    return sum;
  }

  void setLimit(double limit) {
    if (limit < limit_) lastTied_ = INT32_MAX;
    limit_ = limit, reach_ = T == kProduct ? 2 * limit + double(cols() + 8) * UNIT_BOX_MARGIN : limit;
  }

  // Returns false for a zero query. It is as far from every row, so the first ones win.
  bool normalise() {
    double squares = 0;
    for (Index c = 0; c < cols(); c++) squares += query[c] * query[c];
    length_ = __builtin_sqrt(squares);
    for (Index c = 0; c < cols(); c++) placed[c] = query[c] / length_;
    return squares > 0;
  }

  SIMD_INLINE void scanLeaf(Index start, Index length, Index wanted) {
    const double* columns = tree_.points + start * cols();
    for (Index done = 0; done < wanted; done += kPiece) {
      const bool losesTies = tree_.ids.data[start + done] > lastTied_;
      if (losesTies && limit_ == 0) return;
      const F64 limit = splat<F64>(losesTies ? limit_ * (1 - 0x1p-53) : limit_);
      for (Index i = done; i < min(wanted, done + kPiece); i += kDoubles) {
        const int width = int(min<Index>(kDoubles, wanted - i));
        F64 sum = {};
        for (Index c = 0; c < cols(); c++) sum += term<T>(loadDoubles(columns + c * length + i, width), splat<F64>(query[c]));
        if constexpr (T == kProduct) {
          // Dividing is slow, and most rows are surely beyond the limit without it.
          const F64 both = loadDoubles(tree_.lengths.data + start + i, width) * length_;
          if (!(atMost(both * (1 - limit_ - UNIT_BOX_MARGIN), sum) & ((1u << width) - 1)) && limit_ < 1) continue;
          sum = cosineDistance(sum, both);
        }
        unsigned within = atMost(sum, limit) & ((1u << width) - 1);
        for (unsigned left = sight.removedAt ? within : 0; left; left &= left - 1) {
          if (!sight.sees(tree_.ids.data[start + i + __builtin_ctz(left)])) within ^= left & -left;
        }
        storeMarked(sums + count, sum, within);
        count += storeMarked(places + count, laneNumbers<Vector<int64_t>>(LanesOf<F64>{}) + (start + i), within);
      }
      tidy();
    }
  }

  SIMD_INLINE void tidy() {
    if (count >= max(rank_, settled_ + 1 + rank_ / 2) || count >= 2 * rank_ + WALK_SPARE) shrink(count >= 4 * rank_ ? rank_ : rank_ / 4);
  }

  void shrink(Index slack) {
    const double bound = selectBound(sums, count, rank_, slack);
    // Several sums have the same root, and tie.
    setLimit(min(limit_, rooted_ ? bound * (1 + ROOT_TIE_MARGIN) + ROOT_TIE_FLOOR : bound));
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
    if (!rooted_) setLimit(sums[rank_ - 1]), lastTied_ = entries_[rank_ - 1].id;
  }

  const Tree& tree_;
  const bool rooted_;
  const Index rank_;
  // Branches not taken, each with a bound from its split.
  Index* const pending_;
  double* const bounds_;
  Entry* const entries_;
  // The limit on a row's sum and on a box's, and the last index that can still win a tie at the limit.
  double limit_ = 0, reach_ = 0;
  int32_t lastTied_ = 0;
  double length_ = 0;
  Index settled_ = 0;
};

struct Search {
  Search(Call& call)
      : formula(call), tree(call), queries(call), rank(call.integer(1, INT32_MAX)),
        slots(call.span<int32_t>(queries.list.length).data), limits(call.span<double>(queries.list.length).data),
        room(queries.list.length * (2 * rank + WALK_SPARE)),
        owners(call.span<int32_t>(room).data), rows(call.span<int32_t>(room).data), distances(call.span<double>(room).data),
        visibility(call) {}

  const Formula formula;
  const Tree tree;
  const ListedRows queries;
  const Index rank;
  const int32_t* slots;
  const double* limits;
  const Index room;
  int32_t *owners, *rows;
  double* distances;
  const Visibility visibility;
};

template <Term T, int Cols>
Index walkAll(Call& call, const Search& search) {
  const Tree& tree = search.tree;
  const ListedRows& queries = search.queries;
  Scratch scratch(call, 16 * tree.cols + (16 + sizeof(Entry)) * Walker<T, Cols>::room(search.rank) + 16 * (tree.depth + 2));
  if (!call.ok()) return 0;
  Walker<T, Cols> walker(tree, search.formula.finish == kRoot, search.rank, scratch);
  Index found = 0;
  for (Index i = 0; i < queries.list.length; i++) {
    queries.prefetch(min(i + 4, queries.list.length - 1));
    queries.withType([&](auto x) { std::copy_n(queries.listed<decltype(x)>(i), Cols ? Cols : tree.cols, walker.query); });
    if (!call.require(walker.walk(search.limits[i], search.visibility.of(search.slots[i])), "the tree is damaged")) return 0;
    const Index first = found;
    for (int32_t row = 0; walker.isZero && search.limits[i] >= 1 && row < tree.ids.length && found < first + search.rank; row++) {
      search.rows[found] = row, search.distances[found] = 1;
      found += !search.visibility.given || walker.sight.sees(row);
    }
    for (Index at = 0; at < walker.count; at++, found++) search.rows[found] = tree.ids.data[walker.places[at]], search.distances[found] = walker.sums[at];
    std::fill_n(search.owners + first, found - first, search.slots[i]);
  }
  if (T != kProduct) search.formula.finishAll(search.distances, found, [](Index) { return 1.0; });
  return found;
}

napi_value walkTree(Call& call) {
  const Search search(call);
  const Index cols = search.tree.cols;
  const bool byAngle = search.formula.term == kProduct;
  call.require(!byAngle || (search.formula.finish == kCosine && search.tree.lengths.length >= search.tree.ids.length), "the tree has no lengths");
  if (!call.require(search.queries.cols == cols, "the two sides differ")) return nullptr;
  Index found = 0;
  search.formula.withTerm([&](auto term) { found = (cols == 2 ? walkAll<term, 2> : cols == 3 ? walkAll<term, 3> : walkAll<term, 0>)(call, search); });
  return call.ok() ? call.result(double(found)) : nullptr;
}

const Export walkExport("walkTree", walkTree);

}  // namespace
}  // namespace ndshare::distance
