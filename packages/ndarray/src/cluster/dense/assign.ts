// One chunk of points meets the centroids. A point has an upper bound on the distance to its own
// centroid and, for each group, a lower bound on the distance to the others. It scans only the
// groups that these bounds do not rule out, and exact distances settle what a scan leaves open.

import type { NDArray } from '../../core/ndarray.js';
import { checkpoint, defineTask } from '../../core/plan.js';
import {
  HIT,
  HIT_LOWER,
  HIT_SLOT,
  HIT_TARGET,
  ROUNDING_MARGIN,
  SCAN_SIZE,
} from '../../kernels/constants/distance.js';
import { batchRows, measurePairs } from '../../rows/exact.js';
import { denseRows } from '../../rows/matrix.js';
import { roomFor } from '../../rows/records.js';
import { chunkScratch } from '../../rows/scratch.js';
import { MOVE, MOVE_FROM, MOVE_TO } from '../contract.js';
import { BITS } from '../tuning.js';
import { openScanner, type Scanner, type Targets } from './scanner.js';

/** Arrays over points start at the block's first row. */
export interface AssignArgs extends Targets {
  readonly block: NDArray;
  readonly records?: Int32Array;
  readonly chunkRows: number;
  readonly labels: Int32Array;
  readonly moves: Int32Array;
  readonly upper: Float32Array;
  readonly lower: Float32Array;
  readonly groupSize: number;
  /** The centroid at each place of `arranged`, and the group of each centroid. */
  readonly order: Int32Array;
  readonly groupOf: Int32Array;
  /** How far each centroid moved since the bounds were set, and the most that any in a group did. */
  readonly drift: Float64Array;
  readonly groupDrift: Float64Array;
  /** A point nearer than this to its centroid is nearer to it than to any other. */
  readonly clearance: Float64Array;
}

/** Scratch for one batch. */
interface Room {
  readonly hits: Float64Array;
  readonly lists: readonly Int32Array[];
  readonly distances: Float64Array;
  readonly records: Int32Array;
}

export interface Tally {
  moved: number;
  scanned: number;
  measured: number;
}

const LARGEST_FLOAT32 = 3e38;

/** Stored bounds are moved outwards by more than float32 will round them. */
const below = (bound: number): number => Math.min(bound, LARGEST_FLOAT32) * (1 - ROUNDING_MARGIN);
const above = (bound: number): number => bound * (1 + ROUNDING_MARGIN);

// By slot, for the batch in hand.
const rows = new Int32Array(SCAN_SIZE);
const ownGroup = new Int32Array(SCAN_SIZE);
const limits = new Float64Array(SCAN_SIZE);
const rest = new Float64Array(SCAN_SIZE);
const contenders = new Int32Array(SCAN_SIZE);
const winners = new Int32Array(SCAN_SIZE);
const shortest = new Float64Array(SCAN_SIZE);
const slots = new Int32Array(SCAN_SIZE);

/** Loosens the rows' bounds by the centroids' drift. Lists those whose label is now in doubt. */
function listDoubtful(args: AssignArgs, start: number, doubtful: Int32Array): Int32Array {
  const { labels, upper, lower, drift, groupDrift, clearance } = args;
  const groups = groupDrift.length;
  const end = start + doubtful.length;
  let count = 0;
  for (let row = start; row < end; row++) {
    const label = labels[row];
    doubtful[count] = row;
    if (label < 0) {
      upper[row] = Infinity;
      count++;
      continue;
    }
    const bound = above(upper[row] + drift[label]);
    let reached = 0;
    for (let group = 0, at = row * groups; group < groups; group++, at++) {
      const loosened = (lower[at] - groupDrift[group]) * (1 - ROUNDING_MARGIN);
      lower[at] = loosened;
      reached |= +(loosened <= bound);
    }
    upper[row] = bound;
    count += reached & +(bound >= clearance[label]);
  }
  return doubtful.subarray(0, count);
}

/** Scans one group for the first `count` of `slots`. Appends to `hits` at `end`, and returns the new end. */
function scanGroup(
  args: AssignArgs,
  scanner: Scanner,
  group: number,
  count: number,
  hits: Float64Array,
  end: number,
): number {
  const { lower, groupSize, order } = args;
  const groups = args.groupDrift.length;
  const start = group * groupSize;
  const stop = Math.min(start + groupSize, order.length);
  let at = end;
  for (let first = start; first < stop; first += scanner.width) {
    checkpoint();
    const scan = { slots: slots.subarray(0, count), limits, nearest: true, rest, hits: hits.subarray(at) };
    const found = scanner.scan(first, Math.min(scanner.width, stop - first), scan);
    for (const next = at + HIT * found; at < next; at += HIT) hits[at + HIT_TARGET] += first;
    for (let i = 0; i < count; i++) {
      const bound = rows[slots[i]] * groups + group;
      const others = below(rest[slots[i]]);
      if (first === start || others < lower[bound]) lower[bound] = others;
    }
  }
  return at;
}

/** Returns the end of the hits. Their targets are places in `arranged`. */
function scanGroups(args: AssignArgs, size: number, { hits, records }: Room, tally: Tally): number {
  const { lower } = args;
  const groups = args.groupDrift.length;
  const scanner = openScanner(args.block, args.records, rows.subarray(0, size), args, records);
  let end = 0;
  // A point's own group comes first, since it gives the limit that rules out most of the others.
  for (let turn = 0; turn < 2 * groups; turn++) {
    const group = turn % groups;
    let count = 0;
    for (let slot = 0; slot < size; slot++) {
      const own = +(ownGroup[slot] === group);
      slots[count] = slot;
      count += turn < groups ? own : (1 - own) & +(lower[rows[slot] * groups + group] <= limits[slot]);
    }
    if (count > 0) end = scanGroup(args, scanner, group, count, hits, end);
    tally.scanned += count * args.groupSize;
  }
  return end;
}

/** Sets `winners` to the place of each slot's nearest centroid, the lowest-numbered of any that tie. */
function pickWinners(
  { block, arranged, order }: AssignArgs,
  size: number,
  { hits, lists, distances }: Room,
  end: number,
): number {
  contenders.fill(0, 0, size);
  for (let at = 0; at < end; at += HIT) {
    const slot = hits[at + HIT_SLOT] | 0;
    if (hits[at + HIT_LOWER] > limits[slot]) continue;
    contenders[slot]++;
    winners[slot] = hits[at + HIT_TARGET];
  }
  const [ofSlot, ofRow, ofPlace] = lists;
  let count = 0;
  for (let at = 0; at < end; at += HIT) {
    const slot = hits[at + HIT_SLOT] | 0;
    if (contenders[slot] < 2 || hits[at + HIT_LOWER] > limits[slot]) continue;
    shortest[slot] = Infinity;
    ofSlot[count] = slot;
    ofRow[count] = rows[slot];
    ofPlace[count++] = hits[at + HIT_TARGET];
  }
  measurePairs(
    'sqeuclidean',
    block,
    ofRow.subarray(0, count),
    denseRows(arranged, block.shape[1]),
    ofPlace,
    distances,
  );
  for (let i = 0; i < count; i++) {
    const slot = ofSlot[i];
    if (
      distances[i] < shortest[slot] ||
      (distances[i] === shortest[slot] && order[ofPlace[i]] < order[winners[slot]])
    ) {
      shortest[slot] = distances[i];
      winners[slot] = ofPlace[i];
    }
  }
  return count;
}

function assignBatch(args: AssignArgs, size: number, firstMove: number, tally: Tally, room: Room): void {
  const { labels, moves, upper, lower, order, groupOf } = args;
  const groups = args.groupDrift.length;
  for (let slot = 0; slot < size; slot++) {
    ownGroup[slot] = groupOf[Math.max(labels[rows[slot]], 0)];
    limits[slot] = upper[rows[slot]];
  }
  const { hits } = room;
  const end = scanGroups(args, size, room, tally);
  tally.measured += pickWinners(args, size, room, end);
  for (let at = 0; at < end; at += HIT) {
    const slot = hits[at + HIT_SLOT] | 0;
    const place = hits[at + HIT_TARGET] | 0;
    if (place === winners[slot]) continue;
    const bound = rows[slot] * groups + groupOf[order[place]];
    lower[bound] = Math.min(lower[bound], below(hits[at + HIT_LOWER]));
  }
  for (let slot = 0; slot < size; slot++) {
    const row = rows[slot];
    const label = order[winners[slot]];
    upper[row] = above(limits[slot]);
    if (label === labels[row]) continue;
    const at = MOVE * (firstMove + tally.moved++);
    moves[at] = row;
    moves[at + MOVE_FROM] = labels[row];
    moves[at + MOVE_TO] = label;
    labels[row] = label;
  }
}

export const assignTask = defineTask('kmeans.assign', (args: AssignArgs, chunk): Tally => {
  const start = chunk * args.chunkRows;
  const end = Math.min(start + args.chunkRows, args.block.shape[0]);
  // Room for a hit on every pair of a batch stays within 16 MB.
  const batch = Math.min(batchRows(args.block.shape[1]), Math.ceil(2 ** 19 / args.order.length));
  const scratch = chunkScratch();
  const pairs = batch * args.order.length;
  const room = {
    hits: scratch.take(Float64Array, HIT * pairs),
    lists: [0, 1, 2].map(() => scratch.take(Int32Array, pairs)),
    distances: scratch.take(Float64Array, pairs),
    records: scratch.take(Int32Array, args.records ? 0 : roomFor(batch, args.block.shape[1], BITS)),
  };
  const tally = { moved: 0, scanned: 0, measured: 0 };
  const doubtful = listDoubtful(args, start, scratch.take(Int32Array, end - start));
  for (let first = 0; first < doubtful.length; first += batch) {
    rows.set(doubtful.subarray(first, first + batch));
    assignBatch(args, Math.min(batch, doubtful.length - first), start, tally, room);
  }
  return tally;
});
