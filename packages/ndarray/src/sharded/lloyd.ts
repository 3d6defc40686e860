// An iteration of k-means over shards. As on one machine, the sums follow the points that move; each shard's
// moves come as one partial sum, and those are added in shard order.

import { sum } from '../cluster/contract.js';
import type { Iteration } from '../cluster/lloyd.js';
import { GAINED, LOST, overallMean, STALE, type Sums, takeMeans } from '../cluster/means.js';
import { relocations } from '../cluster/relocate.js';
import { createArray, type NDArray } from '../core/ndarray.js';
import type { Plan } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import { distanceKernels } from '../kernels/distance.js';
import { denseRows, matrixOf } from '../rows/matrix.js';
import {
  checkArray,
  checkIndices,
  type Floats,
  type PartialSums,
  type Relocated,
  type ShardCalls,
  type Shards,
  toEach,
} from './contract.js';
import { askTotals, fetchRows, type Place } from './rounds.js';
import { addPart } from './sums.js';

/** All that a run carries from one iteration to the next. */
export interface LloydState {
  centroids: Floats;
  /** The centroids of the last assignment, and each shard's relocations after it. Together they give the labels. */
  previous?: Floats;
  relocated: Relocated[];
  readonly sums: Floats;
  readonly counts: NDArray<'float64'>;
  iterations: number;
  converged: boolean;
  variance?: number;
}

export function firstState(shards: Shards, centroids: Floats): LloydState {
  const [k, cols] = centroids.shape;
  return {
    centroids,
    relocated: shards.rows.map(() => []),
    sums: createArray('float64', [3 * k, cols], 'kmeans'),
    counts: createArray('float64', [k]),
    iterations: 0,
    converged: false,
  };
}

interface FarPoint extends Place {
  readonly label: number;
  readonly distance: number;
}

export class ShardedIteration implements Iteration {
  private readonly sums: Sums;
  private readonly k: number;

  constructor(
    private readonly shards: Shards,
    private readonly state: LloydState,
    readonly save: () => Plan<void>,
  ) {
    this.k = state.counts.size;
    const changes = allocate('uint8', this.k);
    this.sums = { sums: state.sums.data, counts: state.counts.data, totals: undefined, changes };
  }

  *assign(): Plan<number> {
    const { centroids, previous, relocated } = this.state;
    const moved = yield* this.gather('assign', (shard) => ({
      centroids,
      previous,
      relocated: relocated[shard],
    }));
    return moved + (yield* this.relocate());
  }

  *update(): Plan<Float64Array> {
    const { state, sums } = this;
    const { centroids, relocated } = state;
    const [next, shifts] = [centroids.copy(), allocate('float64', this.k)];
    yield* takeMeans(sums, next.data, shifts);
    const clusters = [...sums.changes.keys()].filter((cluster) => sums.changes[cluster] & STALE);
    if (clusters.length > 0) {
      yield* this.gather('resum', (shard) => ({ centroids, relocated: relocated[shard], clusters }));
      yield* takeMeans(sums, next.data, shifts);
    }
    [state.previous, state.centroids] = [centroids, next];
    return shifts;
  }

  *variance(): Plan<number> {
    const { shards, k } = this;
    const rows = sum(shards.rows);
    const mean = matrixOf(yield* overallMean(this.sums, shards.cols, rows), shards.cols);
    return sum(yield* askTotals(shards, 'spread', { mean, k })) / (rows * shards.cols);
  }

  /** Adds every shard's partial sums, and returns the number of their moves. An early answer waits for its turn. */
  private *gather<Kind extends 'assign' | 'resum'>(
    kind: Kind,
    request: (shard: number) => ShardCalls[Kind]['request'],
  ): Plan<number> {
    const { shards, sums } = this;
    const early = new Map<number, PartialSums>();
    let [next, moved] = [0, 0];
    yield* shards.ask(kind, toEach(shards, request), function* (answer, shard): Plan<void> {
      early.set(shard, answer);
      for (; early.has(next) || shards.rows[next] === 0; early.delete(next++)) {
        const part = early.get(next);
        if (part) moved += yield* addPart(sums, part);
      }
    });
    return moved;
  }

  private *farthest(): Plan<FarPoint[]> {
    const { shards, k } = this;
    const requests = toEach(shards, () => ({ centroids: this.state.centroids }));
    let all: FarPoint[] = [];
    yield* shards.ask('farthest', requests, (answer, shard): undefined => {
      const rows = checkIndices('rows', answer.rows, shards.rows[shard]);
      const labels = checkIndices('labels', answer.labels, k);
      const distances = checkArray('distances', answer.distances, 'float64', [rows.length]).data;
      all = all
        .concat(rows.map((row, i) => ({ shard, row, label: labels[i], distance: distances[i] })))
        .sort((a, b) => b.distance - a.distance || a.shard - b.shard || a.row - b.row)
        .slice(0, k);
    });
    return all;
  }

  private *relocate(): Plan<number> {
    const { shards, state, sums } = this;
    const relocated = shards.rows.map((): number[] => []);
    state.relocated = relocated;
    if (!sums.counts.includes(0)) return 0;
    const pairs = relocations(yield* this.farthest(), ({ label }) => label, sums.counts);
    const places = pairs.map(([point]) => point);
    const from = denseRows(yield* fetchRows(shards, places), shards.cols);
    for (const [at, [{ shard, row, label }, empty]] of pairs.entries()) {
      distanceKernels().accumulate(
        { from, list: Int32Array.of(at, at) },
        Int32Array.of(~label, empty),
        sums.sums,
      );
      sums.counts[label]--;
      sums.counts[empty]++;
      sums.changes[label] |= LOST;
      sums.changes[empty] |= GAINED;
      relocated[shard].push(row, empty);
    }
    return pairs.length;
  }
}
