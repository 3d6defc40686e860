// Callers' values as NDArrays.

import { checkOptions } from './checks.js';
import { checkDType, type DataTypes, DTYPES, type DType, type Float16Data, type Scalar } from './dtype.js';
import { type Handle, openHandle } from './handle.js';
import { resolveShape } from './layout.js';
import { type ArrayInput, NDArray } from './ndarray.js';
import { type Elements, elementsOf, fromNested } from './nested.js';
import type { Shape } from './shape.js';
import { isStorage } from './storage.js';
import { tracer } from './tracing.js';

type DTypeOfLeaf<T> =
  T extends NDArray<infer D>
    ? D
    : T extends number
      ? 'float64'
      : T extends boolean
        ? 'bool'
        : T extends bigint
          ? 'int64'
          : T extends Uint8Array | Uint8ClampedArray
            ? 'uint8'
            : T extends Float16Data
              ? 'float32'
              : { [D in DType]: T extends DataTypes[D] ? D : never }[DType];

/** The dtype that an input of type `T` has as an array. */
export type DTypeOf<T, Depth extends unknown[] = []> = T extends Scalar
  ? DTypeOfLeaf<T>
  : T extends readonly (infer Item)[]
    ? [Item] extends [never]
      ? 'float64'
      : Depth['length'] extends 8
        ? DType
        : DTypeOf<Item, [...Depth, Item]>
    : DTypeOfLeaf<T>;

/** Options of `array` and `asarray`. */
export interface ArrayOptions<D extends DType = DType> {
  /** The element type. By default the input's own; JS numbers are float64. */
  dtype?: D;
  /** A shape to read the elements in. One length may be -1. */
  shape?: number | Shape;
}

export function wrap({ dtype, data, shape, strides, offset }: Elements): NDArray {
  return new NDArray(dtype, data, shape, strides, offset);
}

/** `value` as an NDArray on shared memory, copied only if it must be. */
export function toNDArray(fn: string, value: ArrayInput, dtype?: DType, name?: string): NDArray {
  tracer?.admit(fn, value);
  if (value instanceof NDArray && (dtype ?? value.dtype) === value.dtype) return value;
  if (dtype && tracer?.owns(value)) return (value as NDArray).astype(dtype);
  const elements = elementsOf(value);
  if (!elements || !isStorage(elements.data.buffer) || (dtype ?? elements.dtype) !== elements.dtype) {
    return wrap(fromNested(fn, value, dtype, name));
  }
  // A Buffer or a Uint8ClampedArray becomes the plain class that the loops expect.
  const { buffer, byteOffset, length } = elements.data;
  return wrap({ ...elements, data: new DTYPES[elements.dtype].Data(buffer, byteOffset, length) });
}

/** Like `toNDArray`, for a function of several arrays, whose errors must say which is at fault. */
export function toOperand(fn: string, name: string, value: ArrayInput, dtype?: DType): NDArray {
  return toNDArray(fn, value, dtype, name);
}

function convert(fn: string, options: ArrayOptions | undefined, make: (dtype?: DType) => NDArray): NDArray {
  checkOptions(fn, options, ['dtype', 'shape']);
  const { dtype, shape } = options ?? {};
  const result = make(dtype === undefined ? undefined : checkDType(fn, dtype));
  return shape === undefined ? result : result.reshape(resolveShape(fn, shape, result.size));
}

/**
 * A new array with a copy of `values`. Throws on ragged rows, and on a JS value that the dtype cannot hold.
 *
 * @example
 * nd.array([[1, 2, 3], [4, 5, 6]], { dtype: 'float32' });
 */
export function array<T extends ArrayInput, D extends DType = DTypeOf<T>>(
  values: T,
  options?: ArrayOptions<D>,
): NDArray<NoInfer<D>> {
  return convert('array', options, (dtype) => wrap(fromNested('array', values, dtype))) as NDArray<D>;
}

/**
 * Like `array`, but with no copy when `values` is already on shared memory in the right dtype.
 *
 * @example
 * nd.asarray(new Float32Array(new SharedArrayBuffer(24)), { shape: [2, 3] });
 */
export function asarray<T extends ArrayInput, D extends DType = DTypeOf<T>>(
  values: T,
  options?: ArrayOptions<D>,
): NDArray<NoInfer<D>> {
  return convert('asarray', options, (dtype) => toNDArray('asarray', values, dtype)) as NDArray<D>;
}

/** A view of the memory that `toHandle()` described, on this or another thread. */
export function fromHandle<D extends DType>(handle: Handle<D>): NDArray<D> {
  return wrap(openHandle(handle)) as NDArray<D>;
}
