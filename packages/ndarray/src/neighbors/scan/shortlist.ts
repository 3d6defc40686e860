// Candidates that the quantised scan could not rule out. They wait until the limits are as tight
// as they will get, since most are then ruled out too and never need an exact distance.

import {
  HIT,
  HIT_LOWER,
  HIT_SLOT,
  HIT_TARGET,
  HIT_UPPER,
  SCAN_SIZE,
} from '../../kernels/constants/distance.js';
import type { Frame } from '../../kernels/distance-contract.js';
import { measurePairs } from '../../rows/exact.js';
import { toFrame } from '../../rows/frame.js';
import { type Heaps, offer, takeHeaps } from '../../rows/heap.js';
import { MOST_CANDIDATES } from '../tuning.js';
import type { QueryBlock } from './query-block.js';

export class Shortlist {
  /** For each query, a distance in the frame within which it is known to have k rows. */
  readonly limits: Float64Array;
  /** The k lowest upper bounds of each query; after a projection, the k lowest lower bounds. */
  private readonly best: Heaps;
  private readonly hits: Float64Array;
  /** The pairs to measure. */
  private readonly slots: Int32Array;
  private readonly rows: Int32Array;
  private readonly distances: Float64Array;
  private readonly capacity: number;
  private count = 0;
  private overflows = 0;

  /** `projectedRows` is how many rows will be scanned by their projections, if any. `ceilings` are a Lookahead's. */
  constructor(
    private readonly block: QueryBlock,
    private readonly frame: Frame,
    private readonly projectedRows: number,
    private readonly ceilings: Float64Array,
  ) {
    const { collector, scratch } = block;
    const k = collector.rank;
    const { rows } = block.queries;
    this.capacity = Math.min(rows * (4 * k + 64 + Math.min(projectedRows >> 7, 1024)), MOST_CANDIDATES);
    const room = this.capacity + rows * SCAN_SIZE;
    this.hits = scratch.take(Float64Array, HIT * room);
    this.slots = scratch.take(Int32Array, room);
    this.rows = scratch.take(Int32Array, room);
    this.distances = scratch.take(Float64Array, room);
    this.best = takeHeaps(scratch, rows, k);
    this.limits = scratch.take(Float64Array, rows).fill(Infinity);
    this.tighten();
  }

  /** Where the next scan writes its hits. */
  get room(): Float64Array {
    return this.hits.subarray(HIT * this.count);
  }

  /**
   * Takes in the hits of a scan of the rows from `start` on. If candidates pile up regardless,
   * measures them, and returns how many more there were than a perfect filter would have kept.
   */
  admit(found: number, start: number): number {
    const before = this.count;
    this.keep(found, start);
    // With no upper bounds, only exact distances can tighten the limits.
    if (this.projectedRows > 0) this.measureWithin(HIT_UPPER, before);
    if (this.count <= this.capacity) return 0;
    // Where pruning has just failed to make room it would fail again, so it is tried only now and then.
    if (this.overflows % 8 === 0) this.prune();
    if (this.count <= 0.75 * this.capacity) return 0;
    this.overflows++;
    const surplus = Math.max(0, this.count - this.block.queries.rows * this.best.k);
    this.measure();
    return surplus;
  }

  /** Offers every candidate that still matters to the collector. */
  measure(): void {
    // The surest first: their exact distances tighten the limits, which rules out some of the rest.
    this.measureWithin(HIT_UPPER);
    this.measureWithin(HIT_LOWER);
    this.count = 0;
  }

  private keep(found: number, start: number): void {
    const { hits, limits, best, projectedRows } = this;
    let kept = HIT * this.count;
    for (let at = kept, end = kept + HIT * found; at < end; at += HIT) {
      const slot = hits[at + HIT_SLOT] | 0;
      const row = start + hits[at + HIT_TARGET];
      const lower = hits[at + HIT_LOWER];
      let upper = hits[at + HIT_UPPER];
      if (lower > limits[slot]) continue;
      if (projectedRows > 0) {
        // The most promising pass for sure ones, and so are measured first.
        upper = lower < best.distances[slot * best.k] ? lower : NaN;
        offer(best, slot * best.k, lower, 0);
      } else if (upper < limits[slot]) {
        offer(best, slot * best.k, upper, 0);
        limits[slot] = Math.min(limits[slot], best.distances[slot * best.k]);
      }
      hits[kept + HIT_SLOT] = slot;
      hits[kept + HIT_TARGET] = row;
      hits[kept + HIT_LOWER] = lower;
      hits[kept + HIT_UPPER] = upper;
      kept += HIT;
    }
    this.count = kept / HIT;
  }

  private prune(): void {
    const { hits, limits } = this;
    let kept = 0;
    for (let at = 0, end = HIT * this.count; at < end; at += HIT) {
      if (!(hits[at + HIT_LOWER] <= limits[hits[at + HIT_SLOT] | 0])) continue;
      for (let field = 0; field < HIT; field++) hits[kept++] = hits[at + field];
    }
    this.count = kept / HIT;
  }

  /** Measures the candidates whose bound in `field` is within their limit, and strikes them off. */
  private measureWithin(field: typeof HIT_LOWER | typeof HIT_UPPER, from = 0): void {
    const { hits, limits } = this;
    const { data, queries, origin, collector } = this.block;
    const { slots, rows, distances } = this;
    let count = 0;
    for (let at = HIT * from, end = HIT * this.count; at < end; at += HIT) {
      if (!(hits[at + field] <= limits[hits[at + HIT_SLOT] | 0])) continue;
      slots[count] = hits[at + HIT_SLOT];
      rows[count++] = hits[at + HIT_TARGET];
      hits[at + HIT_LOWER] = NaN;
      hits[at + HIT_UPPER] = NaN;
    }
    measurePairs(origin.metric, data, rows.subarray(0, count), queries, slots, distances);
    for (let i = 0; i < count; i++) collector.offer(slots[i], origin.firstRow + rows[i], distances[i]);
    this.tighten();
  }

  /** Lowers the limits to the exact distances that are known. */
  tighten(): void {
    const { queries, origin, collector } = this.block;
    for (let slot = 0; slot < queries.rows; slot++) {
      const known = Math.min(collector.threshold(slot), this.ceilings[slot]);
      const exact = toFrame(known, origin.metric, this.frame);
      if (exact < this.limits[slot]) this.limits[slot] = exact;
    }
  }
}
