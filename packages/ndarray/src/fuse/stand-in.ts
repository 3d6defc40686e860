// What a traced function gets in place of an array: an NDArray with a dtype and a layout, but no elements.
import { checkNoMore } from '../core/checks.js';
import { checkDType, type DType } from '../core/dtype.js';
import { INSPECT } from '../core/format.js';
import { NDArray } from '../core/ndarray.js';
import { showShape, sizeOf } from '../core/shape.js';
import type { View } from './graph.js';

export interface Owner {
  /** Throws, for an operation that cannot be traced. */
  refuse(operation: string, remedy: string): never;
  astype(from: StandIn, dtype: DType): StandIn;
}

export interface StandIn extends NDArray, View {
  readonly owner: Owner;
}

export const READ_OUTSIDE = 'choose with where(), or read the value outside and pass it as an argument';

function refusing(operation: string, remedy = READ_OUTSIDE): (this: StandIn) => never {
  return function (): never {
    return this.owner.refuse(operation, remedy);
  };
}

function* rowsOf(this: StandIn): Generator<NDArray> {
  if (this.ndim < 2) this.owner.refuse('iterating over elements', READ_OUTSIDE);
  for (let row = 0; row < this.shape[0]; row++) yield this.slice(row);
}

function describe(this: StandIn): string {
  return `traced ${this.dtype} array of shape ${showShape(this.shape)}`;
}

function astype(this: StandIn, dtype: DType, ...surplus: unknown[]): StandIn {
  checkNoMore('astype', surplus);
  return this.owner.astype(this, checkDType('astype', dtype));
}

const READERS = ['get', 'item', 'toArray', 'toTypedArray', 'toJSON', 'toHandle'];

const PROTOTYPE: object = Object.create(NDArray.prototype, {
  ...Object.fromEntries(READERS.map((name) => [name, { value: refusing(name) }])),
  // Whatever else wants the elements must come this way.
  data: { get: refusing('reading data') },
  flat: { get: refusing('flat') },
  view: { value: refusing('view', 'use astype(), or make the view outside') },
  astype: { value: astype },
  toString: { value: describe },
  [INSPECT]: { value: describe },
  [Symbol.iterator]: { value: rowsOf },
  [Symbol.toPrimitive]: {
    value: refusing(
      'a JS operator or Math function',
      'use functions such as add, sqrt and greater, and where() in place of a branch',
    ),
  },
});

export function standIn(owner: Owner, { node, shape, strides, offset }: View): StandIn {
  const made = Object.create(PROTOTYPE);
  made.dtype = node.dtype;
  made.shape = shape;
  made.strides = strides;
  made.offset = offset;
  made.size = sizeOf(shape);
  made.node = node;
  made.owner = owner;
  return made;
}

export function isStandIn(value: unknown): value is StandIn {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === PROTOTYPE;
}
