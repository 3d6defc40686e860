// The plans of the searches whose single queries can share a pass.
import * as nd from '../../../ndarray/src/internal.js';
import { Batcher } from '../batcher.js';

type Knn = (...args: Parameters<typeof nd.toKnnProblem>) => nd.Plan<unknown>;
type Search = (
  index: unknown,
  queries: nd.PointsInput,
  options?: nd.NearestOptions | nd.WithinOptions,
) => nd.Plan<unknown>;

export function searchPlans(workers: number): { knn: Knn; search: Search } {
  const batcher = new Batcher();
  return {
    knn(...args) {
      const problem = nd.toKnnProblem(...args);
      const single = nd.singleKnn(workers, problem);
      return single ? batcher.share(single) : nd.knnPlan(workers, problem);
    },
    search(index, queries, options) {
      const query = nd.toQuery(nd.contentsOf('search', index), queries, options);
      const single = nd.singleSearch(workers, query);
      return single ? batcher.share(single) : nd.searchPlan(workers, query);
    },
  };
}
