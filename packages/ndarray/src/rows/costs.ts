// What searches and k-means pay for rows, in nanoseconds.

import { distanceKernels } from '../kernels/distance.js';
import type { Bits } from '../kernels/distance-contract.js';
import { PAIR_COLUMNS } from './tuning.js';

/** One column of a pair of rows, by codes of `bits` bits. */
export function columnCost(bits: Bits): number {
  const { scan, narrowScan } = distanceKernels().cost;
  return bits === 8 ? narrowScan : scan;
}

/** One pair of rows, by codes of `bits` bits or else exactly. */
export function pairCost(cols: number, bits: Bits | undefined): number {
  const { cost } = distanceKernels();
  return bits ? cols * columnCost(bits) + PAIR_COLUMNS * cost.scan : (cols + 3) * cost.tile;
}

/** To read and quantise a row. */
export function readRowCost(cols: number): number {
  return (cols + 16) * distanceKernels().cost.quantise;
}
