// A block of queries as codes, and the candidates that scans of the data's codes could not rule out. These wait
// until the limits are as tight as they will get, since most are then ruled out too and are never measured.

import type { NDArray } from '../../core/ndarray.js';
import { checkpoint } from '../../core/plan.js';
import { PANEL } from '../../kernels/constants/distance.js';
import {
  type Bits,
  type Frame,
  LIST_SPARE,
  type Pairs,
  type QuantisedRows,
  recordWords,
} from '../../kernels/distance-contract.js';
import { measurePairs, targetRows } from '../../rows/exact.js';
import { toFrame } from '../../rows/frame.js';
import { RowReader } from '../../rows/matrix.js';
import { aligned, filterKernels, quantise, roomFor } from '../../rows/records.js';
import {
  CANDIDATES_A_NEIGHBOUR,
  MOST_EXTRA_CANDIDATES,
  PROJECTED_CANDIDATES,
  SPARE_CANDIDATES,
  TILE,
} from '../tuning.js';
import { quantiseProjected } from './projection.js';
import type { QueryBlock } from './query-block.js';

/** Without `panels`, rows are quantised as they come. With `axes`, the codes are those of projections. */
export interface Codes {
  readonly frame: Frame;
  readonly bits: Bits;
  readonly panels?: Int32Array;
  readonly axes?: NDArray;
}

const reader = new RowReader();

export class Shortlist {
  /** The most rows that one scan takes. */
  readonly mostRows: number;
  /** For each query, a distance in the frame within which it is known to have k rows. */
  private readonly limits: Float64Array;
  private readonly open: () => QuantisedRows;
  private readonly words: number;
  private readonly fresh: Int32Array;
  private readonly pairs: Pairs;
  private readonly distances: Float64Array;
  private opened: QuantisedRows;

  /** `ceilings` are a Lookahead's. */
  constructor(
    private readonly block: QueryBlock,
    private readonly codes: Codes,
    private readonly ceilings: Float64Array,
  ) {
    const { frame, bits, panels, axes } = codes;
    const { queries, queryOrigin, collector, scratch } = block;
    const width = axes?.shape[1] ?? queries.cols;
    const records = scratch.take(Int32Array, roomFor(queries.rows, width, bits));
    const coding = { frame, bits, asPanels: false };
    if (axes) quantiseProjected(queries, axes, coding, records, queryOrigin, 0, scratch);
    else quantise(queries, coding, records, queryOrigin, 0);
    this.words = recordWords(width, bits);
    this.mostRows = targetRows(4 * this.words, queries.cols > 4096 ? PANEL : TILE);
    this.fresh = aligned(scratch.take(Int32Array, roomFor(panels ? 0 : this.mostRows, width, bits)));
    const { rank } = collector;
    const waiting = Math.min(
      CANDIDATES_A_NEIGHBOUR * rank,
      2 * rank + MOST_EXTRA_CANDIDATES,
      Math.ceil((4 * block.data.shape[0]) / 3),
    );
    const room = waiting + (axes ? PROJECTED_CANDIDATES : SPARE_CANDIDATES) + LIST_SPARE;
    const all = queries.rows * room;
    const lists = {
      room,
      counts: scratch.take(Int32Array, 2 * queries.rows),
      words: scratch.take(Int32Array, 3 * all),
    };
    this.pairs = { slots: scratch.take(Int32Array, all), targets: scratch.take(Int32Array, all) };
    this.distances = scratch.take(Float64Array, all);
    this.limits = scratch.take(Float64Array, queries.rows).fill(Infinity);
    this.open = () => {
      lists.counts.fill(0);
      this.tighten();
      return filterKernels().open(records, width, bits, lists);
    };
    this.opened = this.open();
  }

  /** Call it after other rows were opened, which loses any candidates that were not measured. */
  reopen(): void {
    this.opened = this.open();
  }

  /** `QuantisedRows.scan` of `count` rows from `row` on. */
  scan(row: number, count: number, rank: number): { added: number; crowded: boolean } {
    const { data, origin, slots } = this.block;
    const { frame, bits, panels } = this.codes;
    checkpoint();
    if (!panels)
      quantise(reader.range(data, row, count), { frame, bits, asPanels: true }, this.fresh, origin, row);
    const targets = panels?.subarray(row * this.words) ?? this.fresh;
    return this.opened.scan(targets, count, { slots, limits: this.limits, firstTarget: row }, rank);
  }

  /** Measures each query's best candidates, if it has enough, which tightens its limit. Marks in `served` those that had. */
  measureBest(served?: Uint8Array): void {
    const count = this.take(this.block.slots, this.block.collector.rank);
    for (let at = 0; served && at < count; at += this.block.collector.rank) served[this.pairs.slots[at]] = 1;
    this.offer(count);
    this.tighten();
  }

  /** Measures every candidate that still matters, and returns how many there were. */
  measureRest(slots: Int32Array = this.block.slots): number {
    const count = this.take(slots, 0);
    this.offer(count);
    return count;
  }

  private take(slots: Int32Array, rank: number): number {
    return this.opened.take(slots, this.limits, rank, this.pairs);
  }

  private offer(count: number): void {
    const { pairs, distances } = this;
    const { data, queries, origin, collector } = this.block;
    measurePairs(origin.metric, data, pairs.targets.subarray(0, count), queries, pairs.slots, distances);
    collector.offerAll(pairs, distances, count, origin.firstRow);
  }

  /** Lowers the limits to the exact distances that are known. */
  tighten(): void {
    const { slots, origin, collector } = this.block;
    const { limits, ceilings } = this;
    for (let i = 0; i < slots.length; i++) {
      const slot = slots[i];
      const known = Math.min(collector.threshold(slot), ceilings[slot]);
      if (known < Infinity)
        limits[slot] = Math.min(limits[slot], toFrame(known, origin.metric, this.codes.frame));
    }
  }
}
