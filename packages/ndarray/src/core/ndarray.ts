import { load, store } from '../generated/access.js';
import { castInto, type TypedOperand } from './cast.js';
import { BRAND, checkNoMore, show } from './checks.js';
import {
  checkDType,
  type DataTypes,
  DTYPES,
  type DType,
  type Float16Data,
  type Scalar,
  type TypedArray,
  toStored,
  type UnsharedData,
} from './dtype.js';
import { flatIterator } from './flat.js';
import { formatArray, INSPECT, inspectArray } from './format.js';
import { type Handle, handleOf } from './handle.js';
import {
  broadcastStrides,
  contiguousStrides,
  repeatsElements,
  reshapedStrides,
  resolveShape,
} from './layout.js';
import {
  type AnyDepth,
  elementsOf,
  fromNested,
  isBranded,
  type Nested,
  toJsonValue,
  toNested,
} from './nested.js';
import { mayOverlap } from './overlap.js';
import { reinterpret } from './reinterpret.js';
import { checkAxes, checkIndex, type Shape, showShape, sizeOf } from './shape.js';
import { type SliceSpec, sliceLayout } from './slice.js';
import { allocate } from './storage.js';
import { tracer } from './tracing.js';

/** Whatever stands for an array: an NDArray, a typed array, a scalar, or JS arrays of them. */
export type ArrayInput =
  NDArray | TypedArray | Uint8ClampedArray | Float16Data | Scalar | readonly ArrayInput[];

/** Makes `a.T.T` be `a`. To print a diff, Jest 29 follows every getter until it meets an object again. */
const transposedFrom = new WeakMap<object, NDArray>();

/**
 * An n-dimensional strided view of shared memory. Make one with `array`, `zeros` and their relatives.
 *
 * @example
 * const a = nd.array([[1, 2, 3], [4, 5, 6]]);
 * a.slice(':, ::-1').get(0, 0); // 3
 */
export class NDArray<D extends DType = DType> {
  /** The element type. */
  declare readonly dtype: D;
  /** The typed array that holds the elements. Views share it, so read it through `offset` and `strides`. */
  declare readonly data: DataTypes[D];
  /** The length of each axis. Other arrays may share this list, so never change it. */
  declare readonly shape: readonly number[];
  /** How many elements of `data` lie between neighbours along each axis. */
  declare readonly strides: readonly number[];
  /** Where in `data` the first element is. */
  declare readonly offset: number;
  /** The number of elements. */
  declare readonly size: number;

  /** Not for callers: the arguments are trusted. Use `array`, `asarray` or `fromHandle`. */
  constructor(dtype: D, data: DataTypes[D], shape: Shape, strides: readonly number[], offset: number) {
    if (offset === undefined)
      throw new TypeError('NDArray: make arrays with array() or zeros(), not with new');
    this.dtype = dtype;
    this.data = data;
    this.shape = shape;
    this.strides = strides;
    this.offset = offset;
    this.size = sizeOf(shape);
    // NumPy's `a.shape = …` would leave the strides behind.
    Object.freeze(this);
  }

  /** The number of axes. */
  get ndim(): number {
    return this.shape.length;
  }

  /** A view with the axes reversed. */
  get T(): NDArray<D> {
    const source = transposedFrom.get(this);
    if (source) return source as NDArray<D>;
    const view = this.transpose();
    transposedFrom.set(view, this);
    return view;
  }

  /** The element at one index per axis. Negative indices count from the end; any out of range throws. */
  get(...index: number[]): Scalar<D> {
    return load(this.dtype, this.data, positionOf('get', this, index, index.length)) as Scalar<D>;
  }

  /** Writes one element: an index per axis, then the value. Throws if the dtype cannot hold the value. */
  set(...indexThenValue: [...index: number[], value: Scalar]): void {
    tracer?.checkWrite('set', this);
    const count = indexThenValue.length - 1;
    const value = toStored('set', indexThenValue[count], this.dtype);
    store(this.dtype, this.data, positionOf('set', this, indexThenValue, count), value);
  }

  /** The one element of an array of any rank. Throws if it has more, or none. */
  item(): Scalar<D>;
  item(...surplus: unknown[]): Scalar<D> {
    checkNoMore('item', surplus, 'use get() to read at an index');
    if (this.size === 1) return load(this.dtype, this.data, this.offset) as Scalar<D>;
    throw new RangeError(`item: the array has ${this.size} elements, not 1; use get() or toArray()`);
  }

  /**
   * A view by NumPy's basic indexing.
   *
   * @example
   * a.slice('1:, ::-1');
   * a.slice(0, '..., None');
   */
  slice(...specs: SliceSpec[]): NDArray<D> {
    const { shape, strides, offset } = sliceLayout(this, specs);
    return viewOf(this, shape, strides, offset);
  }

  /** The same elements in another shape, where one length may be -1. A view if strides allow, else a copy. */
  reshape(shape: number | Shape): NDArray<D>;
  reshape(...lengths: number[]): NDArray<D>;
  reshape(...shape: (number | Shape)[]): NDArray<D> {
    const lengths = resolveShape('reshape', shape.length === 1 ? shape[0] : (shape as Shape), this.size);
    const strides = reshapedStrides(this, lengths);
    return strides ? viewOf(this, lengths, strides) : this.copy().reshape(lengths);
  }

  /** A view with the axes in the given order, or reversed if none is given. */
  transpose(axes?: readonly number[]): NDArray<D>;
  transpose(...axes: number[]): NDArray<D>;
  transpose(...args: (number | Shape | undefined)[]): NDArray<D> {
    const axes = args.length > 1 ? (args as Shape) : args[0];
    if (axes === undefined) return viewOf(this, this.shape.toReversed(), this.strides.toReversed());
    const order = checkAxes('transpose', axes, this.ndim, 'axes');
    if (order.length !== this.ndim) {
      throw new RangeError(`transpose: axes is ${show(axes)}; list all ${this.ndim} axes`);
    }
    const pick = (values: readonly number[]): number[] => order.map((axis) => values[axis]);
    return viewOf(this, pick(this.shape), pick(this.strides));
  }

  /** A view that reads the same bytes as another dtype. A change of width rescales the last axis. */
  view<E extends DType>(dtype: E): NDArray<E> {
    const { data, shape, strides, offset } = reinterpret(this, checkDType('view', dtype));
    return new NDArray(dtype, data as DataTypes[E], shape, strides, offset);
  }

  /** A row-major copy. */
  copy(): NDArray<D>;
  copy(...surplus: unknown[]): NDArray<D> {
    checkNoMore('copy', surplus);
    return this.astype(this.dtype);
  }

  /** A row-major copy in another dtype. Fractions are cut towards zero, and integers wrap. */
  astype<E extends DType>(dtype: E): NDArray<E>;
  astype<E extends DType>(dtype: E, ...surplus: unknown[]): NDArray<E> {
    checkNoMore('astype', surplus);
    const result = createArray(checkDType('astype', dtype), this.shape, 'astype');
    castInto(this.shape, result, this);
    return result;
  }

  /** Writes `values`, broadcast to this shape, as if they had been copied first. Returns this array. */
  assign(values: ArrayInput): this;
  assign(values: ArrayInput, ...surplus: unknown[]): this {
    checkNoMore('assign', surplus, 'use slice() or setAt() to write a part');
    assignInto('assign', this, values);
    return this;
  }

  /** Writes one value to every element. Returns this array. */
  fill(value: Scalar): this;
  fill(value: Scalar, ...surplus: unknown[]): this {
    checkNoMore('fill', surplus, 'use slice() or setAt() to write a part');
    assignInto('fill', this, fromStored(toStored('fill', value, this.dtype), this.dtype));
    return this;
  }

  /** The elements as nested JS arrays; for a 0-d array, its one element. */
  toArray(): AnyDepth<Scalar<D>>;
  toArray(...surplus: unknown[]): AnyDepth<Scalar<D>> {
    checkNoMore('toArray', surplus);
    return toNested(this) as AnyDepth<Scalar<D>>;
  }

  /**
   * A row-major copy of the elements that fills an ArrayBuffer of its own, for what refuses shared memory.
   *
   * @example
   * new Response(a.toTypedArray());
   */
  toTypedArray(): UnsharedData[D];
  toTypedArray(...surplus: unknown[]): TypedArray {
    checkNoMore('toTypedArray', surplus, 'use astype() first for another dtype');
    const { dtype, shape } = this;
    const data = new DTYPES[dtype].Data(this.size);
    castInto(shape, { dtype, data, strides: contiguousStrides(shape), offset: 0 }, this);
    return data;
  }

  /** What `JSON.stringify` writes: nested arrays. A 64-bit integer is a number, or past 2⁵³ a string. */
  toJSON(): Nested<number | boolean | string> {
    return toJsonValue(this);
  }

  /** A plain object that survives `postMessage`. `fromHandle` turns it into a view of the same memory. */
  toHandle(): Handle<D> {
    return handleOf(this) as Handle<D>;
  }

  /** The elements as NumPy prints them, with long axes shortened. */
  toString(): string {
    return formatArray(this);
  }

  /**
   * Views of each entry along the first axis; for a 1-d array, its elements. The rank is not part of an
   * array's type, so an entry passes for either. A 0-d array is not iterable.
   */
  get [Symbol.iterator](): () => IterableIterator<NDArray<D> & Scalar<D>> {
    // Test matchers walk whatever has an iterator, so one that throws would not do.
    return (this.ndim === 0 ? undefined : eachEntry) as never;
  }

  /** An iterator over every element, in row-major order. */
  get flat(): IterableIterator<Scalar<D>> {
    return flatIterator(this) as IterableIterator<Scalar<D>>;
  }

  /** A 0-d array stands for its element. Any other refuses `a * 2` and `a > 0`, which would be NaN and false. */
  [Symbol.toPrimitive](hint: string): Scalar | string {
    if (hint !== 'string' && this.ndim === 0) return this.item();
    if (hint !== 'number') return this.toString();
    throw new TypeError(
      `NDArray: shape ${showShape(this.shape)} is not a number; use functions such as multiply and greater, or item()`,
    );
  }
}

Object.defineProperty(NDArray.prototype, BRAND, { value: true });
Object.defineProperty(NDArray.prototype, INSPECT, {
  value(this: NDArray): string {
    return inspectArray(this);
  },
});

// With no iterator, `Array.from` would take a 0-d array for an empty list.
const NO_LENGTH = {
  valueOf(): never {
    throw new TypeError('iterate: a 0-d array has no axis; read it with get()');
  },
};
Object.defineProperty(NDArray.prototype, 'length', {
  get(this: NDArray): object | undefined {
    return this.ndim === 0 ? NO_LENGTH : undefined;
  },
});

/** Whether `value` is an NDArray, also one made by another copy of this package. */
export function isNDArray(value: unknown): value is NDArray {
  return isBranded(value);
}

/** A zeroed row-major array. `shape` is trusted, and kept. */
export function createArray<D extends DType>(dtype: D, shape: Shape, fn?: string): NDArray<D> {
  return new NDArray(dtype, allocate(dtype, sizeOf(shape), fn), shape, contiguousStrides(shape), 0);
}

/** Refuses a destination that several indices map onto. */
export function checkWritable(fn: string, name: string, target: NDArray): void {
  tracer?.checkWrite(fn, target);
  if (!repeatsElements(target)) return;
  throw new RangeError(
    `${fn}: ${name} maps several indices onto one element (shape ${showShape(target.shape)}, ` +
      `strides ${showShape(target.strides)}), as a broadcast view does; write to a copy() instead`,
  );
}

function fromStored(value: number | bigint, dtype: DType): NDArray {
  const data = new DTYPES[dtype].Data(1);
  data[0] = value;
  return new NDArray(dtype, data, [], [], 0);
}

/** `values` broadcast to `shape`, and copied first if writing to `target` could change them. */
export function valuesFor(fn: string, target: NDArray, values: ArrayInput, shape: Shape): TypedOperand {
  checkWritable(fn, 'the array', target);
  tracer?.admit(fn, values);
  let from = elementsOf(values);
  if (!from || mayOverlap(from, target)) from = fromNested(fn, values, target.dtype, 'values');
  // As in NumPy, surplus leading axes of length 1 are dropped.
  let drop = 0;
  while (from.shape.length - drop > shape.length && from.shape[drop] === 1) drop++;
  const { dtype, data, offset } = from;
  const layout = { shape: from.shape.slice(drop), strides: from.strides.slice(drop), offset };
  return { dtype, data, offset, strides: broadcastStrides(fn, layout, shape) };
}

export function assignInto(fn: string, target: NDArray, values: ArrayInput): void {
  castInto(target.shape, target, valuesFor(fn, target, values, target.shape));
}

/** A view of `a`'s memory in another layout, which is trusted. */
export function viewOf<D extends DType>(
  a: NDArray<D>,
  shape: Shape,
  strides: readonly number[],
  offset: number = a.offset,
): NDArray<D> {
  if (tracer?.owns(a)) return tracer.view(a, { shape, strides, offset });
  return new NDArray(a.dtype, a.data, shape, strides, offset);
}

function* eachEntry(this: NDArray): IterableIterator<NDArray | Scalar> {
  const { dtype, data } = this;
  const [length, ...shape] = this.shape;
  const [stride, ...strides] = this.strides;
  for (let i = 0, at = this.offset; i < length; i++, at += stride)
    yield shape.length === 0 ? load(dtype, data, at) : new NDArray(dtype, data, shape, strides, at);
}

function positionOf(fn: string, array: NDArray, index: readonly unknown[], count: number): number {
  const { shape, strides } = array;
  if (count !== shape.length) {
    throw new RangeError(
      `${fn}: got ${count} indices for shape ${showShape(shape)}; give one argument for each axis, or use slice()`,
    );
  }
  let position = array.offset;
  for (let axis = 0; axis < count; axis++)
    position += checkIndex(fn, index[axis], shape[axis], axis) * strides[axis];
  return position;
}
