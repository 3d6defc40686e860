import { pairLoops, scaleLoops, sumLoops } from '../../generated/distance.js';
import type { AssignKernels } from '../assign-contract.js';
import { HIT, HIT_DISTANCE, HIT_SLOT, HIT_TARGET, SCAN_SIZE } from '../constants/distance.js';
import {
  type DistanceKernels,
  type ExactRows,
  firstIndices,
  type ListedRows,
  type RowView,
} from '../distance-contract.js';
import type { HeapKernels } from '../heap-contract.js';
import type { Formula } from '../metrics.js';
import type { ForestKernels } from '../tree-contract.js';
import { JS_DISTANCE_COSTS, JS_FOREST_FROM } from '../tuning.js';
import { jsAssignment, listMarked, listMoves, pickMoves } from './assign.js';
import { jsHeaps } from './heap.js';
import { assignByTree } from './tree-assign.js';

/** 0 for uint8, 1 for float32 and 2 for float64. */
const classOf = ({ from }: ListedRows): number => from.data.BYTES_PER_ELEMENT >> 2;

function pairs(formula: Formula, a: ListedRows, b: ListedRows, out: Float64Array): void {
  pairLoops[formula.term][classOf(a)][classOf(b)](formula, a, b, out);
}

const repeated = new Int32Array(SCAN_SIZE);
const line = new Float64Array(SCAN_SIZE);

/** Exact rows on any `pairs` kernel. It packs nothing, which also suits a lone row or very wide rows. */
export function openByPairs(kernel: DistanceKernels['pairs'], formula: Formula, rows: ListedRows): ExactRows {
  /** A function that fills `line` with one slot's distances to all targets. */
  const measurer = (targets: RowView): ((slot: number) => void) => {
    const a = { from: rows.from, list: repeated.subarray(0, targets.rows) };
    const b = { from: targets, list: firstIndices(targets.rows) };
    return (slot) => {
      a.list.fill(rows.list[slot]);
      kernel(formula, a, b, line);
    };
  };
  return {
    distances(targets, out, stride): void {
      const measure = measurer(targets);
      for (let slot = 0; slot < rows.list.length; slot++) {
        measure(slot);
        for (let j = 0; j < targets.rows; j++) out[slot * stride + j] = line[j];
      }
    },
    scan(targets, { slots, limits, firstTarget, hits }, nearest): number {
      const measure = measurer(targets);
      let end = 0;
      for (const slot of slots) {
        measure(slot);
        let limit = limits[slot];
        if (nearest) for (let j = 0; j < targets.rows; j++) if (line[j] < limit) limit = line[j];
        for (let j = 0; j < targets.rows; j++) {
          if (line[j] <= limit) {
            hits[end + HIT_SLOT] = slot;
            hits[end + HIT_TARGET] = firstTarget + j;
            hits[end + HIT_DISTANCE] = line[j];
            end += HIT;
          }
        }
        limits[slot] = limit;
      }
      return end / HIT;
    },
  };
}

export const jsDistance: DistanceKernels & AssignKernels & HeapKernels & ForestKernels = {
  ...jsHeaps,
  pairs,
  open: (formula, rows) => openByPairs(pairs, formula, rows),
  accumulate: (rows, clusters, sums, factors) => sumLoops[classOf(rows)](rows, clusters, sums, factors),
  scale: (rows, factors, out) => scaleLoops[classOf(rows)](rows, factors, out),
  assignment: jsAssignment,
  listMarked,
  listMoves,
  pickMoves,
  assignByTree,
  forestFrom: JS_FOREST_FROM,
  cost: JS_DISTANCE_COSTS,
};
