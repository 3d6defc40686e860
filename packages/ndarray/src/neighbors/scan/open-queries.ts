// A block of queries as codes, and their distances in the units of the filter's bounds.

import type { NDArray } from '../../core/ndarray.js';
import { MIN_NORMALISED } from '../../kernels/constants/distance.js';
import {
  type Bits,
  type Frame,
  type Lists,
  type QuantisedRows,
  recordWords,
} from '../../kernels/distance-contract.js';
import { METRICS } from '../../kernels/metrics.js';
import { filterKernels, quantise, roomFor } from '../../rows/records.js';
import { quantiseProjected } from './projection.js';
import type { QueryBlock } from './query-block.js';

/** Without `panels`, rows are quantised as they come. With `axes`, the codes are those of projections. */
export interface Codes {
  readonly frame: Frame;
  readonly bits: Bits;
  readonly panels?: Int32Array;
  readonly axes?: NDArray;
}

/** For each column, twice the share of ‖query‖ ‖centre‖ that the plain loop and a shift can each be off by. */
const PRODUCT_ROUNDING = 2 ** -51;

export class OpenQueries {
  private readonly records: Int32Array;
  private readonly width: number;
  private readonly toEuclidean: ((distance: number) => number) | undefined;
  private frame: Frame;
  /** Under the dot product: each query's length, and its product with the frame's centre. */
  private readonly lengths: Float64Array;
  private readonly shifts: Float64Array;
  private spare: Int32Array | undefined;

  constructor(
    private readonly block: QueryBlock,
    private readonly codes: Codes,
  ) {
    const { frame, bits, axes } = codes;
    const { queries, queryOrigin, slots, coded, scratch } = block;
    const known = coded?.[bits];
    this.frame = frame;
    this.width = axes?.shape[1] ?? queries.cols;
    this.records = known ?? scratch.take(Int32Array, roomFor(queries.rows, this.width, bits));
    this.toEuclidean = METRICS[queryOrigin.metric].filter?.toEuclidean;
    const byProduct = !this.toEuclidean;
    this.lengths = scratch.take(Float64Array, byProduct ? queries.rows : 0);
    this.shifts = scratch.take(Float64Array, this.lengths.length);
    // Moving the data shifts a query's products alike. Moving the query would not, so it is only scaled.
    const own = byProduct
      ? { centre: scratch.take(Float64Array, queries.cols).fill(0), unit: 1, normalise: true }
      : frame;
    const coding = { frame: own, bits, asPanels: false };
    if (axes) quantiseProjected(queries, axes, coding, this.records, queryOrigin, 0, scratch);
    else if (!known) quantise(queries, coding, this.records, queryOrigin, 0);
    if (coded) coded[bits] = this.records;
    if (byProduct) this.shift(slots);
  }

  /** Moves these slots to another frame. The others must not be scanned in it. */
  reframe(frame: Frame, slots: Int32Array): void {
    const { queries, scratch } = this.block;
    const { bits } = this.codes;
    this.frame = frame;
    if (!this.toEuclidean) {
      this.shift(slots);
      return;
    }
    const words = recordWords(this.width, bits);
    this.spare ??= scratch.take(Int32Array, this.records.length);
    filterKernels().quantise(queries, frame, bits, false, this.spare, slots);
    for (let i = 0; i < slots.length; i++)
      this.records.set(this.spare.subarray(i * words, (i + 1) * words), slots[i] * words);
  }

  private shift(slots: Int32Array): void {
    const { data, offset, stride, cols } = this.block.queries;
    const { centre } = this.frame;
    for (const slot of slots) {
      let [product, squares] = [0, 0];
      for (let c = 0, at = offset + slot * stride; c < cols; c++, at++) {
        product += data[at] * centre[c];
        squares += data[at] * data[at];
      }
      this.shifts[slot] = product;
      this.lengths[slot] = squares > MIN_NORMALISED ? Math.sqrt(squares) : 0;
    }
  }

  open(lists: Lists): QuantisedRows {
    const { collector, origin } = this.block;
    const { centre, unit } = this.frame;
    const productSlack = this.toEuclidean
      ? undefined
      : 2 *
        (centre.length + 2) *
        PRODUCT_ROUNDING *
        Math.sqrt(centre.length) *
        centre.reduce((most, value) => Math.max(most, Math.abs(value)), 0) *
        unit;
    const visibility = collector.visibility(origin.firstRow);
    return filterKernels().open(this.records, this.width, this.codes.bits, lists, {
      visibility,
      productSlack,
    });
  }

  /** A slot's distance as what the filter bounds. */
  toFrame(distance: number, slot: number): number {
    const { unit } = this.frame;
    if (this.toEuclidean) return this.toEuclidean(distance) * unit;
    return this.lengths[slot] > 0
      ? (2 * unit * (distance + this.shifts[slot])) / this.lengths[slot]
      : Infinity;
  }
}
