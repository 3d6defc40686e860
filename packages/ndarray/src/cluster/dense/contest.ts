// Distances from points to would-be centres. Where a scan is cheaper, it first rules points out.
import type { NDArray } from '../../core/ndarray.js';
import { checkpoint } from '../../core/plan.js';
import { firstIndices, HIT, PANEL, SCAN_SIZE } from '../../kernels/distance-contract.js';
import { batchRows, openExact } from '../../rows/exact.js';
import { RowReader } from '../../rows/matrix.js';
import { aligned, filterKernels, roomFor } from '../../rows/records.js';
import { scratch } from '../../rows/scratch.js';
import type { Codes, Contest, Judge } from '../contract.js';
import { atMost, BITS } from './scanner.js';

const reader = new RowReader();
const panelBuffer = scratch(Int32Array);
const reachedBuffer = scratch(Int32Array);
const hitsBuffer = scratch(Float64Array);
const distancesBuffer = scratch(Float64Array);
const limits = new Float64Array(SCAN_SIZE);

/** Those of `rows` that some candidate may win. */
function withinReach(
  rows: Int32Array,
  { candidates, closest }: Contest,
  { frame, records }: Required<Codes>,
): Int32Array {
  const { cols } = candidates;
  const filter = filterKernels();
  const panel = aligned(panelBuffer(roomFor(PANEL, cols, BITS)));
  filter.quantise(candidates, frame, BITS, true, panel);
  const hits = hitsBuffer(HIT * SCAN_SIZE * PANEL);
  const { unit } = frame;
  const reached = reachedBuffer(rows.length + 1);
  let kept = 0;
  for (let first = 0, most = batchRows(cols); first < rows.length; first += most) {
    const batch = rows.subarray(first, first + most);
    for (let slot = 0; slot < batch.length; slot++) limits[slot] = atMost(closest[batch[slot]], unit);
    const scan = { slots: firstIndices(batch.length), limits, nearest: false, hits };
    const found = filter.open(records, batch, cols, BITS).scan(panel, candidates.rows, scan);
    for (let at = 0, last = -1; at < HIT * found; at += HIT) {
      const slot = hits[at] | 0;
      reached[kept] = batch[slot];
      kept += +(slot !== last);
      last = slot;
    }
  }
  return reached.subarray(0, kept);
}

export function contest(block: NDArray, listed: Int32Array, terms: Contest, judge: Judge): void {
  const { candidates, codes } = terms;
  const rows = codes?.records ? withinReach(listed, terms, codes as Required<Codes>) : listed;
  const distances = distancesBuffer(SCAN_SIZE * candidates.rows);
  for (let first = 0, most = batchRows(candidates.cols); first < rows.length; first += most) {
    checkpoint();
    const batch = rows.subarray(first, first + most);
    openExact('sqeuclidean', reader.listed(block, batch)).distances(candidates, distances, candidates.rows);
    judge(batch, distances);
  }
}
