// One round of k-means++: which of some candidates would lower the sum of squared distances most.

import { defineTask, type Plan, step } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import { PANEL } from '../kernels/constants/distance.js';
import { pairCost, readRowCost } from '../rows/costs.js';
import { type DenseRows, denseRows } from '../rows/matrix.js';
import { chunkScratch, type Scratch } from '../rows/scratch.js';
import { isSparse } from '../rows/sparse-row.js';
import { listExposed, measureClearances } from './clearances.js';
import { type Closest, catchUp, markedRows, massOf } from './closest.js';
import { type Candidates, type DistanceVisitor, type PointCodes, type PointRows, sum } from './contract.js';
import { clearWinner, estimateGains } from './dense/gains.js';
import { type AnyPoints, opsOf } from './point-set.js';
import { MOST_MARKED, SEED_CHUNK_COST } from './tuning.js';

const either = new Float64Array(2);

/** Marks which candidates win each row, and adds the rows that any of them wins to `sums`. */
function markWinners(
  rows: Int32Array,
  distances: Float64Array,
  { closest, closer }: Required<Candidates>,
  weights: Float64Array | undefined,
  sums: Float64Array,
): void {
  const trials = sums.length;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const before = closest[row];
    let bits = 0;
    for (let j = 0; j < trials; j++) bits |= +(distances[i * trials + j] < before) << j;
    closer[row] = bits;
    if (bits === 0) continue;
    const weight = weights ? weights[row] : 1;
    // Choosing by index spares a branch that would be mispredicted.
    either[0] = before;
    for (let j = 0; j < trials; j++) {
      either[1] = distances[i * trials + j];
      sums[j] += weight * either[(bits >> j) & 1];
    }
  }
}

interface PassArgs {
  readonly state: Closest;
  readonly block: PointRows;
  readonly start: number;
  readonly chunkRows: number;
  /** How many chunks of points make one chunk of the step. */
  readonly span: number;
  readonly masses: Float64Array;
  readonly clearances: Float64Array;
  /** Without any, the pass only catches up. */
  readonly candidates?: Float64Array;
  /** With them, the pass estimates gains. Otherwise it sums the distances of all points that some candidate wins. */
  readonly codes?: PointCodes;
  /** Whether an estimate has marked in `closer` the points that these candidates may win. */
  readonly marked: boolean;
  /** Zeros, to be written by chunk of points: its sums, and in the last of SUMS entries how many points it measured. */
  readonly sums: Float64Array;
}

const SUMS = 2 * PANEL + 1;

/** The exact sums of one chunk of points. */
function measureChunk(
  args: PassArgs,
  round: Required<Candidates>,
  first: number,
  end: number,
  scratch: Scratch,
): void {
  const { state, block, start, chunkRows, clearances, marked } = args;
  const { candidates, closest, closer } = round;
  if (!marked) closer.fill(0, first, end);
  const rows = marked
    ? markedRows(closer, 0xffff, first, end, scratch)
    : listExposed(
        closest,
        state.owners.subarray(start),
        clearances,
        first,
        end,
        scratch.take(Int32Array, end - first),
      );
  if (rows.length === 0) return;
  const sums = scratch.take(Float64Array, candidates.rows).fill(0);
  const visit: DistanceVisitor = (batch, distances) =>
    markWinners(batch, distances, round, state.weights?.subarray(start), sums);
  opsOf(block).measureCandidates(block, rows, marked ? round : { candidates, closest }, visit, scratch);
  const at = (SUMS * first) / chunkRows;
  args.sums.set(sums, at);
  args.sums[at + SUMS - 1] = rows.length;
}

const passTask = defineTask('kmeans.seed', (args: PassArgs, chunk): void => {
  const { state, block, start, chunkRows, span, masses, codes, marked } = args;
  const first = chunk * span * chunkRows;
  const end = Math.min(first + span * chunkRows, block.shape[0]);
  const scratch = chunkScratch();
  if (!marked) catchUp(state, block, start, first, end, scratch);
  for (let from = start + first; !marked && from < start + end; from += chunkRows)
    masses[from / chunkRows] = massOf(state, from, Math.min(from + chunkRows, start + end));
  if (!args.candidates) return;
  const candidates = denseRows(args.candidates, block.shape[1]);
  const round = { candidates, closest: state.closest.subarray(start), closer: state.closer.subarray(start) };
  if (codes) {
    const weighted = { ...round, weights: state.weights?.subarray(start) };
    args.sums.set(
      estimateGains(codes, block as DenseRows, weighted, first, end, scratch),
      SUMS * chunk * span,
    );
  }
  for (let from = first; !codes && from < end; from += chunkRows)
    measureChunk(args, round, from, Math.min(from + chunkRows, end), scratch);
});

export class Rounds {
  readonly state: Closest;
  /** For each chunk, the sum of its points' weighted distances, or more while it lags behind. */
  readonly masses: Float64Array;
  /** Left at zero where measuring them would cost more than they can save. */
  private readonly clearances: Float64Array;
  private readonly sums: Float64Array;
  /** The share of the points that the last exact pass measured. */
  private measured = 1;
  /** Estimates that spare too little are left out until this centre. */
  private resumeAt = 0;

  constructor(
    private readonly points: AnyPoints,
    private readonly centroids: Float64Array,
  ) {
    const { rows, cols, chunkRows } = points;
    this.masses = allocate('float64', Math.ceil(rows / chunkRows));
    this.clearances = allocate('float64', centroids.length / cols);
    this.sums = allocate('float64', SUMS * Math.ceil(points.blockRows / chunkRows));
    this.state = {
      weights: points.weights?.values,
      latest: undefined,
      closest: allocate('float64', rows, 'kmeans'),
      closer: allocate('uint16', rows, 'kmeans'),
      owners: allocate('int32', rows, 'kmeans'),
    };
  }

  get total(): number {
    return sum(this.masses);
  }

  /** Makes the best of `candidates` centre number `centre`. Of equally good ones, the first. */
  *choose(candidates: Float64Array, centre: number): Plan<void> {
    const { cols } = this.points;
    const bit = centre === 0 ? 0 : yield* this.best(candidates, centre);
    const values = this.centroids.subarray(centre * cols, (centre + 1) * cols);
    values.set(candidates.subarray(bit * cols, (bit + 1) * cols));
    this.state.latest = { values, centre, bit };
  }

  /** Brings every point and mass up to date, and returns the candidates' sums, added in chunk order. */
  *pass(candidates?: Float64Array, codes?: PointCodes, marked = false): Plan<Float64Array> {
    const { points } = this;
    const trials = (candidates?.length ?? 0) / points.cols;
    const totals = new Float64Array(codes ? 2 * trials : trials);
    const measured = yield* points.eachBlock((block, start) =>
      this.passOver(block, start, totals, candidates, codes, marked),
    );
    if (candidates && !codes) this.measured = sum(measured) / points.rows;
    this.state.latest = undefined;
    return totals;
  }

  /** Adds one block's sums to `totals`, and returns how many points it measured. */
  private *passOver(
    block: PointRows,
    start: number,
    totals: Float64Array,
    candidates: Float64Array | undefined,
    codes: PointCodes | undefined,
    marked: boolean,
  ): Plan<number> {
    const { state, masses, clearances, sums } = this;
    const { cols, chunkRows, rowValues } = this.points;
    const [[rows], trials] = [block.shape, (candidates?.length ?? 0) / cols];
    // Dense points meet all candidates in one tile, and sparse ones in a loop for each.
    const exactly = 20 + (isSparse(block) ? (rowValues * (1 + trials)) / 2 : 8 * pairCost(cols, undefined));
    const byCodes =
      codes && (trials + 8) * pairCost(cols, codes.bits) + (codes.records ? 0 : readRowCost(cols));
    const chunks = Math.ceil(rows / chunkRows);
    const cost = rows * (5 + (byCodes ?? this.measured * exactly));
    const span = Math.min(chunks, Math.ceil((SEED_CHUNK_COST * chunks) / cost));
    sums.fill(0);
    yield* step(
      passTask,
      { state, block, start, chunkRows, span, masses, clearances, candidates, codes, marked, sums },
      { chunks: Math.ceil(chunks / span), cost },
    );
    let measured = 0;
    for (let at = 0; at < SUMS * chunks; at += SUMS) {
      for (let i = 0; i < totals.length; i++) totals[i] += sums[at + i];
      measured += sums[at + SUMS - 1];
    }
    return measured;
  }

  private *best(candidates: Float64Array, centre: number): Plan<number> {
    const { centroids, clearances } = this;
    const { rows, cols, rowValues } = this.points;
    const codes = centre >= this.resumeAt ? this.points.codes : undefined;
    if (codes) {
      const gains = yield* this.pass(candidates, codes);
      // The first term covers the exact sums' rounding, and the second products that underflow float32.
      const winner = clearWinner(gains, 2 ** -30 * this.total * codes.frame.unit ** 2 + 2 ** -140 * rows);
      if (winner !== undefined) return winner;
    } else if (centroids.length <= (rows * rowValues) / 8)
      yield* measureClearances(
        centroids.subarray(0, centre * cols),
        candidates,
        clearances.subarray(0, centre),
      );
    const totals = yield* this.pass(candidates, undefined, !!codes);
    if (codes && this.measured > MOST_MARKED) this.resumeAt = 1.5 * centre;
    return totals.indexOf(Math.min(...totals));
  }
}
