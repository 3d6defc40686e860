// A search in chunks of a block of queries and a shard of rows. Each shard has heaps of its own, merged at the end.

import type { NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import { firstIndices } from '../kernels/distance-contract.js';
import type { Heaps } from '../kernels/heap-contract.js';
import { RowReader } from '../rows/matrix.js';
import { mayUnderflow, rowsDiffer } from '../rows/range.js';
import type { Collector } from './collector.js';
import { isWithin, type Request } from './request.js';
import { createHeaps, TopK } from './top-k.js';
import { WithinRadius } from './within.js';

export interface Sharding {
  readonly queries: NDArray;
  readonly request: Request;
  readonly blockRows: number;
  readonly shards: number;
  /** One heap for each shard and query, if there are several shards. */
  readonly heaps?: Heaps;
  /** All the data, unless it is a file. */
  readonly whole?: NDArray;
}

export function shardHeaps({ fn, out }: Request, shards: number): Heaps | undefined {
  return shards === 1 || isWithin(out)
    ? undefined
    : createHeaps((shards * out.indices.length) / out.k, out.k, fn);
}

/** The collector whose slot 0 is query `first` of the request. */
export function collectorFor(request: Request, first: number, heaps?: Heaps, firstHeap = first): Collector {
  const { out } = request;
  return isWithin(out)
    ? new WithinRadius(request, first, out)
    : new TopK(request, first, heaps ?? out, firstHeap);
}

export interface Chunk {
  readonly shard: number;
  /** Its block of queries. */
  readonly first: number;
  readonly count: number;
  readonly collector: Collector;
}

export function chunkOf({ queries, request, blockRows, shards, heaps }: Sharding, chunk: number): Chunk {
  const [total] = queries.shape;
  const shard = chunk % shards;
  const first = Math.floor(chunk / shards) * blockRows;
  const collector = collectorFor(request, first, heaps, shard * total + first);
  return { shard, first, count: Math.min(blockRows, total - first), collector };
}

const reader = new RowReader();

/** Merges the shards' sorted lists for a block of queries, and checks the neighbours that remain. */
const mergeTask = defineTask(
  'knn.merge',
  ({ heaps, queries, request, blockRows, whole }: Sharding, chunk): void => {
    const [out, { distances, indices, k }] = [request.out, heaps] as Heaps[];
    const total = out.indices.length;
    const first = chunk * blockRows;
    const count = Math.min(blockRows, queries.shape[0] - first);
    const heads = Array.from({ length: indices.length / total }, () => 0);
    for (let base = first * k; base < (first + count) * k; base += k) {
      for (let shard = 0; shard < heads.length; shard++) heads[shard] = shard * total + base;
      for (let at = base; at < base + k; at++) {
        let best = 0;
        for (let shard = 1; shard < heads.length; shard++) {
          const a = heads[shard];
          const b = heads[best];
          if (distances[a] < distances[b] || (distances[a] === distances[b] && indices[a] < indices[b]))
            best = shard;
        }
        out.distances[at] = distances[heads[best]];
        out.indices[at] = indices[heads[best]++];
      }
    }
    if (!whole || !mayUnderflow(whole, queries)) return;
    const rows = reader.range(queries, first, count);
    new TopK(request, first, out).check(firstIndices(count), true, (row, slot) =>
      rowsDiffer(whole, row, rows, slot),
    );
  },
);

export function* mergeShards(sharding: Sharding): Plan<void> {
  const { heaps, queries, blockRows } = sharding;
  if (!heaps) return;
  const chunks = Math.ceil(queries.shape[0] / blockRows);
  yield* step(mergeTask, sharding, { chunks, cost: 4 * heaps.indices.length });
}
