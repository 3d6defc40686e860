import { firstIndices, recordWords } from '../../kernels/distance-contract.js';
import { type DenseRows, RowReader } from '../../rows/matrix.js';
import { filterKernels, roomFor } from '../../rows/records.js';
import type { PointCodes } from '../contract.js';

const reader = new RowReader();

/** How many words `recordsOf` needs for up to `count` rows. */
export function recordRoom({ bits, records }: PointCodes, count: number, cols: number): number {
  return records ? 0 : roomFor(count, cols, bits);
}

/** The records of some rows of a block whose first row is point `start`: where they are kept, or else made in `room`. */
export function recordsOf(
  { frame, bits, records }: PointCodes,
  block: DenseRows,
  start: number,
  rows: Int32Array,
  room: Int32Array,
): { records: Int32Array; list: Int32Array } {
  if (records) return { records: records.subarray(start * recordWords(block.shape[1], bits)), list: rows };
  const { from, list } = reader.listed(block, rows);
  filterKernels().quantise(from, frame, bits, false, room, list);
  return { records: room, list: firstIndices(rows.length) };
}
