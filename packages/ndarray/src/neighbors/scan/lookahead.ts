// Rows in random order soon give tight limits. Sorted or drifting rows do not: each is nearer than
// the last, and so is a hit. A sample of the rows ahead then gives limits that most of them miss.
import { NDArray } from '../../core/ndarray.js';
import { checkpoint } from '../../core/plan.js';
import { firstIndices, SCAN_SIZE } from '../../kernels/distance-contract.js';
import { exactTargetRows, openExact } from '../../rows/exact.js';
import { clearHeaps, offer } from '../../rows/heap.js';
import { RowReader } from '../../rows/matrix.js';
import { scratch } from '../../rows/scratch.js';
import type { QueryBlock } from './block.js';

const reader = new RowReader();
const ceilingsBuffer = scratch(Float64Array);
const distancesBuffer = scratch(Float64Array);
const bestBuffer = scratch(Float64Array);
const bestRowsBuffer = scratch(Int32Array);

export class Lookahead {
  /** For each query, a distance within which it has k rows before `end`. They may not have been offered yet. */
  readonly ceilings: Float64Array = ceilingsBuffer(SCAN_SIZE).fill(Infinity);
  /** Of n rows, a sample of √(nk) leaves about as many within the ceiling. */
  private readonly size: number;
  /** How many more hits to bear. Random order gives a query about k ln(n / k), under half of its share. */
  private patience: number;
  private row: number;
  private sampled = false;

  constructor(
    private readonly block: QueryBlock,
    private readonly start: number,
    private readonly end: number,
  ) {
    this.row = start;
    this.size = Math.ceil(Math.sqrt((end - start) * block.heaps.k));
    this.patience = 2 * this.size * block.queries.rows;
  }

  /**
   * Counts the hits of a scan that stopped at `row`. Returns whether it lowered the ceilings, which
   * happens at most once, and closes any rows that the caller had opened.
   */
  notice(hits: number, row: number): boolean {
    const { queries, heaps } = this.block;
    // In random order, under one pair in 16 would be a hit by now.
    const flooded = this.row - this.start >= 16 * heaps.k && 2 * hits > (row - this.row) * queries.rows;
    this.row = row;
    this.patience -= hits;
    if (this.sampled || !(flooded || this.patience < 0) || this.end - row < 4 * this.size) return false;
    this.sampled = true;
    this.sample(row);
    return true;
  }

  private sample(start: number): void {
    const { block, size, ceilings } = this;
    const { queries, origin, heaps, selfRow } = block;
    const { dtype, data, strides, offset } = block.data;
    const { k } = heaps;
    const gap = Math.floor((this.end - 1 - start) / (size - 1 || 1));
    const first = this.end - 1 - gap * (size - 1);
    const spread = new NDArray(
      dtype,
      data,
      [size, queries.cols],
      [gap * strides[0], strides[1]],
      offset + first * strides[0],
    );
    const best = { distances: bestBuffer(queries.rows * k), indices: bestRowsBuffer(queries.rows * k), k };
    clearHeaps(best, 0, queries.rows);
    const most = exactTargetRows(queries.cols);
    const distances = distancesBuffer(queries.rows * most);
    const opened = openExact(origin.metric, { from: queries, list: firstIndices(queries.rows) });
    for (let done = 0; done < size; done += most) {
      checkpoint();
      const count = Math.min(most, size - done);
      opened.distances(reader.range(spread, done, count), distances, count);
      for (let slot = 0; slot < queries.rows; slot++) {
        for (let i = 0; i < count; i++) {
          if (first + (done + i) * gap !== selfRow + slot)
            offer(best, slot * k, distances[slot * count + i], 0);
        }
      }
    }
    for (let slot = 0; slot < queries.rows; slot++) ceilings[slot] = best.distances[slot * k];
  }
}
