// Nested JS arrays, to and from flat memory.
import { castInto, type TypedOperand } from './cast.js';
import { show } from './checks.js';
import { type DType, dtypeOfData, readScalar, type Scalar, type TypedArray, toStored } from './dtype.js';
import { contiguousStrides, type Layout } from './layout.js';
import { promoteTypes } from './promote.js';
import { MAX_RANK, type Shape, sameShape, showShape, sizeOf } from './shape.js';
import { allocate } from './storage.js';

/** A value, or JS arrays of it nested to any depth. */
export type Nested<T> = T | Nested<T>[];

/** Elements of one dtype with their layout: an NDArray without its methods. */
export interface Elements extends TypedOperand, Layout {}

const BRAND = Symbol.for('ndshare.NDArray');

/** Marks a class as NDArray. Unlike `instanceof`, the mark holds across copies of the package. */
export function brand(prototype: object): void {
  Object.defineProperty(prototype, BRAND, { value: true });
}

export function isBranded(value: unknown): boolean {
  return typeof value === 'object' && value !== null && BRAND in value;
}

/** An NDArray or a typed array as elements, without a copy. */
export function elementsOf(value: unknown): Elements | undefined {
  if (isBranded(value)) return value as Elements;
  const dtype = dtypeOfData(value);
  const data = value as TypedArray;
  return dtype && { dtype, data, shape: [data.length], strides: [1], offset: 0 };
}

/** The shape that the first item at each depth implies. */
function leadingShape(fn: string, value: unknown): number[] {
  const shape: number[] = [];
  let item = value;
  for (; Array.isArray(item) && shape.length <= MAX_RANK; item = item[0]) shape.push(item.length);
  shape.push(...(elementsOf(item)?.shape ?? []));
  if (shape.length > MAX_RANK)
    throw new RangeError(`${fn}: arrays are nested over ${MAX_RANK} deep; use fewer axes`);
  return shape;
}

function scalarDType(value: unknown): DType | undefined {
  if (typeof value === 'number') return 'float64';
  if (typeof value === 'bigint') return value >= 2n ** 63n ? 'uint64' : 'int64';
  return typeof value === 'boolean' ? 'bool' : undefined;
}

function misfit(fn: string, item: unknown, path: number[], shape: Shape): Error {
  const where = path.map((index) => `[${index}]`).join('');
  if (!Array.isArray(item) && !elementsOf(item) && !scalarDType(item)) {
    const what = where ? `element ${where}` : 'the input';
    return new TypeError(
      `${fn}: ${what} is ${show(item)}; use numbers, bigints or booleans, or arrays of them`,
    );
  }
  return new RangeError(
    `${fn}: row ${path.length === 1 ? path[0] : where} has shape ${showShape(leadingShape(fn, item))} but the first has ` +
      `${showShape(shape.slice(path.length))}; make the rows equally long`,
  );
}

/** Checks that `value` is rectangular, and returns the dtype that holds all its elements. */
function survey(fn: string, value: unknown, shape: Shape): DType {
  const path: number[] = [];
  let found: DType | undefined;
  const visit = (item: unknown, depth: number): void => {
    if (Array.isArray(item) && item.length === shape[depth]) {
      const last = depth + 1 === shape.length;
      for (let i = 0; i < item.length; i++) {
        if (last && found === 'float64' && typeof item[i] === 'number') continue;
        path[depth] = i;
        visit(item[i], depth + 1);
      }
      return;
    }
    const elements = elementsOf(item);
    const dtype = elements?.dtype ?? scalarDType(item);
    if (!dtype || !sameShape(elements?.shape ?? [], shape.slice(depth)))
      throw misfit(fn, item, path.slice(0, depth), shape);
    found = promoteTypes(found ?? dtype, dtype);
  };
  visit(value, 0);
  return found ?? 'float64';
}

/** A row-major copy of a scalar, a typed array, an NDArray, or JS arrays of any of them. */
export function fromNested(fn: string, value: unknown, wanted?: DType): Elements {
  const shape = leadingShape(fn, value);
  const found = survey(fn, value, shape);
  const dtype = wanted ?? found;
  const data = allocate(dtype, sizeOf(shape), fn);
  const strides = contiguousStrides(shape);
  const isFloat = dtype === 'float64' || dtype === 'float32';
  const store = (item: unknown, depth: number, offset: number): void => {
    if (Array.isArray(item)) {
      if (isFloat && item.every((element) => typeof element === 'number'))
        (data as Float64Array).set(item, offset);
      else for (let i = 0; i < item.length; i++) store(item[i], depth + 1, offset + i * strides[depth]);
      return;
    }
    const elements = elementsOf(item);
    if (elements) castInto(elements.shape, { dtype, data, strides: strides.slice(depth), offset }, elements);
    else data[offset] = toStored(fn, item, dtype);
  };
  if (data.length > 0) store(value, 0, 0);
  return { dtype, data, shape, strides, offset: 0 };
}

export function toNested(from: Elements, axis = 0, offset = from.offset): Nested<Scalar> {
  if (axis === from.shape.length) return readScalar(from.data, offset, from.dtype);
  const items: Nested<Scalar>[] = [];
  for (let i = 0; i < from.shape[axis]; i++)
    items.push(toNested(from, axis + 1, offset + i * from.strides[axis]));
  return items;
}
