// Runs a checked search of an index, and names what it finds by id.

import { createArray, type NDArray } from '../core/ndarray.js';
import { inTurns, type Plan } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import { NO_ROW, PANEL } from '../kernels/constants/distance.js';
import type { Heaps } from '../kernels/heap-contract.js';
import { listPairs } from '../neighbors/pair-lists.js';
import type { Found, Request } from '../neighbors/request.js';
import { prepareList, type Searcher, search } from '../neighbors/searcher.js';
import { isSingle, kindOfK, type Single, stackRows } from '../neighbors/single.js';
import { createHeaps } from '../neighbors/top-k.js';
import { checkEntries } from '../rows/check-entries.js';
import type { Id } from './ids.js';
import type { Layout } from './layout.js';
import { PartitionLayout } from './partition-layout.js';
import type { NearestIds, Query, WithinIds } from './query.js';

const FN = 'search';

/** How many partitions to probe, if not all. */
function* probesFor(
  { contents, view, recall, probes }: Query,
  layout: Layout,
  k: number,
  threads: number,
): Plan<number | undefined> {
  const { store, partitions } = view;
  if (!partitions || !(layout instanceof PartitionLayout)) return undefined;
  const [count] = partitions.centres.data.shape;
  if (recall === undefined || store.size === 0) return probes && probes < count ? probes : undefined;
  const calibration = yield* view.calibrated(layout, k, contents.changes, {
    fn: FN,
    threads,
    from: 0,
    to: 0,
  });
  const needed = calibration.probes(k, recall, count);
  return needed < count ? needed : undefined;
}

function* searcherFor(query: Query, k: number, threads: number): Plan<Searcher> {
  const { store, metric, positions, size } = query.view;
  if (query.isPassing && positions) {
    const rows = allocate('int32', size + PANEL);
    rows.set(positions.subarray(0, size));
    return yield* prepareList(FN, store.rows(), { rows, count: size }, metric, k, true);
  }
  const layout = yield* query.view.prepared();
  const probes = yield* probesFor(query, layout, k, threads);
  return layout.searcher(store.rows(), probes);
}

function* run(query: Query, out: Request['out'], threads: number): Plan<Found[]> {
  const { view, queries, moments } = query;
  const { store, metric } = view;
  if (view.size === 0 || queries.shape[0] === 0) {
    yield* checkEntries(queries, { fn: FN, name: 'queries', metric, firstRow: 0 });
    return [];
  }
  const searcher = yield* searcherFor(query, out.k, threads);
  const seesAll = searcher.kind === 'scan' && store.time === 0 && moments[0] === store.count;
  const visibility = seesAll ? undefined : { removedAt: store.removedAt, moments };
  return yield* search(searcher, queries, {
    fn: FN,
    metric,
    firstQuery: 0,
    self: false,
    visibility,
    out,
    threads,
    from: 0,
    to: 1,
  });
}

/** Each query's nearest positions, filled up with NO_ROW. With a moment for each query, the earliest comes first. */
function* nearestPositions(threads: number, query: Query): Plan<Heaps> {
  const heaps = createHeaps(query.queries.shape[0], Math.min(query.k, query.view.size), FN);
  yield* run(query, heaps, threads);
  return heaps;
}

/** The result for `count` of those queries, from `first` on, which see the same rows. */
function* nearestIds(
  { view, k: wanted }: Query,
  heaps: Heaps,
  first: number,
  count: number,
): Plan<NearestIds> {
  const names = view.store.ids;
  let k = Math.min(wanted, heaps.k);
  while (k > 0 && heaps.indices[first * heaps.k + k - 1] === NO_ROW) k--;
  const distances = createArray('float64', [count, k], FN);
  const ids: Id[][] = [];
  yield* inTurns(count, k, (query) => {
    const own: Id[] = [];
    for (let i = 0, at = (first + query) * heaps.k; i < k; i++, at++) {
      own.push(names[heaps.indices[at]]);
      distances.data[query * k + i] = heaps.distances[at];
    }
    ids.push(own);
  });
  return { ids, distances };
}

export function* searchPlan(threads: number, query: Query): Plan<NearestIds | WithinIds> {
  const { view, within } = query;
  const [count] = query.queries.shape;
  if (!within) return yield* nearestIds(query, yield* nearestPositions(threads, query), 0, count);
  const { indptr, indices, distances } = yield* listPairs(FN, yield* run(query, within, threads), within);
  const result: WithinIds = { ids: [], distances: [] };
  yield* inTurns(count, 2, () => {
    result.ids.push([]);
    result.distances.push([]);
  });
  let owner = 0;
  yield* inTurns(indices.size, 1, (pair) => {
    while (indptr.data[owner + 1] <= pair) owner++;
    result.ids[owner].push(view.store.ids[indices.data[pair]]);
    result.distances[owner].push(distances.data[pair]);
  });
  return result;
}

/** The search as a call that can share a pass, if it is for one query's nearest rows. Each call keeps its own moment. */
export function singleSearch(threads: number, query: Query): Single<Query, NearestIds> | undefined {
  const { view, queries, within, isPassing, k, recall, probes } = query;
  if (within || isPassing || !isSingle(queries, { fn: FN, metric: view.metric })) return undefined;
  return {
    target: view,
    // What an approximate search finds depends on its k.
    kind: recall || probes ? `${k} ${recall} ${probes}` : kindOfK(k),
    call: query,
    pass(calls) {
      const moments = new Int32Array(2 * calls.length);
      for (const [i, call] of calls.entries()) moments.set(call.moments, 2 * i);
      const all = stackRows(calls.map((call) => call.queries as NDArray));
      return nearestPositions(threads, {
        ...query,
        queries: all,
        moments,
        k: Math.max(...calls.map((call) => call.k)),
      });
    },
    result: (heaps, place) => nearestIds(query, heaps, place, 1),
  };
}
