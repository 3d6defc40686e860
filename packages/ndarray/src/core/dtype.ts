import { show } from './checks.js';

/** The typed array that stores each dtype. */
export interface DataTypes {
  bool: Uint8Array;
  int8: Int8Array;
  int16: Int16Array;
  int32: Int32Array;
  int64: BigInt64Array;
  uint8: Uint8Array;
  uint16: Uint16Array;
  uint32: Uint32Array;
  uint64: BigUint64Array;
  float32: Float32Array;
  float64: Float64Array;
}

/** The name of an element type. */
export type DType = keyof DataTypes;

/** Any typed array that stores a dtype. */
export type TypedArray = DataTypes[DType];

/** The typed array of each dtype on an ArrayBuffer, spelled so that TypeScript before 5.7 reads it too. */
export type UnsharedData = { [D in DType]: ReturnType<DataTypes[D]['slice']> };

/** `Float16Array`, where the compiler's `lib` has it. No dtype stores it, so it is read as float32. */
export type Float16Data = typeof globalThis extends { Float16Array: { prototype: infer Data } }
  ? Data
  : never;

/** The JS type that elements of dtype `D` read as. */
export type Scalar<D extends DType = DType> = D extends 'bool'
  ? boolean
  : D extends 'int64' | 'uint64'
    ? bigint
    : number;

interface DataConstructor<T> {
  new (length: number): T;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
}

interface DTypeInfo<D extends DType = DType> {
  readonly kind: 'bool' | 'int' | 'uint' | 'float';
  readonly bytes: 1 | 2 | 4 | 8;
  readonly Data: DataConstructor<DataTypes[D]>;
}

/** The one table of dtypes. Generated loops are built from it too. */
export const DTYPES: { readonly [D in DType]: DTypeInfo<D> } = {
  bool: { kind: 'bool', bytes: 1, Data: Uint8Array },
  int8: { kind: 'int', bytes: 1, Data: Int8Array },
  int16: { kind: 'int', bytes: 2, Data: Int16Array },
  int32: { kind: 'int', bytes: 4, Data: Int32Array },
  int64: { kind: 'int', bytes: 8, Data: BigInt64Array },
  uint8: { kind: 'uint', bytes: 1, Data: Uint8Array },
  uint16: { kind: 'uint', bytes: 2, Data: Uint16Array },
  uint32: { kind: 'uint', bytes: 4, Data: Uint32Array },
  uint64: { kind: 'uint', bytes: 8, Data: BigUint64Array },
  float32: { kind: 'float', bytes: 4, Data: Float32Array },
  float64: { kind: 'float', bytes: 8, Data: Float64Array },
};

export const DTYPE_NAMES = Object.keys(DTYPES) as DType[];

/** How many values an integer of so many bytes has. */
const VALUE_COUNTS = { 1: 2 ** 8, 2: 2 ** 16, 4: 2 ** 32, 8: 2 ** 64 };

const BY_CLASS = new Map<string, DType>(DTYPE_NAMES.map((dtype) => [DTYPES[dtype].Data.name, dtype]));
BY_CLASS.set('Uint8ClampedArray', 'uint8');

/** An integer dtype holds the whole numbers from `min` up to, but not including, `end`. */
export function integerBounds(dtype: DType): { min: number; end: number } {
  const { kind, bytes } = DTYPES[dtype];
  const end = VALUE_COUNTS[bytes] / (kind === 'int' ? 2 : 1);
  return { min: kind === 'int' ? -end : 0, end };
}

export function isScalar(value: unknown): value is Scalar {
  return typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean';
}

export function isFloat(dtype: string): dtype is 'float32' | 'float64' {
  return dtype === 'float64' || dtype === 'float32';
}

export function isBigDType(dtype: DType): dtype is 'int64' | 'uint64' {
  return dtype === 'int64' || dtype === 'uint64';
}

/** The dtype of a typed array from any realm, or undefined for every other value. */
export function dtypeOfData(value: unknown): DType | undefined {
  return ArrayBuffer.isView(value) ? BY_CLASS.get((value as TypedArray)[Symbol.toStringTag]) : undefined;
}

export function isFloat16Data(value: unknown): value is ArrayLike<number> {
  return ArrayBuffer.isView(value) && Reflect.get(value, Symbol.toStringTag) === 'Float16Array';
}

export function checkDType<D extends DType>(fn: string, dtype: D): D {
  if (typeof dtype === 'string' && Object.hasOwn(DTYPES, dtype)) return dtype;
  throw new TypeError(`${fn}: dtype is ${show(dtype)}; use one of ${DTYPE_NAMES.join(', ')}`);
}

/**
 * What a typed array of `dtype` stores for a caller's value. As in NumPy 2, fractions are cut
 * towards zero, and a value outside an integer type's range is refused rather than wrapped.
 */
export function toStored(fn: string, value: unknown, dtype: DType): number | bigint {
  if (!isScalar(value)) {
    throw new TypeError(`${fn}: value is ${show(value)}; use a number, a bigint or a boolean`);
  }
  if (isFloat(dtype)) return Number(value);
  const { kind, bytes } = DTYPES[dtype];
  if (kind === 'bool') return Number(value) === 0 ? 0 : 1;
  const whole = typeof value === 'bigint' ? value : Math.trunc(Number(value));
  const { min, end } = integerBounds(dtype);
  if (!(whole >= min && whole < end)) {
    throw new RangeError(`${fn}: value ${show(value)} does not fit ${dtype}; use a dtype that holds it`);
  }
  return bytes === 8 ? BigInt(whole) : Number(whole);
}

/** The element at `position` of `data`, as callers see it. */
export function readScalar<D extends DType>(data: TypedArray, position: number, dtype: D): Scalar<D> {
  return (dtype === 'bool' ? data[position] !== 0 : data[position]) as Scalar<D>;
}
