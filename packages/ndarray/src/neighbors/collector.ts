// Where every search puts what it finds. A search knows only `Collector`, and `TopK` is its one kind so far.

import { distanceKernels } from '../kernels/distance.js';
import type { Pairs } from '../kernels/distance-contract.js';
import type { Heaps } from '../kernels/heap-contract.js';
import { clearHeap, endsBy, firstFilled, offer } from '../kernels/js/heap.js';
import { METRICS, type Metric } from '../kernels/metrics.js';
import { MAX_ROWS } from '../rows/matrix.js';
import { tooClose } from '../rows/range.js';

/** What a search is asked for. It leaves query `q`'s neighbours, nearest first, at `q * k` of `out`. */
export interface Request {
  /** The public function, for errors. */
  readonly fn: string;
  readonly metric: Metric;
  /** The number of the first query, where the caller's queries come in parts. */
  readonly firstQuery: number;
  /** Whether the queries are the data's own rows, each to be left out of its own neighbours. */
  readonly self: boolean;
  readonly out: Heaps;
  /** How many threads the driver has. It decides how the work is cut, which changes no result. */
  readonly threads: number;
  /** How much of the whole job is done before and after this search. */
  readonly from: number;
  readonly to: number;
}

/** Takes rows for some queries, each known by its slot. The order of offers changes nothing. */
export interface Collector {
  /** No row matters to a query once `k` eligible rows are known to be nearer, or `rank` rows of any kind. */
  readonly k: number;
  readonly rank: number;
  /** No row beyond this distance matters to the query. It never rises. */
  threshold(slot: number): number;
  eligible(slot: number, row: number): boolean;
  /** Rows that are not eligible, or beyond the threshold, are ignored. */
  offer(slot: number, row: number, distance: number): void;
  /** Offers row `firstRow + target` of the first `count` pairs, which it may overwrite. */
  offerAll(pairs: Pairs, distances: Float64Array, count: number, firstRow: number): void;
}

/** Whether a row of the data differs from the i-th of some queries. */
type Differs = (row: number, i: number) => boolean;

/** Keeps each query's k nearest rows. Slot 0 is query `first` of the request, and heap `firstHeap`. */
export class TopK implements Collector {
  readonly k: number;
  readonly rank: number;
  /** The row that slot 0 must not find; out of every slot's reach if there is none. */
  private readonly ownRow: number;

  constructor(
    private readonly request: Request,
    private readonly first: number,
    private readonly heaps: Heaps = request.out,
    private readonly firstHeap: number = first,
  ) {
    this.k = heaps.k;
    this.rank = heaps.k + +request.self;
    this.ownRow = request.self ? request.firstQuery + first : -MAX_ROWS;
  }

  private base(slot: number): number {
    return (this.firstHeap + slot) * this.heaps.k;
  }

  /** Call it before a query's first offer. Rows beyond `threshold` will be ignored. */
  start(slot: number, threshold = Infinity): void {
    clearHeap(this.heaps, this.base(slot), threshold);
  }

  threshold(slot: number): number {
    return this.heaps.distances[this.base(slot)];
  }

  eligible(slot: number, row: number): boolean {
    return row - slot !== this.ownRow;
  }

  offer(slot: number, row: number, distance: number): void {
    if (this.eligible(slot, row)) offer(this.heaps, this.base(slot), distance, row);
  }

  offerAll({ slots, targets }: Pairs, distances: Float64Array, count: number, firstRow: number): void {
    let kept = this.request.self ? 0 : count;
    for (let i = kept; i < count; i++) {
      slots[kept] = slots[i];
      targets[kept] = targets[i];
      distances[kept] = distances[i];
      kept += +this.eligible(slots[i], firstRow + targets[i]);
    }
    distanceKernels().offerAll(
      this.heaps,
      this.firstHeap,
      { slots: slots.subarray(0, kept), targets },
      distances,
      firstRow,
    );
  }

  /** Whether no row from `row` on can matter, since k earlier ones are as near as any can be. */
  isSettled(slot: number, row: number): boolean {
    const { lowest } = METRICS[this.request.metric];
    return this.threshold(slot) <= lowest && endsBy(this.heaps, this.base(slot), row);
  }

  /** Ends a search of some rows, and with `isLast` sorts the neighbours. With `differs`, it checks them. */
  finish(slots: Int32Array, isLast: boolean, differs?: Differs): void {
    if (isLast) distanceKernels().sortAll(this.heaps, this.firstHeap, slots);
    if (differs) this.check(slots, isLast, differs);
  }

  /** Throws if a neighbour is too close to measure, though it differs from its query. Only float64 values can be. */
  check(slots: Int32Array, sorted: boolean, differs: Differs): void {
    const { fn, metric, self, firstQuery } = this.request;
    const { distances, indices, k } = this.heaps;
    const { underflowBelow } = METRICS[metric];
    for (let i = 0; underflowBelow > 0 && i < slots.length; i++) {
      const base = this.base(slots[i]);
      for (
        let at = firstFilled(this.heaps, base);
        at < base + k && !(sorted && distances[at] >= underflowBelow);
        at++
      ) {
        if (distances[at] >= underflowBelow || !differs(indices[at], i)) continue;
        const query = `row ${firstQuery + this.first + slots[i]} of ${self ? 'data' : 'queries'}`;
        throw tooClose(fn, `row ${indices[at]} of data and ${query}`);
      }
    }
  }
}
