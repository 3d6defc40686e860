// Where every search puts what it finds. A search knows only `Collector`: top-k.ts and within.ts are its kinds.

import type { Opening, Pairs } from '../kernels/distance-contract.js';
import { MAX_ROWS } from '../rows/matrix.js';
import { tooClose } from '../rows/range.js';
import type { Found, Request } from './request.js';

/** Whether a row of the data differs from the i-th of some queries. */
export type Differs = (row: number, i: number) => boolean;

/** Takes rows for some queries, each known by its slot. The order of offers changes nothing. */
export abstract class Collector {
  /**
   * No row matters to a query once `k` eligible rows are known to be nearer, or `rank` visible ones.
   * Both are 0 where the threshold never falls.
   */
  abstract readonly k: number;
  abstract readonly rank: number;
  /** The row that slot 0 must not find; out of every slot's reach if there is none. */
  private readonly ownRow: number;
  private readonly removedAt: Int32Array | undefined;
  private readonly moments: Int32Array | undefined;

  /** Slot 0 is query `first` of the request. */
  constructor(
    protected readonly request: Request,
    protected readonly first: number,
  ) {
    const query = request.firstQuery + first;
    const { removedAt, moments } = request.visibility ?? {};
    this.ownRow = request.self ? query : -MAX_ROWS;
    this.removedAt = removedAt;
    this.moments = moments && moments.length > 2 ? moments.subarray(2 * query) : moments;
  }

  /** Whether some rows cannot be seen. */
  get filters(): boolean {
    return this.removedAt !== undefined;
  }

  /** What a kernel needs to pass over those rows, when its target 0 is row `firstRow`. */
  visibility(firstRow: number): Opening['visibility'] {
    const { removedAt, moments } = this;
    return removedAt && moments && { removedAt, moments, firstRow };
  }

  eligible(slot: number, row: number): boolean {
    const { removedAt, moments } = this;
    if (row - slot === this.ownRow) return false;
    if (!removedAt || !moments) return true;
    const at = Math.min(2 * slot, moments.length - 2);
    return row < moments[at] && (removedAt[row] === 0 || removedAt[row] > moments[at + 1]);
  }

  /** Call it before a query's first offer. Rows beyond `threshold` will be ignored. */
  abstract start(slot: number, threshold?: number): void;
  /** No row beyond this distance matters to the query. It never rises. */
  abstract threshold(slot: number): number;
  /** Whether a row at the threshold loses to the rows that were offered before it, if those are earlier ones. */
  abstract isFull(slot: number): boolean;
  /** Whether no row from `row` on can matter, since enough earlier ones are as near as any can be. */
  abstract isSettled(slot: number, row: number): boolean;
  /** Rows that are not eligible, or beyond the threshold, are ignored. */
  abstract offer(slot: number, row: number, distance: number): void;
  /** Offers row `firstRow + target` of the first `count` pairs, which it may overwrite. All are visible. */
  abstract offerAll(pairs: Pairs, distances: Float64Array, count: number, firstRow: number): void;
  /**
   * Ends a search of some rows, the last of them if `isLast`. With `differs`, it throws if a neighbour is too
   * close to measure, though it differs from its query. Only float64 values can be.
   */
  abstract finish(slots: Int32Array, isLast: boolean, differs?: Differs): void;
  /** What the chunk returns, once it is finished: the pairs that are not in heaps. */
  abstract found(): Found[];

  protected tooClose(slot: number, row: number): Error {
    const { fn, self, firstQuery } = this.request;
    const query = `row ${firstQuery + this.first + slot} of ${self ? 'data' : 'queries'}`;
    return tooClose(fn, `row ${row} of data and ${query}`);
  }
}
