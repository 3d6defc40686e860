import { pairLoops, sumLoops } from '../../generated/distance.js';
import { HIT, HIT_LOWER, HIT_SLOT, HIT_TARGET, HIT_UPPER, SCAN_SIZE } from '../constants/distance.js';
import {
  type DistanceKernels,
  type ExactRows,
  type FloatRows,
  firstIndices,
  type ListedRows,
} from '../distance-contract.js';
import type { Formula } from '../metrics.js';

const isDouble = ({ from }: ListedRows): number => +(from.data.BYTES_PER_ELEMENT === 8);

function pairs(formula: Formula, a: ListedRows, b: ListedRows, out: Float64Array): void {
  pairLoops[formula.term][isDouble(a)][isDouble(b)](formula, a, b, out);
}

const repeated = new Int32Array(SCAN_SIZE);
const line = new Float64Array(SCAN_SIZE);

/** Exact rows on any `pairs` kernel. It packs nothing, which also suits a lone row or very wide rows. */
export function openByPairs(kernel: DistanceKernels['pairs'], formula: Formula, rows: ListedRows): ExactRows {
  /** A function that fills `line` with one slot's distances to all targets. */
  const measurer = (targets: FloatRows): ((slot: number) => void) => {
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
    scan(targets, { slots, limits, nearest, rest, hits }): number {
      const measure = measurer(targets);
      let end = 0;
      for (const slot of slots) {
        measure(slot);
        let limit = limits[slot];
        if (nearest) for (let j = 0; j < targets.rows; j++) if (line[j] < limit) limit = line[j];
        let others = Infinity;
        for (let j = 0; j < targets.rows; j++) {
          if (line[j] <= limit) {
            hits[end + HIT_SLOT] = slot;
            hits[end + HIT_TARGET] = j;
            hits[end + HIT_LOWER] = hits[end + HIT_UPPER] = line[j];
            end += HIT;
          } else if (line[j] < others) others = line[j];
        }
        limits[slot] = limit;
        if (rest) rest[slot] = others;
      }
      return end / HIT;
    },
  };
}

export const jsDistance: DistanceKernels = {
  pairs,
  open: (formula, rows) => openByPairs(pairs, formula, rows),
  accumulate: (rows, clusters, sums) => sumLoops[isDouble(rows)](rows, clusters, sums),
  cost: { pair: 0.6, tile: 0.6, scan: 0.6 },
};
