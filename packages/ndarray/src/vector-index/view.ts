// Some rows of one store, with what makes them quick to search: all of an index, or a subset of it.

import type { NDArray } from '../core/ndarray.js';
import { type Plan, runInline } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import type { Metric } from '../kernels/metrics.js';
import type { Request } from '../neighbors/request.js';
import { FlatLayout, type Layout } from './layout.js';
import { Measurement } from './measurement.js';
import { PartitionLayout } from './partition-layout.js';
import type { Partitions } from './partitions.js';
import type { Calibration } from './recall.js';
import { grown, roomToGrow, type Store } from './store.js';
import { FEWEST_PARTITION_ROWS, MOST_INLINE_ROWS, STALE_SHARE } from './tuning.js';

/** The positions from `start` up to `end`. */
function positionsFrom(start: number, end: number): Int32Array {
  const positions = allocate('int32', end - start);
  for (let i = 0; i < positions.length; i++) positions[i] = start + i;
  return positions;
}

/** It keeps the rows that were removed, so it serves every search that was called since it began. */
export class View {
  /** How many rows it has. */
  size = 0;
  layout: Layout | undefined;
  calibration: Calibration | undefined;
  /** The next calibration, while it is being measured. */
  private measurement: Measurement | undefined;

  /** Without `positions` it has the store's first `size` rows, and else the first `size` of those. */
  constructor(
    readonly store: Store,
    readonly metric: Metric,
    readonly partitions: Partitions | undefined,
    public positions?: Int32Array,
  ) {}

  /** Takes more positions, all after those that it has. */
  extend(listed: ArrayLike<number>): void {
    this.positions = grown(this.positions as Int32Array, this.size, this.size + listed.length);
    this.positions.set(listed, this.size);
    this.size += listed.length;
  }

  private from(start: number, end: number): Int32Array {
    return this.positions?.subarray(start, end) ?? positionsFrom(start, end);
  }

  /** Whether the partitions are worth visiting one by one. Of a small subset, they hold too few rows. */
  private isPartitioned(size: number): boolean {
    const count = this.partitions?.centres.data.shape[0];
    return count !== undefined && (!this.positions || size >= FEWEST_PARTITION_ROWS * count);
  }

  /** A new layout of its first `size` rows, which lie in `data`. */
  private *build(data: NDArray, size: number): Plan<Layout> {
    const { metric, partitions } = this;
    const room = roomToGrow(this.layout?.size ?? 0, size);
    const positions = this.from(0, size);
    const layout =
      partitions && this.isPartitioned(size)
        ? new PartitionLayout(partitions, metric, room)
        : yield* FlatLayout.create(data, metric, room);
    yield* layout.append(data, positions);
    return layout;
  }

  /** Grows to `size` rows, all in the layout. Run it inline, unless no search knows this view yet. */
  *layOut(data: NDArray, size: number): Plan<void> {
    const { layout } = this;
    const fits =
      layout && (layout.size === size || (yield* layout.append(data, this.from(layout.size, size))));
    if (!fits) this.layout = yield* this.build(data, size);
    this.size = size;
  }

  /** A layout that has at least the present rows. A subset's falls behind until it is searched. */
  *prepared(): Plan<Layout> {
    const { size, store, layout } = this;
    const behind = size - (layout?.size ?? 0);
    if (layout && behind === 0) return layout;
    if (
      layout &&
      behind <= MOST_INLINE_ROWS &&
      runInline(layout.append(store.rows(), this.from(layout.size, size)))
    )
      return layout;
    const built = yield* this.build(store.rows(), size);
    if (built.size > (this.layout?.size ?? -1)) this.layout = built;
    return built;
  }

  /** A calibration for `k` neighbours that is not stale, after so many `changes` to an index that has rows. */
  *calibrated(
    layout: Layout,
    k: number,
    changes: number,
    job: Pick<Request, 'fn' | 'threads' | 'from' | 'to'>,
  ): Plan<Calibration> {
    const { store, metric, partitions, calibration, size } = this;
    const isFresh = (then: Pick<Calibration, 'changes' | 'size'>): boolean =>
      changes - then.changes <= STALE_SHARE * store.size &&
      !(this.positions && size - then.size > STALE_SHARE * size);
    if (calibration && k <= calibration.ranks.shape[1] && isFresh(calibration)) return calibration;
    if (!this.measurement || k > this.measurement.k || !isFresh(this.measurement))
      this.measurement = new Measurement(store, partitions as Partitions, k, changes, size);
    const { measurement } = this;
    const measured = yield* measurement.finish(layout, { ...job, metric });
    if (measurement === this.measurement) [this.calibration, this.measurement] = [measured, undefined];
    return measured;
  }
}
