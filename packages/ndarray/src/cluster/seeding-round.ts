// One round of k-means++: what the sum of squared distances would be with each candidate added.
import { defineTask, type Plan, step } from '../core/plan.js';
import { distanceKernels } from '../kernels/distance.js';
import { firstIndices } from '../kernels/distance-contract.js';
import { batchRows, openExact } from '../rows/exact.js';
import { denseRows } from '../rows/matrix.js';
import { scratch } from '../rows/scratch.js';
import type { Codes } from './contract.js';
import { type Block, opsOf } from './point-set.js';

/** Each point's nearest centre and the distance to it, which lag behind by the latest centre. */
export interface Closest {
  readonly owners: Int32Array;
  readonly closest: Float64Array;
  /** A bit for each of the last round's candidates that was closer still. */
  readonly closer: Uint16Array;
  /** The candidate that won: its values, its number as a centre, and its bit. */
  readonly latest?: { readonly values: Float64Array; readonly centre: number; readonly bit: number };
}

type Latest = NonNullable<Closest['latest']>;

const rowsBuffer = scratch(Int32Array);
const wonBuffer = scratch(Int32Array);
const zeros = scratch(Int32Array);
const distancesBuffer = scratch(Float64Array);
const either = new Float64Array(2);
const KEPT = Float64Array.of(1, 0);

/** Hands rows of a block, whose first row is point `start`, to the latest centre. */
function handOver(
  { owners, closest }: Closest,
  { values, centre }: Latest,
  block: Block,
  start: number,
  rows: Int32Array,
): void {
  const distances = distancesBuffer(rows.length);
  opsOf(block).distances(block, rows, denseRows(values, values.length), zeros(rows.length), distances);
  for (let i = 0; i < rows.length; i++) {
    closest[start + rows[i]] = distances[i];
    owners[start + rows[i]] = centre;
  }
}

/** Brings a whole block up to date. */
export function catchUp(state: Closest, block: Block, start: number): void {
  const { closer, latest } = state;
  if (!latest) return;
  const won = wonBuffer(block.shape[0]);
  let count = 0;
  for (let row = 0, [end] = block.shape; row < end; row++) {
    won[count] = row;
    count += (closer[start + row] >> latest.bit) & 1;
  }
  handOver(state, latest, block, start, won.subarray(0, count));
}

interface ShelterArgs {
  readonly centres: Float64Array;
  readonly candidates: Float64Array;
  readonly shelters: Float64Array;
}

const shelterTask = defineTask(
  'kmeans.shelters',
  ({ centres, candidates, shelters }: ShelterArgs, chunk): void => {
    const cols = centres.length / shelters.length;
    const first = chunk * batchRows(cols);
    const count = Math.min(batchRows(cols), shelters.length - first);
    const targets = denseRows(candidates, cols);
    const distances = distancesBuffer(count * targets.rows);
    openExact('sqeuclidean', {
      from: denseRows(centres, cols, first, count),
      list: firstIndices(count),
    }).distances(targets, distances, targets.rows);
    for (let i = 0; i < count; i++) {
      let least = Infinity;
      for (let j = 0; j < targets.rows; j++) least = Math.min(least, distances[i * targets.rows + j]);
      // A quarter, less a margin for rounding.
      shelters[first + i] = 0.249 * least;
    }
  },
);

/** A point within half the distance from its centre to every candidate cannot be won by any of them. */
export function* measureShelters(
  centres: Float64Array,
  candidates: Float64Array,
  shelters: Float64Array,
): Plan<void> {
  if (shelters.length === 0) return;
  const chunks = Math.ceil(shelters.length / batchRows(centres.length / shelters.length));
  yield* step(
    shelterTask,
    { centres, candidates, shelters },
    { chunks, cost: shelters.length * candidates.length * distanceKernels().cost.tile },
  );
}

interface RoundArgs extends Closest, Omit<ShelterArgs, 'centres'> {
  readonly block: Block;
  readonly start: number;
  readonly chunkRows: number;
  readonly codes?: Codes;
  /** Written: for each chunk and candidate, the sum of the distances if that candidate won. */
  readonly potentials: Float64Array;
}

interface Sifted {
  /** The rows that the latest centre won. */
  readonly won: Int32Array;
  /** Those, and the rows that are not sheltered. */
  readonly exposed: Int32Array;
  /** The sum of the other rows' distances. */
  readonly sheltered: number;
}

/** The one pass over all rows of a round, so it has no branch to mispredict. It clears `closer`. */
function sift(
  closest: Float64Array,
  closer: Uint16Array,
  owners: Int32Array,
  shelters: Float64Array,
  bit: number,
  first: number,
  end: number,
): Sifted {
  const [won, exposed] = [wonBuffer(end - first), rowsBuffer(end - first)];
  let wins = 0;
  let count = 0;
  let sheltered = 0;
  for (let row = first; row < end; row++) {
    const distance = closest[row];
    const isWon = (closer[row] >> bit) & 1;
    const isExposed = isWon | +(distance >= shelters[owners[row]]);
    won[wins] = row;
    wins += isWon;
    exposed[count] = row;
    count += isExposed;
    sheltered += distance * KEPT[isExposed];
  }
  closer.fill(0, first, end);
  return { won: won.subarray(0, wins), exposed: exposed.subarray(0, count), sheltered };
}

/** Marks which candidates win each row, and adds the rows that any of them wins to `sums`. */
function judgeRows(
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

function sumUncontested(closest: Float64Array, closer: Uint16Array, rows: Int32Array): number {
  let sum = 0;
  for (let i = 0; i < rows.length; i++) sum += closest[rows[i]] * KEPT[+(closer[rows[i]] !== 0)];
  return sum;
}

/** Rows that no candidate wins are summed apart, so that it changes no bit how `contest` rules them out. */
export const roundTask = defineTask('kmeans.seed', (args: RoundArgs, chunk): void => {
  const { block, start, chunkRows, latest, shelters, codes } = args;
  const first = chunk * chunkRows;
  const end = Math.min(first + chunkRows, block.shape[0]);
  const [closest, closer] = [args.closest.subarray(start), args.closer.subarray(start)];
  if (!latest) closest.fill(Number.MAX_VALUE, first, end);
  const owners = args.owners.subarray(start);
  const { won, exposed, sheltered } = sift(closest, closer, owners, shelters, latest?.bit ?? 0, first, end);
  if (latest) handOver(args, latest, block, start, won);
  const candidates = denseRows(args.candidates, block.shape[1]);
  const sums = new Float64Array(candidates.rows);
  opsOf(block).contest(block, exposed, { candidates, closest, codes }, (rows, distances) =>
    judgeRows(rows, distances, closest, closer, sums),
  );
  const rest = sheltered + sumUncontested(closest, closer, exposed);
  args.potentials.set(
    sums.map((sum) => sum + rest),
    ((start + first) / chunkRows) * sums.length,
  );
});
