// Rows in partitions around centres, as a search reads them. vector-index/ makes and grows them.

import type { NDArray } from '../../core/ndarray.js';
import type { Bits, Frame } from '../../kernels/distance-contract.js';
import { METRICS, type Metric } from '../../kernels/metrics.js';
import type { ScanSearcher } from '../scan/search.js';

/**
 * A partition's rows lie in a chain of runs, each of RUN numbers: its first place, how many places are filled
 * and how many it has, and the next run or else 0. Run `p` is the first of partition `p`.
 */
export const RUN_START = 0;
export const RUN_COUNT = 1;
export const RUN_ROOM = 2;
export const RUN_NEXT = 3;
export const RUN = 4;

/** Partitions that lie far from the rest, beside their own size, are coded from a nearer centre. */
export interface Frames extends Omit<Frame, 'centre'> {
  readonly bits: Bits;
  /** One after another. The first is that of the frame in which the partitions' centres are coded. */
  readonly centres: Float64Array;
  /** By partition. */
  readonly frameOf: Int32Array;
}

export function frameAt({ centres, unit, normalise }: Frames, frame: number, cols: number): Frame {
  return { centre: centres.subarray(frame * cols, (frame + 1) * cols), unit, normalise };
}

/** A distance that obeys the triangle inequality, from one under `metric`. A product stays as it is. */
export function gapOf(metric: Metric): (distance: number) => number {
  return METRICS[metric].filter?.toEuclidean ?? ((distance) => distance);
}

/** Rows may join while it is searched, so a search of it needs a Visibility that hides those. */
export interface PartitionSearcher {
  readonly kind: 'partitions';
  readonly data: NDArray;
  readonly centres: ScanSearcher & { readonly data: NDArray };
  /** By partition: a gap from its centre that none of its rows exceeds, with room for all rounding. */
  readonly radii: Float64Array;
  /** Runs beyond these were added later. */
  readonly runs: Int32Array;
  /** The row at each place, and how many there are. A place that is not filled has NO_ROW. */
  readonly list: Int32Array;
  readonly size: number;
  /** The codes of each place, where some serve. */
  readonly frames?: Frames;
  readonly panels?: Int32Array;
  /** If given, only so many of each query's nearest partitions are searched. */
  readonly probes?: number;
}
