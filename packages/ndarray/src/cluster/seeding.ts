// Starting centroids. Greedy k-means++ draws a few candidates in proportion to each point's squared
// distance from the centres so far, and keeps the one that lowers the sum of those the most.
import { defineTask, type Plan, step } from '../core/plan.js';
import type { RandomBits } from '../core/random.js';
import { allocate } from '../core/storage.js';
import { distanceKernels } from '../kernels/distance.js';
import { denseRows } from '../rows/matrix.js';
import { scratch } from '../rows/scratch.js';
import { type AnyPoints, type Block, opsOf } from './point-set.js';
import { type Reporter, report } from './progress.js';

/** Each point's distance to its nearest centre, which lags behind by the latest centre. */
interface Closest {
  readonly closest: Float64Array;
  /** A bit for each of the last round's candidates that was closer still. */
  readonly closer: Uint16Array;
  /** The candidate that won, and its bit. */
  readonly latest?: { readonly centre: Float64Array; readonly bit: number };
}

const rowsBuffer = scratch(Int32Array);
const zeros = scratch(Int32Array);
const distancesBuffer = scratch(Float64Array);

/** Brings `count` rows of a block up to date. Its first row is point `start`. */
function catchUp(
  { closest, closer, latest }: Closest,
  block: Block,
  start: number,
  first: number,
  count: number,
): void {
  if (!latest) {
    closest.fill(Infinity, start + first, start + first + count);
    return;
  }
  const { centre, bit } = latest;
  const rows = rowsBuffer(count);
  let found = 0;
  for (let row = first; row < first + count; row++) {
    rows[found] = row;
    found += (closer[start + row] >> bit) & 1;
  }
  const distances = distancesBuffer(count);
  opsOf(block).distances(
    block,
    rows.subarray(0, found),
    denseRows(centre, centre.length),
    zeros(count),
    distances,
  );
  for (let i = 0; i < found; i++) closest[start + rows[i]] = distances[i];
}

interface RoundArgs extends Closest {
  readonly block: Block;
  readonly start: number;
  readonly chunkRows: number;
  readonly candidates: Float64Array;
  /** Written: for each chunk and candidate, the sum of the distances if that candidate won. */
  readonly potentials: Float64Array;
}

const roundTask = defineTask('kmeans.seed', (args: RoundArgs, chunk): void => {
  const { block, start, chunkRows, closest, closer } = args;
  const first = chunk * chunkRows;
  const count = Math.min(chunkRows, block.shape[0] - first);
  catchUp(args, block, start, first, count);
  const candidates = denseRows(args.candidates, block.shape[1]);
  const sums = new Float64Array(candidates.rows);
  const point = start + first;
  opsOf(block).potentials(
    block,
    first,
    candidates,
    closest.subarray(point, point + count),
    closer.subarray(point),
    sums,
  );
  args.potentials.set(sums, (point / chunkRows) * sums.length);
});

/** The entry at which the running sum of `weights` passes `target`, and how far into it that is. */
function locate(weights: Float64Array, target: number): [entry: number, rest: number] {
  let last = 0;
  let rest = target;
  for (let entry = 0; entry < weights.length; entry++) {
    if (weights[entry] === 0) continue;
    if (rest < weights[entry]) return [entry, rest];
    rest -= weights[entry];
    last = entry;
  }
  return [last, Infinity];
}

function* copyPoint(points: AnyPoints, point: number, out: Float64Array): Plan<void> {
  const block = yield* points.read(point, 1);
  opsOf(block).copyRow(block, 0, out);
}

/** Copies to `out` a point drawn in proportion to its distance. `weights` has each chunk's sum. */
function* draw(
  points: AnyPoints,
  state: Closest,
  weights: Float64Array,
  random: RandomBits,
  out: Float64Array,
): Plan<void> {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  if (total === 0) return yield* copyPoint(points, random.below(points.rows), out);
  const [chunk, rest] = locate(weights, random.float64() * total);
  const start = chunk * points.chunkRows;
  const count = Math.min(points.chunkRows, points.rows - start);
  const block = yield* points.read(start, count);
  catchUp(state, block, start, 0, count);
  opsOf(block).copyRow(block, locate(state.closest.subarray(start, start + count), rest)[0], out);
}

/** One bit each in `closer`. */
const MOST_CANDIDATES = 16;

export function* kmeansPlusPlus(
  points: AnyPoints,
  k: number,
  random: RandomBits,
  reporter: Reporter,
): Plan<Float64Array> {
  const { rows, cols, chunkRows, rowValues } = points;
  const centroids = allocate('float64', k * cols, 'kmeans');
  const most = Math.min(2 + Math.floor(Math.log(k)), MOST_CANDIDATES);
  const weights = new Float64Array(Math.ceil(rows / chunkRows));
  const potentials = allocate('float64', weights.length * most);
  const drawn = allocate('float64', most * cols, 'kmeans');
  let state: Closest = {
    closest: allocate('float64', rows, 'kmeans'),
    closer: allocate('uint16', rows, 'kmeans'),
  };
  for (let centre = 0; centre < k; centre++) {
    const trials = centre === 0 ? 1 : most;
    const candidates = drawn.subarray(0, trials * cols).fill(0);
    for (let trial = 0; trial < trials; trial++)
      yield* draw(points, state, weights, random, candidates.subarray(trial * cols));
    yield* points.eachBlock(function* (block, start): Plan<void> {
      yield* step(
        roundTask,
        { ...state, block, start, chunkRows, candidates, potentials },
        {
          chunks: Math.ceil(block.shape[0] / chunkRows),
          cost: block.shape[0] * (5 + 8 * rowValues * distanceKernels().cost.tile),
        },
      );
    });
    const totals = new Float64Array(trials);
    for (let at = 0; at < weights.length * trials; at++) totals[at % trials] += potentials[at];
    const bit = totals.indexOf(Math.min(...totals));
    for (let chunk = 0; chunk < weights.length; chunk++) weights[chunk] = potentials[chunk * trials + bit];
    centroids.set(candidates.subarray(bit * cols, (bit + 1) * cols), centre * cols);
    state = { ...state, latest: { centre: centroids.subarray(centre * cols, (centre + 1) * cols), bit } };
    yield* report(reporter, (centre + 1) / k);
  }
  return centroids;
}

/** `k` different rows, each set of them as likely as any other (Floyd's method). */
export function* randomRows(points: AnyPoints, k: number, random: RandomBits): Plan<Float64Array> {
  const centroids = allocate('float64', k * points.cols, 'kmeans');
  const taken = new Set<number>();
  for (let last = points.rows - k; last < points.rows; last++) {
    const drawn = random.below(last + 1);
    const point = taken.has(drawn) ? last : drawn;
    yield* copyPoint(points, point, centroids.subarray(taken.size * points.cols));
    taken.add(point);
  }
  return centroids;
}
