// What the things that take rows one by one have in common.
import { toNDArray } from '../core/convert.js';
import { checkDType, type DType, type Scalar } from '../core/dtype.js';
import type { ArrayInput, NDArray } from '../core/ndarray.js';
import { checkShape, MAX_RANK, type Shape, sameShape, showShape } from '../core/shape.js';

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
  const rowShape = Object.freeze(checkShape(fn, options?.rowShape ?? [], 'rowShape'));
  if (rowShape.length >= MAX_RANK) {
    throw new RangeError(`${fn}: rowShape has ${rowShape.length} axes; use at most ${MAX_RANK - 1}`);
  }
  return { dtype: checkDType(fn, options?.dtype ?? ('float64' as D)), rowShape };
}

/** `values` as a batch of rows. One row alone is a batch of one, and `[]` a batch of none. */
export function toRows(fn: string, values: ArrayInput, dtype: DType, rowShape: Shape): NDArray {
  const rows = toNDArray(fn, values, dtype);
  if (sameShape(rows.shape, rowShape)) return rows.slice(null);
  if (sameShape(rows.shape, [0])) return rows.reshape([0, ...rowShape]);
  if (rows.ndim > 0 && sameShape(rows.shape.slice(1), rowShape)) return rows;
  throw new RangeError(
    `${fn}: the rows have shape ${showShape(rows.shape)} but rowShape is ${showShape(rowShape)}; ` +
      `use shape [${['n', ...rowShape].join(', ')}]`,
  );
}
