// Bounds on what each would-be centre gains, from the points' codes alone.

import { checkpoint } from '../../core/plan.js';
import { GAIN_ROWS, PANEL } from '../../kernels/constants/distance.js';
import { type FloatRows, recordWords } from '../../kernels/distance-contract.js';
import { aligned, filterKernels, roomFor } from '../../rows/records.js';
import type { Scratch } from '../../rows/scratch.js';
import type { Codes } from '../contract.js';
import { BITS, GAIN_BATCH_WORDS } from '../tuning.js';

/** `FilterKernels.gains` of the points from `first` to `end`. `closest` and `closer` cover all points. */
export function estimateGains(
  { frame, records }: Codes,
  candidates: FloatRows,
  { closest, closer }: { closest: Float64Array; closer: Uint16Array },
  first: number,
  end: number,
  scratch: Scratch,
): Float64Array {
  const { rows: count, cols } = candidates;
  const words = recordWords(cols, BITS);
  const panel = aligned(scratch.take(Int32Array, roomFor(PANEL, cols, BITS))).subarray(0, PANEL * words);
  filterKernels().quantise(candidates, frame, BITS, true, panel);
  const sums = new Float64Array(2 * count);
  const batch = Math.min(GAIN_ROWS, 12 * Math.ceil(GAIN_BATCH_WORDS / words / 12));
  for (let row = first; row < end; row += batch) {
    checkpoint();
    const stop = Math.min(row + batch, end);
    filterKernels().gains({
      records: records.subarray(row * words, stop * words),
      words,
      panel,
      unit: frame.unit,
      closest: closest.subarray(row, stop),
      closer: closer.subarray(row, stop),
      sums,
    });
  }
  return sums;
}

/** The candidate whose gain is surely the largest, if any is. `slack` covers the exact sums' own rounding. */
export function clearWinner(sums: Float64Array, slack: number): number | undefined {
  const [gains, errors] = [sums.subarray(0, sums.length / 2), sums.subarray(sums.length / 2)];
  const best = gains.indexOf(Math.max(...gains));
  const least = gains[best] - errors[best] - slack;
  return gains.every((gain, j) => j === best || gain + errors[j] < least) ? best : undefined;
}
