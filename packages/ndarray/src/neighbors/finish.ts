// What the tree and the inverted index share at the two ends of a query.
import { sortHeap } from '../rows/heap.js';
import { SMALLEST, tooClose, underflowBelow } from '../rows/range.js';
import type { Request } from './request.js';

/** No sum above this gives `distance` or less. Where distances are `rooted`, several sums give the same one. */
export function sumLimit(rooted: boolean, distance: number): number {
  return rooted ? distance * distance * (1 + 2 ** -50) + 2 ** -1000 : distance;
}

/** Sorts a query's neighbours. Throws if one that `differs` from the query is too close to measure. */
export function finishQuery(request: Request, query: number, differs: (row: number) => boolean): void {
  const { fn, metric, firstQuery, self, out } = request;
  const base = query * out.k;
  sortHeap(out, base);
  for (let at = base; at < base + out.k && out.distances[at] < SMALLEST; at++) {
    if (out.distances[at] >= underflowBelow(metric)) return;
    const row = out.indices[at];
    if (differs(row))
      throw tooClose(fn, `row ${row} of data and row ${firstQuery + query} of ${self ? 'data' : 'queries'}`);
  }
}
