// A shard's part of the clusters' sums: cut out for sending, and added to the whole.

import { STALE, type Sums } from '../cluster/means.js';
import { checkInteger } from '../core/checks.js';
import { array } from '../core/convert.js';
import { createArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import { distanceKernels } from '../kernels/distance.js';
import { denseRows } from '../rows/matrix.js';
import { checkArray, checkIndices, type Floats, type PartialSums } from './contract.js';
import { MERGE_CHUNK_VALUES } from './tuning.js';

/** Whether rounding has dropped anything from a cluster's sums. With float32 or whole numbers it seldom has. */
function isInexact(sums: Float64Array, cluster: number, cols: number): boolean {
  for (let at = (3 * cluster + 1) * cols, end = at + 2 * cols; at < end; at++)
    if (sums[at] !== 0) return true;
  return false;
}

/** `runs` runs of each listed cluster's sums, from run `first` on. */
function runsOf(sums: Float64Array, clusters: number[], first: number, runs: number, cols: number): Floats {
  const out = createArray('float64', [runs * clusters.length, cols], 'kmeans');
  for (const [at, cluster] of clusters.entries()) {
    const start = (3 * cluster + first) * cols;
    out.data.set(sums.subarray(start, start + runs * cols), at * runs * cols);
  }
  return out;
}

/** The clusters that gained or lost a point. */
export function partOf({ sums, counts, changes }: Sums, moved: number): PartialSums {
  const cols = sums.length / counts.length / 3;
  const changed = [...changes.keys()].filter((cluster) => changes[cluster] & ~STALE);
  const inexact = changed.filter((cluster) => isInexact(sums, cluster, cols));
  return {
    moved,
    clusters: array(changed, { dtype: 'int32' }),
    counts: array(
      changed.map((cluster) => counts[cluster]),
      { dtype: 'int32' },
    ),
    changes: array(
      changed.map((cluster) => changes[cluster] & ~STALE),
      { dtype: 'uint8' },
    ),
    sums: runsOf(sums, changed, 0, 1, cols),
    inexact: array(inexact, { dtype: 'int32' }),
    rests: runsOf(sums, inexact, 1, 2, cols),
  };
}

interface AddArgs {
  readonly sums: Float64Array;
  /** One run of values for each cluster, or two if the second bounds the error of the first. */
  readonly runs: number;
  readonly values: Float64Array;
  readonly clusters: Int32Array;
  readonly cols: number;
  readonly span: number;
}

/** A sum, or what rounding dropped from one, is added as one more point. The bounds on their errors add up. */
const addTask = defineTask(
  'shards.add',
  ({ sums, runs, values, clusters, cols, span }: AddArgs, chunk): void => {
    const first = chunk * span;
    const own = clusters.subarray(first, first + span);
    const list = own.map((_, i) => runs * (first + i));
    distanceKernels().accumulate({ from: denseRows(values, cols), list }, own, sums);
    for (let i = 0; runs > 1 && i < own.length; i++) {
      const [from, to] = [(list[i] + 1) * cols, (3 * own[i] + 2) * cols];
      for (let c = 0; c < cols; c++) sums[to + c] += values[from + c];
    }
  },
);

/** Returns the part's number of moves. */
export function* addPart({ sums, counts, changes }: Sums, part: PartialSums): Plan<number> {
  const cols = sums.length / counts.length / 3;
  const clusters = checkArray('clusters', part.clusters, 'int32', [undefined]).data;
  const { length } = clusters;
  const gained = checkArray('counts', part.counts, 'int32', [length]).data;
  const changed = checkArray('changes', part.changes, 'uint8', [length]).data;
  const inexact = checkArray('inexact', part.inexact, 'int32', [undefined]).data;
  checkIndices('inexact', [...inexact], counts.length);
  const pieces = [
    { runs: 1, clusters, values: checkArray('sums', part.sums, 'float64', [length, cols]).data },
    {
      runs: 2,
      clusters: inexact,
      values: checkArray('rests', part.rests, 'float64', [2 * inexact.length, cols]).data,
    },
  ];
  for (const [at, cluster] of checkIndices('clusters', [...clusters], counts.length).entries()) {
    counts[cluster] += gained[at];
    changes[cluster] |= changed[at];
  }
  const span = Math.ceil(MERGE_CHUNK_VALUES / cols);
  for (const piece of pieces.filter(({ values }) => values.length > 0)) {
    const options = { chunks: Math.ceil(piece.clusters.length / span), cost: 2 * piece.values.length };
    yield* step(addTask, { ...piece, sums, cols, span }, options);
  }
  return checkInteger('job', 'moved', part.moved, 0);
}
