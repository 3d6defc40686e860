// A squared distance from a float64 dot product, which only visits the point's own columns.
import { DISTANCE_UNDERFLOW } from '../../inverted/bound.js';
import type { RowView } from '../../kernels/distance-contract.js';
import type { Row } from '../../rows/sparse-row.js';

/** The centre starts at `centres[at]`, and `sizes` is the sum of the two squared lengths. */
export function estimate(
  { columns, values, start, end }: Row,
  centres: RowView['data'],
  at: number,
  sizes: number,
): number {
  let dot = 0;
  for (let p = start; p < end; p++) dot += values[p] * centres[at + columns[p]];
  return sizes - 2 * dot;
}

/** The most that an estimate differs from the plain loop's result: docs/sparse.md derives it. */
export function errorOf(sizes: number, cols: number): number {
  return sizes * (cols + 4) * 2 ** -50 + DISTANCE_UNDERFLOW;
}
