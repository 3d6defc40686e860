// Grows a subtree as src/neighbors/tree/grow.ts does, but moves whole columns a vector at a time.
#include "quicksort.h"
#include "tree.h"

namespace ndshare::distance {
namespace {

class Grower {
 public:
  Grower(const Tree& tree, const RowView& rows, Index leafRows, Index firstRow, Index firstNode, Scratch& scratch)
      : tree_(tree), cols_(tree.cols), count_(rows.count), step_(stepFor(rows.count)), leafRows_(leafRows), firstRow_(firstRow), next_(firstNode),
        sides_{scratch.take<double>((cols_ + 1) * step_), scratch.take<double>((cols_ + 1) * step_)},
        values_(tree.lengths.length ? scratch.take<double>((cols_ + 1) * step_) : nullptr),
        ids_(scratch.take<int32_t>(count_)), masks_(scratch.take<uint8_t>(step_ / kDoubles)) {
    double* columns = values_ ? values_ : sides_[0];
    rows.withType([&](auto x) {
      for (Index c = 0; c < cols_; c++) {
        for (Index i = 0; i < count_; i++) columns[c * step_ + i] = rows.row<decltype(x)>(i)[c];
      }
    });
    // A last column says where each row came from.
    for (int32_t i = 0; i < count_; i++) sides_[0][cols_ * step_ + i] = i;
    if (values_) normalise();
  }

  // Columns are a line more than a round number apart, so that they do not share cache sets.
  static Index stepFor(Index count) { return roundUp(count, 64) + 2 * kDoubles + 8; }
  static Index bytes(Index count, Index cols) { return stepFor(count) * (24 * (cols + 1) + 5); }

  // Rows keep their `ids`, or else are numbered from 0. Returns the depth.
  Index grow(Index root, Index nodeLimit, bool keepsIds) {
    for (int32_t i = 0; i < count_; i++) ids_[i] = keepsIds ? tree_.ids.data[firstRow_ + i] : i;
    measure(sides_[0], 0, count_, box(root));
    return divide(root, 0, count_, nodeLimit, 0);
  }

 private:
  double* box(Index node) const { return tree_.boxes + 2 * cols_ * node; }

  void normalise() {
    double* lengths = values_ + cols_ * step_;
    for (Index i = 0; i < count_; i += kDoubles) {
      F64 squares = {};
      for (Index c = 0; c < cols_; c++) squares += term<kProduct>(load<F64>(values_ + c * step_ + i), load<F64>(values_ + c * step_ + i));
      store(lengths + i, squares);
    }
    for (Index i = 0; i < count_; i++) lengths[i] = __builtin_sqrt(lengths[i]);
    for (Index i = 0; i < count_; i += kDoubles) {
      const F64 length = load<F64>(lengths + i), factor = length > 0 ? 1 / length : F64{};
      for (Index c = 0; c < cols_; c++) store(sides_[0] + c * step_ + i, load<F64>(values_ + c * step_ + i) * factor);
    }
  }

  void measure(const double* columns, Index start, Index end, double* box) const {
    for (Index c = 0; c < cols_; c++) {
      F64 low = splat<F64>(kInfinity), high = -low;
      for (Index i = start; i < end; i += kDoubles) {
        const F64 v = load<F64>(columns + c * step_ + i);
        const auto real = laneNumbers<F64>(LanesOf<F64>{}) < double(end - i);
        low = real ? min(low, v) : low, high = real ? max(high, v) : high;
      }
      box[c] = smallest(low), box[cols_ + c] = largest(high);
    }
  }

  Index widestAxis(const double* box) const {
    Index widest = 0;
    for (Index c = 1; c < cols_; c++) widest = box[cols_ + c] - box[c] > box[cols_ + widest] - box[widest] ? c : widest;
    return widest;
  }

  // Marks the rows at or below `split`, and counts them.
  Index mark(const double* column, Index count, double split) {
    Index below = 0;
    for (Index i = 0; i < count; i += kDoubles) {
      const unsigned bits = atMost(load<F64>(column + i), splat<F64>(split)) & ((1u << min<Index>(count - i, kDoubles)) - 1);
      masks_[i / kDoubles] = uint8_t(bits), below += __builtin_popcount(bits);
    }
    return below;
  }

  // Both sides keep their order. It overwrites a vector beyond `count`, so later rows must be done with.
  void partition(const double* from, double* to, Index count, Index below) const {
    for (Index c = 0; c <= cols_; c++, from += step_, to += step_) {
      double *left = to, *right = to + below;
      for (Index i = 0; i < count; i += kDoubles) left += storeMarked(left, load<F64>(from + i), masks_[i / kDoubles]);
      for (Index i = 0; i < count; i += kDoubles) right += storeMarked(right, load<F64>(from + i), masks_[i / kDoubles] ^ ((1u << kDoubles) - 1));
    }
  }

  // A split near the median that leaves rows on both sides, given that some are below `high`.
  static double medianSplit(const double* column, Index count, double high) {
    constexpr int kPicks = 9;
    double picks[kPicks];
    for (int i = 0; i < kPicks; i++) picks[i] = column[(i * count + (count + i) * 2654435761 % count) / kPicks];
    std::sort(picks, picks + kPicks, Ascending());
    if (picks[kPicks / 2] < high) return picks[kPicks / 2];
    double below = -kInfinity;
    for (Index i = 0; i < count; i++) below = column[i] < high ? max(below, column[i]) : below;
    return below;
  }

  Index leaf(Index node, bool flat, const double* columns, Index start, Index end) {
    const Index count = end - start, first = firstRow_ + start;
    const double* origins = columns + cols_ * step_ + start;
    double* to = tree_.points + first * cols_;
    for (Index i = 0; i < count; i++) tree_.ids.data[first + i] = ids_[Index(origins[i])];
    for (Index c = 0; c < cols_; c++, to += count) {
      if (!values_) std::copy_n(columns + c * step_ + start, count, to);
      for (Index i = 0; values_ && i < count; i++) to[i] = values_[c * step_ + Index(origins[i])];
      // Unequal rows may share a direction.
      flat = flat && std::all_of(to, to + count, [&](double value) { return value == *to; });
    }
    for (Index i = 0; values_ && i < count; i++) tree_.lengths.data[first + i] = values_[cols_ * step_ + Index(origins[i])];
    int32_t* words = tree_.words.data + NODE_WORDS * node;
    words[NODE_AXIS] = flat ? EQUAL_LEAF : PLAIN_LEAF, words[NODE_LINK] = int32_t(first), words[NODE_END] = int32_t(first + count);
    return 0;
  }

  // On entry the node's box holds its rows, and on exit it is tight. Nodes stay below `limit`.
  Index divide(Index node, Index start, Index end, Index limit, Index depth) {
    const double* columns = sides_[depth % 2];
    const Index count = end - start;
    double* own = box(node);
    if (count <= leafRows_ || next_ + 2 > limit || depth == kMostDepth) return measure(columns, start, end, own), leaf(node, false, columns, start, end);
    Index axis = widestAxis(own);
    double split = own[axis] / 2 + own[cols_ + axis] / 2;
    Index below = mark(columns + axis * step_ + start, count, split);
    if (double(min(below, count - below)) < LEAST_SPLIT_SHARE * double(count)) {
      measure(columns, start, end, own);
      axis = widestAxis(own);
      if (own[axis] == own[cols_ + axis]) return leaf(node, true, columns, start, end);
      split = medianSplit(columns + axis * step_ + start, count, own[cols_ + axis]);
      below = mark(columns + axis * step_ + start, count, split);
    }
    partition(columns + start, sides_[1 - depth % 2] + start, count, below);
    const Index left = std::exchange(next_, next_ + 2);
    int32_t* words = tree_.words.data + NODE_WORDS * node;
    words[NODE_AXIS] = int32_t(axis), words[NODE_LINK] = int32_t(left), store(words + NODE_SPLIT, split);
    double *low = box(left), *high = box(left + 1);
    for (Index i = 0; i < 2 * cols_; i++) low[i] = high[i] = own[i];
    low[cols_ + axis] = high[axis] = split;
    const Index rightDepth = divide(left + 1, start + below, end, limit - (limit - next_) * below / count, depth + 1);
    const Index leftDepth = divide(left, start, start + below, limit, depth + 1);
    for (Index c = 0; c < cols_; c++) own[c] = min(low[c], high[c]), own[cols_ + c] = max(low[cols_ + c], high[cols_ + c]);
    return 1 + max(leftDepth, rightDepth);
  }

  // It bounds the stack. Sampled medians keep real trees far shallower.
  static constexpr Index kMostDepth = 200;

  const Tree& tree_;
  const Index cols_, count_, step_, leafRows_, firstRow_;
  Index next_;
  // The columns that are split, before and after each partition; under cosine, the rows as they are, and their lengths.
  double* const sides_[2];
  double* const values_;
  int32_t* const ids_;
  uint8_t* const masks_;
};

napi_value growTree(Call& call) {
  const Tree tree(call);
  const RowView rows(call);
  const Index leafRows = call.integer(1), firstRow = call.integer(), root = call.integer(0, tree.nodes - 1);
  const Index firstNode = call.integer(root + 1), nodeLimit = call.integer(firstNode, tree.nodes);
  const bool keepsIds = call.integer(0, 1);
  call.require(rows.cols == tree.cols && rows.count <= GROWN_ROWS && firstRow + rows.count <= tree.ids.length, "the rows do not fit the tree");
  call.require(tree.lengths.length == 0 || tree.lengths.length >= tree.ids.length, "the tree has too few lengths");
  Scratch scratch(call, Grower::bytes(rows.count, tree.cols));
  if (!call.ok()) return nullptr;
  return call.result(double(Grower(tree, rows, leafRows, firstRow, firstNode, scratch).grow(root, nodeLimit, keepsIds)));
}

napi_value routeRows(Call& call) {
  const Span<int32_t> words = call.span<int32_t>(NODE_WORDS);
  const RowView rows(call);
  const bool normalise = call.integer(0, 1);
  uint16_t* buckets = call.span<uint16_t>(rows.count).data;
  // Several rows descend side by side, since each step waits for the one before.
  constexpr int kRows = 8;
  Scratch scratch(call, 8 * kRows * rows.cols);
  if (!call.ok()) return nullptr;
  double* values = scratch.take<double>(kRows * rows.cols);
  for (Index first = 0; first < rows.count; first += kRows) {
    for (Index r = 0; r < kRows; r++) {
      double* own = values + r * rows.cols;
      double squares = 0;
      rows.withType([&](auto x) {
        const auto* row = rows.row<decltype(x)>(min(first + r, rows.count - 1));
        for (Index c = 0; c < rows.cols; c++) own[c] = row[c], squares += own[c] * own[c];
      });
      if (!normalise || squares == 0) continue;
      const double factor = 1 / __builtin_sqrt(squares);
      for (Index c = 0; c < rows.cols; c++) own[c] *= factor;
    }
    Index nodes[kRows] = {};
    for (bool moved = true; moved;) {
      moved = false;
      SIMD_UNROLL for (int r = 0; r < kRows; r++) {
        const int32_t* node = words.data + NODE_WORDS * nodes[r];
        const Index axis = node[NODE_AXIS], child = node[NODE_LINK] + Index{values[r * rows.cols + std::clamp<Index>(axis, 0, rows.cols - 1)] > load<double>(node + NODE_SPLIT)};
        const bool descends = (axis >= 0) & (child > nodes[r]) & (child < words.length / NODE_WORDS);
        nodes[r] = descends ? child : nodes[r], moved |= descends;
      }
    }
    for (Index r = 0; r < min<Index>(kRows, rows.count - first); r++) buckets[first + r] = uint16_t(words.data[NODE_WORDS * nodes[r] + NODE_LINK]);
  }
  return nullptr;
}

const Export routeExport("routeRows", routeRows);
const Export growExport("growTree", growTree);

}  // namespace
}  // namespace ndshare::distance
