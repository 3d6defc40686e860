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
  /** After a projection, the k lowest lower bounds of each query. */
  private readonly best: Heaps | undefined;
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
    projectedRows: number,
    private readonly ceilings: Float64Array,
  ) {
    const { collector, scratch } = block;
    const k = collector.rank;
    const { rows } = block.queries;
    this.capacity = Math.min(rows * (4 * k + 128 + Math.min(projectedRows >> 7, 1024)), MOST_CANDIDATES);
    const room = this.capacity + rows * SCAN_SIZE;
    this.hits = scratch.take(Float64Array, HIT * room);
    this.slots = scratch.take(Int32Array, room);
    this.rows = scratch.take(Int32Array, room);
    this.distances = scratch.take(Float64Array, room);
    this.best = projectedRows > 0 ? takeHeaps(scratch, rows, k) : undefined;
    this.limits = scratch.take(Float64Array, rows).fill(Infinity);
    this.tighten();
  }

  /** Where the next scan writes its hits. */
  get room(): Float64Array {
    return this.hits.subarray(HIT * this.count);
  }

  /** Takes in a scan's hits. Returns false if they pile up, though those beyond the limits were dropped. */
  keep(found: number): boolean {
    const before = this.count;
    this.count += found;
    if (this.best) this.measurePromising(this.best, before);
    if (this.count <= this.capacity) return true;
    // Where pruning has just failed to make room it would fail again, so it is tried only now and then.
    if (this.overflows % 8 === 0) this.prune();
    return this.count <= 0.75 * this.capacity;
  }

  /** As `keep`, but measures hits that pile up. Returns how many more there were than a perfect filter would have kept. */
  admit(found: number): number {
    if (this.keep(found)) return 0;
    this.overflows++;
    const surplus = Math.max(0, this.count - this.block.slots.length * this.block.collector.rank);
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

  /** With no upper bounds, only exact distances can tighten the limits. So the most promising hits pass for sure ones. */
  private measurePromising(best: Heaps, from: number): void {
    const { hits } = this;
    for (let at = HIT * from, end = HIT * this.count; at < end; at += HIT) {
      const base = (hits[at + HIT_SLOT] | 0) * best.k;
      const lower = hits[at + HIT_LOWER];
      hits[at + HIT_UPPER] = lower < best.distances[base] ? lower : NaN;
      offer(best, base, lower, 0);
    }
    this.measureWithin(HIT_UPPER, from);
  }

  // The loops over hits write first and count afterwards, since a branch would be mispredicted.

  private prune(): void {
    const { hits, limits } = this;
    let kept = 0;
    for (let at = 0, end = HIT * this.count; at < end; at += HIT) {
      const slot = hits[at + HIT_SLOT];
      const lower = hits[at + HIT_LOWER];
      hits[kept + HIT_SLOT] = slot;
      hits[kept + HIT_TARGET] = hits[at + HIT_TARGET];
      hits[kept + HIT_LOWER] = lower;
      hits[kept + HIT_UPPER] = hits[at + HIT_UPPER];
      kept += HIT * +(lower <= limits[slot | 0]);
    }
    this.count = kept / HIT;
  }

  /** Measures the candidates whose bound in `field` is within their limit, and strikes them off. */
  private measureWithin(field: typeof HIT_LOWER | typeof HIT_UPPER, from = 0): void {
    const { hits, limits, slots, rows, distances } = this;
    const { data, queries, origin, collector } = this.block;
    let count = 0;
    for (let at = HIT * from, end = HIT * this.count; at < end; at += HIT) {
      rows[count] = at;
      count += +(hits[at + field] <= limits[hits[at + HIT_SLOT] | 0]);
    }
    for (let i = 0; i < count; i++) {
      const at = rows[i];
      slots[i] = hits[at + HIT_SLOT];
      rows[i] = hits[at + HIT_TARGET];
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
