// The array protocol of the `ndarray` package, which ndarray-ops and the other scijs modules work on.
import { checkNoMore, show } from '../core/checks.js';
import { type DTypeOf, toNDArray, wrap } from '../core/convert.js';
import type { DataTypes, TypedArray } from '../core/dtype.js';
import { checkElements } from '../core/handle.js';
import type { ArrayInput, NDArray } from '../core/ndarray.js';
import { sizeOf } from '../core/shape.js';

type Element<Data> = Data extends BigInt64Array | BigUint64Array ? bigint : number;
type PerAxis = (number | null | undefined)[];

/** What `fromScijs` needs of a scijs array. */
export interface ScijsLayout<Data> {
  readonly data: Data;
  readonly shape: readonly number[];
  readonly stride: readonly number[];
  readonly offset: number;
}

const isGiven = (value: unknown): value is number => typeof value === 'number' && value >= 0;

/** An array with the fields and methods of the `ndarray` package's. As there, indices are not checked. */
export class ScijsArray<Data extends TypedArray = TypedArray> {
  /** @internal */
  constructor(data: Data, shape: number[], stride: number[], offset: number) {
    this.data = data;
    this.shape = shape;
    this.stride = stride;
    this.offset = offset;
  }

  data: Data;
  shape: number[];
  stride: number[];
  offset: number;

  /** The scijs name of the element type, such as 'float32' or 'bigint64'. */
  get dtype(): string {
    return this.data[Symbol.toStringTag].slice(0, -'Array'.length).toLowerCase();
  }

  get size(): number {
    return sizeOf(this.shape);
  }

  get dimension(): number {
    return this.shape.length;
  }

  /** The axes from the densest to the sparsest. */
  get order(): number[] {
    const { stride } = this;
    return stride.map((_, axis) => axis).sort((a, b) => Math.abs(stride[a]) - Math.abs(stride[b]) || b - a);
  }

  /** Where in `data` an element is. */
  index(...index: number[]): number {
    let position = this.offset;
    for (let axis = 0; axis < this.stride.length; axis++) position += index[axis] * this.stride[axis];
    return position;
  }

  /** The element at an index. */
  get(...index: number[]): Element<Data> {
    return this.data[this.index(...index)] as Element<Data>;
  }

  /** Stores the last argument at the index before it, and gives it back. */
  set(...indexThenValue: [...index: number[], value: Element<Data>]): Element<Data> {
    const value = indexThenValue[this.dimension] as Element<Data>;
    (this.data as TypedArray)[this.index(...(indexThenValue as number[]))] = value;
    return value;
  }

  /** A view that starts further along each axis. */
  lo(...starts: PerAxis): ScijsArray<Data> {
    const skipped = this.givenOrZero(starts);
    const shape = this.shape.map((length, axis) => length - skipped[axis]);
    return new ScijsArray(this.data, shape, [...this.stride], this.index(...skipped));
  }

  /** A view that ends sooner along each axis. */
  hi(...ends: PerAxis): ScijsArray<Data> {
    const shape = this.shape.map((length, axis) => (isGiven(ends[axis]) ? ends[axis] : length));
    return new ScijsArray(this.data, shape, [...this.stride], this.offset);
  }

  /** A view of every so many elements; a negative step reverses its axis. */
  step(...steps: PerAxis): ScijsArray<Data> {
    const by = this.shape.map((_, axis) => steps[axis] ?? 1);
    return new ScijsArray(
      this.data,
      this.shape.map((length, axis) => Math.ceil(length / Math.abs(by[axis]))),
      this.stride.map((stride, axis) => stride * by[axis]),
      this.index(...this.shape.map((length, axis) => (by[axis] < 0 ? length - 1 : 0))),
    );
  }

  /** A view with the axes in the given order. */
  transpose(...axes: number[]): ScijsArray<Data> {
    const reorder = (values: number[]): number[] => values.map((_, axis) => values[axes[axis] ?? axis]);
    return new ScijsArray(this.data, reorder(this.shape), reorder(this.stride), this.offset);
  }

  /** A view with some axes fixed at an index; null keeps an axis. */
  pick(...index: PerAxis): ScijsArray<Data> {
    const kept = (values: number[]): number[] => values.filter((_, axis) => !isGiven(index[axis]));
    const offset = this.index(...this.givenOrZero(index));
    return new ScijsArray(this.data, kept(this.shape), kept(this.stride), offset);
  }

  /** @internal */
  private givenOrZero(values: PerAxis): number[] {
    return this.shape.map((_, axis) => (isGiven(values[axis]) ? values[axis] : 0));
  }
}

/** scijs modules compute positions in 32 bits. */
const MAX_SCIJS_LENGTH = 2 ** 31;

/**
 * The same memory as a scijs array. bool becomes uint8. Throws if the memory has over 2³¹ elements.
 *
 * @example
 * ops.mulseq(nd.toScijs(a), 2); // ndarray-ops doubles `a` in place
 */
export function toScijs<T extends ArrayInput>(a: T): ScijsArray<DataTypes[DTypeOf<T>]>;
export function toScijs(a: ArrayInput, ...surplus: unknown[]): ScijsArray {
  checkNoMore('toScijs', surplus);
  const { data, shape, strides, offset } = toNDArray('toScijs', a);
  if (data.length > MAX_SCIJS_LENGTH) {
    throw new RangeError(
      `toScijs: the array's memory has ${data.length} elements but scijs addresses ${MAX_SCIJS_LENGTH}; copy() a slice`,
    );
  }
  return new ScijsArray(data, [...shape], [...strides], offset);
}

/**
 * A scijs array as an NDArray: a view if its data is on a SharedArrayBuffer, as that of `toScijs` is, and
 * otherwise a copy. Throws on a get/set store, and on a layout that reaches beyond the data.
 *
 * @example
 * nd.fromScijs(nd.toScijs(a).step(-1));
 */
export function fromScijs<Data extends TypedArray | Uint8ClampedArray | number[]>(
  a: ScijsLayout<Data>,
): NDArray<DTypeOf<Data>>;
export function fromScijs(a: ScijsLayout<ArrayInput>): NDArray {
  if (!Array.isArray(a?.stride) || !(ArrayBuffer.isView(a.data) || Array.isArray(a.data))) {
    throw new TypeError(`fromScijs: got ${show(a)}; pass a scijs ndarray whose data is a typed or JS array`);
  }
  const { dtype, data } = toNDArray('fromScijs', a.data);
  return wrap(
    checkElements('fromScijs', { dtype, data, shape: a.shape, strides: a.stride, offset: a.offset }),
  );
}
