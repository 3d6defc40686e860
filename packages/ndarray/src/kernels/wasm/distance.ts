import type { AssignKernels } from '../assign-contract.js';
import type { Variant } from '../backend.js';
import { HIT, PANEL, SCAN_SIZE } from '../constants/distance.js';
import {
  type Bits,
  type CodeScan,
  type DistanceKernels,
  type ExactRows,
  type FilterKernels,
  type ListedRows,
  type Opening,
  pickValues,
  type RowView,
  recordWords,
} from '../distance-contract.js';
import type { HeapKernels } from '../heap-contract.js';
import { listMarked, listMoves, pickMoves } from '../js/assign.js';
import { jsDistance } from '../js/distance.js';
import { jsHeaps } from '../js/heap.js';
import { assignByTree } from '../js/tree-assign.js';
import type { Formula } from '../metrics.js';
import type { ForestKernels } from '../tree-contract.js';
import {
  FEWEST_COPIED_VALUES,
  FEWEST_PAIR_COLUMNS,
  FEWEST_SCATTERED_COLUMNS,
  FEWEST_SUM_COLUMNS,
  JS_FOREST_FROM,
  MOST_COPIED_VALUES,
  ROWS_A_CLUSTER,
  WASM_DISTANCE_COSTS,
  WASM_NARROW_COSTS,
} from '../tuning.js';
import { wasmAssignment } from './assign.js';
import { loadDistance, type NarrowDots } from './distance-builds.js';
import { isDouble, type Staging, spanOf } from './staging.js';

function openExact(wasm: Staging, { term, finish }: Formula, { from, list }: ListedRows): ExactRows {
  const { exports } = wasm;
  const { length } = list;
  wasm.reset();
  const table = wasm.putRows(from, list);
  if (!isDouble(from)) exports.widenRows(table, length, from.cols, wasm.reserve(8 * length * from.cols));
  wasm.keep();
  const prepare = (targets: RowView): void => {
    const { rows, cols } = targets;
    wasm.begin();
    const addresses = wasm.putRows(targets);
    exports.prepareTargets(
      term,
      finish,
      addresses,
      rows,
      cols,
      isDouble(targets),
      wasm.reserve(8 * (rows + 3) * cols),
    );
  };
  return {
    distances(targets, out, stride): void {
      prepare(targets);
      const { rows } = targets;
      const block = wasm.reserve(8 * length * rows);
      exports.distanceBlock(table, length, block);
      if (stride === rows) wasm.take(block, out.subarray(0, length * rows));
      else
        for (let i = 0; i < length; i++)
          wasm.take(block + 8 * i * rows, out.subarray(i * stride, i * stride + rows));
    },
    scan(targets, scan, nearest): number {
      prepare(targets);
      const [slots, limits] = [wasm.put(scan.slots), wasm.put(scan.limits.subarray(0, length))];
      const hits = wasm.reserve(8 * HIT * scan.slots.length * targets.rows);
      const found = exports.distanceScan(
        table,
        slots,
        scan.slots.length,
        limits,
        scan.firstTarget,
        hits,
        +nearest,
      );
      wasm.take(hits, scan.hits.subarray(0, HIT * found));
      wasm.take(limits, scan.limits.subarray(0, length));
      return found;
    },
  };
}

const removals = new Int32Array(SCAN_SIZE);

/** When each of a scan's targets was removed. */
function removalsOf(
  { removedAt, firstRow }: NonNullable<Opening['visibility']>,
  { firstTarget, targets }: CodeScan,
  count: number,
): Int32Array {
  if (!targets) return removedAt.subarray(firstRow + firstTarget, firstRow + firstTarget + count);
  for (let t = 0; t < count; t++) removals[t] = removedAt[firstRow + targets[t]];
  return removals.subarray(0, count);
}

function filterKernels(wasm: Staging, widths: readonly Bits[]): FilterKernels {
  const inPanels = (count: number): number => Math.ceil(count / PANEL) * PANEL;
  return {
    widths,
    alignment: () => 0,
    quantise(from, { centre, unit, normalise }, bits, asPanels, out, list): number {
      const { cols } = from;
      const rows = list?.length ?? from.rows;
      const length = (asPanels ? inPanels(rows) : rows) * recordWords(cols, bits);
      wasm.begin();
      const table = wasm.putRows(from, list);
      const [placed, record, records] = [cols + 8, cols + 8, length].map((words) => wasm.reserve(4 * words));
      const refused = wasm.exports.quantiseRows(
        table,
        rows,
        cols,
        isDouble(from),
        wasm.put(centre),
        unit,
        +normalise,
        bits,
        +asPanels,
        placed,
        record,
        records,
      );
      wasm.take(records, out.subarray(0, length));
      return refused;
    },
    gains({ bits, records, words, panel, unit, closest, weights, closer, sums }): void {
      wasm.begin();
      const [rows, before, totals] = [records, closest, sums].map((data) => wasm.put(data));
      const marks = wasm.reserve(closer.byteLength);
      wasm.exports.quantisedGains(
        rows,
        closest.length,
        words,
        bits,
        wasm.putPanels(panel),
        sums.length / 2,
        unit,
        before,
        marks,
        totals,
        weights ? wasm.put(weights) : 0,
      );
      wasm.take(marks, closer);
      wasm.take(totals, sums);
    },
    open(records, cols, bits, { room, counts }, { visibility, productSlack = -1 } = {}) {
      const [words, opened] = [recordWords(cols, bits), counts.length / 2];
      wasm.reset();
      const rows = wasm.put(records.subarray(0, opened * words));
      wasm.exports.openLists(room, wasm.put(counts), wasm.reserve(12 * room * opened));
      const moments = visibility ? wasm.put(visibility.moments) : 0;
      wasm.keep();
      return {
        scan(panels, count, scan, rank) {
          const { slots, limits, firstTarget, targets } = scan;
          wasm.begin();
          wasm.exports.openScan(
            targets ? wasm.put(targets.subarray(0, count)) : 0,
            firstTarget,
            visibility ? wasm.put(removalsOf(visibility, scan, count)) : 0,
            moments,
            (visibility?.moments.length ?? 0) / 2,
            visibility?.firstRow ?? 0,
          );
          const codes = wasm.putPanels(panels.subarray(0, inPanels(count) * words));
          const [listed, bounds] = [wasm.put(slots), wasm.put(limits)];
          const added = wasm.exports.quantisedScan(
            rows,
            listed,
            slots.length,
            bounds,
            codes,
            count,
            words,
            bits,
            rank,
            productSlack,
          );
          wasm.take(bounds, limits);
          return { added: Math.max(added, ~added), crowded: added < 0 };
        },
        take(slots, limits, rank, out): number {
          wasm.begin();
          const [owners, targets] = [0, 1].map(() => wasm.reserve(4 * room * slots.length));
          const count = wasm.exports.takeCandidates(
            wasm.put(slots),
            slots.length,
            wasm.put(limits),
            rank,
            owners,
            targets,
          );
          wasm.take(owners, out.slots.subarray(0, count));
          wasm.take(targets, out.targets.subarray(0, count));
          return count;
        },
      };
    },
  };
}

/** Whether a loop that reads each value once repays the copying. Rows that lie far apart must be wide for that. */
function repaysCopying({ from, list }: ListedRows, fewestColumns: number): boolean {
  const values = list.length * from.cols;
  if (from.cols < fewestColumns || values < FEWEST_COPIED_VALUES || values > MOST_COPIED_VALUES) return false;
  if (from.cols >= FEWEST_SCATTERED_COLUMNS) return true;
  const whole = spanOf(from, list);
  return whole !== undefined && whole.end - whole.start < 3 * values;
}

function pairs(
  wasm: Staging,
  { term, finish }: Formula,
  a: ListedRows,
  b: ListedRows,
  out: Float64Array,
): void {
  const { length } = a.list;
  wasm.begin();
  const [first, second] = [wasm.putRows(a.from, a.list), wasm.putRows(b.from, b.list)];
  const distances = wasm.reserve(8 * length);
  wasm.exports.distancePairs(
    term,
    finish,
    first,
    second,
    length,
    a.from.cols,
    isDouble(a.from),
    isDouble(b.from),
    distances,
  );
  wasm.take(distances, out.subarray(0, length));
}

/** Other threads may own the clusters outside the range that `clusters` spans, so those are not copied. */
function accumulate(
  wasm: Staging,
  rows: ListedRows,
  clusters: Int32Array,
  sums: Float64Array,
  factors?: Float64Array,
): void {
  const { from, list } = rows;
  let [first, last] = [Infinity, 0];
  for (let i = 0; i < list.length; i++) {
    const cluster = Math.max(clusters[i], ~clusters[i]);
    first = Math.min(first, cluster);
    last = Math.max(last, cluster);
  }
  if (list.length < ROWS_A_CLUSTER * (last - first + 1)) {
    jsDistance.accumulate(rows, clusters, sums, factors);
    return;
  }
  const own = sums.subarray(3 * from.cols * first, 3 * from.cols * (last + 1));
  wasm.begin();
  const table = wasm.putRows(from, list);
  const copy = wasm.put(own, wasm.reserve(own.byteLength + 8));
  wasm.exports.accumulateRows(
    table,
    list.length,
    from.cols,
    isDouble(from),
    wasm.put(clusters.subarray(0, list.length)),
    first,
    copy,
    factors ? wasm.put(pickValues(factors, list)) : 0,
  );
  wasm.take(copy, own);
}

/** `narrow` overrides the engine's own best way to multiply 8-bit codes. */
export function wasmDistance(
  narrow?: NarrowDots,
): DistanceKernels & AssignKernels & HeapKernels & ForestKernels & Variant {
  const { wasm, dots } = loadDistance(narrow);
  return {
    ...jsHeaps,
    variant: dots,
    pairs: (formula, a, b, out) =>
      repaysCopying(a, FEWEST_PAIR_COLUMNS)
        ? pairs(wasm, formula, a, b, out)
        : jsDistance.pairs(formula, a, b, out),
    open: (formula, rows) => openExact(wasm, formula, rows),
    scale: jsDistance.scale,
    accumulate: (rows, clusters, sums, factors) =>
      repaysCopying(rows, FEWEST_SUM_COLUMNS)
        ? accumulate(wasm, rows, clusters, sums, factors)
        : jsDistance.accumulate(rows, clusters, sums, factors),
    filter: filterKernels(wasm, dots ? [8, 16] : [16]),
    assignment: (bounds, groups) => wasmAssignment(wasm, bounds, groups),
    listMarked,
    listMoves,
    pickMoves,
    assignByTree,
    forestFrom: JS_FOREST_FROM,
    cost: { ...WASM_DISTANCE_COSTS, ...(dots && WASM_NARROW_COSTS[dots]) },
  };
}
