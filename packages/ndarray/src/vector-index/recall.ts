// How many partitions a search must probe, measured with some of the index's own rows as queries.

import { createArray, type NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import { NO_ROW } from '../kernels/constants/distance.js';
import type { Heaps } from '../kernels/heap-contract.js';
import type { Request } from '../neighbors/request.js';
import { type Searcher, search } from '../neighbors/searcher.js';
import { createHeaps } from '../neighbors/top-k.js';
import { rowRange } from '../rows/matrix.js';
import type { Partitions } from './partitions.js';
import { drawRows } from './sample.js';
import type { Store } from './store.js';
import { RECALL_NEIGHBOURS, RECALL_PAIRS, RECALL_ROWS, STALE_SHARE } from './tuning.js';

export class Calibration {
  private last = { k: 0, recall: 0, probes: 0 };

  /**
   * `ranks` has a row for each query, and in it, for each true neighbour, how many partitions were nearer to the
   * query than the neighbour's; −1 where there was none. `changes` is how many rows had ever come or gone.
   */
  constructor(
    readonly ranks: NDArray<'int32'>,
    readonly changes: number,
  ) {}

  serves(k: number, changes: number, size: number): boolean {
    return k <= this.ranks.shape[1] && changes - this.changes <= STALE_SHARE * size;
  }

  /** The fewest probes that found `recall` of the `k` nearest, and one standard error more; Infinity if that is all. */
  probes(k: number, recall: number, partitions: number): number {
    if (k === this.last.k && recall === this.last.recall) return this.last.probes;
    const {
      data,
      offset,
      shape: [queries, width],
    } = this.ranks;
    const found = new Int32Array(partitions);
    let pairs = 0;
    for (let start = offset; start < offset + queries * width; start += width)
      for (let at = start; at < start + k && data[at] >= 0; at++, pairs++) found[data[at]]++;
    const wanted = pairs * (recall + Math.sqrt((recall * (1 - recall)) / queries));
    let probes = 0;
    for (let sum = 0; sum < wanted && probes < partitions; ) sum += found[probes++];
    this.last = { k, recall, probes: probes > 0 && probes < partitions ? probes : Infinity };
    return this.last.probes;
  }
}

interface RankArgs {
  readonly own: Int32Array;
  readonly neighbours: Heaps;
  readonly order: Heaps;
  readonly labels: Int32Array;
  readonly ranks: Int32Array;
}

const rankTask = defineTask(
  'index.ranks',
  ({ own, neighbours, order, labels, ranks }: RankArgs, query): void => {
    const [partitions, k] = [order.k, neighbours.k - 1];
    const rankOf = new Int32Array(partitions);
    for (let rank = 0; rank < partitions; rank++) rankOf[order.indices[query * partitions + rank]] = rank;
    const others = neighbours.indices
      .subarray(query * (k + 1), (query + 1) * (k + 1))
      .filter((row) => row !== own[query]);
    for (let i = 0; i < k; i++) ranks[query * k + i] = others[i] === NO_ROW ? -1 : rankOf[labels[others[i]]];
  },
);

/** Measures the `wanted` nearest, or more, among the rows of `exact`, as the store is now. It must have some. */
export function* calibrate(
  store: Store,
  partitions: Partitions,
  exact: Searcher,
  wanted: number,
  base: Pick<Request, 'fn' | 'metric' | 'threads' | 'from' | 'to'>,
): Plan<NDArray<'int32'>> {
  const { centres, labels } = partitions;
  const k = Math.max(wanted, RECALL_NEIGHBOURS);
  const count = Math.min(store.size, RECALL_ROWS, Math.ceil(RECALL_PAIRS / k));
  const visibility = { removedAt: store.removedAt, moments: store.moment() };
  const request = { ...base, firstQuery: 0, self: false, checksCloseness: false };
  const [rows, own] = yield* drawRows(store, count, 1);
  const neighbours = createHeaps(count, k + 1, base.fn);
  yield* search(exact, rows, { ...request, visibility, out: neighbours });
  const ranks = createArray('int32', [count, k]);
  const [total] = centres.data.shape;
  for (let first = 0, block = Math.ceil(RECALL_PAIRS / 8 / total); first < count; first += block) {
    const length = Math.min(block, count - first);
    const order = createHeaps(length, total, base.fn);
    yield* search(centres, rowRange(rows, first, length), { ...request, out: order, from: base.to });
    const indices = neighbours.indices.subarray(first * (k + 1));
    const args = {
      own: own.subarray(first),
      neighbours: { ...neighbours, indices },
      order,
      labels,
      ranks: ranks.data.subarray(first * k),
    };
    yield* step(rankTask, args, { chunks: length, cost: length * (1000 + 2 * total + 20 * k) });
  }
  return ranks;
}
