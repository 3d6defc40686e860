// What the things that take rows one by one have in common.
import { checkOptions, show } from '../core/checks.js';
import { checkDType, type DType, type Scalar } from '../core/dtype.js';
import type { ArrayInput, NDArray } from '../core/ndarray.js';
import { elementsOf } from '../core/nested.js';
import { checkIndex, checkShape, MAX_RANK, type Shape, sameShape, showShape } from '../core/shape.js';
import { toFitting } from './fit.js';

/** The type and the shape of each item. */
export interface RowOptions<D extends DType = DType, S extends Shape = Shape> {
  /** The element type. The default is float64. */
  dtype?: D;
  /** The shape of one item, such as `[3]` for points in space. By default items are single values. */
  rowShape?: S;
}

/** An item as it is read: a value when `S` is empty, else an array. */
export type Item<D extends DType, S extends Shape> = S extends readonly []
  ? Scalar<D>
  : S extends readonly [number, ...number[]]
    ? NDArray<D>
    : Scalar<D> | NDArray<D>;

export function checkRowOptions<D extends DType>(
  fn: string,
  options: RowOptions<D> | undefined,
): { dtype: D; rowShape: Shape } {
  checkOptions(fn, options, ['dtype', 'rowShape']);
  const rowShape = Object.freeze(checkShape(fn, options?.rowShape ?? [], 'rowShape'));
  if (rowShape.length >= MAX_RANK) {
    throw new RangeError(`${fn}: rowShape has ${rowShape.length} axes; use at most ${MAX_RANK - 1}`);
  }
  return { dtype: checkDType(fn, options?.dtype ?? ('float64' as D)), rowShape };
}

/** `values` as a batch of rows. One row alone is a batch of one, and `[]` a batch of none. */
export function toRows(fn: string, values: ArrayInput, dtype: DType, rowShape: Shape): NDArray {
  const rows = toFitting(fn, values, dtype);
  if (sameShape(rows.shape, rowShape)) return rows.slice(null);
  if (sameShape(rows.shape, [0])) return rows.reshape([0, ...rowShape]);
  if (rows.ndim > 0 && sameShape(rows.shape.slice(1), rowShape)) return rows;
  throw new RangeError(
    `${fn}: the rows have shape ${showShape(rows.shape)} but rowShape is ${showShape(rowShape)}; ` +
      `use shape [${['n', ...rowShape].join(', ')}]`,
  );
}

/** Several items: an array of them, or any iterable such as a generator, a Set or an `ArrayBuilder`. */
export type Items = ArrayInput | Iterable<ArrayInput>;

/** Like `toRows`, for any iterable. */
export function itemsToRows(fn: string, items: Items, dtype: DType, rowShape: Shape): NDArray {
  const isOther = typeof items === 'object' && items !== null && !Array.isArray(items) && !elementsOf(items);
  const values = isOther && Symbol.iterator in items ? [...items] : items;
  return toRows(fn, values as ArrayInput, dtype, rowShape);
}

/** An index counted from the front. Negative ones count from the back. */
export function checkItemIndex(fn: string, index: number, length: number): number {
  if (length === 0) throw new RangeError(`${fn}: there are no items; check length first`);
  return checkIndex(fn, index, length, 0);
}

export function refuseSecondItem(extra: unknown): never {
  throw new TypeError(`push: got a second item, ${show(extra)}; push one at a time, or use extend()`);
}
