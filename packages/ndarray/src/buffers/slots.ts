import { castInto } from '../core/cast.js';
import { show } from '../core/checks.js';
import { DTYPE_NAMES, type DType, isFloat, type Scalar, type TypedArray, toStored } from '../core/dtype.js';
import { contiguousStrides } from '../core/layout.js';
import { type ArrayInput, NDArray } from '../core/ndarray.js';
import { mayOverlap } from '../core/overlap.js';
import { type Shape, sameShape, showShape, sizeOf } from '../core/shape.js';
import { allocate } from '../core/storage.js';
import { loadElement, storeNumber } from '../generated/element.js';
import { toFitting } from './fit.js';

/** Room for a fixed number of items side by side, in shared memory. Callers check the indices. */
export class Slots<D extends DType> {
  readonly data: TypedArray;
  /** Elements in one item. */
  readonly size: number;
  /** The dtype's place in the table for single values, and -1 for rows. */
  readonly code: number;

  constructor(
    fn: string,
    readonly dtype: D,
    readonly rowShape: Shape,
    readonly capacity: number,
  ) {
    this.size = sizeOf(rowShape);
    this.code = rowShape.length === 0 ? DTYPE_NAMES.indexOf(dtype) : -1;
    this.data = allocate(dtype, capacity * this.size, fn);
  }

  /** The items from `start` on, without a copy. */
  view(start: number, count: number): NDArray<D> {
    const shape = [count, ...this.rowShape];
    const data = this.data.subarray(start * this.size, (start + count) * this.size);
    return new NDArray<DType>(this.dtype, data, shape, contiguousStrides(shape), 0) as NDArray<D>;
  }

  /** A value, or a copy of a row, which later changes leave alone. */
  read(index: number): Scalar | NDArray<D> {
    return this.code < 0 ? this.view(index, 1).slice(0).copy() : loadElement(this.code, this.data, index);
  }

  /** Writes one item. If it throws, nothing was written. */
  write(fn: string, index: number, item: ArrayInput): void {
    if (typeof item !== 'number' || !storeNumber(this.code, this.data, index, item))
      this.convert(fn, index, item);
  }

  /** Copies `count` items from one place to another. The places may overlap. */
  move(to: number, from: number, count: number): void {
    this.data.copyWithin(to * this.size, from * this.size, (from + count) * this.size);
  }

  /** `item` as an array of one item's shape and dtype. */
  toItem(fn: string, item: ArrayInput): NDArray {
    const row = toFitting(fn, item, this.dtype);
    if (sameShape(row.shape, this.rowShape)) return row;
    throw new RangeError(
      `${fn}: the item ${show(item)} has shape ${showShape(row.shape)} but rowShape is ${showShape(this.rowShape)}; ` +
        'give one item of that shape, or add several with extend()',
    );
  }

  private convert(fn: string, index: number, item: ArrayInput): void {
    const { data, dtype, rowShape, size } = this;
    const offset = index * size;
    if (this.code >= 0 && typeof item !== 'object') {
      data[offset] = toStored(fn, item, dtype);
    } else if (rowShape.length === 1 && isFloat(dtype) && isNumbers(item, size)) {
      const code = DTYPE_NAMES.indexOf(dtype);
      for (let i = 0; i < size; i++) storeNumber(code, data, offset + i, item[i]);
    } else {
      const row = this.toItem(fn, item);
      const to = { dtype, data, shape: rowShape, strides: contiguousStrides(rowShape), offset };
      castInto(rowShape, to, mayOverlap(row, to) ? row.copy() : row);
    }
  }
}

function isNumbers(item: unknown, length: number): item is number[] {
  if (!Array.isArray(item) || item.length !== length) return false;
  for (let i = 0; i < length; i++) if (typeof item[i] !== 'number') return false;
  return true;
}
