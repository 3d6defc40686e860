// Bounds on what each would-be centre gains, from the points' codes alone.

import { checkpoint } from '../../core/plan.js';
import { GAIN_ROWS, PANEL } from '../../kernels/constants/distance.js';
import { firstIndices, recordWords } from '../../kernels/distance-contract.js';
import { type DenseRows, rowRange } from '../../rows/matrix.js';
import { aligned, filterKernels, roomFor } from '../../rows/records.js';
import type { Scratch } from '../../rows/scratch.js';
import type { Candidates, PointCodes } from '../contract.js';
import { GAIN_BATCH_WORDS } from '../tuning.js';
import { recordRoom, recordsOf } from './codes.js';

/** `FilterKernels.gains` of the rows from `first` to `end` of a block. The arrays over rows start with the block. */
export function estimateGains(
  codes: PointCodes,
  block: DenseRows,
  { candidates, closest, closer, weights }: Required<Candidates> & { weights?: Float64Array },
  first: number,
  end: number,
  scratch: Scratch,
): Float64Array {
  const { frame, bits } = codes;
  const { rows: count, cols } = candidates;
  const words = recordWords(cols, bits);
  const panel = aligned(scratch.take(Int32Array, roomFor(PANEL, cols, bits))).subarray(0, PANEL * words);
  filterKernels().quantise(candidates, frame, bits, true, panel);
  const sums = new Float64Array(2 * count);
  const batch = Math.min(GAIN_ROWS, 2 * PANEL * Math.ceil(GAIN_BATCH_WORDS / words / (2 * PANEL)));
  const room = scratch.take(Int32Array, recordRoom(codes, batch, cols));
  for (let row = first; row < end; row += batch) {
    checkpoint();
    const stop = Math.min(row + batch, end);
    const { records } = recordsOf(
      codes,
      rowRange(block, row, stop - row),
      row,
      firstIndices(stop - row),
      room,
    );
    filterKernels().gains({
      bits,
      records: records.subarray(0, (stop - row) * words),
      words,
      panel,
      unit: frame.unit,
      closest: closest.subarray(row, stop),
      weights: weights?.subarray(row, stop),
      closer: closer.subarray(row, stop),
      sums,
    });
  }
  return sums;
}

/** The candidate whose gain is surely the largest, if any is. `slack` is added to the errors. */
export function clearWinner(sums: Float64Array, slack: number): number | undefined {
  const [gains, errors] = [sums.subarray(0, sums.length / 2), sums.subarray(sums.length / 2)];
  const best = gains.indexOf(Math.max(...gains));
  const least = gains[best] - errors[best] - slack;
  return gains.every((gain, j) => j === best || gain + errors[j] < least) ? best : undefined;
}
