// Starting centroids. Greedy k-means++ draws a few candidates in proportion to each point's squared
// distance from the centres so far, and keeps the one that lowers the sum of those the most.

import { defineTask, type Plan, step } from '../core/plan.js';
import type { RandomBits } from '../core/random.js';
import { allocate } from '../core/storage.js';
import { chunkScratch } from '../rows/scratch.js';
import type { Matrix } from '../rows/sparse-row.js';
import { type Closest, catchUp, massesOf, sumOf } from './closest.js';
import { type AnyPoints, opsOf } from './point-set.js';
import { type Reporter, report } from './progress.js';
import { Rounds } from './seeding-round.js';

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
  ({ block, span, out }: { block: Matrix; span: number; out: Float64Array }, chunk): void => {
    const [rows, cols] = block.shape;
    for (let row = chunk * span, end = Math.min(row + span, rows); row < end; row++)
      opsOf(block).copyRow(block, row, out.subarray(row * cols));
  },
);

/** Writes all rows of `block` to the start of `out`. */
function* copyBlock(block: Matrix, out: Float64Array): Plan<void> {
  const [rows, cols] = block.shape;
  const span = Math.ceil(COPY_VALUES / (cols + 200));
  yield* step(
    copyTask,
    { block, span, out },
    { chunks: Math.ceil(rows / span), cost: 4 * rows * (cols + 200) },
  );
}

export function* copyPoint(points: AnyPoints, point: number, out: Float64Array): Plan<void> {
  yield* copyBlock(yield* points.read(point, 1), out);
}

interface DrawArgs {
  readonly state: Closest;
  /** One chunk of the points, from point `start` on. */
  readonly block: Matrix;
  readonly start: number;
  /** How far into the chunk's sum of distances the draw fell. */
  readonly rest: number;
  readonly out: Float64Array;
}

/** Copies the point at `rest`. If the chunk's distances no longer reach that far, returns their sum. */
const drawTask = defineTask(
  'kmeans.draw',
  ({ state, block, start, rest, out }: DrawArgs): number | undefined => {
    const [count] = block.shape;
    const scratch = chunkScratch();
    catchUp(state, block, start, 0, count, scratch);
    const masses = massesOf(state, start, start + count, scratch);
    const weight = sumOf(masses);
    if (rest >= weight) return weight;
    opsOf(block).copyRow(block, locate(masses, rest)[0], out);
    return undefined;
  },
);

/** After this many misses in a row, a pass renews all weights. */
const MOST_MISSES = 8;

/**
 * Copies to `out` a point drawn in proportion to its distance. A chunk's weight may still be what it
 * was before the latest centre. A draw that falls in the excess is made again, which keeps the odds exact.
 */
function* draw(points: AnyPoints, rounds: Rounds, random: RandomBits, out: Float64Array): Plan<void> {
  for (let misses = 0; ; misses++) {
    if (misses === MOST_MISSES) yield* rounds.pass();
    const { state, weights, total } = rounds;
    if (total === 0) return yield* copyPoint(points, random.below(points.rows), out);
    const [chunk, rest] = locate(weights, random.float64() * total);
    const start = chunk * points.chunkRows;
    const count = Math.min(points.chunkRows, points.rows - start);
    const block = yield* points.read(start, count);
    const cost = count * (3 + points.rowValues / 32) + 8 * points.cols;
    const [weight] = yield* step(drawTask, { state, block, start, rest, out }, { chunks: 1, cost });
    if (weight === undefined) return;
    weights[chunk] = weight;
  }
}

/** One bit each in `closer`. */
const MOST_CANDIDATES = 16;

/** With `counts`, each point stands for so many. */
export function* kmeansPlusPlus(
  points: AnyPoints,
  k: number,
  random: RandomBits,
  reporter: Reporter,
  counts?: Float64Array,
): Plan<Float64Array> {
  const { cols } = points;
  const centroids = allocate('float64', k * cols, 'kmeans');
  const most = Math.min(2 + Math.floor(Math.log(k)), MOST_CANDIDATES);
  const candidates = allocate('float64', most * cols, 'kmeans');
  const rounds = new Rounds(points, centroids, counts);
  for (let centre = 0; centre < k; centre++) {
    // The first centre is drawn while all weights are zero, and so uniformly. They are set from it.
    if (centre === 1) yield* rounds.pass();
    for (let trial = 0; trial < (centre === 0 ? 1 : most); trial++)
      yield* draw(points, rounds, random, candidates.subarray(trial * cols));
    yield* rounds.choose(candidates, centre);
    yield* report(reporter, (centre + 1) / k);
  }
  return centroids;
}

/** The caller's own centroids, as a dense copy. */
export function* givenRows(given: Matrix): Plan<Float64Array> {
  const centroids = allocate('float64', given.shape[0] * given.shape[1], 'kmeans');
  yield* copyBlock(given, centroids);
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
