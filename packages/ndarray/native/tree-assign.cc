// Labels a tree of points with their nearest centroids. Each node passes on only the centroids that may be
// nearest somewhere in its box (Kanungo and others, 2002). docs/exactness.md derives the margin.
#include "moves.h"
#include "tree.h"

namespace ndshare::distance {
namespace {

// Centroids in order of their numbers: a column for each axis, and last their numbers.
struct Rivals {
  double* columns;
  Index step, count;

  F64 at(Index c, Index i) const { return load<F64>(columns + c * step + i); }
  double value(Index c, Index i) const { return columns[c * step + i]; }
};

// Labels in the points' own order, in the tree's, and for each node the one that all its points share, or -1.
struct Labels {
  int32_t *own, *sorted, *ofNodes;
  // A bit for each point that moved, and the label that it had.
  uint64_t* moved;
  int32_t* before;
};

template <int Cols>
class Labeller {
 public:
  Labeller(const Tree& tree, const Labels& labels) : tree_(tree), labels_(labels) {}

  // `room` is scratch for the lists below. Returns false if the tree's words are not a tree.
  bool visit(Index node, Index depth, Rivals rivals, double* room) {
    const int32_t* words = tree_.words.data + NODE_WORDS * node;
    const bool isLeaf = words[NODE_AXIS] < 0;
    // A short list costs as much to filter as a longer one, so it waits for a leaf, or for several levels.
    if (isLeaf ? rivals.count > 3 : rivals.count > 2 * kDoubles || (rivals.count > 1 && depth % 3 == 0)) {
      rivals = filter(tree_.boxes + 2 * Cols * node, rivals, room);
      room += (Cols + 1) * rivals.step;
    }
    const int32_t shared = rivals.count == 1 ? int32_t(rivals.value(Cols, 0)) : -1;
    if (std::exchange(labels_.ofNodes[node], shared) == shared && shared >= 0) return true;
    const Index link = words[NODE_LINK];
    if (isLeaf) return link >= 0 && words[NODE_END] <= tree_.ids.length && label(link, words[NODE_END] - link, rivals);
    if (link <= node || link + 1 >= tree_.nodes || depth >= tree_.depth) return false;
    return visit(link, depth + 1, rivals, room) && visit(link + 1, depth + 1, rivals, room);
  }

 private:
  static Rivals filter(const double* box, const Rivals& from, double* room) {
    const F64 lanes = laneNumbers<F64>(LanesOf<F64>{});
    F64 least = splat<F64>(kInfinity), places = {};
    for (Index i = 0; i < from.count; i += kDoubles) {
      F64 square = {};
      for (int c = 0; c < Cols; c++) square += term<kSquare>(from.at(c, i), splat<F64>(box[c] / 2 + box[Cols + c] / 2));
      const auto nearer = (square < least) & (lanes < double(from.count - i));
      least = nearer ? square : least, places = nearer ? lanes + double(i) : places;
    }
    const Index leader = Index(smallest(least == smallest(least) ? places : splat<F64>(double(from.count - 1))));
    double own[Cols], farthest = 0;
    for (int c = 0; c < Cols; c++) {
      own[c] = from.value(c, leader);
      const double reach = max(own[c] - box[c], box[Cols + c] - own[c]);
      farthest += reach * reach;
    }
    Rivals kept{room, roundUp(from.count, kDoubles) + kDoubles, 0};
    for (Index i = 0; i < from.count; i += kDoubles) {
      // A rival that loses to the leader at the corner that favours it most loses everywhere.
      F64 theirs = {}, ours = splat<F64>(RIVAL_MARGIN * farthest + ROOT_TIE_FLOOR);
      // A later copy of the leader loses every tie.
      auto isCopy = lanes > double(leader - i);
      for (int c = 0; c < Cols; c++) {
        const F64 rival = from.at(c, i), corner = rival > own[c] ? splat<F64>(box[Cols + c]) : splat<F64>(box[c]);
        theirs += term<kSquare>(rival, corner), ours += term<kSquare>(splat<F64>(own[c]), corner);
        isCopy &= rival == own[c];
      }
      const unsigned stays = atMost(theirs * (1 - RIVAL_MARGIN), isCopy ? splat<F64>(-1.0) : ours) & ((1u << min<Index>(from.count - i, kDoubles)) - 1);
      for (int c = 0; c <= Cols; c++) storeMarked(room + c * kept.step + kept.count, from.at(c, i), stays);
      kept.count += __builtin_popcount(stays);
    }
    return kept;
  }

  bool label(Index start, Index count, const Rivals& rivals) {
    const double* columns = tree_.points + start * Cols;
    for (Index i = 0; i < count; i += kFloats) {
      const int width = int(min<Index>(kFloats, count - i));
      F64 nearest[2] = {splat<F64>(rivals.value(Cols, 0)), splat<F64>(rivals.value(Cols, 0))};
      if (rivals.count > 1) {
        F64 points[2][Cols], least[2] = {splat<F64>(kInfinity), splat<F64>(kInfinity)};
        SIMD_UNROLL for (int v = 0; v < 2; v++) {
          for (int c = 0; c < Cols; c++) points[v][c] = loadDoubles(columns + c * count + i + v * kDoubles, std::clamp(width - v * kDoubles, 0, kDoubles));
        }
        for (Index r = 0; r < rivals.count; r++) {
          SIMD_UNROLL for (int v = 0; v < 2; v++) {
            F64 square = term<kSquare>(points[v][0], splat<F64>(rivals.value(0, r)));
            for (int c = 1; c < Cols; c++) square += term<kSquare>(points[v][c], splat<F64>(rivals.value(c, r)));
            nearest[v] = square < least[v] ? splat<F64>(rivals.value(Cols, r)) : nearest[v], least[v] = min(least[v], square);
          }
        }
      }
      const I32 found = truncate(nearest[0], nearest[1]);
      unsigned changed = differing(found, loadWords(labels_.sorted + start + i, width)) & ((1u << width) - 1);
      if (!changed) continue;
      storeWords(labels_.sorted + start + i, found, width);
      int32_t numbers[kFloats];
      store(numbers, found);
      for (; changed; changed &= changed - 1) {
        const int lane = __builtin_ctz(changed);
        const uint32_t id = uint32_t(tree_.ids.data[start + i + lane]);
        if (id >= tree_.ids.length) return false;
        labels_.before[id] = std::exchange(labels_.own[id], numbers[lane]);
        labels_.moved[id / 64] |= uint64_t{labels_.before[id] != numbers[lane]} << id % 64;
      }
    }
    return true;
  }

  const Tree& tree_;
  const Labels labels_;
};

template <int Cols = TREE_ASSIGN_COLUMNS>
bool labelAll(const Tree& tree, const Labels& labels, Rivals all, double* room) {
  if constexpr (Cols > 1) {
    if (tree.cols < Cols) return labelAll<Cols - 1>(tree, labels, all, room);
  }
  return Labeller<Cols>(tree, labels).visit(0, 0, all, room);
}

napi_value assignByTree(Call& call) {
  const Tree tree(call);
  const Index rows = tree.ids.length, cols = tree.cols;
  const Span<double> centroids = call.span<double>(cols);
  int32_t *known = call.span<int32_t>(rows + tree.nodes).data, *own = call.span<int32_t>(rows).data;
  MoveList moves(call, rows);
  const Index k = centroids.length / cols, step = roundUp(k, kDoubles) + kDoubles;
  call.require(cols <= TREE_ASSIGN_COLUMNS && k <= INT32_MAX, "there are too many columns or centroids");
  Scratch scratch(call, 8 * (cols + 1) * step * (tree.depth + 2) + 5 * rows);
  if (!call.ok()) return nullptr;
  double* columns = scratch.take<double>((cols + 1) * step * (tree.depth + 2));
  for (Index c = 0; c < cols; c++) {
    for (Index i = 0; i < k; i++) columns[c * step + i] = centroids.data[i * cols + c];
  }
  for (int32_t i = 0; i < k; i++) columns[cols * step + i] = i;
  const Index words = (rows + 63) / 64;
  const Labels labels{own, known, known + rows, scratch.take<uint64_t>(words), scratch.take<int32_t>(rows)};
  std::fill_n(labels.moved, words, 0);
  if (!call.require(labelAll(tree, labels, {columns, step, k}, columns + (cols + 1) * step), "the tree is damaged")) return nullptr;
  for (Index word = 0; word < words; word++) {
    for (uint64_t bits = labels.moved[word]; bits; bits &= bits - 1) {
      const Index p = 64 * word + __builtin_ctzll(bits);
      moves.add(p, labels.before[p], own[p]);
    }
  }
  return call.result(double(moves.size));
}

const Export assignExport("assignByTree", assignByTree);

}  // namespace
}  // namespace ndshare::distance
