// Search of rows in partitions: exact, skipping the partitions that a bound rules out, or of the nearest few alone.

import type { NDArray } from '../../core/ndarray.js';
import { defineTask, type Plan, step } from '../../core/plan.js';
import { NO_ROW } from '../../kernels/constants/distance.js';
import { recordWords } from '../../kernels/distance-contract.js';
import type { Heaps } from '../../kernels/heap-contract.js';
import { pairCost } from '../../rows/costs.js';
import { exactTargetRows } from '../../rows/exact.js';
import { mayUnderflow, rowsDiffer } from '../../rows/range.js';
import { allOf, type Found, isWithin, type Request } from '../request.js';
import { type Split, shardCost, split } from '../scan/costs.js';
import { openBlock, type QueryBlock } from '../scan/query-block.js';
import { chunkOf, mergeShards, type Sharding, shardHeaps } from '../shards.js';
import {
  BLOCK_PROBES,
  CODE_BYTE_COST,
  LEAST_SHARED_COST,
  LONGEST_CHUNK,
  QUERY_STEP,
  VISIT_COST,
} from '../tuning.js';
import { nearestPartitions, visitUnlessRuledOut } from './choose.js';
import type { PartitionSearcher } from './searcher.js';
import { Visitor } from './visitor.js';

interface Args {
  readonly searcher: PartitionSearcher;
  readonly sharding: Sharding;
  /** Serves only the queries whose probes held fewer than k rows. */
  readonly refills: boolean;
}

/** An exact search gets its first threshold from partitions that hold about twice its neighbours. */
function firstProbes({ probes, radii, size }: PartitionSearcher, { out }: Request): number {
  return probes ?? (isWithin(out) ? 0 : Math.min(radii.length, Math.ceil((2 * out.k * radii.length) / size)));
}

function searchBlock(
  block: QueryBlock,
  searcher: PartitionSearcher,
  { request, shards }: Sharding,
  shard: number,
): void {
  const { queries, slots, collector } = block;
  const isExact = searcher.probes === undefined;
  const probes = firstProbes(searcher, request);
  const nearest = probes > 0 ? nearestPartitions(block, searcher, request, probes) : undefined;
  for (const slot of slots) collector.start(slot);
  const visitor = new Visitor(
    block,
    searcher,
    slots.length * Math.max(probes, isExact ? exactTargetRows(queries.cols) : 0),
  );
  // Nearest first, which tightens the limits soonest.
  for (let rank = isExact ? 0 : shard; nearest && rank < probes; rank += isExact ? 1 : shards)
    for (let i = 0; i < slots.length; i++) visitor.add(nearest[slots[i] * probes + rank], slots[i]);
  visitor.flush();
  if (!isExact) return;
  // Those rows will be found again, by the shard that has them.
  for (const slot of slots) collector.start(slot, collector.threshold(slot));
  const share = Math.ceil(searcher.radii.length / shards);
  visitUnlessRuledOut(
    block,
    searcher,
    visitor,
    shard * share,
    Math.min((shard + 1) * share, searcher.radii.length),
  );
}

function isShort({ indices, k }: Heaps, query: number): boolean {
  return indices[(query + 1) * k - 1] === NO_ROW;
}

const searchTask = defineTask(
  'partitions.search',
  ({ searcher, sharding, refills }: Args, number): Found[] => {
    const { data, list } = searcher;
    const { queries, request, heaps } = sharding;
    const chunk = chunkOf(sharding, number);
    const { collector, first, shard } = chunk;
    const all = openBlock(sharding, chunk, { data, list, firstRow: 0, checksData: false });
    const slots = refills
      ? all.slots.filter((slot) => isShort(request.out as Heaps, first + slot))
      : all.slots;
    if (slots.length > 0) searchBlock({ ...all, slots, coded: {} }, searcher, sharding, shard);
    const differs = (row: number, i: number): boolean => rowsDiffer(data, row, all.queries, slots[i]);
    collector.finish(slots, true, !heaps && mayUnderflow(data, queries) ? differs : undefined);
    return collector.found();
  },
);

function splitOf(searcher: PartitionSearcher, queries: number, request: Request): Split {
  const { data, centres, radii, size, frames, probes = radii.length } = searcher;
  const cols = data.shape[1];
  const ranked = Math.max(1, firstProbes(searcher, request));
  const share = probes / radii.length;
  const longest = LONGEST_CHUNK / (size * share * pairCost(cols, frames?.bits));
  const probing = {
    share,
    cost:
      radii.length * pairCost(cols, centres.bits) +
      shardCost(radii.length, cols, ranked) +
      probes * VISIT_COST,
    mostQueries: Math.ceil(Math.min(BLOCK_PROBES / ranked, Math.max(longest, 4 * QUERY_STEP))),
  };
  const rowCost = frames ? 4 * recordWords(cols, frames.bits) * CODE_BYTE_COST : cols;
  const splitFor = (threads: number): Split =>
    split([size, cols], queries, { ...request, threads }, frames?.bits, rowCost, probing);
  const whole = splitFor(1);
  return request.threads > 1 && whole.cost > LEAST_SHARED_COST ? splitFor(request.threads) : whole;
}

function* run(
  searcher: PartitionSearcher,
  queries: NDArray,
  request: Request,
  refills: boolean,
): Plan<Found[]> {
  // Shards would each need to know which lists were short.
  const { blockRows, blocks, shards, cost } = splitOf(
    searcher,
    queries.shape[0],
    refills ? { ...request, threads: 1 } : request,
  );
  const sharding = {
    queries,
    request,
    blockRows,
    shards,
    heaps: shardHeaps(request, shards),
    whole: searcher.data,
  };
  const progress = { stage: 'search', from: request.from, to: request.to };
  const found = yield* step(
    searchTask,
    { searcher, sharding, refills },
    { chunks: blocks * shards, cost, progress },
  );
  yield* mergeShards(sharding);
  return allOf(found);
}

export function* partitionSearch(
  searcher: PartitionSearcher,
  queries: NDArray,
  request: Request,
): Plan<Found[]> {
  const { out } = request;
  const found = yield* run(searcher, queries, request, false);
  if (searcher.probes === undefined || isWithin(out)) return found;
  for (let query = 0; query < queries.shape[0]; query++)
    if (isShort(out, query)) return yield* run({ ...searcher, probes: undefined }, queries, request, true);
  return found;
}
