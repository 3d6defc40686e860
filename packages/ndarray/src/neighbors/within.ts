import { allocate } from '../core/storage.js';
import type { Pairs } from '../kernels/distance-contract.js';
import { METRICS } from '../kernels/metrics.js';
import { Collector, type Differs } from './collector.js';
import type { Found, Request, Within } from './request.js';
import { FIRST_PIECE_PAIRS, MOST_PIECE_PAIRS } from './tuning.js';

function piece(length: number): Found {
  const [queries, rows] = [0, 1].map(() => allocate('int32', length));
  return { queries, rows, distances: allocate('float64', length) };
}

/** Keeps every row at or within a radius, in pieces that are never copied. */
export class WithinRadius extends Collector {
  readonly k = 0;
  readonly rank = 0;
  private readonly pieces: Found[] = [];
  private last: Found = piece(0);
  private used = 0;
  private allocated = 0;
  /** How many of the pieces `finish` has seen. */
  private finished = 0;

  constructor(
    request: Request,
    first: number,
    private readonly within: Within,
  ) {
    super(request, first);
  }

  start(): void {}

  threshold(): number {
    return this.within.radius;
  }

  isFull(): boolean {
    return false;
  }

  isSettled(): boolean {
    return false;
  }

  offer(slot: number, row: number, distance: number): void {
    if (!(distance <= this.within.radius && this.eligible(slot, row))) return;
    if (this.used === this.last.rows.length) {
      this.closePiece();
      this.last = piece(Math.min(FIRST_PIECE_PAIRS * 4 ** this.allocated++, MOST_PIECE_PAIRS));
    }
    const { last } = this;
    last.queries[this.used] = this.request.firstQuery + this.first + slot;
    last.rows[this.used] = row;
    last.distances[this.used++] = distance;
  }

  offerAll({ slots, targets }: Pairs, distances: Float64Array, count: number, firstRow: number): void {
    for (let i = 0; i < count; i++) this.offer(slots[i], firstRow + targets[i], distances[i]);
  }

  finish(slots: Int32Array, _isLast: boolean, differs?: Differs): void {
    const { metric, firstQuery } = this.request;
    const { underflowBelow } = METRICS[metric];
    this.closePiece();
    const fresh = this.pieces.slice(this.finished);
    this.finished = this.pieces.length;
    if (!differs) return;
    const places = new Map(Array.from(slots, (slot, i) => [slot, i]));
    for (const { queries, rows, distances } of fresh) {
      for (let at = 0; at < queries.length; at++) {
        const slot = queries[at] - firstQuery - this.first;
        if (distances[at] < underflowBelow && differs(rows[at], places.get(slot) as number))
          throw this.tooClose(slot, rows[at]);
      }
    }
  }

  found(): Found[] {
    return this.pieces;
  }

  /** Counts the last piece's pairs, and stops the search if there are too many in all. */
  private closePiece(): void {
    const { used, last, request } = this;
    const { total, counts, maxPairs, radius } = this.within;
    if (used === 0) return;
    if (Atomics.add(total, 0, used) + used > maxPairs) {
      throw new RangeError(
        `${request.fn}: radius ${radius} matches more than maxPairs, which is ${maxPairs}; lower the radius, pass fewer queries at a time, or raise maxPairs`,
      );
    }
    const queries = last.queries.subarray(0, used);
    forEachRun(queries, (query, start, end) => Atomics.add(counts, query, end - start));
    this.pieces.push({ ...last, queries });
    this.last = {
      queries: last.queries.subarray(used),
      rows: last.rows.subarray(used),
      distances: last.distances.subarray(used),
    };
    this.used = 0;
  }
}

/** Visits each run of pairs that have the same query. */
export function forEachRun(
  queries: Int32Array,
  visit: (query: number, start: number, end: number) => void,
): void {
  for (let start = 0, end = 0; start < queries.length; start = end) {
    while (end < queries.length && queries[end] === queries[start]) end++;
    visit(queries[start], start, end);
  }
}
