// Starting centroids. Greedy k-means++ draws a few candidates in proportion to each point's squared
// distance from the centres so far, and keeps the one that lowers the sum of those the most.
import { defineTask, type Plan, step } from '../core/plan.js';
import type { RandomBits } from '../core/random.js';
import { allocate } from '../core/storage.js';
import { distanceKernels } from '../kernels/distance.js';
import { type AnyPoints, type Block, opsOf } from './point-set.js';
import { type Reporter, report } from './progress.js';
import { type Closest, catchUp, measureShelters, roundTask } from './seeding-round.js';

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

const COPY_VALUES = 2 ** 18;

const copyTask = defineTask(
  'kmeans.copy',
  ({ block, span, out }: { block: Block; span: number; out: Float64Array }, chunk): void => {
    const [rows, cols] = block.shape;
    for (let row = chunk * span, end = Math.min(row + span, rows); row < end; row++)
      opsOf(block).copyRow(block, row, out.subarray(row * cols));
  },
);

/** Writes all rows of `block` to the start of `out`. */
function* copyRows(block: Block, out: Float64Array): Plan<void> {
  const [rows, cols] = block.shape;
  const span = Math.ceil(COPY_VALUES / (cols + 200));
  yield* step(
    copyTask,
    { block, span, out },
    { chunks: Math.ceil(rows / span), cost: 4 * rows * (cols + 200) },
  );
}

function* copyPoint(points: AnyPoints, point: number, out: Float64Array): Plan<void> {
  yield* copyRows(yield* points.read(point, 1), out);
}

interface DrawArgs {
  readonly state: Closest;
  /** One chunk of the points, from point `start` on. */
  readonly block: Block;
  readonly start: number;
  /** How far into the chunk's sum of distances the draw fell. */
  readonly rest: number;
  readonly out: Float64Array;
}

const drawTask = defineTask('kmeans.draw', ({ state, block, start, rest, out }: DrawArgs): void => {
  const [count] = block.shape;
  catchUp(state, block, start, 0, count);
  opsOf(block).copyRow(block, locate(state.closest.subarray(start, start + count), rest)[0], out);
});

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
  const cost = count * (4 + points.rowValues / 4) + 8 * points.cols;
  yield* step(drawTask, { state, block, start, rest, out }, { chunks: 1, cost });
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
  // Left at zero where measuring them would cost more than they can save.
  const shelters = allocate('float64', k);
  // Dense points meet all candidates in one tile, and sparse ones in a loop for each.
  const valueCost = points.codes ? 8 * distanceKernels().cost.scan : most / 2;
  let state: Closest = {
    closest: allocate('float64', rows, 'kmeans'),
    closer: allocate('uint16', rows, 'kmeans'),
    owners: allocate('int32', rows, 'kmeans'),
  };
  for (let centre = 0; centre < k; centre++) {
    const trials = centre === 0 ? 1 : most;
    // While centres are few, the candidates win most points between them, and a scan rules out few.
    const codes = centre > 2 * most ? points.codes : undefined;
    const candidates = drawn.subarray(0, trials * cols);
    for (let trial = 0; trial < trials; trial++)
      yield* draw(points, state, weights, random, candidates.subarray(trial * cols));
    if (k * cols <= (rows * rowValues) / 8)
      yield* measureShelters(centroids.subarray(0, centre * cols), candidates, shelters.subarray(0, centre));
    yield* points.eachBlock(function* (block, start): Plan<void> {
      yield* step(
        roundTask,
        { ...state, block, start, chunkRows, candidates, shelters, potentials, codes },
        {
          chunks: Math.ceil(block.shape[0] / chunkRows),
          cost: block.shape[0] * (10 + rowValues * valueCost),
        },
      );
    });
    const totals = new Float64Array(trials);
    for (let at = 0; at < weights.length * trials; at++) totals[at % trials] += potentials[at];
    const bit = totals.indexOf(Math.min(...totals));
    for (let chunk = 0; chunk < weights.length; chunk++) weights[chunk] = potentials[chunk * trials + bit];
    centroids.set(candidates.subarray(bit * cols, (bit + 1) * cols), centre * cols);
    state = {
      ...state,
      latest: { values: centroids.subarray(centre * cols, (centre + 1) * cols), centre, bit },
    };
    yield* report(reporter, (centre + 1) / k);
  }
  return centroids;
}

/** The caller's own centroids, as a dense copy. */
export function* givenRows(given: Block): Plan<Float64Array> {
  const centroids = allocate('float64', given.shape[0] * given.shape[1], 'kmeans');
  yield* copyRows(given, centroids);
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
