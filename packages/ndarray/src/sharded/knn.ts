// A search of many shards: each gives its own nearest rows, and those lists are merged.

import { sum } from '../cluster/contract.js';
import { report } from '../cluster/progress.js';
import { checkInteger, checkOptions } from '../core/checks.js';
import { DTYPES } from '../core/dtype.js';
import { createArray, type NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import type { Metric } from '../kernels/metrics.js';
import { checkMetric } from '../neighbors/knn-index.js';
import { checkEntries } from '../rows/check-entries.js';
import { eachDenseBlock } from '../rows/densify.js';
import { checkSameColumns, rowRange } from '../rows/matrix.js';
import { type PointsInput, toLoadedPoints } from '../rows/points.js';
import { chunkScratch } from '../rows/scratch.js';
import { isSparse, type Matrix } from '../rows/sparse-row.js';
import { checkArray, type Floats, firstRows, type Shards, toEach } from './contract.js';
import { BATCH_BYTES, MAX_NEIGHBOURS, MERGE_CHUNK_VALUES } from './tuning.js';

interface ShardedKnn {
  readonly queries: Matrix;
  readonly k: number;
  readonly metric: Metric;
}

/** `k` places for each query, nearest first. */
interface Lists<Rows> {
  readonly indices: Rows;
  readonly distances: Float64Array;
  readonly k: number;
}

interface MergeArgs {
  /** Its first `filled` places of each query are taken. */
  readonly all: Lists<Float64Array>;
  readonly filled: number;
  readonly part: Lists<Int32Array>;
  readonly firstRow: number;
  readonly span: number;
}

/** A tie goes to the lower row, so the order in which shards are merged changes nothing. */
const mergeTask = defineTask(
  'shards.merge',
  ({ all, filled, part, firstRow, span }: MergeArgs, chunk): void => {
    const scratch = chunkScratch();
    const [rows, distances] = [scratch.take(Float64Array, filled), scratch.take(Float64Array, filled)];
    const kept = Math.min(all.k, filled + part.k);
    const last = Math.min((chunk + 1) * span, part.indices.length / part.k);
    for (let query = chunk * span; query < last; query++) {
      const base = query * all.k;
      for (let i = 0; i < filled; i++) {
        rows[i] = all.indices[base + i];
        distances[i] = all.distances[base + i];
      }
      for (let at = base, old = 0, next = query * part.k, end = next + part.k; at < base + kept; at++) {
        const takesNext =
          old === filled ||
          (next < end &&
            (part.distances[next] < distances[old] ||
              (part.distances[next] === distances[old] && firstRow + part.indices[next] < rows[old])));
        all.indices[at] = takesNext ? firstRow + part.indices[next] : rows[old];
        all.distances[at] = takesNext ? part.distances[next++] : distances[old++];
      }
    }
  },
);

/** Checks all that can be checked without the shards. */
export function* toShardedKnn(
  input: PointsInput,
  options?: { k?: number; metric?: Metric },
): Plan<ShardedKnn> {
  checkOptions('knn', options, ['k', 'metric']);
  const k = checkInteger('knn', 'k', options?.k ?? 1, 1, MAX_NEIGHBOURS);
  const metric = checkMetric('knn', options?.metric);
  if (input === null || input === undefined)
    throw new TypeError(
      `knn: queries is ${input}; pass the rows to look up, as shards cannot be their own queries`,
    );
  const queries = toLoadedPoints('knn', 'queries', input, true);
  if (queries.shape[0] > 0) yield* checkEntries(queries, { fn: 'knn', name: 'queries', metric, firstRow: 0 });
  return { queries, k, metric };
}

export function* shardedKnnPlan(
  shards: Shards,
  { queries, k, metric }: ShardedKnn,
): Plan<{ indices: Floats; distances: Floats }> {
  const [total, cols] = queries.shape;
  const rows = sum(shards.rows);
  checkSameColumns('knn', 'queries', queries.shape, 'each shard', [rows, shards.cols]);
  if (k > rows)
    throw new RangeError(`knn: k is ${k} but the shards have only ${rows} rows; lower k or add rows`);
  const [indices, distances] = [0, 1].map(() => createArray('float64', [total, k], 'knn'));
  const firsts = firstRows(shards);

  function* searchBatch(batch: NDArray, first: number): Plan<void> {
    const [count] = batch.shape;
    const all = {
      indices: indices.data.subarray(first * k),
      distances: distances.data.subarray(first * k),
      k,
    };
    const reporter = { stage: 'search', from: first / total, to: (first + count) / total };
    const requests = toEach(shards, (shard) => ({
      queries: batch,
      k: Math.min(k, shards.rows[shard]),
      metric,
    }));
    let searched = 0;
    yield* shards.ask('search', requests, function* (answer, shard): Plan<void> {
      const shape = [count, Math.min(k, shards.rows[shard])];
      const part = {
        indices: checkArray('indices', answer.indices, 'int32', shape).data,
        distances: checkArray('distances', answer.distances, 'float64', shape).data,
        k: shape[1],
      };
      const span = Math.ceil(MERGE_CHUNK_VALUES / k);
      const args = { all, filled: Math.min(k, searched), part, firstRow: firsts[shard], span };
      yield* step(mergeTask, args, { chunks: Math.ceil(count / span), cost: 5 * count * k });
      searched += shards.rows[shard];
      yield* report(reporter, searched / rows);
    });
  }

  function* searchBlock(block: NDArray, first: number): Plan<void> {
    const [count] = block.shape;
    const most = Math.ceil(BATCH_BYTES / (cols * DTYPES[block.dtype].bytes + 12 * k));
    const each = Math.ceil(count / Math.ceil(count / most));
    for (let start = 0; start < count; start += each)
      yield* searchBatch(rowRange(block, start, Math.min(each, count - start)), first + start);
  }

  if (total > 0) yield* isSparse(queries) ? eachDenseBlock(queries, searchBlock) : searchBlock(queries, 0);
  return { indices, distances };
}
