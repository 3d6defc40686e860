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

const rowsBuffer = scratch(Int32Array);

const zeros = scratch(Int32Array);
const distancesBuffer = scratch(Float64Array);
const either = new Float64Array(2);
const KEPT = Float64Array.of(1, 0);

function listWon(closer: Uint16Array, bit: number, first: number, end: number): Int32Array {
  const rows = rowsBuffer(end - first);
  let count = 0;
  for (let row = first, mask = 1 << bit; row < end; row++) if (closer[row] & mask) rows[count++] = row;
  return rows.subarray(0, count);
}

/** Hands the latest centre the rows from `first` to `end` that it won. The block's first row is point `start`. */
export function catchUp(
  { owners, closest, closer, latest }: Closest,
  block: Block,
  start: number,
  first: number,
  end: number,
): void {
  if (!latest) {
    closest.fill(Number.MAX_VALUE, start + first, start + end);
    return;
  }
  const { values, centre, bit } = latest;
  const rows = listWon(closer.subarray(start), bit, first, end);
  const distances = distancesBuffer(rows.length);
  opsOf(block).distances(block, rows, denseRows(values, values.length), zeros(rows.length), distances);
  for (let i = 0; i < rows.length; i++) {
    closest[start + rows[i]] = distances[i];
    owners[start + rows[i]] = centre;
  }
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

/** The rows from `first` to `end` that are not sheltered. */
function listExposed(
  closest: Float64Array,
  owners: Int32Array,
  shelters: Float64Array,
  first: number,
  end: number,
): Int32Array {
  const rows = rowsBuffer(end - first);
  let count = 0;
  for (let row = first; row < end; row++) {
    rows[count] = row;
    count += +(closest[row] >= shelters[owners[row]]);
  }
  return rows.subarray(0, count);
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

function sumUncontested(closest: Float64Array, closer: Uint16Array, first: number, end: number): number {
  let sum = 0;
  for (let row = first; row < end; row++) sum += closest[row] * KEPT[(closer[row] + 0xffff) >> 16];
  return sum;
}

/** Rows that no candidate wins are summed apart, so that it changes no bit how `contest` rules them out. */
export const roundTask = defineTask('kmeans.seed', (args: RoundArgs, chunk): void => {
  const { block, start, chunkRows, shelters, codes } = args;
  const first = chunk * chunkRows;
  const end = Math.min(first + chunkRows, block.shape[0]);
  catchUp(args, block, start, first, end);
  const closest = args.closest.subarray(start);
  const closer = args.closer.subarray(start).fill(0, first, end);
  const exposed = listExposed(closest, args.owners.subarray(start), shelters, first, end);
  const candidates = denseRows(args.candidates, block.shape[1]);
  const sums = new Float64Array(candidates.rows);
  opsOf(block).contest(block, exposed, { candidates, closest, codes }, (rows, distances) =>
    judgeRows(rows, distances, closest, closer, sums),
  );
  const rest = sumUncontested(closest, closer, first, end);
  args.potentials.set(
    sums.map((sum) => sum + rest),
    ((start + first) / chunkRows) * sums.length,
  );
});
