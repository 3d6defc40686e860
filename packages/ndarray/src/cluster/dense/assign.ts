// One chunk of points meets the centroids: by the narrowest codes first, and each method only where the last left doubt.

import { checkpoint, defineTask } from '../../core/plan.js';
import type { Groups, Moves } from '../../kernels/assign-contract.js';
import { PANEL } from '../../kernels/constants/distance.js';
import { distanceKernels } from '../../kernels/distance.js';
import { firstIndices, recordWords } from '../../kernels/distance-contract.js';
import { pairCost } from '../../rows/costs.js';
import { type DenseRows, RowReader, rowRange } from '../../rows/matrix.js';
import { chunkScratch } from '../../rows/scratch.js';
import { movesOf, type PointCodes } from '../contract.js';
import { CALL_COST } from '../tuning.js';
import { recordRoom, recordsOf } from './codes.js';

/** Points' codes, and the centroids' panels at the same width. */
export interface Stage extends PointCodes {
  readonly panels: Int32Array;
}

/** Arrays over points start at the block's first row. */
export interface AssignArgs {
  readonly block: DenseRows;
  readonly chunkRows: number;
  readonly groups: Groups;
  readonly stages: readonly Stage[];
  /** Whether all points meet all groups in the first stage. */
  readonly meetAll: boolean;
  readonly labels: Int32Array;
  readonly upper: Float32Array;
  readonly lower: Float32Array;
  readonly moves: Moves;
  /** Written, by chunk: the length of its moves, then how many pairs had met after each stage, and after the exact tile. */
  readonly tallies: Float64Array;
}

export const TALLY_MOVED = 0;
export const TALLY_MET = 1;
export const TALLY = 4;

const reader = new RowReader();

/** Shows `use` the points in pieces of about CALL_COST. It returns how many it leaves at a piece's front; so does this. */
function inPieces(points: Int32Array, pointCost: number, use: (piece: Int32Array) => number): Int32Array {
  const most = PANEL * Math.ceil(CALL_COST / pointCost / PANEL);
  let left = 0;
  for (let first = 0; first < points.length; first += most) {
    checkpoint();
    const count = use(points.subarray(first, first + most));
    if (first > 0) points.copyWithin(left, first, first + count);
    left += count;
  }
  return points.subarray(0, left);
}

export const assignTask = defineTask('kmeans.assign', (args: AssignArgs, chunk): void => {
  const { chunkRows, groups, stages, tallies } = args;
  const start = chunk * chunkRows;
  const [count, cols] = [Math.min(chunkRows, args.block.shape[0] - start), args.block.shape[1]];
  const rows = rowRange(args.block, start, count);
  const k = groups.order.length;
  const [room, bounds] = [PANEL * Math.ceil(count / PANEL), groups.drift.length - k];
  const scratch = chunkScratch();
  const met = scratch.take(Float64Array, 1).fill(0);
  const [labels, before] = [args.labels.subarray(start, start + count), scratch.take(Int32Array, count)];
  const assignment = distanceKernels().assignment(
    {
      labels,
      upper: args.upper.subarray(start, start + room),
      lower: args.lower.subarray(start * bounds, (start + room) * bounds),
      before,
      list: scratch.take(Int32Array, room + PANEL),
      met,
    },
    groups,
  );
  let { doubtful } = assignment;
  if (args.meetAll && stages.length > 0) {
    doubtful = scratch.take(Int32Array, count);
    doubtful.set(firstIndices(count));
  }
  let tally = TALLY * chunk + TALLY_MET;
  for (const stage of stages) {
    const { bits, panels } = stage;
    const words = recordWords(cols, bits);
    const fresh = scratch.take(Int32Array, recordRoom(stage, doubtful.length, cols));
    doubtful = inPieces(doubtful, k * pairCost(cols, bits), (points) => {
      const { records, list } = recordsOf(stage, rows, start, points, fresh);
      return (
        assignment.byCodes?.(
          points,
          { bits, words, records, list, panels },
          args.meetAll && stage === stages[0],
        ) ?? points.length
      );
    });
    tallies[tally++] = met[0];
  }
  inPieces(doubtful, k * pairCost(cols, undefined), (points) => {
    assignment.exactly(points, reader.listed(rows, points));
    return 0;
  });
  tallies[tally] = met[0];
  assignment.close?.();
  tallies[TALLY * chunk + TALLY_MOVED] = distanceKernels().listMoves(
    labels,
    before,
    start,
    movesOf(args.moves, start),
  );
});
