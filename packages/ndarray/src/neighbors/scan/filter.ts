// A block of queries as codes, opened for scans of the data's codes.

import type { NDArray } from '../../core/ndarray.js';
import { checkpoint } from '../../core/plan.js';
import { PANEL } from '../../kernels/constants/distance.js';
import {
  type Bits,
  type Frame,
  firstIndices,
  type QuantisedRows,
  recordWords,
  reservoirRoom,
} from '../../kernels/distance-contract.js';
import { targetRows } from '../../rows/exact.js';
import { RowReader } from '../../rows/matrix.js';
import { aligned, filterKernels, quantise, roomFor } from '../../rows/records.js';
import { TILE } from '../tuning.js';
import { quantiseProjected } from './projection.js';
import type { QueryBlock } from './query-block.js';
import type { Shortlist } from './shortlist.js';

/** Without `panels`, rows are quantised as they come. With `axes`, the codes are those of projections. */
export interface Codes {
  readonly frame: Frame;
  readonly bits: Bits;
  readonly panels?: Int32Array;
  readonly axes?: NDArray;
}

const reader = new RowReader();

export class Filter {
  /** The most rows that one scan takes. */
  readonly mostRows: number;
  /** After a scan that settles, how many rows each slot is known to have within its limit. */
  readonly known: Int32Array;
  private readonly open: () => QuantisedRows;
  private readonly words: number;
  private readonly fresh: Int32Array;
  private opened: QuantisedRows;

  constructor(
    private readonly block: QueryBlock,
    private readonly codes: Codes,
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
    this.known = scratch.take(Int32Array, queries.rows).fill(0);
    const room = reservoirRoom(axes ? 0 : collector.rank);
    const reservoirs = { room, known: this.known, uppers: scratch.take(Float32Array, queries.rows * room) };
    this.open = () => filterKernels().open(records, firstIndices(queries.rows), width, bits, reservoirs);
    this.opened = this.open();
  }

  /** Call it after other rows were opened. */
  reopen(): void {
    this.opened = this.open();
  }

  /** `QuantisedRows.scan` of `count` rows from `row` on, into the shortlist's room. */
  scan(row: number, count: number, { limits, room }: Shortlist, rank: number, settle: boolean): number {
    const { data, origin, slots } = this.block;
    const { frame, bits, panels } = this.codes;
    checkpoint();
    if (!panels)
      quantise(reader.range(data, row, count), { frame, bits, asPanels: true }, this.fresh, origin, row);
    const targets = panels?.subarray(row * this.words) ?? this.fresh;
    return this.opened.scan(targets, count, { slots, limits, firstTarget: row, hits: room }, rank, settle);
  }
}
