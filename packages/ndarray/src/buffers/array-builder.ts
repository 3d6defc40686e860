import { checkInteger, show } from '../core/checks.js';
import type { DType } from '../core/dtype.js';
import { INSPECT } from '../core/format.js';
import type { ArrayInput, NDArray } from '../core/ndarray.js';
import type { Shape } from '../core/shape.js';
import { sliceLayout } from '../core/slice.js';
import { MAX_ELEMENTS } from '../core/storage.js';
import { comparerOf, soughtElements } from './compare.js';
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

const GROWTH = 1.5;
const MIN_CAPACITY = 8;

/** A comparison such as `a > b` would leave the items out of order in silence. */
function checkOrder(order: unknown): number {
  if (typeof order === 'number') return order;
  throw new TypeError(`sort: compare returned ${show(order)}; return a number, as (a, b) => a - b does`);
}

/**
 * A list of values or rows on shared memory, which grows in amortised constant time.
 * Negative indices count from the end. A call that throws leaves the list as it was.
 *
 * @example
 * const points = new nd.ArrayBuilder({ dtype: 'float32', rowShape: [2] });
 * points.push([1, 2]);
 * points.view().shape; // [1, 2]
 */
export class ArrayBuilder<D extends DType = 'float64', const S extends Shape = []> {
  /** The element type. */
  readonly dtype: D;
  /** The shape of one item; empty for single values. */
  readonly rowShape: Shape;
  /** @internal */
  declare private _slots: Slots<D>;
  /** @internal */
  declare private _used: number;

  /** An empty list. */
  constructor(options?: RowOptions<D, S>) {
    const { dtype, rowShape } = checkRowOptions('ArrayBuilder', options);
    this.dtype = dtype;
    this.rowShape = rowShape;
    defineState(this, { _slots: new Slots('ArrayBuilder', dtype, rowShape, 0), _used: 0 });
  }

  /** The number of items. */
  get length(): number {
    return this._used;
  }

  /** How many items fit before the list moves to more memory. */
  get capacity(): number {
    return this._slots.capacity;
  }

  /** The items as an array, with no copy. It stays readable, and shares changes until the list moves or is cleared. */
  view(): NDArray<D> {
    return this._slots.view(0, this._used);
  }

  /** Makes room for `capacity` items in all. Throws if there is no memory for them. */
  reserve(capacity: number): void {
    if (checkInteger('reserve', 'capacity', capacity, 0) > this.capacity) this._moveTo('reserve', capacity);
  }

  /** Adds one item at the end, and returns the new length. Throws on a wrong shape or a value that does not fit. */
  push(item: ArrayInput): number;
  push(item: ArrayInput, extra?: unknown): number {
    if (extra !== undefined) refuseSecondItem(extra);
    const length = this._used;
    if (length === this._slots.capacity) this._makeRoom('push', length + 1);
    this._slots.write('push', length, item);
    this._used = length + 1;
    return length + 1;
  }

  /** Adds several items at the end; they may be this list's own. Throws as `push` does. */
  extend(items: Items): this {
    const rows = this._toRows('extend', items);
    return this._replace('extend', this._used, 0, rows);
  }

  /** Puts an item before `index`. As in a Python list, an index past either end means that end. */
  insert(index: number, item: ArrayInput): this {
    const length = this._used;
    const at =
      checkInteger('insert', 'index', index) < 0 ? Math.max(0, index + length) : Math.min(index, length);
    return this._replace('insert', at, 0, this._slots.toItem('insert', item).slice(null));
  }

  /** Removes and returns the item at `index`, by default the last. Throws if there is none. */
  pop(index = -1): Item<D, S> {
    const at = checkItemIndex('pop', index, this._used);
    const item = this._slots.read(at);
    if (at < --this._used) this._slots.move(at, at + 1, this._used - at);
    return item as Item<D, S>;
  }

  /** The value, or a copy of the row, at `index`. Throws if it is out of range. */
  get(index: number): Item<D, S> {
    return this._slots.read(checkItemIndex('get', index, this._used)) as Item<D, S>;
  }

  /** Replaces the item at `index`. Throws if it is out of range, or as `push` does. */
  set(index: number, item: ArrayInput): void {
    this._slots.write('set', checkItemIndex('set', index, this._used), item);
  }

  /**
   * Python's `list[range] = items`, for a range such as `'1:3'`. The list grows or shrinks to suit,
   * except that a range with a step, such as `'::2'`, throws unless it gets as many items as it selects.
   */
  setSlice(range: string, items: Items): this {
    const rows = this._toRows('setSlice', items);
    const { start, count, step } = this._resolve('setSlice', range);
    if (step === 1) return this._replace('setSlice', start, count, rows);
    if (rows.shape[0] !== count) {
      throw new RangeError(
        `setSlice: ${show(range)} selects ${count} items but got ${rows.shape[0]}; give ${count}`,
      );
    }
    this.view().slice(range).assign(rows);
    return this;
  }

  /** Python's `del list[range]`, for a range such as `'1:3'` or `'::2'`. Throws on anything but a range. */
  deleteSlice(range: string): this {
    const { start, count, step } = this._resolve('deleteSlice', range);
    const stride = Math.abs(step);
    const first = step > 0 ? start : start + (count - 1) * step;
    for (let gone = 1; gone <= count; gone++) {
      const from = first + (gone - 1) * stride + 1;
      const kept = gone < count ? stride - 1 : this._used - from;
      if (kept > 0) this._slots.move(from - gone, from, kept);
    }
    this._used -= count;
    return this;
  }

  /** Removes every item and lets go of the memory, so earlier views keep their values. */
  clear(): this {
    this._used = 0;
    this._moveTo('clear', 0);
    return this;
  }

  /** Reverses the items in place. */
  reverse(): this {
    return this.setSlice('::-1', this.view());
  }

  /** Sorts in place, stably: by `compare`, or else ascending with NaN last, and rows by their first difference. */
  sort(compare?: (a: Item<D, S>, b: Item<D, S>) => number): this {
    if (compare !== undefined && typeof compare !== 'function') {
      throw new TypeError(`sort: compare is ${show(compare)}; use a function such as (a, b) => b - a`);
    }
    const { size, data } = this._slots;
    const length = this._used;
    const items = compare ? [...this] : [];
    const natural = comparerOf(this._slots);
    const order = Array.from({ length }, (_, i) => i).sort(
      compare ? (i, j) => checkOrder(compare(items[i], items[j])) : (i, j) => natural(data, i, data, j),
    );
    if (this._used !== length) throw new Error('sort: compare changed the list; only read from it');
    const [from, to] = [this.view().copy().data, this._slots.data];
    for (let i = 0; i < length; i++)
      for (let k = 0; k < size; k++) to[i * size + k] = from[order[i] * size + k];
    return this;
  }

  /** Where `item` first is, from index `from` on, or -1. NaN is found too. Throws on a wrong shape. */
  indexOf(item: ArrayInput, from = 0): number {
    const start = checkInteger('indexOf', 'from', from) < 0 ? Math.max(0, from + this._used) : from;
    return this._finder('indexOf', item)(start);
  }

  /** Whether `item` is in the list. Throws on a wrong shape. */
  includes(item: ArrayInput): boolean {
    return this._finder('includes', item)(0) >= 0;
  }

  /** How many items equal `item`. Throws on a wrong shape. */
  count(item: ArrayInput): number {
    const find = this._finder('count', item);
    let count = 0;
    for (let at = find(0); at >= 0; at = find(at + 1)) count++;
    return count;
  }

  /** The values, or copies of the rows, in order. */
  *[Symbol.iterator](): IterableIterator<Item<D, S>> {
    for (let i = 0; i < this._used; i++) yield this._slots.read(i) as Item<D, S>;
  }

  /** The items as nested JS arrays, for `JSON.stringify`. */
  toJSON(): ReturnType<NDArray['toJSON']> {
    return this.view().toJSON();
  }

  /** The items as NumPy prints them. */
  toString(): string {
    return `ArrayBuilder(${this.view()})`;
  }

  /** @internal */
  private _finder(fn: string, item: ArrayInput): (start: number) => number {
    const sought = soughtElements(fn, this._slots, item);
    const compare = comparerOf(this._slots);
    const { data } = this._slots;
    return (start) => {
      if (sought) for (let i = start; i < this._used; i++) if (compare(data, i, sought, 0) === 0) return i;
      return -1;
    };
  }

  /** @internal */
  private _toRows(fn: string, items: Items): NDArray {
    const values = items instanceof ArrayBuilder ? items.view() : items;
    return itemsToRows(fn, values, this.dtype, this.rowShape);
  }

  /** @internal */
  private _resolve(fn: string, range: string): { start: number; count: number; step: number } {
    if (typeof range !== 'string' || !/^[^,]*:[^,]*$/.test(range)) {
      throw new TypeError(`${fn}: range is ${show(range)}; use start:stop:step, such as '1:3'`);
    }
    const whole = { shape: [this._used], strides: [1], offset: 0 };
    const { shape, offset } = sliceLayout(whole, [range]);
    // An empty layout forgets where it starts, which is where items would go in.
    const [from, , step] = range.split(':');
    const start = shape[0] > 0 ? offset : this._used - sliceLayout(whole, [`${from}:`]).shape[0];
    return { start, count: shape[0], step: Number(step) || 1 };
  }

  /** @internal Puts `rows` in place of the `count` items from `start`. */
  private _replace(fn: string, start: number, count: number, rows: NDArray): this {
    const added = rows.shape[0];
    const tail = this._used - start - count;
    const source = tail > 0 && rows.data.buffer === this._slots.data.buffer ? rows.copy() : rows;
    this._makeRoom(fn, start + added + tail);
    this._slots.move(start + added, start + count, tail);
    this._slots.view(start, added).assign(source);
    this._used = start + added + tail;
    return this;
  }

  /** @internal */
  private _makeRoom(fn: string, needed: number): void {
    const { capacity, size } = this._slots;
    if (needed <= capacity) return;
    const grown = Math.min(Math.max(capacity * GROWTH, MIN_CAPACITY), MAX_ELEMENTS / size);
    this._moveTo(fn, Math.max(needed, Math.floor(grown)));
  }

  /** @internal */
  private _moveTo(fn: string, capacity: number): void {
    const slots = new Slots(fn, this.dtype, this.rowShape, capacity);
    (slots.data as Float64Array).set(this.view().data as Float64Array);
    this._slots = slots;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}
