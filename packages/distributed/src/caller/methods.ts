// The plans behind a fleet's methods.
import * as nd from '../../../ndarray/src/internal.js';
import { checkName, checkPath } from '../jobs.js';
import type { FleetKmeansOptions, FleetKmeansResult, FleetKnnOptions, FleetKnnResult } from '../types.js';
import { Journal } from './journal.js';
import type { Run } from './run.js';
import { checkShards, ShardSet } from './shard-set.js';

const KMEANS_OPTIONS = ['k', 'init', 'seed', 'maxIterations', 'tolerance', 'labels', 'name'];

export function* knnPlan(
  run: Run,
  list: readonly string[],
  queries: nd.PointsInput,
  options: FleetKnnOptions | undefined,
): nd.Plan<FleetKnnResult> {
  const paths = checkShards('knn', list);
  const problem = yield* nd.toShardedKnn(queries, options);
  const shards = yield* ShardSet.open(run, paths);
  const result = yield* nd.shardedKnnPlan(shards, problem);
  yield* shards.checkUnchanged();
  return result;
}

export function* kmeansPlan(
  run: Run,
  list: readonly string[],
  options: FleetKmeansOptions = {},
): nd.Plan<FleetKmeansResult> {
  const paths = checkShards('kmeans', list);
  nd.checkOptions('kmeans', options, KMEANS_OPTIONS);
  const labels = options.labels === undefined ? undefined : checkPath('kmeans', 'labels', options.labels);
  const name = options.name === undefined ? undefined : checkName('kmeans', 'name', options.name);
  const problem = yield* nd.toShardedKmeans(options);
  const shards = yield* ShardSet.open(run, paths, labels);
  const journal = name === undefined ? undefined : new Journal(name, run, shards, problem);
  const result = yield* nd.shardedKmeansPlan(shards, problem, journal, labels);
  yield* shards.checkUnchanged();
  if (journal) yield* journal.discard();
  return result;
}
