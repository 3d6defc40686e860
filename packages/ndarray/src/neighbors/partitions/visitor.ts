// Takes a block of queries through the partitions that each of them needs, a partition at a time.

import {
  VISIT,
  VISIT_COUNT,
  VISIT_FIRST_SLOT,
  VISIT_SLOTS_END,
  VISIT_START,
} from '../../kernels/constants/distance.js';
import { checkRows } from '../../rows/range.js';
import { ExactScan } from '../scan/exact-pass.js';
import type { QueryBlock } from '../scan/query-block.js';
import { Shortlist } from '../scan/shortlist.js';
import { VISITS_A_CALL } from '../tuning.js';
import { frameAt, type PartitionSearcher, RUN, RUN_COUNT, RUN_NEXT, RUN_START } from './searcher.js';

export class Visitor {
  /** The pairs that `add` has noted. */
  private readonly partitions: Int32Array;
  private readonly owners: Int32Array;
  private count = 0;
  /** Their slots, partition by partition. `ends` has each partition's count of them, and then where they end. */
  private readonly slots: Int32Array;
  private readonly ends: Int32Array;
  /** The partitions that have some, in the order in which they were first added. */
  private readonly order: Int32Array;
  private used = 0;
  private readonly visits: Int32Array;
  private readonly scanner: Shortlist | ExactScan;

  /** `room` is the most pairs that are added between two flushes. */
  constructor(
    private readonly block: QueryBlock,
    private readonly searcher: PartitionSearcher,
    room: number,
  ) {
    const { scratch, queries, queryOrigin } = block;
    const { frames, panels, radii } = searcher;
    this.partitions = scratch.take(Int32Array, room);
    this.owners = scratch.take(Int32Array, room);
    this.slots = scratch.take(Int32Array, room);
    this.ends = scratch.take(Int32Array, radii.length).fill(0);
    this.order = scratch.take(Int32Array, radii.length);
    this.visits = scratch.take(Int32Array, VISIT * VISITS_A_CALL);
    if (!frames) checkRows(queries, queryOrigin, 0);
    this.scanner = frames
      ? new Shortlist(block, { frame: frameAt(frames, 0, queries.cols), bits: frames.bits, panels })
      : new ExactScan(block, searcher.size);
  }

  add(partition: number, slot: number): void {
    if (this.ends[partition]++ === 0) this.order[this.used++] = partition;
    this.partitions[this.count] = partition;
    this.owners[this.count++] = slot;
  }

  /** Offers each noted slot the rows of its partitions. Other rows may be opened before and after. */
  flush(): void {
    const { scanner, ends, slots, partitions, owners, count } = this;
    const { frames } = this.searcher;
    const cols = this.block.queries.cols;
    const order = this.order.subarray(0, this.used);
    const frameOf = frames && frames.centres.length > cols ? frames.frameOf : undefined;
    if (frameOf) order.sort((a, b) => frameOf[a] - frameOf[b]);
    for (let i = 0, end = 0; i < order.length; i++) {
      const own = ends[order[i]];
      ends[order[i]] = end;
      end += own;
    }
    for (let i = 0; i < count; i++) slots[ends[partitions[i]]++] = owners[i];
    for (let first = 0, next = 0; first < order.length; first = next) {
      while (next < order.length && frameOf?.[order[next]] === frameOf?.[order[first]]) next++;
      const start = first > 0 ? ends[order[first - 1]] : 0;
      if (frames && frameOf && scanner instanceof Shortlist) {
        const present = Int32Array.from(new Set(slots.subarray(start, ends[order[next - 1]])));
        scanner.reframe(frameAt(frames, frameOf[order[first]], cols), present);
      } else scanner.reopen();
      this.visit(order.subarray(first, next), start);
    }
    for (let i = 0; i < order.length; i++) ends[order[i]] = 0;
    this.count = this.used = 0;
  }

  /** Scans every run of these partitions, whose slots begin at `firstSlot`, and measures what that leaves. */
  private visit(partitions: Int32Array, firstSlot: number): void {
    const { scanner, visits, ends } = this;
    const { runs } = this.searcher;
    const { slots } = this;
    const most = scanner.mostRows;
    let at = 0;
    // A kernel checks all the slots that it is given, so each call gets only its own, from `base` on.
    let base = firstSlot;
    for (let i = 0, first = firstSlot; i < partitions.length; first = ends[partitions[i++]]) {
      for (
        let run = RUN * partitions[i];
        run < runs.length;
        run = RUN * runs[run + RUN_NEXT] || runs.length
      ) {
        for (
          let place = runs[run + RUN_START], end = place + runs[run + RUN_COUNT];
          place < end;
          place += most
        ) {
          visits[at + VISIT_START] = place;
          visits[at + VISIT_COUNT] = Math.min(most, end - place);
          visits[at + VISIT_FIRST_SLOT] = first - base;
          visits[at + VISIT_SLOTS_END] = ends[partitions[i]] - base;
          at += VISIT;
          if (at < visits.length) continue;
          scanner.visit(visits, slots.subarray(base, ends[partitions[i]]));
          [at, base] = [0, first];
        }
      }
    }
    scanner.visit(visits.subarray(0, at), slots.subarray(base, ends[partitions[partitions.length - 1]]));
    if (scanner instanceof Shortlist) scanner.measureAll();
  }
}
