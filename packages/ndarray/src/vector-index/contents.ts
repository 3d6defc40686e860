// What a VectorIndex holds, and how that changes. A change takes all its memory before it alters anything.

import type { NDArray } from '../core/ndarray.js';
import { type Plan, runInline } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import type { Metric } from '../kernels/metrics.js';
import { convertRows } from './convert.js';
import type { Id } from './ids.js';
import { assign } from './partitions.js';
import { grown, type IndexDType, mostRows, Store, takeRows } from './store.js';
import { FEWEST_DROPPED, MOST_REMOVED_SHARE } from './tuning.js';
import { View } from './view.js';

export class Contents {
  /** Of all rows. Compacting and training replace it. */
  view: View;
  /** The next id to hand out, unless it is in use. */
  nextId = 0;
  /** How many rows have ever come or gone. */
  changes = 0;
  /** How many trainings are labelling the rows. Compacting waits for them, since it would undo their work. */
  trainings = 0;

  constructor(
    readonly dimensions: number,
    readonly metric: Metric,
    readonly dtype: IndexDType,
  ) {
    this.view = new View(Store.empty(dtype, dimensions), metric, undefined);
  }

  get size(): number {
    return this.view.store.size;
  }

  private freshIds(count: number): Id[] {
    const ids: Id[] = [];
    for (let id = this.nextId; ids.length < count; id++)
      if (this.view.store.positionOf(id) === undefined) ids.push(id);
    return ids;
  }

  private makeRoom(more: number): void {
    const most = mostRows(this.dimensions);
    if (this.size + more > most) {
      throw new RangeError(
        `add: rows has ${more} rows and the index ${this.size}, but one of ${this.dimensions} dimensions holds at most ${most}; split them between indexes`,
      );
    }
    if (this.view.store.count + more > most) this.compact();
  }

  add(rows: NDArray, given: Id[] | undefined): Id[] {
    const [more] = rows.shape;
    if (more === 0) return [];
    this.makeRoom(more);
    const { view, metric } = this;
    const { store, partitions } = view;
    const { count, time } = store;
    const room = store.reserve(more);
    convertRows(room, rows, metric);
    if (partitions) {
      partitions.labels = grown(partitions.labels, count, count + more);
      runInline(
        assign(partitions, metric, room, partitions.labels.subarray(count), {
          fn: 'add',
          threads: 1,
          from: 0,
          to: 1,
        }),
      );
    }
    runInline(view.layOut(store.rows(count + more), count + more));
    const ids = given ?? this.freshIds(more);
    if (!given) this.nextId = (ids[more - 1] as number) + 1;
    store.commit(ids);
    this.note(more + store.time - time);
    return ids;
  }

  remove(ids: readonly Id[]): number {
    const { store } = this.view;
    const removed = ids.reduce<number>((count, id) => count + +store.remove(id), 0);
    this.note(removed);
    return removed;
  }

  private note(changes: number): void {
    this.changes += changes;
    this.compactIfDue();
  }

  compactIfDue(): void {
    const { count } = this.view.store;
    if (this.trainings === 0 && count - this.size >= Math.max(FEWEST_DROPPED, MOST_REMOVED_SHARE * count))
      this.compact();
  }

  private compact(): void {
    this.view = runInline(this.compacted());
  }

  /** The present rows in a store of their own. Searches that are under way keep the old one. */
  private *compacted(): Plan<View> {
    const { store: old, partitions, calibration } = this.view;
    const living = old.living();
    const store = Store.empty(this.dtype, this.dimensions);
    yield* takeRows(old.rows(), living, store.reserve(living.length));
    store.commit(Array.from(living, (position) => old.ids[position]));
    const labels = allocate('int32', partitions ? living.length : 0);
    for (let i = 0; partitions && i < living.length; i++) labels[i] = partitions.labels[living[i]];
    const view = new View(store, this.metric, partitions && { ...partitions, labels });
    view.calibration = calibration;
    yield* view.layOut(store.rows(), store.count);
    return view;
  }
}
