// Bounds on the distances from a batch of points to a range of centroids, in the frame's units.

import type { NDArray } from '../../core/ndarray.js';
import {
  HIT,
  HIT_LOWER,
  HIT_SLOT,
  PANEL,
  ROUNDING_MARGIN,
  SCAN_SIZE,
  UNDERFLOW_MARGIN,
} from '../../kernels/constants/distance.js';
import { type Frame, firstIndices, recordWords, type Scan } from '../../kernels/distance-contract.js';
import { METRICS } from '../../kernels/metrics.js';
import { exactTargetRows, openExact, targetRows } from '../../rows/exact.js';
import { denseRows, RowReader } from '../../rows/matrix.js';
import { filterKernels } from '../../rows/records.js';
import { BITS } from '../tuning.js';

/** The least that a true distance can be, from its computed square. */
export function atLeast(squared: number, unit: number): number {
  return Math.sqrt(squared) * unit * (1 - ROUNDING_MARGIN) - UNDERFLOW_MARGIN;
}

export function atMost(squared: number, unit: number): number {
  return Math.sqrt(squared) * unit * (1 + ROUNDING_MARGIN) + UNDERFLOW_MARGIN;
}

/** The centroids in group order. With `panels`, scans are quantised. */
export interface Targets {
  readonly frame: Frame;
  readonly arranged: Float64Array;
  readonly panels?: Int32Array;
}

export interface Scanner {
  /** The most centroids that one scan takes. */
  readonly width: number;
  scan(first: number, count: number, scan: Required<Scan>): number;
}

const reader = new RowReader();
const squaredLimits = new Float64Array(SCAN_SIZE);

function exactScanner(block: NDArray, rows: Int32Array, { frame: { unit }, arranged }: Targets): Scanner {
  const cols = block.shape[1];
  const opened = openExact(METRICS.sqeuclidean, reader.listed(block, rows));
  return {
    width: exactTargetRows(cols),
    scan(first, count, scan): number {
      const { slots, limits, rest, hits } = scan;
      for (let i = 0; i < slots.length; i++) {
        const limit = limits[slots[i]] / unit;
        squaredLimits[slots[i]] = limit * limit;
      }
      const found = opened.scan(denseRows(arranged, cols, first, count), { ...scan, limits: squaredLimits });
      for (let i = 0; i < slots.length; i++) rest[slots[i]] = atLeast(rest[slots[i]], unit);
      for (let at = 0; at < HIT * found; at += HIT) {
        const slot = hits[at + HIT_SLOT] | 0;
        limits[slot] = Math.min(limits[slot], atMost(hits[at + HIT_LOWER], unit));
        hits[at + HIT_LOWER] = atLeast(hits[at + HIT_LOWER], unit);
      }
      return found;
    },
  };
}

/** Records for just these rows. Consecutive rows are quantised in one call. */
function quantiseListed(block: NDArray, rows: Int32Array, frame: Frame, records: Int32Array): Int32Array {
  const cols = block.shape[1];
  for (let i = 0, end = 1; i < rows.length; i = end++) {
    while (end < rows.length && rows[end] === rows[end - 1] + 1) end++;
    filterKernels().quantise(
      reader.range(block, rows[i], end - i),
      frame,
      BITS,
      false,
      records.subarray(i * recordWords(cols, BITS)),
    );
  }
  return records;
}

/** `records` holds every row of the block, if they were kept. */
export function openScanner(
  block: NDArray,
  records: Int32Array | undefined,
  rows: Int32Array,
  targets: Targets,
  room: Int32Array,
): Scanner {
  const { frame, panels } = targets;
  if (!panels) return exactScanner(block, rows, targets);
  const cols = block.shape[1];
  const words = recordWords(cols, BITS);
  const opened = records
    ? filterKernels().open(records, rows, cols, BITS)
    : filterKernels().open(quantiseListed(block, rows, frame, room), firstIndices(rows.length), cols, BITS);
  return {
    width: targetRows(4 * words, PANEL),
    scan: (first, count, scan) => opened.scan(panels.subarray(first * words), count, scan),
  };
}
