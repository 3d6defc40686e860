// A block of queries as codes, and the candidates that scans of the data's codes could not rule out. These wait
// until the limits are as tight as they will get, since most are then ruled out too and are never measured.

import { checkpoint } from '../../core/plan.js';
import {
  PANEL,
  VISIT,
  VISIT_COUNT,
  VISIT_FIRST_SLOT,
  VISIT_SLOTS_END,
  VISIT_START,
} from '../../kernels/constants/distance.js';
import {
  type Frame,
  LIST_SPARE,
  type Lists,
  type Pairs,
  type QuantisedRows,
  recordWords,
} from '../../kernels/distance-contract.js';
import { measurePairs, targetRows } from '../../rows/exact.js';
import { RowReader } from '../../rows/matrix.js';
import { aligned, filterKernels, quantise, roomFor } from '../../rows/records.js';
import {
  CANDIDATES_A_NEIGHBOUR,
  MOST_EXTRA_CANDIDATES,
  SPARE_CANDIDATES,
  TILE,
  UNRANKED_CANDIDATES,
} from '../tuning.js';
import { type Codes, OpenQueries } from './open-queries.js';
import type { QueryBlock } from './query-block.js';

const reader = new RowReader();

export class Shortlist {
  /** The most rows that one scan takes. */
  readonly mostRows: number;
  /** For each query, a distance in the frame beyond which no row matters to it. */
  private readonly limits: Float64Array;
  private readonly queries: OpenQueries;
  private readonly lists: Lists;
  private readonly words: number;
  private readonly fresh: Int32Array;
  private readonly pairs: Pairs;
  private readonly distances: Float64Array;
  private opened: QuantisedRows;

  /** `ceilings` are a Lookahead's. */
  constructor(
    private readonly block: QueryBlock,
    private readonly codes: Codes,
    private readonly ceilings?: Float64Array,
  ) {
    const { bits, panels, axes } = codes;
    const { queries, collector, scratch } = block;
    const width = axes?.shape[1] ?? queries.cols;
    this.queries = new OpenQueries(block, codes);
    this.words = recordWords(width, bits);
    this.mostRows = targetRows(4 * this.words, queries.cols > 4096 ? PANEL : TILE);
    this.fresh = aligned(scratch.take(Int32Array, roomFor(panels ? 0 : this.mostRows, width, bits)));
    const { rank } = collector;
    const waiting = Math.min(
      CANDIDATES_A_NEIGHBOUR * rank,
      2 * rank + MOST_EXTRA_CANDIDATES,
      Math.ceil((4 * block.data.shape[0]) / 3),
    );
    const room = waiting + (axes || rank === 0 ? UNRANKED_CANDIDATES : SPARE_CANDIDATES) + LIST_SPARE;
    const all = queries.rows * room;
    this.lists = {
      room,
      counts: scratch.take(Int32Array, 2 * queries.rows),
      words: scratch.take(Int32Array, 3 * all),
    };
    this.pairs = { slots: scratch.take(Int32Array, all), targets: scratch.take(Int32Array, all) };
    this.distances = scratch.take(Float64Array, all);
    this.limits = scratch.take(Float64Array, queries.rows).fill(Infinity);
    this.opened = this.open();
  }

  private open(): QuantisedRows {
    this.lists.counts.fill(0);
    this.tighten();
    return this.queries.open(this.lists);
  }

  /** Turns to targets that are coded in another frame, for these slots. All candidates must have been measured. */
  reframe(frame: Frame, slots: Int32Array): void {
    this.queries.reframe(frame, slots);
    this.limits.fill(Infinity);
    this.reopen();
  }

  /** Call it after other rows were opened, which loses any candidates that were not measured. */
  reopen(): void {
    this.opened = this.open();
  }

  /** `QuantisedRows.scan` of `count` places from `start` on. */
  scan(
    start: number,
    count: number,
    rank: number,
    slots = this.block.slots,
  ): { added: number; crowded: boolean } {
    const { data, origin, list } = this.block;
    const { frame, bits, panels } = this.codes;
    const targets = list?.subarray(start);
    checkpoint();
    if (!panels && targets) {
      const rows = reader.listed(data, targets.subarray(0, count));
      filterKernels().quantise(rows.from, frame, bits, true, this.fresh, rows.list);
    } else if (!panels)
      quantise(reader.range(data, start, count), { frame, bits, asPanels: true }, this.fresh, origin, start);
    const codes = panels?.subarray(start * this.words) ?? this.fresh;
    return this.opened.scan(codes, count, { slots, limits: this.limits, firstTarget: start, targets }, rank);
  }

  /** Makes the visits of a schedule to the prepared panels of a list, and measures whenever the lists are crowded. */
  visit(visits: Int32Array, slots: Int32Array): void {
    const { list, collector } = this.block;
    const scan = { slots, limits: this.limits, targets: list as Int32Array };
    for (let at = 0; at < visits.length; ) {
      checkpoint();
      const made = this.opened.visit?.(
        this.codes.panels as Int32Array,
        visits.subarray(at),
        scan,
        collector.rank,
      );
      const own = slots.subarray(visits[at + VISIT_FIRST_SLOT], visits[at + VISIT_SLOTS_END]);
      const crowded = made
        ? made < 0
        : this.scan(visits[at + VISIT_START], visits[at + VISIT_COUNT], collector.rank, own).crowded;
      at += VISIT * (made ? Math.max(made, ~made) : 1);
      if (!crowded) continue;
      this.measureAll();
      this.tighten();
    }
  }

  /** Measures every candidate that matters, and returns how many there were beyond each query's best. */
  measureAll(): number {
    const { rank } = this.block.collector;
    // The best first: their exact distances tighten the limits, which rules out some of the rest.
    if (rank > 1 || (rank === 1 && this.codes.axes)) this.measureBest();
    return this.measureRest();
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
    const { slots, collector } = this.block;
    const { limits, ceilings, queries } = this;
    for (let i = 0; i < slots.length; i++) {
      const slot = slots[i];
      const known = Math.min(collector.threshold(slot), ceilings?.[slot] ?? Infinity);
      if (known < Infinity) limits[slot] = Math.min(limits[slot], queries.toFrame(known, slot));
    }
  }
}
