// Candidates that the quantised scan could not rule out. They wait until the limits are as tight
// as they will get, since most are then ruled out too and never need an exact distance.
import { type Frame, HIT, SCAN_SIZE } from '../../kernels/distance-contract.js';
import { measurePairs } from '../../rows/exact.js';
import { toFrame } from '../../rows/frame.js';
import { clearHeaps, type Heaps, offer } from '../../rows/heap.js';
import { scratch } from '../../rows/scratch.js';
import type { QueryBlock } from './block.js';

const hitsBuffer = scratch(Float64Array);
const uppersBuffer = scratch(Float64Array);
const upperRowsBuffer = scratch(Int32Array);
const limitsBuffer = scratch(Float64Array);
const slotsBuffer = scratch(Int32Array);
const rowsBuffer = scratch(Int32Array);
const distancesBuffer = scratch(Float64Array);

export class Shortlist {
  /** For each query, a distance in the frame within which it is known to have k rows. */
  readonly limits: Float64Array = limitsBuffer(SCAN_SIZE);
  /** The k lowest upper bounds of each query. */
  private readonly uppers: Heaps;
  private readonly hits: Float64Array;
  private readonly capacity: number;
  private count = 0;

  constructor(
    private readonly block: QueryBlock,
    private readonly frame: Frame,
  ) {
    const { k } = block.heaps;
    const { rows } = block.queries;
    this.capacity = rows * (4 * k + 64);
    this.hits = hitsBuffer(HIT * (this.capacity + rows * SCAN_SIZE));
    this.uppers = { distances: uppersBuffer(rows * k), indices: upperRowsBuffer(rows * k), k };
    clearHeaps(this.uppers, 0, rows);
    this.limits.fill(Infinity);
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
    const { hits, limits, uppers } = this;
    const { selfRow } = this.block;
    let kept = HIT * this.count;
    for (let at = kept, end = kept + HIT * found; at < end; at += HIT) {
      const slot = hits[at] | 0;
      const row = start + hits[at + 1];
      const upper = hits[at + 3];
      if (hits[at + 2] > limits[slot] || row === selfRow + slot) continue;
      if (upper < limits[slot]) {
        offer(uppers, slot * uppers.k, upper, 0);
        limits[slot] = Math.min(limits[slot], uppers.distances[slot * uppers.k]);
      }
      hits[kept++] = slot;
      hits[kept++] = row;
      hits[kept++] = hits[at + 2];
      hits[kept++] = upper;
    }
    this.count = kept / HIT;
    if (this.count <= this.capacity) return 0;
    this.prune();
    if (this.count <= 0.75 * this.capacity) return 0;
    const surplus = this.count - this.block.queries.rows * uppers.k;
    this.measure();
    return surplus;
  }

  /** Offers every candidate that still matters to its query's heap. */
  measure(): void {
    // The surest first: their exact distances tighten the limits, which rules out some of the rest.
    this.measureWithin(3);
    this.measureWithin(2);
    this.count = 0;
  }

  private prune(): void {
    const { hits, limits } = this;
    let kept = 0;
    for (let at = 0, end = HIT * this.count; at < end; at += HIT) {
      if (hits[at + 2] > limits[hits[at] | 0]) continue;
      for (let field = 0; field < HIT; field++) hits[kept++] = hits[at + field];
    }
    this.count = kept / HIT;
  }

  /** Measures the candidates whose bound in `field` is within their limit, and strikes them off. */
  private measureWithin(field: 2 | 3): void {
    const { hits, limits } = this;
    const { data, queries, origin, heaps, base } = this.block;
    const slots = slotsBuffer(this.count);
    const rows = rowsBuffer(this.count);
    let count = 0;
    for (let at = 0, end = HIT * this.count; at < end; at += HIT) {
      if (!(hits[at + field] <= limits[hits[at] | 0])) continue;
      slots[count] = hits[at];
      rows[count++] = hits[at + 1];
      hits[at + 2] = NaN;
    }
    const distances = distancesBuffer(count);
    measurePairs(origin.metric, data, rows.subarray(0, count), queries, slots, distances);
    for (let i = 0; i < count; i++)
      offer(heaps, base + slots[i] * heaps.k, distances[i], origin.firstRow + rows[i]);
    this.tighten();
  }

  private tighten(): void {
    const { queries, origin, heaps, base } = this.block;
    for (let slot = 0; slot < queries.rows; slot++) {
      const exact = toFrame(heaps.distances[base + slot * heaps.k], origin.metric, this.frame);
      if (exact < this.limits[slot]) this.limits[slot] = exact;
    }
  }
}
