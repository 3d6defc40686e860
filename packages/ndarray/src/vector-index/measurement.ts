// Where the true neighbours of a query lie, measured with some of the index's own rows as queries.

import { createArray, type NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import { NO_ROW } from '../kernels/constants/distance.js';
import type { Heaps } from '../kernels/heap-contract.js';
import { METRICS, type Metric } from '../kernels/metrics.js';
import { gapOf } from '../neighbors/partitions/searcher.js';
import type { Request } from '../neighbors/request.js';
import { search } from '../neighbors/searcher.js';
import { createHeaps } from '../neighbors/top-k.js';
import { rowRange } from '../rows/matrix.js';
import type { Layout } from './layout.js';
import type { Partitions } from './partitions.js';
import { Calibration } from './recall.js';
import { drawRows } from './sample.js';
import type { Store } from './store.js';
import {
  MOST_TWINS,
  RECALL_BLOCK_PAIRS,
  RECALL_BLOCK_ROWS,
  RECALL_NEIGHBOURS,
  RECALL_PAIRS,
  RECALL_ROWS,
  TWIN_RATIO,
} from './tuning.js';

/**
 * How many of a row's nearest to leave out: itself and its near copies, which end where the distances last jump.
 * They share its partition, and a new query has none, so they would make too few probes look enough.
 */
function countTwins(distances: Float64Array, metric: Metric): number {
  const gap =
    METRICS[metric].lowest === 0
      ? gapOf(metric)
      : (distance: number): number => Math.sqrt(distance - distances[0]);
  for (let count = MOST_TWINS; count > 0; count--)
    if (distances[count] < Infinity && gap(distances[count - 1]) < TWIN_RATIO * gap(distances[count]))
      return count;
  return 0;
}

interface RankArgs {
  readonly metric: Metric;
  readonly neighbours: Heaps;
  /** All partitions, nearest first. */
  readonly order: Heaps;
  readonly labels: Int32Array;
  readonly ranks: Int32Array;
}

const rankTask = defineTask(
  'index.ranks',
  ({ metric, neighbours, order, labels, ranks }: RankArgs, query): void => {
    const [partitions, k] = [order.k, neighbours.k - MOST_TWINS];
    const rankOf = new Int32Array(partitions);
    for (let rank = 0; rank < partitions; rank++) rankOf[order.indices[query * partitions + rank]] = rank;
    const start = query * neighbours.k;
    const rows = neighbours.indices.subarray(
      start + countTwins(neighbours.distances.subarray(start), metric),
    );
    for (let i = 0; i < k; i++) ranks[query * k + i] = rows[i] === NO_ROW ? -1 : rankOf[labels[rows[i]]];
  },
);

type Job = Pick<Request, 'fn' | 'metric' | 'threads' | 'from' | 'to'>;

/** It goes a block of queries at a time, so searches that need it share the work, and one that is cancelled loses little. */
export class Measurement {
  readonly k: number;
  private queries: NDArray | undefined;
  private ranks: NDArray<'int32'> | undefined;
  private readonly blockRows: number;
  /** The first query of each block that is not done. A block goes to the back when it is begun. */
  private readonly left = new Set<number>();

  /** For at least `wanted` neighbours. `changes` and `size` are as in a Calibration. */
  constructor(
    private readonly store: Store,
    private readonly partitions: Partitions,
    wanted: number,
    readonly changes: number,
    readonly size: number,
  ) {
    this.k = 2 ** Math.ceil(Math.log2(Math.max(wanted, RECALL_NEIGHBOURS)));
    this.blockRows = Math.min(
      RECALL_BLOCK_ROWS,
      Math.ceil(RECALL_BLOCK_PAIRS / partitions.centres.data.shape[0]),
    );
  }

  /** The store must have rows. */
  *finish(layout: Layout, job: Job): Plan<Calibration> {
    const { store, k, left, blockRows } = this;
    const queries =
      this.queries ??
      (yield* drawRows(store, Math.min(store.size, RECALL_ROWS, Math.ceil(RECALL_PAIRS / k)), 1));
    this.queries ??= queries;
    const [count] = this.queries.shape;
    if (!this.ranks) for (let first = 0; first < count; first += blockRows) left.add(first);
    this.ranks ??= createArray('int32', [count, k]);
    const shareAt = (query: number): number => job.from + ((job.to - job.from) * query) / count;
    while (left.size > 0) {
      const [first] = left;
      const length = Math.min(blockRows, count - first);
      left.delete(first);
      left.add(first);
      const part = { ...job, from: shareAt(first), to: shareAt(first + length) };
      yield* this.measure(
        layout,
        rowRange(this.queries, first, length),
        this.ranks.data.subarray(first * k),
        part,
      );
      left.delete(first);
    }
    return new Calibration(this.ranks, this.changes, this.size);
  }

  private *measure(layout: Layout, queries: NDArray, ranks: Int32Array, job: Job): Plan<void> {
    const { store, partitions, k } = this;
    const [[count], [total]] = [queries.shape, partitions.centres.data.shape];
    const [neighbours, order] = [k + MOST_TWINS, total].map((length) => createHeaps(count, length, job.fn));
    const request = { ...job, firstQuery: 0, self: false, checksCloseness: false };
    const visibility = { removedAt: store.removedAt, moments: store.moment() };
    yield* search(layout.searcher(store.rows()), queries, { ...request, visibility, out: neighbours });
    yield* search(partitions.centres, queries, { ...request, out: order, from: job.to });
    const args = { metric: job.metric, neighbours, order, labels: partitions.labels, ranks };
    yield* step(rankTask, args, { chunks: count, cost: count * (1000 + 2 * total + 20 * k) });
  }
}
