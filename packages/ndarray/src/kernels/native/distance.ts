import type { AssignKernels, Assignment, Bounds, Groups } from '../assign-contract.js';
import {
  type DistanceKernels,
  type FilterKernels,
  firstIndices,
  type ListedRows,
  type Opening,
  type RowView,
  recordWords,
  type Scan,
} from '../distance-contract.js';
import type { HeapKernels } from '../heap-contract.js';
import type { ForestKernels, Tree, TreeKernels } from '../tree-contract.js';
import { NATIVE_FOREST_FROM, nativeDistanceCosts } from '../tuning.js';
import type { Addon } from './addon.js';

/** The addon checks its arguments itself. Each kernel in native/ reads them in the order given here. */
type Kernels = Record<
  | 'distancePairs'
  | 'distanceBlock'
  | 'distanceScan'
  | 'accumulateRows'
  | 'scaleRows'
  | 'quantiseRows'
  | 'quantisedScan'
  | 'quantisedVisits'
  | 'quantisedGains'
  | 'loosenBounds'
  | 'assignByCodes'
  | 'assignExactly'
  | 'takeCandidates'
  | 'offerAll'
  | 'sortHeaps'
  | 'growTree'
  | 'assignByTree'
  | 'routeRows'
  | 'valuesWithin'
  | 'pickMoves'
  | 'listMarked'
  | 'listMoves'
  | 'walkTree'
  | 'wordsToCacheLine'
  | 'narrowestBits'
  | 'largestByte'
  | 'byteCost'
  | 'vectorBytes',
  (...args: (number | ArrayBufferView)[]) => number
>;

type Args = (number | ArrayBufferView)[];

const flat = ({ data, offset, stride, rows, cols }: RowView): Args => [data, offset, stride, rows, cols];
const listed = ({ from, list }: ListedRows): Args => [...flat(from), list];
const scanning = ({ slots, limits, firstTarget, hits }: Scan): Args => [slots, limits, firstTarget, hits];
const seeing = (sight: Opening['visibility']): Args =>
  sight ? [1, sight.removedAt, sight.moments, sight.firstRow] : [0];

/** The addon takes an empty list of factors to mean that each is 1. */
const ALL_ONES = new Float64Array(0);

function filterKernels(addon: Kernels): FilterKernels {
  return {
    widths: addon.narrowestBits() === 8 ? [8, 16] : [16],
    alignment: (words) => addon.wordsToCacheLine(words),
    quantise: (rows, { centre, unit, normalise }, bits, asPanels, out, list = firstIndices(rows.rows)) =>
      addon.quantiseRows(...flat(rows), list, centre, unit, +normalise, bits, +asPanels, out),
    gains: ({ bits, records, words, panel, unit, closest, weights = ALL_ONES, closer, sums }) =>
      addon.quantisedGains(
        bits,
        words,
        closest,
        records,
        panel,
        sums.length / 2,
        unit,
        closer,
        sums,
        weights,
      ),
    open(records, cols, bits, { room, counts, words }, { visibility, productSlack = -1 } = {}) {
      const sight = seeing(visibility);
      const filter = (slots: Int32Array, limits: Float64Array, rank: number): Args => [
        bits,
        recordWords(cols, bits),
        room,
        counts,
        words,
        slots,
        limits,
        records,
        rank,
        productSlack,
        ...sight,
      ];
      return {
        scan(panels, count, { slots, limits, firstTarget, targets }, rank) {
          const args = filter(slots, limits, rank);
          if (targets) args.push(panels, count, -1, targets);
          else args.push(panels, count, firstTarget);
          const added = addon.quantisedScan(...args);
          return { added: Math.max(added, ~added), crowded: added < 0 };
        },
        visit: (panels, visits, { slots, limits, targets }, rank) =>
          addon.quantisedVisits(...filter(slots, limits, rank), panels, targets, visits),
        take: (slots, limits, rank, out) =>
          addon.takeCandidates(room, counts, words, slots, limits, rank, out.slots, out.targets),
      };
    },
  };
}

function assignment(addon: Kernels, bounds: Bounds, groups: Groups): Assignment {
  const { labels, upper, lower, before, met } = bounds;
  const { centroids, order, groupOf, groupSize, drift, unit } = groups;
  const state = [labels, order.length, groupSize, upper, lower];
  return {
    doubtful: bounds.list.subarray(0, addon.loosenBounds(...state, drift, before, bounds.list)),
    byCodes: (points, { bits, words, records, list, panels }, everyGroup) =>
      addon.assignByCodes(
        ...state,
        order,
        groupOf,
        points,
        met,
        bits,
        words,
        records,
        list,
        panels,
        +everyGroup,
      ),
    exactly: (points, rows) =>
      addon.assignExactly(...state, order, groupOf, points, met, ...listed(rows), centroids, unit),
  };
}

const treeArgs = ({ nodes, depth, ids, points, lengths }: Tree): Args => [
  nodes.cols,
  depth,
  nodes.words,
  nodes.boxes,
  ids,
  points,
  lengths,
];

function treeKernels(addon: Kernels): TreeKernels {
  return {
    route: ({ words }, rows, normalise, out) => addon.routeRows(words, ...flat(rows), +normalise, out),
    grow: (tree, rows, { leafRows, firstRow, root, firstNode, nodeLimit, keepsIds }) =>
      addon.growTree(
        ...treeArgs(tree),
        ...flat(rows),
        leafRows,
        firstRow,
        root,
        firstNode,
        nodeLimit,
        +keepsIds,
      ),
    walk: ({ term, finish }, tree, queries, rank, slots, limits, out, distances, visibility) =>
      addon.walkTree(
        term,
        finish,
        ...treeArgs(tree),
        ...listed(queries),
        rank,
        slots,
        limits,
        out.slots,
        out.targets,
        distances,
        ...seeing(visibility),
      ),
  };
}

export function nativeDistance(
  base: Addon,
): DistanceKernels & AssignKernels & HeapKernels & ForestKernels & { tree: TreeKernels } {
  const addon = base as Addon & Kernels;
  return {
    assignByTree: (tree, centroids, known, labels, firstRow, { rows, clusters }) =>
      addon.assignByTree(...treeArgs(tree), centroids, known, labels, firstRow, rows, clusters),
    forestFrom: NATIVE_FOREST_FROM,
    pairs: ({ term, finish }, a, b, out) =>
      addon.distancePairs(term, finish, ...listed(a), ...listed(b), out),
    open({ term, finish }, rows) {
      const opened = [term, finish, ...listed(rows)];
      return {
        distances: (targets, out, stride) => addon.distanceBlock(...opened, ...flat(targets), out, stride),
        scan: (targets, scan, nearest) =>
          addon.distanceScan(...opened, ...flat(targets), ...scanning(scan), +nearest),
      };
    },
    accumulate: (rows, clusters, sums, factors = ALL_ONES) =>
      addon.accumulateRows(...listed(rows), clusters, sums, factors),
    scale: (rows, factors, out) => addon.scaleRows(...listed(rows), factors, out),
    within: (rows, least, most) => addon.valuesWithin(...flat(rows), least, most) === 1,
    filter: filterKernels(addon),
    assignment: (bounds, groups) => assignment(addon, bounds, groups),
    offerAll: ({ k, distances, indices }, first, { slots, targets }, offered, firstRow) =>
      addon.offerAll(k, distances, indices, first, slots, targets, offered, firstRow),
    sortAll: ({ k, distances, indices }, first, slots) =>
      addon.sortHeaps(k, distances, indices, first, slots),
    listMoves: (labels, before, firstRow, { rows, clusters }) =>
      addon.listMoves(labels, before, firstRow, rows, clusters),
    pickMoves: ({ rows, clusters }, start, end, first, tally, out, held) =>
      addon.pickMoves(start, end, rows, clusters, first, tally, held, out.rows, out.clusters),
    listMarked: (marks, mask, first, end, out) => addon.listMarked(first, end, marks, mask, out),
    tree: treeKernels(addon),
    cost: nativeDistanceCosts(64 / addon.vectorBytes(), addon.byteCost(), addon.largestByte()),
  };
}
