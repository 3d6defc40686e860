// Rows in random order soon give tight limits. Sorted or drifting rows do not: each is nearer than
// the last, and so is a hit. A sample of the rows ahead then gives limits that most of them miss.

import { checkpoint } from '../../core/plan.js';
import { firstIndices } from '../../kernels/distance-contract.js';
import { offer } from '../../kernels/js/heap.js';
import { METRICS } from '../../kernels/metrics.js';
import { exactTargetRows, openExact } from '../../rows/exact.js';
import { RowReader } from '../../rows/matrix.js';
import { takeHeaps } from '../../rows/scratch.js';
import type { QueryBlock } from './query-block.js';

const reader = new RowReader();

export class Lookahead {
  /** For each query, a distance within which it has k rows before `end`. They may not have been offered yet. */
  readonly ceilings: Float64Array;
  /** Of n rows, a sample of √(nk) leaves about as many within the ceiling. */
  private readonly size: number;
  /** How many more hits to bear. Random order gives a query about k ln(n / k), under half of its share. */
  private hitsLeft: number;
  private row: number;
  private sampled: boolean;

  constructor(
    private readonly block: QueryBlock,
    private readonly start: number,
    private readonly end: number,
  ) {
    this.row = start;
    // A threshold that never falls needs no sample.
    this.sampled = block.collector.k === 0;
    this.ceilings = block.scratch.take(Float64Array, block.queries.rows).fill(Infinity);
    this.size = Math.ceil(Math.sqrt((end - start) * block.collector.k));
    this.hitsLeft = 2 * this.size * block.queries.rows;
  }

  /**
   * Counts the hits of a scan that stopped at `row`. Returns whether it lowered the ceilings, which
   * happens at most once, and closes any rows that the caller had opened. It calls `beforeClosing` first.
   */
  notice(hits: number, row: number, beforeClosing?: () => void): boolean {
    const { queries, collector } = this.block;
    // In random order, under one pair in 16 would be a hit by now.
    const crowded = this.row - this.start >= 16 * collector.k && 2 * hits > (row - this.row) * queries.rows;
    this.row = row;
    this.hitsLeft -= hits;
    if (this.sampled || !(crowded || this.hitsLeft < 0) || this.end - row < 4 * this.size) return false;
    this.sampled = true;
    beforeClosing?.();
    this.sample(row);
    return true;
  }

  private sample(start: number): void {
    const { block, size, ceilings } = this;
    const { data, list, queries, origin, collector, scratch } = block;
    const k = collector.k;
    const gap = Math.floor((this.end - 1 - start) / (size - 1 || 1));
    const first = this.end - 1 - gap * (size - 1);
    const rows = scratch.take(Int32Array, size);
    for (let i = 0; i < size; i++) rows[i] = list ? list[first + i * gap] : first + i * gap;
    const best = takeHeaps(scratch, queries.rows, k);
    const most = exactTargetRows(queries.cols);
    const distances = scratch.take(Float64Array, queries.rows * most);
    const opened = openExact(METRICS[origin.metric], { from: queries, list: firstIndices(queries.rows) });
    for (let done = 0; done < size; done += most) {
      checkpoint();
      const count = Math.min(most, size - done);
      opened.distances(reader.gathered(data, rows.subarray(done, done + count)), distances, count);
      for (let slot = 0; slot < queries.rows; slot++) {
        for (let i = 0; i < count; i++)
          if (collector.eligible(slot, origin.firstRow + rows[done + i]))
            offer(best, slot * k, distances[slot * count + i], 0);
      }
    }
    for (let slot = 0; slot < queries.rows; slot++) ceilings[slot] = best.distances[slot * k];
  }
}
