// Candidates that the quantised scan could not rule out. They wait until the limits are as tight
// as they will get, since most are then ruled out too and never need an exact distance.
import { type Frame, HIT, SCAN_SIZE } from '../../kernels/distance-contract.js';
import { measurePairs } from '../../rows/exact.js';
import { toFrame } from '../../rows/frame.js';
import { clearHeaps, type Heaps, offer } from '../../rows/heap.js';
import { scratch } from '../../rows/scratch.js';
import type { QueryBlock } from './block.js';

/** This many candidates take 32 MiB. Only a k in the hundreds of thousands asks for more. */
const MOST_WAITING = 2 ** 20;

const hitsBuffer = scratch(Float64Array);
const bestBuffer = scratch(Float64Array);
const bestRowsBuffer = scratch(Int32Array);
const limitsBuffer = scratch(Float64Array);
const slotsBuffer = scratch(Int32Array);
const rowsBuffer = scratch(Int32Array);
const distancesBuffer = scratch(Float64Array);

export class Shortlist {
  /** For each query, a distance in the frame within which it is known to have k rows. */
  readonly limits: Float64Array = limitsBuffer(SCAN_SIZE);
  /** The k lowest upper bounds of each query; after a projection, the k lowest lower bounds. */
  private readonly best: Heaps;
  private readonly hits: Float64Array;
  private readonly capacity: number;
  private count = 0;
  private floods = 0;

  /** `projectedRows` is how many rows will be scanned by their projections, if any. `ceilings` are a Lookahead's. */
  constructor(
    private readonly block: QueryBlock,
    private readonly frame: Frame,
    private readonly projectedRows: number,
    private readonly ceilings: Float64Array,
  ) {
    const { k } = block.heaps;
    const { rows } = block.queries;
    this.capacity = Math.min(rows * (4 * k + 64 + Math.min(projectedRows >> 7, 1024)), MOST_WAITING);
    this.hits = hitsBuffer(HIT * (this.capacity + rows * SCAN_SIZE));
    this.best = { distances: bestBuffer(rows * k), indices: bestRowsBuffer(rows * k), k };
    clearHeaps(this.best, 0, rows);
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
    const before = this.count;
    this.keep(found, start);
    // With no upper bounds, only exact distances can tighten the limits.
    if (this.projectedRows > 0) this.measureWithin(3, before);
    if (this.count <= this.capacity) return 0;
    // Where pruning has just failed to make room it would fail again, so it is tried only now and then.
    if (this.floods % 8 === 0) this.prune();
    if (this.count <= 0.75 * this.capacity) return 0;
    this.floods++;
    const surplus = Math.max(0, this.count - this.block.queries.rows * this.best.k);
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

  private keep(found: number, start: number): void {
    const { hits, limits, best, projectedRows } = this;
    const { selfRow } = this.block;
    let kept = HIT * this.count;
    for (let at = kept, end = kept + HIT * found; at < end; at += HIT) {
      const slot = hits[at] | 0;
      const row = start + hits[at + 1];
      const lower = hits[at + 2];
      let upper = hits[at + 3];
      if (lower > limits[slot] || row === selfRow + slot) continue;
      if (projectedRows > 0) {
        // The most promising pass for sure ones, and so are measured first.
        upper = lower < best.distances[slot * best.k] ? lower : NaN;
        offer(best, slot * best.k, lower, 0);
      } else if (upper < limits[slot]) {
        offer(best, slot * best.k, upper, 0);
        limits[slot] = Math.min(limits[slot], best.distances[slot * best.k]);
      }
      hits[kept++] = slot;
      hits[kept++] = row;
      hits[kept++] = lower;
      hits[kept++] = upper;
    }
    this.count = kept / HIT;
  }

  private prune(): void {
    const { hits, limits } = this;
    let kept = 0;
    for (let at = 0, end = HIT * this.count; at < end; at += HIT) {
      if (!(hits[at + 2] <= limits[hits[at] | 0])) continue;
      for (let field = 0; field < HIT; field++) hits[kept++] = hits[at + field];
    }
    this.count = kept / HIT;
  }

  /** Measures the candidates whose bound in `field` is within their limit, and strikes them off. */
  private measureWithin(field: 2 | 3, from = 0): void {
    const { hits, limits } = this;
    const { data, queries, origin, heaps, base } = this.block;
    const slots = slotsBuffer(this.count);
    const rows = rowsBuffer(this.count);
    let count = 0;
    for (let at = HIT * from, end = HIT * this.count; at < end; at += HIT) {
      if (!(hits[at + field] <= limits[hits[at] | 0])) continue;
      slots[count] = hits[at];
      rows[count++] = hits[at + 1];
      hits[at + 2] = NaN;
      hits[at + 3] = NaN;
    }
    const distances = distancesBuffer(count);
    measurePairs(origin.metric, data, rows.subarray(0, count), queries, slots, distances);
    for (let i = 0; i < count; i++)
      offer(heaps, base + slots[i] * heaps.k, distances[i], origin.firstRow + rows[i]);
    this.tighten();
  }

  /** Lowers the limits to the exact distances that are known. */
  tighten(): void {
    const { queries, origin, heaps, base } = this.block;
    for (let slot = 0; slot < queries.rows; slot++) {
      const known = Math.min(heaps.distances[base + slot * heaps.k], this.ceilings[slot]);
      const exact = toFrame(known, origin.metric, this.frame);
      if (exact < this.limits[slot]) this.limits[slot] = exact;
    }
  }
}
