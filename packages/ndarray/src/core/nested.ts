// Nested JS arrays, to and from flat memory.

import { listers, load, store, writers } from '../generated/access.js';
import { castInto, type TypedOperand } from './cast.js';
import { BRAND, show } from './checks.js';
import {
  type DType,
  dtypeOfData,
  isBigDType,
  isFloat16Data,
  type Scalar,
  type TypedArray,
  toStored,
} from './dtype.js';
import { contiguousStrides, type Layout } from './layout.js';
import { promoteTypes } from './promote.js';
import { MAX_RANK, type Shape, sameShape, showShape, sizeOf } from './shape.js';
import { allocate, MAX_ELEMENTS } from './storage.js';
import { tracer } from './tracing.js';

/** A value, or JS arrays of it nested to any depth. */
export type Nested<T> = T | Nested<T>[];

/**
 * What `toArray` returns. The rank is not part of an array's type, so this passes for a `T`, a `T[]`,
 * a `T[][]` and so on; at run time it has the array's rank.
 */
export type AnyDepth<T> = T & AnyDepth<T>[];

/** V8 ends the process when a JS array passes about 2²⁷ items. */
const MAX_LISTED = 100_000_000;

/** Elements of one dtype with their layout: an NDArray without its methods. */
export interface Elements extends TypedOperand, Layout {}

export function isBranded(value: unknown): boolean {
  return typeof value === 'object' && value !== null && BRAND in value;
}

/** The copy is made when `data` is first read, as many callers want only the shape. */
function widened(halves: ArrayLike<number>): Elements {
  let data: Float32Array | undefined;
  return {
    dtype: 'float32',
    shape: [halves.length],
    strides: [1],
    offset: 0,
    get data(): Float32Array {
      if (data) return data;
      data = allocate('float32', halves.length);
      data.set(halves);
      return data;
    },
  };
}

/** An NDArray or a typed array as elements, without a copy. Only a Float16Array is copied, to float32. */
export function elementsOf(value: unknown): Elements | undefined {
  if (isBranded(value)) return value as Elements;
  const dtype = dtypeOfData(value);
  const data = value as TypedArray;
  if (dtype) return { dtype, data, shape: [data.length], strides: [1], offset: 0 };
  return isFloat16Data(value) ? widened(value) : undefined;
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

/** How many items nested arrays of `shape` hold at the deepest level that has any. */
function itemCount(shape: Shape): number {
  return sizeOf(shape.includes(0) ? shape.slice(0, shape.indexOf(0)) : shape);
}

function scalarDType(value: unknown): DType | undefined {
  if (typeof value === 'number') return 'float64';
  if (typeof value === 'bigint') return 'int64';
  return typeof value === 'boolean' ? 'bool' : undefined;
}

const CLONE_REMEDY =
  'a clone of an array has no methods, so use copy() for a copy, or toHandle() and fromHandle() between threads';

/** What to do with an object that is no array. */
function remedyFor(item: unknown): string {
  if (typeof item === 'object' && item !== null) {
    if ('then' in item) return 'await it';
    if ('toDense' in item) return 'convert it with toDense()';
    if ('indptr' in item) return 'make a sparse matrix of it with csr(), and convert that with toDense()';
    if ('strides' in item && 'data' in item) return CLONE_REMEDY;
    if ('stride' in item) return 'convert it with fromScijs()';
    if ('byteLength' in item) return 'wrap its bytes in a typed array';
    if ('buffer' in item) return 'open a handle with fromHandle()';
    if (Symbol.iterator in item) return 'list its items with Array.from()';
    const field = Object.entries(item).find(([, value]) => isBranded(value));
    if (field) return `pass one of its arrays, such as its field '${field[0]}'`;
  }
  return 'use numbers, bigints or booleans, or arrays of them';
}

function misfit(fn: string, name: string | undefined, item: unknown, path: number[], shape: Shape): Error {
  const where = path.map((index) => `[${index}]`).join('');
  if (!Array.isArray(item) && !elementsOf(item) && !scalarDType(item)) {
    const what = name ? `${name}${where}` : where ? `element ${where}` : 'the input';
    return new TypeError(`${fn}: ${what} is ${show(item)}; ${remedyFor(item)}`);
  }
  const row = `row ${path.length === 1 ? path[0] : where}${name ? ` of ${name}` : ''}`;
  return new RangeError(
    `${fn}: ${row} has shape ${showShape(leadingShape(fn, item))} but the first has ` +
      `${showShape(shape.slice(path.length))}; make the rows equally long`,
  );
}

/** Checks that `value` is rectangular, and returns the dtype that holds all its elements. */
function survey(fn: string, name: string | undefined, value: unknown, shape: Shape): DType {
  const path: number[] = [];
  let found: DType | undefined;
  const visit = (item: unknown, depth: number): void => {
    if (Array.isArray(item) && item.length === shape[depth]) {
      const last = depth + 1 === shape.length;
      for (let i = 0; i < item.length; i++) {
        if (last && found !== undefined && scalarDType(item[i]) === found) continue;
        path[depth] = i;
        visit(item[i], depth + 1);
      }
      return;
    }
    tracer?.admit(depth > 0 ? `${fn} of a list` : fn, item);
    const elements = elementsOf(item);
    const dtype = elements?.dtype ?? scalarDType(item);
    if (!dtype || !sameShape(elements?.shape ?? [], shape.slice(depth)))
      throw misfit(fn, name, item, path.slice(0, depth), shape);
    found = promoteTypes(found ?? dtype, dtype);
  };
  visit(value, 0);
  return found ?? 'float64';
}

/** A row-major copy of a scalar, a typed array, an NDArray, or JS arrays of any of them. */
export function fromNested(fn: string, value: unknown, wanted?: DType, name?: string): Elements {
  const shape = leadingShape(fn, value);
  // Rows that share their items can stand for more than there is time to walk.
  if (Array.isArray(value) && itemCount(shape) > MAX_ELEMENTS) {
    throw new RangeError(
      `${fn}: shape ${showShape(shape)} has over ${MAX_ELEMENTS} items; split it into parts`,
    );
  }
  const found = survey(fn, name, value, shape);
  const dtype = wanted ?? found;
  const data = allocate(dtype, sizeOf(shape), fn);
  const strides = contiguousStrides(shape);
  const write = writers[dtype];
  const place = (item: unknown, depth: number, offset: number): void => {
    if (Array.isArray(item)) {
      const written = depth + 1 === shape.length ? write(data, offset, item) : 0;
      for (let i = written; i < item.length; i++) place(item[i], depth + 1, offset + i * strides[depth]);
      return;
    }
    const elements = elementsOf(item);
    if (elements) castInto(elements.shape, { dtype, data, strides: strides.slice(depth), offset }, elements);
    else store(dtype, data, offset, toStored(fn, item, dtype));
  };
  place(value, 0, 0);
  return { dtype, data, shape, strides, offset: 0 };
}

export function toNested(
  from: Elements,
  fn = 'toArray',
  list: (typeof listers)[DType] = listers[from.dtype],
): Nested<Scalar> {
  const { dtype, data, shape, strides } = from;
  if (shape.length === 0) return load(dtype, data, from.offset);
  if (itemCount(shape) > MAX_LISTED) {
    throw new RangeError(
      `${fn}: shape ${showShape(shape)} has over ${MAX_LISTED} items, too many for JS arrays; convert a slice`,
    );
  }
  const visit = (axis: number, offset: number): Nested<Scalar>[] => {
    if (axis + 1 === shape.length) return list(data, offset, strides[axis], shape[axis]);
    const rows: Nested<Scalar>[] = [];
    for (let i = 0; i < shape[axis]; i++) rows.push(visit(axis + 1, offset + i * strides[axis]));
    return rows;
  };
  return visit(0, from.offset);
}

/** Like `toNested`, but with no bigints: each becomes a number, or a string if that would round it. */
export function toJsonValue(from: Elements): Nested<number | boolean | string> {
  const list = listers[from.dtype];
  const plain = (value: Scalar): Scalar | string =>
    typeof value !== 'bigint' ? value : Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  const listPlain: typeof list = (...row) => list(...row).map(plain) as Scalar[];
  const nested = toNested(from, 'toJSON', isBigDType(from.dtype) ? listPlain : list);
  return (Array.isArray(nested) ? nested : plain(nested)) as Nested<number | boolean | string>;
}
