// Values on their way between threads. Whatever lies on shared memory travels as its buffer and
// plain numbers, since posting a typed array wraps its offset and length past 4 GiB.
import {
  bufferId,
  type DType,
  isNDArray,
  isStorage,
  NDArray,
  noteReceived,
  show,
  type TypedArray,
} from '../../ndarray/src/internal.js';

type Layout = [dtype: DType, shape: readonly number[], strides: readonly number[], offset: number];
type Descriptor = [
  buffer: ArrayBufferLike,
  id: number,
  kind: string,
  start: number,
  length: number,
  of?: Layout,
];
type ViewClass = new (from: ArrayBufferLike | ArrayBufferView, start?: number, length?: number) => TypedArray;

/** A snapshot of a value. Cloning keeps identity, so `descriptors` tells the stand-ins from callers' data. */
export interface Parcel {
  readonly value: unknown;
  readonly descriptors: Descriptor[];
}

/** Well below the depth at which cloning overflows the stack. */
const MAX_DEPTH = 500;

const kindOf = (value: object): string => Object.prototype.toString.call(value).slice(8, -1);
const viewClass = (kind: string): ViewClass => (globalThis as unknown as Record<string, ViewClass>)[kind];

/** Assigns an own property, even one named `__proto__`. */
function put(target: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') target[key] = value;
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Copies a tree or graph of containers. `swap` gives the stand-in of an object, if it has one. */
function rebuild(root: unknown, swap: (value: object) => unknown, path: (string | number)[] = []): unknown {
  const seen = new Map<object, unknown>();
  const child = (value: unknown, key: string | number): unknown => {
    if (typeof value === 'number') return value;
    if (path.push(key) > MAX_DEPTH) throw new RangeError(`is nested over ${MAX_DEPTH} deep; flatten it`);
    const copy = visit(value);
    path.pop();
    return copy;
  };
  const visit = (value: unknown): unknown => {
    if (typeof value === 'function' || typeof value === 'symbol') throw unsendable(value);
    if (typeof value !== 'object' || value === null) return value;
    const keep = <T>(copy: T): T => {
      seen.set(value, copy);
      return copy;
    };
    const known = seen.get(value) ?? swap(value);
    if (known) return keep(known);
    if (Array.isArray(value)) {
      const copy = keep<unknown[]>([]);
      for (let i = 0; i < value.length; i++) copy.push(child(value[i], i));
      return copy;
    }
    const kind = kindOf(value);
    if (kind === 'Map') {
      const copy = keep(new Map());
      for (const [key, item] of value as Map<unknown, unknown>)
        copy.set(child(key, copy.size), child(item, copy.size));
      return copy;
    }
    if (kind === 'Set') {
      const copy = keep(new Set());
      for (const item of value as Set<unknown>) copy.add(child(item, copy.size));
      return copy;
    }
    const copy = keep<Record<string, unknown>>({});
    for (const key of Object.keys(value)) put(copy, key, child((value as typeof copy)[key], key));
    return copy;
  };
  return visit(root);
}

function unsendable(value: unknown): TypeError {
  return new TypeError(`is ${show(value)}, which cannot pass between threads; use plain data and arrays`);
}

function isContainer(value: object): boolean {
  return Array.isArray(value) || ['Object', 'Map', 'Set'].includes(kindOf(value));
}

function describe(view: ArrayBufferView, layout?: Layout): Descriptor {
  const { buffer, byteOffset, length = view.byteLength } = view as TypedArray;
  const kind = (view as TypedArray)[Symbol.toStringTag];
  return [buffer, bufferId(buffer), kind, byteOffset, length, layout];
}

function restore([buffer, id, kind, start, length, layout]: Descriptor): unknown {
  noteReceived(buffer, id);
  if (!kind) return buffer;
  const data = new (viewClass(kind))(buffer, start, length);
  return layout ? new NDArray(layout[0], data, layout[1], layout[2], layout[3]) : data;
}

function cloneLeaf(value: object): unknown {
  // A plain clone would take along the whole buffer under a short view.
  if (ArrayBuffer.isView(value) && 'length' in value) return new (viewClass(kindOf(value)))(value);
  try {
    const clone = structuredClone(value);
    // Node turns a URL, and others of its own classes, into an empty object.
    if (kindOf(clone) === kindOf(value)) return clone;
  } catch {
    // Refused below, in words that name the value.
  }
  throw unsendable(value);
}

/** Throws if part of `value` cannot be sent, with `name` and the path to that part. */
export function pack(value: unknown, name: string): Parcel {
  const descriptors: Descriptor[] = [];
  const path: (string | number)[] = [];
  const list = (descriptor: Descriptor): Descriptor => descriptors[descriptors.push(descriptor) - 1];
  const swap = (item: object): unknown => {
    if (ArrayBuffer.isView(item)) return isStorage(item.buffer) ? list(describe(item)) : cloneLeaf(item);
    if (isNDArray(item))
      return list(describe(item.data, [item.dtype, item.shape, item.strides, item.offset]));
    if (isContainer(item)) return undefined;
    return isStorage(item) ? list([item, bufferId(item), '', 0, 0]) : cloneLeaf(item);
  };
  try {
    return { value: rebuild(value, swap, path), descriptors };
  } catch (error) {
    const steps = path.slice(0, 8).map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`));
    if (error instanceof Error) error.message = `${name}${steps.join('')} ${error.message}`;
    throw error;
  }
}

export function unpack({ value, descriptors }: Parcel): unknown {
  if (descriptors.length === 0) return value;
  const views = new Map<object, unknown>(descriptors.map((descriptor) => [descriptor, restore(descriptor)]));
  return rebuild(value, (item) => views.get(item) ?? (isContainer(item) ? undefined : item));
}
