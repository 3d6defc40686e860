// What a search is asked for, and what its chunks give back.

import type { Visibility } from '../kernels/distance-contract.js';
import type { Heaps } from '../kernels/heap-contract.js';
import type { Metric } from '../kernels/metrics.js';

/** Every row at or within a radius. */
export interface Within {
  readonly radius: number;
  readonly maxPairs: number;
  /** How many pairs all chunks have found so far, and how many each query has. */
  readonly total: Uint32Array;
  readonly counts: Int32Array;
  /** The number of neighbours to plan for. */
  readonly k: number;
}

/** With heaps as `out`, a search leaves query `q`'s neighbours at `q * k`, nearest first. */
export interface Request {
  /** The public function, for errors. */
  readonly fn: string;
  readonly metric: Metric;
  /** The number of the first query, where the caller's queries come in parts. */
  readonly firstQuery: number;
  /** Whether the queries are the data's own rows, each to be left out of its own neighbours. */
  readonly self: boolean;
  /** The rows that may be found, if not all. Slot 0 is the caller's first query. */
  readonly visibility?: Visibility;
  /** False if it is no fault for a row to lie too close to a query to measure. */
  readonly checksCloseness?: boolean;
  readonly out: Heaps | Within;
  /** How many threads the driver has. It decides how the work is cut, which changes no result. */
  readonly threads: number;
  /** How much of the whole job is done before and after this search. */
  readonly from: number;
  readonly to: number;
}

/** Some pairs that lie within a radius, in any order, one for each of `queries`. Queries have the caller's numbers. */
export interface Found {
  readonly queries: Int32Array;
  readonly rows: Int32Array;
  readonly distances: Float64Array;
}

export function isWithin(out: Heaps | Within): out is Within {
  return 'radius' in out;
}

/** What several chunks or steps found, in one list. `flat` would take a microsecond even for none. */
export function allOf(lists: readonly Found[][]): Found[] {
  const all: Found[] = [];
  for (const list of lists) for (const found of list) all.push(found);
  return all;
}
