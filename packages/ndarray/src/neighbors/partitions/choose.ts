// Which partitions a query needs: its nearest few, or all that a bound cannot rule out.

import { ROUNDING_MARGIN } from '../../kernels/constants/distance.js';
import { METRICS, SMALLEST } from '../../kernels/metrics.js';
import { exactTargetRows, openExact } from '../../rows/exact.js';
import { RowReader } from '../../rows/matrix.js';
import { takeHeaps } from '../../rows/scratch.js';
import type { Request } from '../request.js';
import { scanRows } from '../scan/passes.js';
import type { QueryBlock } from '../scan/query-block.js';
import { TopK } from '../top-k.js';
import { gapOf, type PartitionSearcher } from './searcher.js';
import type { Visitor } from './visitor.js';

/** Each query's `probes` nearest partitions, in order. They are found exactly, so every back end agrees on them. */
export function nearestPartitions(
  block: QueryBlock,
  { centres }: PartitionSearcher,
  request: Request,
  probes: number,
): Int32Array {
  const heaps = takeHeaps(block.scratch, block.queries.rows, probes);
  const collector = new TopK({ ...request, visibility: undefined }, 0, heaps);
  scanRows(
    { ...block, data: centres.data, list: undefined, collector },
    centres,
    0,
    centres.data.shape[0],
    true,
  );
  collector.finish(block.slots, true);
  return heaps.indices;
}

const reader = new RowReader();

/** By how much a step of length 1 can change a slot's gap. */
function slopeOf({ queries: { data, offset, stride, cols }, origin }: QueryBlock, slot: number): number {
  if (METRICS[origin.metric].lowest === 0) return 1;
  let squares = 0;
  for (let at = offset + slot * stride, end = at + cols; at < end; at++) squares += data[at] * data[at];
  return Math.sqrt(squares) + SMALLEST;
}

/** Visits those of the partitions from `start` up to `end` that may hold a row within a slot's threshold. */
export function visitUnlessRuledOut(
  block: QueryBlock,
  { centres, radii }: PartitionSearcher,
  visitor: Visitor,
  start: number,
  end: number,
): void {
  const { queries, slots, origin, collector, scratch } = block;
  const gap = gapOf(origin.metric);
  const most = exactTargetRows(queries.cols);
  const distances = scratch.take(Float64Array, queries.rows * most);
  const slopes = Float64Array.from(slots, (slot) => slopeOf(block, slot));
  for (let first = start; first < end; first += most) {
    const count = Math.min(most, end - first);
    const opened = openExact(METRICS[origin.metric], { from: queries, list: slots });
    opened.distances(reader.range(centres.data, first, count), distances, count);
    for (let i = 0; i < slots.length; i++) {
      const threshold = gap(collector.threshold(slots[i]));
      for (let p = 0; p < count; p++) {
        const reach = threshold + slopes[i] * radii[first + p];
        if (gap(distances[i * count + p]) <= reach + Math.abs(reach) * ROUNDING_MARGIN)
          visitor.add(first + p, slots[i]);
      }
    }
    visitor.flush();
  }
}
