// A shard's part of the clusters' sums: cut out for sending, and added to the whole.

import { STALE, type Sums } from '../cluster/means.js';
import { checkInteger } from '../core/checks.js';
import { createArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import { distanceKernels } from '../kernels/distance.js';
import { denseRows } from '../rows/matrix.js';
import { checkArray, checkIndices, type PartialSums } from './contract.js';
import { MERGE_CHUNK_VALUES } from './tuning.js';

/** The clusters that gained or lost a point. */
export function partOf({ sums, counts, changes }: Sums, moved: number): PartialSums {
  const width = sums.length / counts.length;
  const changed = [...changes.keys()].filter((cluster) => changes[cluster] & ~STALE);
  const part = {
    moved,
    clusters: createArray('int32', [changed.length]),
    counts: createArray('int32', [changed.length]),
    changes: createArray('uint8', [changed.length]),
    sums: createArray('float64', [3 * changed.length, width / 3], 'kmeans'),
  };
  for (const [at, cluster] of changed.entries()) {
    part.clusters.data[at] = cluster;
    part.counts.data[at] = counts[cluster];
    part.changes.data[at] = changes[cluster] & ~STALE;
    part.sums.data.set(sums.subarray(cluster * width, (cluster + 1) * width), at * width);
  }
  return part;
}

interface AddArgs {
  readonly sums: Float64Array;
  readonly part: Float64Array;
  readonly clusters: Int32Array;
  readonly cols: number;
  readonly span: number;
}

/** A sum and what rounding dropped from it are added as two more points. The bounds on their errors add up. */
const addTask = defineTask('shards.add', ({ sums, part, clusters, cols, span }: AddArgs, chunk): void => {
  const first = chunk * span;
  const own = clusters.subarray(first, first + span);
  const list = Int32Array.from({ length: 2 * own.length }, (_, i) => 3 * (first + (i >> 1)) + (i & 1));
  const targets = list.map((_, i) => own[i >> 1]);
  distanceKernels().accumulate({ from: denseRows(part, cols), list }, targets, sums);
  for (let i = 0; i < own.length; i++) {
    const [from, to] = [(3 * (first + i) + 2) * cols, (3 * own[i] + 2) * cols];
    for (let c = 0; c < cols; c++) sums[to + c] += part[from + c];
  }
});

/** Returns the part's number of moves. */
export function* addPart({ sums, counts, changes }: Sums, part: PartialSums): Plan<number> {
  const cols = sums.length / counts.length / 3;
  const clusters = checkArray('clusters', part.clusters, 'int32', [undefined]).data;
  const { length } = clusters;
  const gained = checkArray('counts', part.counts, 'int32', [length]).data;
  const changed = checkArray('changes', part.changes, 'uint8', [length]).data;
  const values = checkArray('sums', part.sums, 'float64', [3 * length, cols]).data;
  for (const [at, cluster] of checkIndices('clusters', [...clusters], counts.length).entries()) {
    counts[cluster] += gained[at];
    changes[cluster] |= changed[at];
  }
  const span = Math.ceil(MERGE_CHUNK_VALUES / cols);
  const options = { chunks: Math.ceil(length / span), cost: values.length };
  if (length > 0) yield* step(addTask, { sums, part: values, clusters, cols, span }, options);
  return checkInteger('job', 'moved', part.moved, 0);
}
