// What training found: the centres, and the partition of each row.

import type { NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import { firstIndices } from '../kernels/distance-contract.js';
import { METRICS, type Metric, SMALLEST } from '../kernels/metrics.js';
import { type Frames, gapOf, type PartitionSearcher } from '../neighbors/partitions/searcher.js';
import { prepareScan } from '../neighbors/scan/search.js';
import { search } from '../neighbors/searcher.js';
import { measurePairs } from '../rows/exact.js';
import { denseRows, RowReader } from '../rows/matrix.js';
import { FRAME_REACH, MOST_FRAMES, SPREAD_ROWS } from './tuning.js';

export interface Centres {
  /** Its codes serve both the index's metric and the one by which rows join. */
  readonly centres: PartitionSearcher['centres'];
  /** What every radius is widened by. docs/exactness.md derives it. */
  readonly slack: number;
}

export interface Partitions extends Centres {
  readonly frames: Frames | undefined;
  /** By position in the store. */
  labels: Int32Array;
}

const largestTask = defineTask('index.largest', ({ data, offset, size }: NDArray): number => {
  let largest = 0;
  for (let at = offset; at < offset + size; at++) largest = Math.max(largest, Math.abs(data[at] as number));
  return largest;
});

/** `centres` is contiguous. */
export function* prepareCentres(fn: string, centres: NDArray, metric: Metric): Plan<Centres> {
  const { partitionBy, filter, lowest } = METRICS[metric];
  const cols = centres.shape[1];
  const prepared = {
    ...(yield* prepareScan(fn, centres, partitionBy, Infinity, 1, allocate)),
    data: centres,
  };
  const rounding = (cols + 4) * 2 ** -51;
  if (lowest === 0)
    return { centres: prepared, slack: filter?.normalise ? 4 * Math.sqrt(rounding) : 4 * SMALLEST };
  const [largest] = yield* step(largestTask, centres, { chunks: 1, cost: 2 * centres.size });
  return { centres: prepared, slack: rounding * Math.sqrt(cols) * largest + 4 * SMALLEST };
}

/** Writes the partition of each of `rows` to `labels`. */
export function* assign(
  { centres }: Centres,
  metric: Metric,
  rows: NDArray,
  labels: Int32Array,
  { fn, threads, from, to }: { fn: string; threads: number; from: number; to: number },
): Plan<void> {
  const [count] = rows.shape;
  const out = { indices: labels.subarray(0, count), distances: allocate('float64', count), k: 1 };
  const request = {
    fn,
    metric: METRICS[metric].partitionBy,
    firstQuery: 0,
    self: false,
    checksCloseness: false,
    out,
    threads,
    from,
    to,
  };
  if (count > 0) yield* search(centres, rows, request);
}

interface GroupArgs {
  readonly rows: NDArray;
  readonly labels: Int32Array;
  readonly centres: NDArray;
  readonly metric: Metric;
  readonly frames: Frames;
}

const reader = new RowReader();

/** The median gap of some rows from their centres. */
function typicalRadius({ rows, labels, centres, metric }: GroupArgs): number {
  const count = Math.min(rows.shape[0], SPREAD_ROWS);
  if (count === 0) return 0;
  const sample = Int32Array.from({ length: count }, (_, i) => Math.floor((i * rows.shape[0]) / count));
  const distances = new Float64Array(count);
  const own = sample.map((row) => labels[row]);
  measurePairs(metric, rows, sample, reader.range(centres, 0, centres.shape[0]), own, distances);
  return gapOf(metric)(distances.sort()[count >> 1]);
}

/** Gives each partition the nearest frame so far, or if none is in reach, one at its own centre. Returns how many there are. */
const groupTask = defineTask('index.frames', (args: GroupArgs): number => {
  const { centres, frames } = args;
  const [partitions, cols] = centres.shape;
  const reach = FRAME_REACH[frames.bits] * typicalRadius(args);
  const [distances, repeated] = [new Float64Array(MOST_FRAMES), new Int32Array(MOST_FRAMES)];
  let count = 1;
  // Without a radius, as when all rows are centres, nothing is gained.
  for (let p = 0; p < partitions && reach > 0; p++) {
    const known = denseRows(frames.centres, cols, 0, count);
    measurePairs(
      'euclidean',
      centres,
      repeated.fill(p).subarray(0, count),
      known,
      firstIndices(count),
      distances,
    );
    const least = Math.min(...distances.subarray(0, count));
    const isFar = least > reach && count < MOST_FRAMES;
    frames.frameOf[p] = isFar ? count : distances.indexOf(least);
    if (isFar)
      frames.centres.set(
        centres.data.subarray(centres.offset + p * cols, centres.offset + (p + 1) * cols) as Float64Array,
        cols * count++,
      );
  }
  return count;
});

/** The frames in which partitions are coded, if codes serve. They decide speed alone. The first is the centres' own. */
export function* chooseFrames(
  rows: NDArray,
  labels: Int32Array,
  { centres: { data: centres, frame, bits } }: Centres,
  metric: Metric,
): Plan<Frames | undefined> {
  if (!frame || !bits) return undefined;
  const [partitions, cols] = centres.shape;
  const { centre, unit, normalise } = frame;
  const all = allocate('float64', Math.min(MOST_FRAMES, partitions + 1) * cols);
  all.set(centre);
  const frames = { bits, unit, normalise, centres: all, frameOf: allocate('int32', partitions) };
  const args = { rows, labels, centres, metric: METRICS[metric].partitionBy, frames };
  const [count] = yield* step(groupTask, args, { chunks: 1, cost: partitions * (2000 + 8 * cols) });
  return { ...frames, centres: all.subarray(0, count * cols) };
}
