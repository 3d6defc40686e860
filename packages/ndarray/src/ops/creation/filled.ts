// Arrays that hold one value throughout.
import { checkOptions } from '../../core/checks.js';
import { type DTypeOf, toNDArray, toOperand } from '../../core/convert.js';
import { checkDType, type DType } from '../../core/dtype.js';
import { type ArrayInput, assignInto, createArray, type NDArray } from '../../core/ndarray.js';
import { checkOneShape, checkShape, type Shape } from '../../core/shape.js';
import { tracer } from '../../core/tracing.js';

/** Options of functions that make an array. */
export interface DTypeOptions<D extends DType = DType> {
  /** The element type of the result. */
  dtype?: D;
}

/** Options of `zerosLike` and its relatives. */
export interface LikeOptions<D extends DType = DType> extends DTypeOptions<D> {
  /** A shape to use in place of the model's. */
  shape?: number | Shape;
}

/** The checked `dtype` of `options`, whose other keys must be among `others`. */
export function dtypeOption<D extends DType>(
  fn: string,
  options: DTypeOptions<D> | undefined,
  fallback: DType,
  others: readonly string[] = [],
): D {
  checkOptions(fn, options, ['dtype', ...others]);
  return options?.dtype === undefined ? (fallback as D) : checkDType(fn, options.dtype);
}

type BlankArguments = [shape: number | Shape, options?: DTypeOptions];

function blank(fn: string, args: BlankArguments): NDArray {
  checkOneShape(fn, args);
  return createArray(dtypeOption(fn, args[1], 'float64'), checkShape(fn, args[0]), fn);
}

function blankLike<D extends DType>(fn: string, like: ArrayInput, options?: LikeOptions<D>): NDArray<D> {
  const model = toNDArray(fn, like);
  const dtype = dtypeOption(fn, options, model.dtype, ['shape']);
  return createArray(dtype, checkShape(fn, options?.shape ?? model.shape), fn);
}

/**
 * An array of zeros, float64 by default. Throws on a negative or fractional length.
 *
 * @example
 * nd.zeros([2, 3], { dtype: 'int32' });
 */
export function zeros<D extends DType = 'float64'>(
  shape: number | Shape,
  options?: DTypeOptions<D>,
): NDArray<NoInfer<D>>;
export function zeros(...args: BlankArguments): NDArray {
  return blank('zeros', args);
}

/**
 * An array to be written later. It costs the same as `zeros`, and holds zeros too.
 *
 * @example
 * const out = nd.empty([2, 3]);
 */
export function empty<D extends DType = 'float64'>(
  shape: number | Shape,
  options?: DTypeOptions<D>,
): NDArray<NoInfer<D>>;
export function empty(...args: BlankArguments): NDArray {
  return blank('empty', args);
}

/**
 * An array of ones, float64 by default. Throws on a negative or fractional length.
 *
 * @example
 * nd.ones(3); // [1, 1, 1]
 */
export function ones<D extends DType = 'float64'>(
  shape: number | Shape,
  options?: DTypeOptions<D>,
): NDArray<NoInfer<D>>;
export function ones(...args: BlankArguments): NDArray {
  return blank('ones', args).fill(1);
}

/**
 * An array filled with `value`, in its dtype by default. An array is broadcast to `shape`.
 * Throws if the dtype cannot hold the value.
 *
 * @example
 * nd.full([2, 2], 7); // [[7, 7], [7, 7]]
 */
export function full<T extends ArrayInput, D extends DType = DTypeOf<T>>(
  shape: number | Shape,
  value: T,
  options?: DTypeOptions<D>,
): NDArray<NoInfer<D>>;
export function full(...args: [shape: number | Shape, value: ArrayInput, options?: DTypeOptions]): NDArray {
  const [shape, value, options] = args;
  // In full(2, 3, 7), the last number is the value.
  const valueAt = args.findLastIndex((arg) => typeof arg === 'number');
  checkOneShape('full', args.slice(0, valueAt), 'shape', false);
  const dtype = dtypeOption('full', options, 'float64');
  const values = toOperand('full', 'value', value, options?.dtype && dtype);
  const result = blank('full', [shape, { dtype: values.dtype }]);
  assignInto('full', result, values);
  return result;
}

/**
 * Zeros with the shape and dtype of `like`.
 *
 * @example
 * nd.zerosLike([[1, 2]], { dtype: 'bool' }); // [[false, false]]
 */
export function zerosLike<T extends ArrayInput, D extends DType = DTypeOf<T>>(
  like: T,
  options?: LikeOptions<D>,
): NDArray<NoInfer<D>> {
  return blankLike('zerosLike', like, options);
}

/**
 * An array to be written later, with the shape and dtype of `like`. It holds zeros.
 *
 * @example
 * nd.add(a, b, { out: nd.emptyLike(a) });
 */
export function emptyLike<T extends ArrayInput, D extends DType = DTypeOf<T>>(
  like: T,
  options?: LikeOptions<D>,
): NDArray<NoInfer<D>> {
  return blankLike('emptyLike', like, options);
}

/**
 * Ones with the shape and dtype of `like`.
 *
 * @example
 * nd.onesLike([5, 6]); // [1, 1]
 */
export function onesLike<T extends ArrayInput, D extends DType = DTypeOf<T>>(
  like: T,
  options?: LikeOptions<D>,
): NDArray<NoInfer<D>> {
  return blankLike('onesLike', like, options).fill(1);
}

/**
 * An array filled with `value`, with the shape and dtype of `like`. Throws if the dtype cannot hold the value.
 *
 * @example
 * nd.fullLike([5, 6], NaN); // [NaN, NaN]
 */
export function fullLike<T extends ArrayInput, D extends DType = DTypeOf<T>>(
  like: T,
  value: ArrayInput,
  options?: LikeOptions<D>,
): NDArray<NoInfer<D>> {
  tracer?.admit('fullLike of a traced value', value);
  const result = blankLike('fullLike', like, options);
  assignInto('fullLike', result, value);
  return result;
}
