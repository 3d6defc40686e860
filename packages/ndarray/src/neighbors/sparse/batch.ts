// A batch of queries meets every block of an inverted index. Each query first shortlists the rows
// with the lowest bounds, a few more than k, and measures those. If the last of those bounds is beyond
// the k-th distance, no other row can matter. If not, as with many ties, a second pass measures all that can.
// A radius needs only that second pass.

import { checkpoint } from '../../core/plan.js';
import type { InvertedIndex } from '../../inverted/build.js';
import { Scorer } from '../../inverted/scorer.js';
import { firstIndices } from '../../kernels/distance-contract.js';
import type { Heaps } from '../../kernels/heap-contract.js';
import { offer, sortHeap } from '../../kernels/js/heap.js';
import { METRICS, unrooted } from '../../kernels/metrics.js';
import { type Scratch, takeHeaps } from '../../rows/scratch.js';
import { type Matrix, Row, rowDistance, rowsAreEqual } from '../../rows/sparse-row.js';
import type { Collector } from '../collector.js';
import type { Found, Request } from '../request.js';
import { collectorFor } from '../shards.js';

export function shortlistLength(k: number): number {
  return k + Math.ceil(k / 8) + 4;
}

export class Batch {
  private readonly query: Row;
  private readonly row: Row;
  private readonly sizes: Float64Array;
  private readonly shortlists: Heaps;
  private readonly collector: Collector;

  constructor(
    private readonly index: InvertedIndex,
    queries: Matrix,
    request: Request,
    private readonly first: number,
    private readonly count: number,
    scratch: Scratch,
  ) {
    this.collector = collectorFor(request, first);
    this.query = new Row(queries);
    this.row = new Row(index.data);
    this.sizes = new Float64Array(count);
    for (let slot = 0; slot < count; slot++)
      this.sizes[slot] = this.query.read(first + slot).size(index.metric);
    this.shortlists = takeHeaps(scratch, count, shortlistLength(request.out.k));
  }

  search(): Found[] {
    const { collector, first, count, query, row } = this;
    const slots = Array.from({ length: count }, (_, slot) => slot);
    for (const slot of slots) collector.start(slot);
    if (collector.rank > 0) this.forEachScored(slots, (scorer, slot) => this.shortlist(scorer, slot));
    const open = slots.filter((slot) => collector.rank === 0 || !this.settle(slot));
    // The second pass finds the same rows again, so only the threshold is kept.
    for (const slot of open) collector.start(slot, collector.threshold(slot));
    if (open.length > 0) this.forEachScored(open, (scorer, slot) => this.measureAll(scorer, slot));
    collector.finish(
      firstIndices(count),
      true,
      (found, slot) => !rowsAreEqual(query.read(first + slot), row.read(found)),
    );
    return collector.found();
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

  /** The query's threshold, in the units of a scorer's bounds. */
  private limit(slot: number): number {
    return unrooted(METRICS[this.index.metric], this.collector.threshold(slot));
  }

  private shortlist(scorer: Scorer, slot: number): void {
    const { shortlists, collector } = this;
    const { found, firstRow } = scorer;
    const base = slot * shortlists.k;
    for (let count = 1; count > 0; ) {
      count = scorer.next(shortlists.distances[base]);
      for (let i = 0; i < count; i++) {
        const row = firstRow + found[i];
        if (collector.eligible(slot, row)) offer(shortlists, base, scorer.lowerBound(found[i]), row);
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
    const { shortlists, collector } = this;
    checkpoint();
    sortHeap(shortlists, slot * shortlists.k);
    this.query.read(this.first + slot);
    for (let at = slot * shortlists.k; at < (slot + 1) * shortlists.k; at++) {
      if (shortlists.distances[at] > this.limit(slot)) return true;
      collector.offer(slot, shortlists.indices[at], this.distanceTo(shortlists.indices[at], slot));
    }
    return false;
  }

  private measureAll(scorer: Scorer, slot: number): void {
    const { collector } = this;
    const { found, firstRow } = scorer;
    for (let count = 1; count > 0 && !collector.isSettled(slot, firstRow); ) {
      count = scorer.next(this.limit(slot));
      for (let i = 0; i < count; i++) {
        const row = firstRow + found[i];
        if (!collector.eligible(slot, row)) continue;
        collector.offer(slot, row, scorer.isOrthogonal(found[i]) ? 1 : this.distanceTo(row, slot));
      }
    }
  }
}
