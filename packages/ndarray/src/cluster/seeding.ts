// Starting centroids. Greedy k-means++ draws a few candidates in proportion to each point's squared
// distance from the centres so far, and keeps the one that lowers the sum of those the most.

import { defineTask, type Plan, step } from '../core/plan.js';
import type { RandomBits } from '../core/random.js';
import { allocate } from '../core/storage.js';
import { chunkScratch } from '../rows/scratch.js';
import { type Closest, catchUp, massesOf, massOf } from './closest.js';
import type { PointRows } from './contract.js';
import { distinctPoints, drawPoint, locate } from './draws.js';
import { type AnyPoints, opsOf } from './point-set.js';
import { type Reporter, report } from './progress.js';
import { Rounds } from './seeding-round.js';

const COPY_VALUES = 2 ** 18;

const copyTask = defineTask(
  'kmeans.copy',
  ({ block, span, out }: { block: PointRows; span: number; out: Float64Array }, chunk): void => {
    const [rows, cols] = block.shape;
    for (let row = chunk * span, end = Math.min(row + span, rows); row < end; row++)
      opsOf(block).copyRow(block, row, out.subarray(row * cols));
  },
);

/** Writes all rows of `block` to the start of `out`. */
function* copyBlock(block: PointRows, out: Float64Array): Plan<void> {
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
  readonly block: PointRows;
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
    const mass = massOf(state, start, start + count);
    if (rest >= mass) return mass;
    opsOf(block).copyRow(block, locate(massesOf(state, start, start + count, scratch), rest)[0], out);
    return undefined;
  },
);

/** After this many misses in a row, a pass renews all masses. */
const MOST_MISSES = 8;

/**
 * Copies to `out` a point drawn in proportion to its weighted distance. A chunk's mass may still be what it
 * was before the latest centre. A draw that falls in the excess is made again, which keeps the odds exact.
 */
function* draw(
  points: AnyPoints,
  rounds: Rounds,
  random: RandomBits,
  anyPoint: () => number,
  out: Float64Array,
): Plan<void> {
  for (let misses = 0; ; misses++) {
    if (misses === MOST_MISSES) yield* rounds.pass();
    const { state, masses, total } = rounds;
    if (total === 0) return yield* copyPoint(points, anyPoint(), out);
    const [chunk, rest] = locate(masses, random.float64() * total);
    const start = chunk * points.chunkRows;
    const count = Math.min(points.chunkRows, points.rows - start);
    const block = yield* points.read(start, count);
    const cost = count * (3 + points.rowValues / 32) + 8 * points.cols;
    const [mass] = yield* step(drawTask, { state, block, start, rest, out }, { chunks: 1, cost });
    if (mass === undefined) return;
    masses[chunk] = mass;
  }
}

/** One bit each in `closer`. */
const MOST_CANDIDATES = 16;

/** `anyPoint` draws the first centre, and those that are left once every point lies on one. */
export function* kmeansPlusPlus(
  points: AnyPoints,
  k: number,
  random: RandomBits,
  reporter: Reporter,
  anyPoint = (): number => drawPoint(points, random),
): Plan<Float64Array> {
  const { cols } = points;
  const centroids = allocate('float64', k * cols, 'kmeans');
  const most = Math.min(2 + Math.floor(Math.log(k)), MOST_CANDIDATES);
  const candidates = allocate('float64', most * cols, 'kmeans');
  const rounds = new Rounds(points, centroids);
  for (let centre = 0; centre < k; centre++) {
    // The first centre is drawn while all masses are zero. They are set from it.
    if (centre === 1) yield* rounds.pass();
    for (let trial = 0; trial < (centre === 0 ? 1 : most); trial++)
      yield* draw(points, rounds, random, anyPoint, candidates.subarray(trial * cols));
    yield* rounds.choose(candidates, centre);
    yield* report(reporter, (centre + 1) / k);
  }
  return centroids;
}

/** The caller's own centroids, as a dense copy. */
export function* givenRows(given: PointRows): Plan<Float64Array> {
  const centroids = allocate('float64', given.shape[0] * given.shape[1], 'kmeans');
  yield* copyBlock(given, centroids);
  return centroids;
}

export function* randomRows(points: AnyPoints, k: number, random: RandomBits): Plan<Float64Array> {
  const centroids = allocate('float64', k * points.cols, 'kmeans');
  let centre = 0;
  for (const point of distinctPoints(points, k, random))
    yield* copyPoint(points, point, centroids.subarray(centre++ * points.cols));
  return centroids;
}
