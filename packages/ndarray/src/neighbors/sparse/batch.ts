// A batch of queries meets every block of an inverted index. Each query first shortlists the rows
// with the lowest bounds, a few more than k, and measures those. If the last of those bounds is beyond
// the k-th distance, no other row can matter. If not, as with many ties, a second pass measures all that can.
import { checkpoint } from '../../core/plan.js';
import { clearHeaps, type Heaps, offer, sortHeap } from '../../rows/heap.js';
import { finishQuery, sumLimit } from '../finish.js';
import type { Request } from '../request.js';
import type { InvertedIndex } from './inverted.js';
import { type Matrix, Row, rowDistance, rowsAreEqual } from './row.js';
import { Scorer } from './scorer.js';

export function shortlistLength(k: number): number {
  return k + Math.ceil(k / 8) + 4;
}

export class Batch {
  private readonly query: Row;
  private readonly row: Row;
  private readonly sizes: Float64Array;
  private readonly shortlists: Heaps;
  private readonly rooted: boolean;

  constructor(
    private readonly index: InvertedIndex,
    queries: Matrix,
    private readonly request: Request,
    private readonly first: number,
    private readonly count: number,
  ) {
    this.rooted = index.metric === 'euclidean';
    this.query = new Row(queries);
    this.row = new Row(index.data);
    this.sizes = new Float64Array(count);
    for (let slot = 0; slot < count; slot++)
      this.sizes[slot] = this.query.read(first + slot).size(index.metric);
    const k = shortlistLength(request.out.k);
    this.shortlists = { distances: new Float64Array(count * k), indices: new Int32Array(count * k), k };
  }

  search(): void {
    const { request, first, count, query, row } = this;
    const { out } = request;
    const slots = Array.from({ length: count }, (_, slot) => slot);
    clearHeaps(this.shortlists, 0, count);
    clearHeaps(out, first * out.k, count);
    this.forEachScored(slots, (scorer, slot) => this.shortlist(scorer, slot));
    const open = slots.filter((slot) => !this.settle(slot));
    // The second pass finds the same rows again, so a heap keeps only its k-th distance.
    for (const slot of open) {
      const base = (first + slot) * out.k;
      const worst = out.distances[base];
      clearHeaps(out, base, 1);
      out.distances.fill(worst, base, base + out.k);
    }
    if (open.length > 0) this.forEachScored(open, (scorer, slot) => this.measureAll(scorer, slot));
    for (const slot of slots) {
      finishQuery(request, first + slot, (found) => !rowsAreEqual(query.read(first + slot), row.read(found)));
    }
  }

  /** Block by block, so that each stays in cache for the whole batch. */
  private forEachScored(slots: readonly number[], visit: (scorer: Scorer, slot: number) => void): void {
    for (const block of this.index.blocks) {
      const scorer = new Scorer(this.index, block);
      for (const slot of slots) {
        checkpoint();
        scorer.score(this.query.read(this.first + slot), this.sizes[slot]);
        visit(scorer, slot);
      }
    }
  }

  private ownRow(slot: number): number {
    return this.request.self ? this.first + slot : -1;
  }

  private shortlist(scorer: Scorer, slot: number): void {
    const { shortlists } = this;
    const { found, firstRow } = scorer;
    const base = slot * shortlists.k;
    const own = this.ownRow(slot) - firstRow;
    for (let count = 1; count > 0; ) {
      count = scorer.next(shortlists.distances[base]);
      for (let i = 0; i < count; i++) {
        if (found[i] !== own) offer(shortlists, base, scorer.lowerBound(found[i]), firstRow + found[i]);
      }
    }
  }

  /** The distance of the query last read from a row of the data. */
  private distanceTo(row: number, slot: number): number {
    const { metric, sizes } = this.index;
    return rowDistance(metric, this.query, this.sizes[slot], this.row, row, sizes[row]);
  }

  /** Measures a shortlist from its lowest bound up, and tells whether that ruled out all other rows. */
  private settle(slot: number): boolean {
    const { shortlists } = this;
    const { out } = this.request;
    const base = (this.first + slot) * out.k;
    checkpoint();
    sortHeap(shortlists, slot * shortlists.k);
    this.query.read(this.first + slot);
    for (let at = slot * shortlists.k; at < (slot + 1) * shortlists.k; at++) {
      if (shortlists.distances[at] > sumLimit(this.rooted, out.distances[base])) return true;
      offer(out, base, this.distanceTo(shortlists.indices[at], slot), shortlists.indices[at]);
    }
    return false;
  }

  private measureAll(scorer: Scorer, slot: number): void {
    const { out } = this.request;
    const { found, firstRow } = scorer;
    const base = (this.first + slot) * out.k;
    const own = this.ownRow(slot);
    // Rows come in order, so none can beat a full heap of zeros.
    for (let count = 1; count > 0 && (out.distances[base] > 0 || out.indices[base] > firstRow); ) {
      count = scorer.next(sumLimit(this.rooted, out.distances[base]));
      for (let i = 0; i < count; i++) {
        const row = firstRow + found[i];
        if (row !== own)
          offer(out, base, scorer.isOrthogonal(found[i]) ? 1 : this.distanceTo(row, slot), row);
      }
    }
  }
}
