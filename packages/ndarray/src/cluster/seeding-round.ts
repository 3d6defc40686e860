// One round of k-means++: which of some candidates would lower the sum of squared distances most.

import { defineTask, type Plan, step } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import { distanceKernels } from '../kernels/distance.js';
import { firstIndices } from '../kernels/distance-contract.js';
import { METRICS } from '../kernels/metrics.js';
import { batchRows, openExact } from '../rows/exact.js';
import { denseRows } from '../rows/matrix.js';
import { chunkScratch } from '../rows/scratch.js';
import { isSparse, type Matrix } from '../rows/sparse-row.js';
import { type Closest, catchUp } from './closest.js';
import type { Codes } from './contract.js';
import { clearWinner, estimateGains } from './dense/gains.js';
import { type AnyPoints, opsOf } from './point-set.js';

const either = new Float64Array(2);

interface ClearanceArgs {
  readonly centres: Float64Array;
  readonly candidates: Float64Array;
  readonly clearances: Float64Array;
}

const clearanceTask = defineTask(
  'kmeans.clearances',
  ({ centres, candidates, clearances }: ClearanceArgs, chunk): void => {
    const cols = centres.length / clearances.length;
    const first = chunk * batchRows(cols);
    const count = Math.min(batchRows(cols), clearances.length - first);
    const targets = denseRows(candidates, cols);
    const distances = chunkScratch().take(Float64Array, count * targets.rows);
    openExact(METRICS.sqeuclidean, {
      from: denseRows(centres, cols, first, count),
      list: firstIndices(count),
    }).distances(targets, distances, targets.rows);
    for (let i = 0; i < count; i++) {
      let least = Infinity;
      for (let j = 0; j < targets.rows; j++) least = Math.min(least, distances[i * targets.rows + j]);
      // A quarter, less a margin for rounding.
      clearances[first + i] = 0.249 * least;
    }
  },
);

/** A point within half the distance from its centre to every candidate cannot be won by any of them. */
function* measureClearances(
  centres: Float64Array,
  candidates: Float64Array,
  clearances: Float64Array,
): Plan<void> {
  const chunks = Math.ceil(clearances.length / batchRows(centres.length / clearances.length));
  yield* step(
    clearanceTask,
    { centres, candidates, clearances },
    { chunks, cost: clearances.length * candidates.length * distanceKernels().cost.tile },
  );
}

/** The rows from `first` to `end` that are beyond their centre's clearance. */
function listExposed(
  closest: Float64Array,
  owners: Int32Array,
  clearances: Float64Array,
  first: number,
  end: number,
  rows: Int32Array,
): Int32Array {
  let count = 0;
  for (let row = first; row < end; row++) {
    rows[count] = row;
    count += +(closest[row] >= clearances[owners[row]]);
  }
  return rows.subarray(0, count);
}

/** Marks which candidates win each row, and adds the rows that any of them wins to `sums`. */
function markWinners(
  rows: Int32Array,
  distances: Float64Array,
  closest: Float64Array,
  closer: Uint16Array,
  sums: Float64Array,
): void {
  const trials = sums.length;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const before = closest[row];
    let bits = 0;
    for (let j = 0; j < trials; j++) bits |= +(distances[i * trials + j] < before) << j;
    if (bits === 0) continue;
    closer[row] = bits;
    // Choosing by index spares a branch that would be mispredicted.
    either[0] = before;
    for (let j = 0; j < trials; j++) {
      either[1] = distances[i * trials + j];
      sums[j] += either[(bits >> j) & 1];
    }
  }
}

interface PassArgs {
  readonly state: Closest;
  readonly block: Matrix;
  readonly start: number;
  readonly chunkRows: number;
  readonly weights: Float64Array;
  readonly clearances: Float64Array;
  /** Without any, the pass only catches up. */
  readonly candidates?: Float64Array;
  /** With them, the pass estimates gains. Otherwise it sums the distances of all points that some candidate wins. */
  readonly codes?: Codes;
}

const passTask = defineTask('kmeans.seed', (args: PassArgs, chunk): number[] => {
  const { state, block, start, chunkRows, clearances, codes } = args;
  const first = chunk * chunkRows;
  const end = Math.min(first + chunkRows, block.shape[0]);
  const scratch = chunkScratch();
  args.weights[(start + first) / chunkRows] = catchUp(state, block, start, first, end, scratch);
  if (!args.candidates) return [];
  const candidates = denseRows(args.candidates, block.shape[1]);
  if (codes) return [...estimateGains(codes, candidates, state, start + first, start + end, scratch)];
  const closest = state.closest.subarray(start);
  const closer = state.closer.subarray(start).fill(0, first, end);
  const exposed = listExposed(
    closest,
    state.owners.subarray(start),
    clearances,
    first,
    end,
    scratch.take(Int32Array, end - first),
  );
  const sums = new Float64Array(candidates.rows);
  opsOf(block).measureCandidates(
    block,
    exposed,
    { candidates, closest },
    (rows, distances) => markWinners(rows, distances, closest, closer, sums),
    scratch,
  );
  return [...sums];
});

export class Rounds {
  state: Closest;
  /** For each chunk, the sum of its points' distances, or more while it lags behind. */
  readonly weights: Float64Array;
  /** Left at zero where measuring them would cost more than they can save. */
  private readonly clearances: Float64Array;
  /** Estimates are given up once they have failed more often than not. */
  private credit = 3;

  constructor(
    private readonly points: AnyPoints,
    private readonly centroids: Float64Array,
  ) {
    const { rows, cols, chunkRows } = points;
    this.weights = allocate('float64', Math.ceil(rows / chunkRows));
    this.clearances = allocate('float64', centroids.length / cols);
    this.state = {
      closest: allocate('float64', rows, 'kmeans'),
      closer: allocate('uint16', rows, 'kmeans'),
      owners: allocate('int32', rows, 'kmeans'),
    };
  }

  get total(): number {
    return this.weights.reduce((sum, weight) => sum + weight, 0);
  }

  /** Makes the best of `candidates` centre number `centre`. Of equally good ones, the first. */
  *choose(candidates: Float64Array, centre: number): Plan<void> {
    const { cols } = this.points;
    const bit =
      centre === 0 ? 0 : ((yield* this.estimate(candidates)) ?? (yield* this.measure(candidates, centre)));
    const values = this.centroids.subarray(centre * cols, (centre + 1) * cols);
    values.set(candidates.subarray(bit * cols, (bit + 1) * cols));
    this.state = { ...this.state, latest: { values, centre, bit } };
  }

  /** Brings every point and weight up to date, and returns the candidates' sums, added in chunk order. */
  *pass(candidates?: Float64Array, codes?: Codes): Plan<Float64Array> {
    const { points, state, weights, clearances } = this;
    const { cols, chunkRows, rowValues } = points;
    const trials = (candidates?.length ?? 0) / cols;
    const totals = new Float64Array(codes ? 2 * trials : trials);
    yield* points.eachBlock(function* (block, start): Plan<void> {
      const [rows] = block.shape;
      const { scan, tile } = distanceKernels().cost;
      // Dense points meet all candidates in one tile, and sparse ones in a loop for each.
      const valueCost = codes ? 8 * scan : isSparse(block) ? (1 + trials) / 2 : 8 * tile;
      const args = { state, block, start, chunkRows, weights, clearances, candidates, codes };
      const options = { chunks: Math.ceil(rows / chunkRows), cost: rows * (10 + rowValues * valueCost) };
      for (const sums of yield* step(passTask, args, options)) {
        for (let i = 0; i < totals.length; i++) totals[i] += sums[i];
      }
    });
    this.state = { ...state, latest: undefined };
    return totals;
  }

  private *estimate(candidates: Float64Array): Plan<number | undefined> {
    const { codes } = this.points;
    if (!codes || this.credit === 0) return undefined;
    const sums = yield* this.pass(candidates, codes);
    const winner = clearWinner(sums, 2 ** -30 * this.total * codes.frame.unit ** 2);
    this.credit += winner === undefined ? -1 : 1;
    return winner;
  }

  private *measure(candidates: Float64Array, centre: number): Plan<number> {
    const { centroids, clearances } = this;
    const { rows, cols, rowValues } = this.points;
    if (centroids.length <= (rows * rowValues) / 8)
      yield* measureClearances(
        centroids.subarray(0, centre * cols),
        candidates,
        clearances.subarray(0, centre),
      );
    const totals = yield* this.pass(candidates);
    return totals.indexOf(Math.min(...totals));
  }
}
