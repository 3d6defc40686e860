// From the pairs that a search found within a radius, in any order, to each query's sorted list.

import { checkInteger, checkNumber } from '../core/checks.js';
import { createArray, type NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import { sortNeighbours } from '../kernels/js/sort-neighbours.js';
import { METRICS, type Metric } from '../kernels/metrics.js';
import type { Found, Within } from './request.js';
import { PLACE_PAIR_COST, PLANNED_NEIGHBOURS, SORT_PAIR_COST, SORTED_PAIRS } from './tuning.js';
import { forEachRun } from './within.js';

/** Query `q`'s rows are at `indptr[q]` up to `indptr[q + 1]`, nearest first, with ties going to the lowest index. */
export interface RadiusResult {
  /** Where each query's rows start, and then how many there are in all. */
  indptr: NDArray<'int32'>;
  /** Rows of the data. */
  indices: NDArray<'int32'>;
  /** Their distances. */
  distances: NDArray<'float64'>;
}

/** While they are put in order, pairs take 28 bytes each. */
const DEFAULT_MAX_PAIRS = 50_000_000;
const MAX_PAIRS = 2_000_000_000;

/** Checks a caller's options, for so many queries. */
export function toWithin(
  fn: string,
  { radius: given, maxPairs = DEFAULT_MAX_PAIRS }: { radius?: number; maxPairs?: number },
  metric: Metric,
  queries: number,
): Within {
  const radius = checkNumber(fn, 'radius', given);
  const { lowest } = METRICS[metric];
  if (!(radius >= lowest))
    throw new RangeError(
      `${fn}: radius is ${radius}; use a distance${lowest > -Infinity ? ` from ${lowest} up` : ''}`,
    );
  checkInteger(fn, 'maxPairs', maxPairs, 0, MAX_PAIRS);
  return {
    radius,
    maxPairs,
    total: allocate('uint32', 1),
    counts: allocate('int32', queries, fn),
    k: PLANNED_NEIGHBOURS,
  };
}

interface Lists {
  readonly indptr: Int32Array;
  readonly indices: Int32Array;
  readonly distances: Float64Array;
}

const offsetsTask = defineTask(
  'radius.offsets',
  ({ counts, indptr }: { counts: Int32Array; indptr: Int32Array }): void => {
    for (let query = 0; query < counts.length; query++) indptr[query + 1] = indptr[query] + counts[query];
  },
);

/** Each run of a query's pairs claims the last free places of its list. */
const placeTask = defineTask(
  'radius.place',
  (
    { found, counts, indptr, indices, distances }: Lists & { found: Found[]; counts: Int32Array },
    chunk,
  ): void => {
    const piece = found[chunk];
    forEachRun(piece.queries, (query, start, end) => {
      const shift = indptr[query] + Atomics.sub(counts, query, end - start) - end;
      for (let at = start; at < end; at++) {
        indices[at + shift] = piece.rows[at];
        distances[at + shift] = piece.distances[at];
      }
    });
  },
);

/** The first query whose list starts at or after `pair`. */
function queryFrom(indptr: Int32Array, pair: number): number {
  let [low, high] = [0, indptr.length - 1];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (indptr[middle] < pair) low = middle + 1;
    else high = middle;
  }
  return low;
}

const sortTask = defineTask('radius.sort', ({ indptr, indices, distances }: Lists, chunk): void => {
  const end = queryFrom(indptr, (chunk + 1) * SORTED_PAIRS);
  for (let query = queryFrom(indptr, chunk * SORTED_PAIRS); query < end; query++)
    sortNeighbours(distances, indices, indptr[query], indptr[query + 1]);
});

export function* listPairs(fn: string, found: Found[], { counts, total }: Within): Plan<RadiusResult> {
  const [pairs] = total;
  const result = {
    indptr: createArray('int32', [counts.length + 1], fn),
    indices: createArray('int32', [pairs], fn),
    distances: createArray('float64', [pairs], fn),
  };
  if (pairs === 0) return result;
  const lists = {
    indptr: result.indptr.data,
    indices: result.indices.data,
    distances: result.distances.data,
  };
  yield* step(offsetsTask, { counts, indptr: lists.indptr }, { chunks: 1, cost: 2 * counts.length });
  yield* step(
    placeTask,
    { ...lists, found, counts },
    { chunks: found.length, cost: pairs * PLACE_PAIR_COST },
  );
  yield* step(sortTask, lists, { chunks: Math.ceil(pairs / SORTED_PAIRS), cost: pairs * SORT_PAIR_COST });
  return result;
}
