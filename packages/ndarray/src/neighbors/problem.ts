// What `knn` and `radiusNeighbors` share: their operands, and the way from those to a search.

import { type ArrayInput, isNDArray, type NDArray } from '../core/ndarray.js';
import type { Plan } from '../core/plan.js';
import type { RowSource } from '../core/row-source.js';
import type { Metric } from '../kernels/metrics.js';
import { checkSameColumns } from '../rows/matrix.js';
import { type Points, type PointsInput, toPoints } from '../rows/points.js';
import { Temporaries } from '../rows/temporaries.js';
import { checkMetric, type KnnIndex, type MetricOptions, searcherOf } from './knn-index.js';
import type { Found, Request } from './request.js';
import { listIsFaster, prepare, prepareList, type Searcher, search } from './searcher.js';
import { Selection, toMask } from './where.js';

/** Options of `knn` and `radiusNeighbors`. With an index as the data, the metric is the index's own. */
export interface NeighborOptions extends MetricOptions {
  /** A bool for each row of the data. Only the rows where it is true can be found. */
  where?: ArrayInput;
}

export interface Problem {
  readonly fn: string;
  readonly metric: Metric;
  readonly data: Points;
  readonly prepared: Searcher | undefined;
  readonly queries: Points;
  readonly self: boolean;
  readonly mask: NDArray | undefined;
}

export function toProblem(
  fn: string,
  input: PointsInput | KnnIndex | RowSource,
  wanted: PointsInput | RowSource | null,
  options: NeighborOptions | undefined,
): Problem {
  const prepared = searcherOf(input);
  const own = prepared && (input as KnnIndex).metric;
  const metric = checkMetric(fn, options?.metric ?? own);
  if (own && metric !== own) {
    throw new RangeError(
      `${fn}: metric is '${metric}' but the index was made for '${own}'; leave it out, or make another index`,
    );
  }
  if (wanted === undefined)
    throw new TypeError(`${fn}: queries is undefined; pass rows to look up, or null for the data's own`);
  const data = prepared?.data ?? toPoints(fn, 'data', input as PointsInput);
  const self = wanted === null;
  const queries = self ? data : toPoints(fn, 'queries', wanted, true);
  checkSameColumns(fn, 'queries', queries.shape, 'data', data.shape);
  const mask = options?.where === undefined ? undefined : toMask(fn, options.where, data.shape[0]);
  return { fn, metric, data, prepared, queries, self, mask };
}

/** The rows of the mask, unless there is none or it lets all through. */
export function* select({ mask }: Problem): Plan<Selection | undefined> {
  const selection = mask && (yield* Selection.of(mask));
  return selection?.count === mask?.size ? undefined : selection;
}

/** Searches the selected rows, of which there must be some, for at least one query. */
export function* solve(
  problem: Problem,
  selection: Selection | undefined,
  out: Request['out'],
  threads: number,
): Plan<Found[]> {
  const { fn, metric, data, prepared, queries, self } = problem;
  const [count] = queries.shape;
  const temporaries = new Temporaries();
  const byList =
    selection && isNDArray(data) && listIsFaster(data, prepared, selection.count, metric, count, out.k);
  const searcher = byList
    ? yield* prepareList(fn, data, yield* selection.list(), metric, out.k, prepared !== undefined)
    : (prepared ?? (yield* prepare(fn, data, metric, count, out.k, temporaries.allocate)));
  const visibility = selection && !byList ? yield* selection.visibility() : undefined;
  const found = yield* search(searcher, queries, {
    fn,
    metric,
    firstQuery: 0,
    self,
    visibility,
    out,
    threads,
    from: 0,
    to: 1,
  });
  temporaries.release();
  return found;
}
