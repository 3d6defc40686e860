import { checkOptions } from '../../core/checks.js';
import { type DTypeOf, toNDArray } from '../../core/convert.js';
import { checkDType, type DType, isFloat, readScalar, type Scalar, toStored } from '../../core/dtype.js';
import { type ArrayInput, createArray, type NDArray } from '../../core/ndarray.js';
import { checkOneShape, checkShape, type Shape, sizeOf } from '../../core/shape.js';
import { advance, checkFunction, positionAt } from './walk.js';

function* indicesOf(shape: Shape): Generator<number[], void> {
  const index = shape.map(() => 0);
  for (let left = sizeOf(shape); left > 0; left--, advance(index, shape)) yield index.slice();
}

function* entriesOf({ dtype, data, shape, strides, offset }: NDArray): Generator<[number[], Scalar], void> {
  for (const index of indicesOf(shape))
    yield [index, readScalar(data, positionAt(index, strides, offset), dtype)];
}

/**
 * Every index of a shape in row-major order, each a new JS array. Throws on a bad length.
 *
 * @example
 * [...nd.ndindex([2, 2])]; // [[0, 0], [0, 1], [1, 0], [1, 1]]
 */
export function ndindex(shape: Shape): Generator<number[], void>;
export function ndindex(...lengths: number[]): Generator<number[], void>;
export function ndindex(...shape: (number | Shape)[]): Generator<number[], void> {
  return indicesOf(checkShape('ndindex', shape.length === 1 ? shape[0] : (shape as Shape)));
}

/**
 * Every element with its index, in row-major order. Throws if `a` is not an array.
 *
 * @example
 * for (const [[i, j], value] of nd.ndenumerate([[1, 2], [3, 4]])) console.log(i, j, value);
 */
export function ndenumerate<T extends ArrayInput>(
  a: T,
): Generator<[index: number[], value: Scalar<DTypeOf<T>>], void> {
  return entriesOf(toNDArray('ndenumerate', a)) as Generator<[number[], Scalar<DTypeOf<T>>], void>;
}

/** Options of `fromFunction`. */
export interface FromFunctionOptions<D extends DType = DType> {
  /** The element type. By default float64 for numbers, bool for booleans and int64 for bigints. */
  dtype?: D;
}

const DEFAULT_DTYPES: Record<string, DType> = { boolean: 'bool', bigint: 'int64' };

/**
 * A new array of `func(i, j, …)`. Where NumPy makes one call with arrays of indices, this makes one
 * for each element, in row-major order. Throws on a value that the dtype cannot hold.
 *
 * @example
 * nd.fromFunction((i, j) => 10 * i + j, [2, 3]); // [[0, 1, 2], [10, 11, 12]]
 */
export function fromFunction<Value extends Scalar, D extends DType = DTypeOf<Value>>(
  func: (...index: number[]) => Value,
  shape: number | Shape,
  options?: FromFunctionOptions<D>,
): NDArray<NoInfer<D>>;
export function fromFunction(
  func: (...index: number[]) => Scalar,
  ...rest: [shape: number | Shape, options?: FromFunctionOptions]
): NDArray {
  const fn = 'fromFunction';
  const [shape, options] = rest;
  checkOneShape(fn, rest);
  checkFunction(fn, func);
  checkOptions(fn, options, ['dtype']);
  const lengths = checkShape(fn, shape);
  const wanted = options?.dtype === undefined ? undefined : checkDType(fn, options.dtype);
  const index = lengths.map(() => 0);
  let value = lengths.includes(0) ? 0 : func(...index);
  const result = createArray(wanted ?? DEFAULT_DTYPES[typeof value] ?? 'float64', lengths, fn);
  const { dtype, data, size } = result;
  const takesNumbers = isFloat(dtype);
  for (let flat = 0; flat < size; ) {
    data[flat] = takesNumbers && typeof value === 'number' ? value : toStored(fn, value, dtype);
    advance(index, lengths);
    if (++flat < size) value = func(...index);
  }
  return result;
}
