// k-means|| (Bahmani and others, 2012). A few passes each draw many candidates in proportion to distance.
// k-means++ then picks the centres among those, each weighted by the points that are nearest to it.

import { NDArray } from '../core/ndarray.js';
import { checkpoint, defineTask, type Plan, step } from '../core/plan.js';
import type { RandomBits } from '../core/random.js';
import { allocate } from '../core/storage.js';
import { matrixOf } from '../rows/matrix.js';
import { chunkScratch } from '../rows/scratch.js';
import { CHUNK_VALUES } from '../rows/tuning.js';
import type { PointRows } from './contract.js';
import { drawPoint } from './draws.js';
import { unlabel } from './lloyd.js';
import { measureRows } from './measure.js';
import { type AnyPoints, preparePoints } from './point-set.js';
import { type Reporter, report } from './progress.js';
import { copyPoint, kmeansPlusPlus } from './seeding.js';
import { EXTRA_CANDIDATES, LEAST_DRAWN, OVERSAMPLING, SAMPLING_ROUNDS } from './tuning.js';
import { weigh } from './weights.js';

/** Each point's nearest candidate, and the squared distance to it. */
export interface Nearest {
  readonly owners: Int32Array;
  readonly closest: Float64Array;
}

interface MeetArgs extends Nearest {
  readonly weights: Float64Array | undefined;
  readonly block: PointRows;
  readonly start: number;
  readonly chunkRows: number;
  /** A round's candidates, the number of its first, and each point's nearest among them. */
  readonly drawn: Float64Array;
  readonly firstDrawn: number;
  readonly labels: Int32Array;
}

/** Returns the sum of the chunk's weighted distances. */
const meetTask = defineTask('kmeans.meet', (args: MeetArgs, chunk): number => {
  const { owners, closest, weights, block, start, chunkRows, drawn, firstDrawn, labels } = args;
  const first = chunk * chunkRows;
  const scratch = chunkScratch();
  const distances = scratch.take(Float64Array, Math.min(chunkRows, block.shape[0] - first));
  measureRows(block, first, drawn, labels.subarray(start + first), distances, scratch);
  let sum = 0;
  for (let i = 0, point = start + first; i < distances.length; i++, point++) {
    if (firstDrawn === 0 || distances[i] < closest[point]) {
      closest[point] = distances[i];
      owners[point] = firstDrawn + labels[point];
    }
    sum += weights ? closest[point] * weights[point] : closest[point];
  }
  return sum;
});

/** The points at which the running sum of weighted distances passes one of the rising `targets`. */
const pickTask = defineTask(
  'kmeans.pick',
  ({
    closest,
    weights,
    targets,
  }: {
    closest: Float64Array;
    weights?: Float64Array;
    targets: number[];
  }): number[] => {
    const picked: number[] = [];
    for (let point = 0, next = 0, sum = 0; point < closest.length && next < targets.length; point++) {
      if (point % CHUNK_VALUES === 0) checkpoint();
      sum += weights ? closest[point] * weights[point] : closest[point];
      if (targets[next] < sum) picked.push(point);
      while (targets[next] < sum) next++;
    }
    return picked;
  },
);

const countTask = defineTask(
  'kmeans.count',
  ({
    owners,
    weights,
    counts,
  }: {
    owners: Int32Array;
    weights?: Float64Array;
    counts: Float64Array;
  }): void => {
    for (let point = 0; point < owners.length; point++) {
      if (point % CHUNK_VALUES === 0) checkpoint();
      counts[owners[point]] += weights ? weights[point] : 1;
    }
  },
);

export function createNearest(rows: number): Nearest {
  return { owners: allocate('int32', rows, 'kmeans'), closest: allocate('float64', rows, 'kmeans') };
}

/**
 * Has the points meet the candidates `drawn`, the first of which has the number `firstDrawn`. `labels` is scratch.
 * Returns the weighted sum of `closest`.
 */
export function* meetCandidates(
  points: AnyPoints,
  { owners, closest }: Nearest,
  drawn: Float64Array,
  firstDrawn: number,
  labels: Int32Array,
): Plan<number> {
  const { chunkRows, rowValues, moves } = points;
  const weights = points.weights?.values;
  yield* unlabel(labels);
  const assigner = yield* points.assigner(drawn, labels);
  let total = 0;
  yield* points.eachBlock(function* (block, start): Plan<void> {
    yield* assigner.assign(block, start, moves);
    const args = { owners, closest, weights, block, start, chunkRows, drawn, firstDrawn, labels };
    const options = {
      chunks: Math.ceil(block.shape[0] / chunkRows),
      cost: block.shape[0] * (10 + rowValues / 2),
    };
    for (const sum of yield* step(meetTask, args, options)) total += sum;
  });
  return total;
}

export function* pickPoints({ closest }: Nearest, targets: number[], weights?: Float64Array): Plan<number[]> {
  const [picked] = yield* step(
    pickTask,
    { closest, weights, targets },
    { chunks: 1, cost: 2 * closest.length },
  );
  return picked;
}

export function* countOwned(
  { owners }: Nearest,
  candidates: number,
  weights?: Float64Array,
): Plan<Float64Array> {
  const counts = allocate('float64', candidates);
  yield* step(countTask, { owners, weights, counts }, { chunks: 1, cost: 2 * owners.length });
  return counts;
}

/** What k-means|| needs of its points, wherever they are. */
export interface Sampler {
  readonly rows: number;
  readonly cols: number;
  readonly weighted: boolean;
  /** Copies a random point to `out`. */
  drawFirst(random: RandomBits, out: Float64Array): Plan<void>;
  /** Returns the points' weighted distances to their nearest candidates, added up. Those from `firstNew` on are new. */
  meet(candidates: Float64Array, firstNew: number): Plan<number>;
  /** Copies to `out` the points at which the running sum of those passes one of the rising `targets`. Returns how many. */
  draw(targets: number[], out: Float64Array): Plan<number>;
  /** The weight of the points that are nearest to each of so many candidates. */
  count(candidates: number): Plan<Float64Array>;
}

function localSampler(points: AnyPoints): Sampler {
  const { rows, cols } = points;
  const [nearest, labels] = [createNearest(rows), allocate('int32', rows, 'kmeans')];
  const weights = points.weights?.values;
  return {
    rows,
    cols,
    weighted: !!weights,
    drawFirst: (random, out) => copyPoint(points, drawPoint(points, random), out),
    meet: (candidates, first) =>
      meetCandidates(points, nearest, candidates.subarray(first * cols), first, labels),
    *draw(targets, out): Plan<number> {
      const picked = yield* pickPoints(nearest, targets, weights);
      for (const [i, point] of picked.entries()) yield* copyPoint(points, point, out.subarray(i * cols));
      return picked.length;
    },
    count: (candidates) => countOwned(nearest, candidates, weights),
  };
}

/** Draws candidates into `candidates`, and returns the weight of the points that are nearest to each. */
function* oversample(
  sampler: Sampler,
  k: number,
  candidates: Float64Array,
  random: RandomBits,
  reporter: Reporter,
): Plan<Float64Array> {
  const { cols } = sampler;
  const room = candidates.length / cols;
  let count = 0;
  yield* sampler.drawFirst(random, candidates);
  for (let round = 0, drawn = 1; drawn > 0; round++) {
    const total = yield* sampler.meet(candidates.subarray(0, (count + drawn) * cols), count);
    count += drawn;
    yield* report(reporter, Math.min(1, round / SAMPLING_ROUNDS));
    // Outliers may take all of a round's draws, so rounds go on until the room is mostly full, or no points are left.
    const wanted =
      round < SAMPLING_ROUNDS || count < Math.max(k, LEAST_DRAWN * room)
        ? Math.min(drawsFor(k), room - count)
        : 0;
    // One draw falls in each equal share of the total, which spreads them more evenly than chance.
    const targets = Array.from({ length: wanted }, (_, i) => ((i + random.float64()) / wanted) * total);
    drawn = yield* sampler.draw(targets, candidates.subarray(count * cols));
  }
  return yield* sampler.count(count);
}

function drawsFor(k: number): number {
  return Math.ceil(OVERSAMPLING * k) + EXTRA_CANDIDATES;
}

export function* seedBySampling(
  sampler: Sampler,
  k: number,
  random: RandomBits,
  { stage, from, to }: Reporter,
): Plan<Float64Array> {
  const { rows, cols } = sampler;
  const candidates = allocate('float64', Math.min(rows, 1 + SAMPLING_ROUNDS * drawsFor(k)) * cols, 'kmeans');
  const middle = (from + to) / 2;
  const counts = yield* oversample(sampler, k, candidates, random, { stage, from, to: middle });
  const drawn = matrixOf(candidates.subarray(0, counts.length * cols), cols);
  const weights = new NDArray('float64', counts, [counts.length], [1], 0);
  const weighed = yield* weigh(yield* preparePoints(drawn, k, true, allocate), weights, allocate);
  // Unless the caller gave weights, a seed's start rests on a first centre that is drawn uniformly.
  const anyPoint = sampler.weighted ? undefined : (): number => random.below(counts.length);
  return yield* kmeansPlusPlus(weighed.points, k, random, { stage, from: middle, to }, anyPoint);
}

export function kmeansParallel(
  points: AnyPoints,
  k: number,
  random: RandomBits,
  reporter: Reporter,
): Plan<Float64Array> {
  return seedBySampling(localSampler(points), k, random, reporter);
}
