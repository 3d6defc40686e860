import { checkInteger } from '../core/checks.js';
import type { DType } from '../core/dtype.js';
import { INSPECT } from '../core/format.js';
import type { ArrayInput, NDArray } from '../core/ndarray.js';
import type { Shape } from '../core/shape.js';
import { storeNumber } from '../generated/element.js';
import {
  checkItemIndex,
  checkRowOptions,
  type Item,
  type Items,
  itemsToRows,
  type RowOptions,
  refuseSecondItem,
} from './rows.js';
import { Slots } from './slots.js';
import { defineState } from './state.js';

/**
 * The latest `capacity` values or rows, oldest first. `push` and `shift` take constant time, and `view`
 * is one contiguous array with no copy. Throws unless `capacity` is a whole number from 1 up.
 *
 * @example
 * const ring = new nd.RingBuffer(3);
 * ring.extend([1, 2, 3, 4]);
 * ring.view().toArray(); // [2, 3, 4]
 */
export class RingBuffer<D extends DType = 'float64', const S extends Shape = []> {
  /** The most items that it holds. */
  readonly capacity: number;
  /** The element type. */
  readonly dtype: D;
  /** The shape of one item; empty for single values. */
  readonly rowShape: Shape;
  // Each item is kept twice, `capacity` apart, so the window never wraps.
  /** @internal */
  declare private readonly _slots: Slots<D>;
  /** @internal Where the next item goes: always below `capacity`. */
  declare private _end: number;
  /** @internal */
  declare private _used: number;

  /** An empty ring. */
  constructor(capacity: number, options?: RowOptions<D, S>) {
    const { dtype, rowShape } = checkRowOptions('RingBuffer', options);
    this.capacity = checkInteger('RingBuffer', 'capacity', capacity, 1);
    this.dtype = dtype;
    this.rowShape = rowShape;
    defineState(this, { _slots: new Slots('RingBuffer', dtype, rowShape, 2 * capacity), _end: 0, _used: 0 });
  }

  /** The number of items. */
  get length(): number {
    return this._used;
  }

  /** Whether the next `push` drops the oldest item. */
  get isFull(): boolean {
    return this._used === this.capacity;
  }

  /** The items, oldest first, with no copy. Only read it, and take a new one after each `push`. */
  view(): NDArray<D> {
    return this._slots.view(this._oldest(), this._used);
  }

  /**
   * Adds an item, dropping the oldest when full, and returns the new length.
   * On a wrong shape or a value that does not fit, it throws and drops nothing.
   */
  push(item: ArrayInput): number;
  push(item: ArrayInput, extra?: unknown): number {
    if (extra !== undefined) refuseSecondItem(extra);
    const slots = this._slots;
    const at = this._end;
    const { capacity } = this;
    slots.write('push', at, item);
    if (typeof item !== 'number' || !storeNumber(slots.code, slots.data, at + capacity, item)) {
      slots.move(at + capacity, at, 1);
    }
    this._end = at + 1 === capacity ? 0 : at + 1;
    if (this._used < capacity) this._used++;
    return this._used;
  }

  /** Adds several items in order. Throws as `push` does, and then adds none. */
  extend(items: Items): this {
    const { capacity } = this;
    const rows = itemsToRows('extend', items, this.dtype, this.rowShape).slice(`${-capacity}:`);
    const count = rows.shape[0];
    const at = this._end;
    const beforeWrap = Math.min(count, capacity - at);
    this._slots.view(at, count).assign(rows);
    this._slots.move(at + capacity, at, beforeWrap);
    this._slots.move(0, capacity, count - beforeWrap);
    this._end = (at + count) % capacity;
    this._used = Math.min(capacity, this._used + count);
    return this;
  }

  /** Removes and returns the oldest item. Throws if there is none. */
  shift(): Item<D, S> {
    const item = this._read('shift', 0);
    this._used--;
    return item;
  }

  /** The value, or a copy of the row, at `index`: 0 is the oldest and -1 the newest. Throws if it is out of range. */
  get(index: number): Item<D, S> {
    return this._read('get', index);
  }

  /** Removes every item. */
  clear(): this {
    this._used = 0;
    return this;
  }

  /** The values, or copies of the rows, oldest first. */
  *[Symbol.iterator](): IterableIterator<Item<D, S>> {
    for (let i = 0; i < this._used; i++) yield this.get(i);
  }

  /** The items as nested JS arrays, for `JSON.stringify`. */
  toJSON(): ReturnType<NDArray['toJSON']> {
    return this.view().toJSON();
  }

  /** The items as NumPy prints them. */
  toString(): string {
    return `RingBuffer(${this.view()}, capacity=${this.capacity})`;
  }

  /** @internal */
  private _oldest(): number {
    return this._end + this.capacity - this._used;
  }

  /** @internal */
  private _read(fn: string, index: number): Item<D, S> {
    return this._slots.read(this._oldest() + checkItemIndex(fn, index, this._used)) as Item<D, S>;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}
