// The rows of an index, in the order they came. A row keeps its position and its values until the store is
// replaced by a compacted one, so a search needs no copy: it only notes the moment at which it was called.

import { castInto } from '../core/cast.js';
import { createArray, type NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import { allocate, MAX_ELEMENTS } from '../core/storage.js';
import { rowRange } from '../rows/matrix.js';
import { IdTable } from './id-table.js';
import type { Id } from './ids.js';
import { BATCH_SPARE, CHUNK_VALUES, LEAST_ROOM } from './tuning.js';

/** What a `VectorIndex` can keep its rows as. */
export type IndexDType = 'float32' | 'float64' | 'uint8' | 'int8';
export const INDEX_DTYPES: readonly IndexDType[] = ['float32', 'float64', 'uint8', 'int8'];

export const MAX_DIMENSIONS = 2 ** 20;

/** Ids live on the JS heap, and a subset's Set holds 2²⁴ of them. */
const MAX_POSITIONS = 16_000_000;

/** The most rows of this width. */
export function mostRows(cols: number): number {
  return Math.min(MAX_POSITIONS, Math.floor(MAX_ELEMENTS / cols));
}

/** The room to take for `needed` items, of which `held` are there already. */
export function roomToGrow(held: number, needed: number): number {
  return Math.max(LEAST_ROOM, 2 * held, Math.ceil(needed * (1 + BATCH_SPARE)));
}

/** `list`, or if it is too short for `needed` entries, a longer copy of its first `held`. */
export function grown(list: Int32Array, held: number, needed: number): Int32Array {
  if (needed <= list.length) return list;
  const longer = allocate('int32', roomToGrow(held, needed));
  longer.set(list.subarray(0, held));
  return longer;
}

interface TakeArgs {
  readonly from: NDArray;
  readonly list: Int32Array;
  readonly to: NDArray;
  readonly chunkRows: number;
}

const takeTask = defineTask('index.take', ({ from, list, to, chunkRows }: TakeArgs, chunk): void => {
  const cols = from.shape[1];
  const end = Math.min((chunk + 1) * chunkRows, list.length);
  for (let first = chunk * chunkRows, next = first; first < end; first = next) {
    while (next < end && list[next] - next === list[first] - first) next++;
    const [start, length] = [from.offset + list[first] * cols, (next - first) * cols];
    (to.data as Float64Array).set(
      from.data.subarray(start, start + length) as Float64Array,
      to.offset + first * cols,
    );
  }
});

/** Copies the listed rows to the start of `to`. Both are contiguous, and of one dtype. */
export function takeRows(from: NDArray, list: Int32Array, to: NDArray): Plan<unknown> {
  const cols = from.shape[1];
  const chunkRows = Math.ceil(CHUNK_VALUES / (cols + 256));
  const options = { chunks: Math.ceil(list.length / chunkRows), cost: list.length * (200 + 2 * cols) };
  return step(takeTask, { from, list, to, chunkRows }, options);
}

export class Store {
  private readonly table = new IdTable();
  /** By position. A removed row keeps its id here, for the searches that still see it. */
  readonly ids: readonly Id[] = this.table.ids;
  /** As a Visibility has them. Each removal takes one unit of time. */
  removedAt: Int32Array = allocate('int32', 0);
  time = 0;

  /** `room` holds the rows, and may have more. */
  constructor(private room: NDArray) {}

  static empty(dtype: IndexDType, cols: number): Store {
    return new Store(createArray(dtype, [0, cols]));
  }

  /** How many positions are taken, by removed rows too. */
  get count(): number {
    return this.ids.length;
  }

  /** How many rows were not removed. */
  get size(): number {
    return this.count - this.time;
  }

  /** Now, as a Visibility has it. */
  moment(): Int32Array {
    return Int32Array.of(this.count, this.time);
  }

  /** The first `count` rows, which may run into the room beyond those that are taken. */
  rows(count: number = this.count): NDArray {
    return rowRange(this.room, 0, count);
  }

  /** Room for `more` rows after the last. They count once they are committed. */
  reserve(more: number): NDArray {
    const { count } = this;
    const [capacity, cols] = this.room.shape;
    this.table.reserve(more);
    this.removedAt = grown(this.removedAt, count, count + more);
    if (count + more > capacity) {
      const held = this.rows();
      this.room = createArray(
        held.dtype,
        [Math.min(roomToGrow(count, count + more), mostRows(cols)), cols],
        'add',
      );
      castInto(held.shape, this.rows(), held);
    }
    return rowRange(this.room, count, more);
  }

  /** Names the next rows. An earlier row with the same id is removed. */
  commit(ids: readonly Id[]): void {
    for (const id of ids) this.removeAt(this.table.push(id));
  }

  /** Undefined if the id has no row, or it was removed. */
  positionOf(id: Id): number | undefined {
    const position = this.table.find(id);
    return position >= 0 && this.removedAt[position] === 0 ? position : undefined;
  }

  remove(id: Id): boolean {
    return this.removeAt(this.table.find(id));
  }

  private removeAt(position: number): boolean {
    if (position < 0 || this.removedAt[position] !== 0) return false;
    this.removedAt[position] = ++this.time;
    return true;
  }

  /** The positions of the rows that were not removed, in order. */
  living(): Int32Array {
    const list = allocate('int32', this.size);
    for (let position = 0, at = 0; at < list.length; position++)
      if (this.removedAt[position] === 0) list[at++] = position;
    return list;
  }
}
