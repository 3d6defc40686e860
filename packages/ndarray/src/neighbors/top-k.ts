import { allocate } from '../core/storage.js';
import { distanceKernels } from '../kernels/distance.js';
import type { Pairs } from '../kernels/distance-contract.js';
import type { Heaps } from '../kernels/heap-contract.js';
import { clearHeap, endsBy, firstFilled, offer } from '../kernels/js/heap.js';
import { METRICS } from '../kernels/metrics.js';
import { Collector, type Differs } from './collector.js';
import type { Found, Request } from './request.js';

export function createHeaps(queries: number, k: number, fn: string): Heaps {
  return { indices: allocate('int32', queries * k, fn), distances: allocate('float64', queries * k, fn), k };
}

/** Keeps each query's k nearest rows. Slot 0 has heap `firstHeap`. */
export class TopK extends Collector {
  readonly k: number;
  readonly rank: number;

  constructor(
    request: Request,
    first: number,
    private readonly heaps: Heaps,
    private readonly firstHeap: number = first,
  ) {
    super(request, first);
    this.k = heaps.k;
    this.rank = heaps.k + +request.self;
  }

  private base(slot: number): number {
    return (this.firstHeap + slot) * this.heaps.k;
  }

  start(slot: number, threshold = Infinity): void {
    clearHeap(this.heaps, this.base(slot), threshold);
  }

  threshold(slot: number): number {
    return this.heaps.distances[this.base(slot)];
  }

  isFull(slot: number): boolean {
    return this.heaps.indices[this.base(slot)] >= 0;
  }

  isSettled(slot: number, row: number): boolean {
    const { lowest } = METRICS[this.request.metric];
    return this.threshold(slot) <= lowest && endsBy(this.heaps, this.base(slot), row);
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
    const pairs = { slots: slots.subarray(0, kept), targets };
    distanceKernels().offerAll(this.heaps, this.firstHeap, pairs, distances, firstRow);
  }

  finish(slots: Int32Array, isLast: boolean, differs?: Differs): void {
    if (isLast) distanceKernels().sortAll(this.heaps, this.firstHeap, slots);
    if (differs) this.check(slots, isLast, differs);
  }

  /** The check of `finish` alone. */
  check(slots: Int32Array, sorted: boolean, differs: Differs): void {
    const { distances, indices, k } = this.heaps;
    const { underflowBelow } = METRICS[this.request.metric];
    if (this.request.checksCloseness === false) return;
    for (let i = 0; underflowBelow > 0 && i < slots.length; i++) {
      const base = this.base(slots[i]);
      for (let at = firstFilled(this.heaps, base); at < base + k; at++) {
        if (distances[at] < underflowBelow && differs(indices[at], i))
          throw this.tooClose(slots[i], indices[at]);
        if (sorted && distances[at] >= underflowBelow) break;
      }
    }
  }

  found(): Found[] {
    return [];
  }
}
