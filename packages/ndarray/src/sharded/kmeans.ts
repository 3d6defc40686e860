// k-means over shards, from its options to its result.

import { sum } from '../cluster/contract.js';
import { checkK, checkStopping, type KmeansOptions, SEEDING_SHARE } from '../cluster/kmeans.js';
import { iterate } from '../cluster/lloyd.js';
import { seedBySampling } from '../cluster/oversampling.js';
import { givenRows } from '../cluster/seeding.js';
import { checkChoice, checkInteger } from '../core/checks.js';
import type { Plan } from '../core/plan.js';
import { RandomBits } from '../core/random.js';
import { checkEntries } from '../rows/check-entries.js';
import { matrixOf } from '../rows/matrix.js';
import { toLoadedPoints } from '../rows/points.js';
import type { Floats, Shards } from './contract.js';
import { firstState, type LloydState, ShardedIteration } from './lloyd.js';
import { askTotals } from './rounds.js';
import { shardSampler } from './sampler.js';
import { MAX_CENTROID_VALUES } from './tuning.js';

/** All that decides a result, beside the shards. */
interface ShardedKmeans {
  readonly k: number;
  readonly init: Floats | undefined;
  readonly seed: number;
  readonly maxIterations: number;
  readonly tolerance: number;
}

/** Keeps a run's state after the seeding and after each iteration. */
export interface Journal {
  load(): Plan<LloydState | undefined>;
  save(state: LloydState): Plan<void>;
}

interface ShardedClustering {
  readonly centroids: Floats;
  readonly inertia: number;
  readonly iterations: number;
  readonly converged: boolean;
}

/** Checks all that can be checked without the shards. */
export function* toShardedKmeans(options: KmeansOptions): Plan<ShardedKmeans> {
  const { init = 'k-means||', seed = 0 } = options;
  if (typeof init === 'string') checkChoice('kmeans', 'init', init, ['k-means||']);
  const given = typeof init === 'string' ? undefined : toLoadedPoints('kmeans', 'init', init);
  const k = checkInteger('kmeans', 'k', options.k ?? given?.shape[0], 1);
  if (given) checkK(k, given, [k, given.shape[1]]);
  if (given) yield* checkEntries(given, { fn: 'kmeans', name: 'init', metric: 'sqeuclidean', firstRow: 0 });
  return {
    k,
    init: given && matrixOf(yield* givenRows(given), given.shape[1]),
    seed: checkInteger('kmeans', 'seed', seed, 0),
    ...checkStopping(options),
  };
}

/** With `folder`, each shard's labels are written there. */
export function* shardedKmeansPlan(
  shards: Shards,
  { k, init, seed, maxIterations, tolerance }: ShardedKmeans,
  journal?: Journal,
  folder?: string,
): Plan<ShardedClustering> {
  const { cols } = shards;
  checkK(k, init, [sum(shards.rows), cols]);
  if (k * cols > MAX_CENTROID_VALUES)
    throw new RangeError(
      `kmeans: k is ${k} with ${cols} columns; keep their product within ${MAX_CENTROID_VALUES}`,
    );
  const seeding = { stage: 'seeding', from: 0, to: init ? 0 : SEEDING_SHARE };
  const saved = journal && (yield* journal.load());
  const start =
    saved?.centroids ??
    init ??
    matrixOf(yield* seedBySampling(shardSampler(shards, k), k, new RandomBits(seed), seeding), cols);
  const state = saved ?? firstState(shards, start);
  const stopping = { maxIterations, tolerance, variance: state.variance };
  function* save(): Plan<void> {
    if (journal) yield* journal.save({ ...state, variance: stopping.variance });
  }
  yield* save();
  const iteration = new ShardedIteration(shards, state, save);
  yield* iterate(iteration, state, stopping, { stage: 'iterating', from: seeding.to, to: 1 });
  const { centroids, iterations, converged } = state;
  const inertia = sum(yield* askTotals(shards, 'finish', { centroids, folder }));
  return { centroids, inertia, iterations, converged };
}
