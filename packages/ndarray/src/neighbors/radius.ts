import { checkOptions } from '../core/checks.js';
import { type Plan, runInline } from '../core/plan.js';
import type { RowSource } from '../core/row-source.js';
import type { PointsInput } from '../rows/points.js';
import { refuseFile } from '../rows/segments.js';
import type { KnnIndex } from './knn-index.js';
import { listPairs, type RadiusResult, toWithin } from './pair-lists.js';
import { type NeighborOptions, select, solve, toProblem } from './problem.js';

/** Options of `radiusNeighbors`. With an index as the data, the metric is the index's own. */
export interface RadiusOptions extends NeighborOptions {
  /** The greatest distance that counts. Under 'dot' it may be negative: −5 asks for products of 5 or more. */
  radius: number;
  /** The search throws once it has found more pairs of a query and a row than this. The default is 50,000,000. */
  maxPairs?: number;
}

const FN = 'radiusNeighbors';

export function* radiusPlan(
  threads: number,
  data: PointsInput | KnnIndex | RowSource,
  queries: PointsInput | RowSource | null,
  options: RadiusOptions,
): Plan<RadiusResult> {
  checkOptions(FN, options, ['radius', 'metric', 'where', 'maxPairs']);
  const problem = toProblem(FN, data, queries, options);
  const [count] = problem.queries.shape;
  const within = toWithin(FN, options ?? {}, problem.metric, count);
  const selection = yield* select(problem);
  const rows = selection?.count ?? problem.data.shape[0];
  return yield* listPairs(
    FN,
    rows > 0 && count > 0 ? yield* solve(problem, selection, within, threads) : [],
    within,
  );
}

/**
 * For each row of `queries`, every row of `data` at or within `radius`, exactly. With `null` as the queries,
 * each row's neighbours among the others. Throws as `knn` does, and on more than `maxPairs` pairs.
 *
 * @example
 * const { indptr, indices } = nd.radiusNeighbors([[0], [3], [1]], [[0], [9]], { radius: 1 });
 * indptr.toArray(); // [0, 2, 2]
 * indices.toArray(); // [0, 2]
 */
export function radiusNeighbors(
  data: PointsInput | KnnIndex,
  queries: PointsInput | null,
  options: RadiusOptions,
): RadiusResult {
  refuseFile(FN, 'data', data);
  refuseFile(FN, 'queries', queries);
  return runInline(radiusPlan(1, data, queries, options));
}
