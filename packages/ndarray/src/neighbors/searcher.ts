// Which search serves which input.
import type { ArrayInput } from '../core/ndarray.js';
import type { Plan } from '../core/plan.js';
import type { RowSource } from '../core/row-source.js';
import type { Metric } from '../kernels/distance-contract.js';
import { type Rows, Segments, toRows } from '../rows/segments.js';
import type { Request } from './request.js';
import { prepareScan, type ScanSearcher, scanSearch } from './scan/search.js';

/** A matrix with one point in each row. */
export type PointsInput = ArrayInput;

export type Points = Rows;

export type Searcher = ScanSearcher;

/** With `loneRow`, a 1-d array counts as one point. */
export function toPoints(fn: string, name: string, value: PointsInput | RowSource, loneRow = false): Points {
  return toRows(fn, name, value, loneRow);
}

/** Makes `data` ready for about `queries` queries: Infinity for an index, which checks every value now. */
export function* prepare(fn: string, data: Points, metric: Metric, queries: number): Plan<Searcher> {
  return yield* prepareScan(fn, data, metric, queries);
}

export function* search(searcher: Searcher, queries: Points, request: Request): Plan<void> {
  const { distances, indices, k } = request.out;
  const total = queries.shape[0];
  yield* new Segments(queries).eachBlock((segment, start) => {
    const end = start + segment.shape[0];
    const out = {
      distances: distances.subarray(start * k, end * k),
      indices: indices.subarray(start * k, end * k),
      k,
    };
    return scanSearch(searcher, segment, {
      ...request,
      firstQuery: start,
      out,
      from: start / total,
      to: end / total,
    });
  });
}
