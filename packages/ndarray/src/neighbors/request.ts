import type { Metric } from '../kernels/distance-contract.js';
import type { Heaps } from '../rows/heap.js';

/** What a search is asked for. It leaves query `q`'s neighbours, nearest first, at `q * k` of `out`. */
export interface Request {
  /** The public function, for errors. */
  readonly fn: string;
  readonly metric: Metric;
  /** The number of the first query, where the caller's queries come in parts. */
  readonly firstQuery: number;
  /** Whether the queries are the data's own rows, each to be left out of its own neighbours. */
  readonly self: boolean;
  readonly out: Heaps;
  /** How much of the whole job is done before and after this search. */
  readonly from: number;
  readonly to: number;
}
