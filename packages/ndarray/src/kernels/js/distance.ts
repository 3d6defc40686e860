import { pairLoops, sumLoops } from '../../generated/distance.js';
import {
  type DistanceKernels,
  type ExactRows,
  type FloatRows,
  firstIndices,
  HIT,
  type ListedRows,
  type Metric,
  SCAN_SIZE,
} from '../distance-contract.js';

const isDouble = ({ from }: ListedRows): number => +(from.data.BYTES_PER_ELEMENT === 8);

function pairs(metric: Metric, a: ListedRows, b: ListedRows, out: Float64Array): void {
  pairLoops[metric === 'euclidean' ? 'sqeuclidean' : metric][isDouble(a)][isDouble(b)](a, b, out);
  if (metric === 'euclidean') for (let i = 0; i < a.list.length; i++) out[i] = Math.sqrt(out[i]);
}

const repeated = new Int32Array(SCAN_SIZE);
const line = new Float64Array(SCAN_SIZE);

/** Exact rows on any `pairs` kernel. It packs nothing, which also suits a lone row or very wide rows. */
export function openByPairs(kernel: DistanceKernels['pairs'], metric: Metric, rows: ListedRows): ExactRows {
  /** A function that fills `line` with one slot's distances to all targets. */
  const measurer = (targets: FloatRows): ((slot: number) => void) => {
    const a = { from: rows.from, list: repeated.subarray(0, targets.rows) };
    const b = { from: targets, list: firstIndices(targets.rows) };
    return (slot) => {
      a.list.fill(rows.list[slot]);
      kernel(metric, a, b, line);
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
            hits[end++] = slot;
            hits[end++] = j;
            hits[end++] = line[j];
            hits[end++] = line[j];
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
  open: (metric, rows) => openByPairs(pairs, metric, rows),
  accumulate: (rows, clusters, sums) => sumLoops[isDouble(rows)](rows, clusters, sums),
  cost: { pair: 0.6, tile: 0.6, scan: 0.6 },
};
