// How many partitions a search must probe, from the ranks that measurement.ts found.

import type { NDArray } from '../core/ndarray.js';

export class Calibration {
  private last = { k: 0, recall: 0, probes: 0 };

  /**
   * `ranks` has a row for each query, and in it, for each true neighbour, how many partitions were nearer to the
   * query than the neighbour's; −1 where there was none. `changes` is how many rows had ever come or gone,
   * and `size` how many the view had.
   */
  constructor(
    readonly ranks: NDArray<'int32'>,
    readonly changes: number,
    readonly size: number,
  ) {}

  /** The fewest probes that found `recall` of the `k` nearest, and one standard error more; Infinity if that is all. */
  probes(k: number, recall: number, partitions: number): number {
    if (k === this.last.k && recall === this.last.recall) return this.last.probes;
    const {
      data,
      offset,
      shape: [queries, width],
    } = this.ranks;
    const found = new Int32Array(partitions);
    let pairs = 0;
    for (let start = offset; start < offset + queries * width; start += width)
      for (let at = start; at < start + k && data[at] >= 0; at++, pairs++) found[data[at]]++;
    const wanted = pairs * (recall + Math.sqrt((recall * (1 - recall)) / queries));
    let probes = 0;
    for (let sum = 0; sum < wanted && probes < partitions; ) sum += found[probes++];
    this.last = { k, recall, probes: probes > 0 && probes < partitions ? probes : Infinity };
    return this.last.probes;
  }
}
