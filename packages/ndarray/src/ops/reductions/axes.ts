// What every reduction does with its arguments and its result.
import { checkFlag, checkOptions } from '../../core/checks.js';
import { toNDArray } from '../../core/convert.js';
import { type DType, readScalar, type Scalar } from '../../core/dtype.js';
import { type ArrayInput, createArray, type NDArray } from '../../core/ndarray.js';
import type { StepOptions } from '../../core/plan.js';
import { checkAxes, checkAxis, type Shape, showShape } from '../../core/shape.js';
import type { ReduceOptions } from './types.js';

export const MAX_INT32 = 2 ** 31 - 1;

export type Progress = NonNullable<StepOptions['progress']>;

export interface Reduction {
  readonly fn: string;
  readonly array: NDArray;
  /** For each axis of `array`. */
  readonly isReduced: readonly boolean[];
  /** How many elements go into each result. */
  readonly count: number;
  /** The shape of the result. */
  readonly shape: Shape;
  /** Whether the caller gets a scalar. */
  readonly scalar: boolean;
  /** The share of the whole job that a pass over the array stands for. */
  readonly progress: Progress;
  /** The option `IN_BLOCK`. */
  readonly inBlock: InBlock | undefined;
}

/** How to reduce one of many blocks of a larger array, whose lanes would each be one part. */
export interface InBlock {
  /** Whether the whole would be folded across its lanes. The block is too, and so gets the same bits. */
  readonly across: boolean;
  /** Gives an array for totals, which need be neither new nor zeroed. */
  create<D extends DType>(dtype: D, shape: Shape): NDArray<D>;
}

export const IN_BLOCK: unique symbol = Symbol('inBlock');

/** The array for a fold to fill with its results. */
export function resultArray<D extends DType>({ fn, shape, inBlock }: Reduction, dtype: D): NDArray<D> {
  return inBlock ? inBlock.create(dtype, shape) : createArray(dtype, shape, fn);
}

export const REDUCE_OPTIONS = ['axis', 'keepdims'];

export function reductionOf(
  fn: string,
  input: ArrayInput,
  options: ReduceOptions | undefined,
  known: readonly string[] = REDUCE_OPTIONS,
): Reduction {
  checkOptions(fn, options, known);
  const array = toNDArray(fn, input);
  const keepdims = checkFlag(fn, 'keepdims', options?.keepdims);
  const axis = options?.axis ?? undefined;
  const axes = axis === undefined ? undefined : checkAxes(fn, axis, array.ndim);
  const isReduced: boolean[] = [];
  const shape: number[] = [];
  let count = 1;
  for (let i = 0; i < array.ndim; i++) {
    isReduced.push(axes?.includes(i) ?? true);
    if (isReduced[i]) count *= array.shape[i];
    if (keepdims || !isReduced[i]) shape.push(isReduced[i] ? 1 : array.shape[i]);
  }
  return {
    fn,
    array,
    isReduced,
    count,
    shape,
    scalar: !axes && !keepdims,
    progress: { stage: fn, from: 0, to: 1 },
    inBlock: (options as { [IN_BLOCK]?: InBlock } | undefined)?.[IN_BLOCK],
  };
}

/** The same reduction, as pass number `index` of `passes`. */
export function passOf(reduction: Reduction, index: number, passes: number): Reduction {
  // A spread shows in the time of a small variance.
  const { fn, array, isReduced, count, shape, scalar, inBlock } = reduction;
  const { stage, from, to } = reduction.progress;
  const share = (to - from) / passes;
  const progress = { stage, from: from + index * share, to: from + (index + 1) * share };
  return { fn, array, isReduced, count, shape, scalar, progress, inBlock };
}

export function checkNotEmpty({ fn, array, count }: Reduction): void {
  if (count > 0) return;
  throw new RangeError(
    `${fn}: an axis to reduce is empty in shape ${showShape(array.shape)}; there must be at least one element`,
  );
}

/** Indices and counts are int32 in an array. As a JS number they have no such limit. */
export function indexDType({ fn, count, scalar }: Reduction): 'int32' | 'float64' {
  if (scalar) return 'float64';
  if (count <= MAX_INT32) return 'int32';
  throw new RangeError(
    `${fn}: the axis has ${count} elements, more than int32 can count; reduce a slice, or leave out axis and keepdims`,
  );
}

export function deliver<D extends DType>({ scalar }: Reduction, result: NDArray<D>): NDArray<D> | Scalar<D> {
  return scalar ? readScalar(result.data, result.offset, result.dtype) : result;
}

/** An array with the axis to work along. With no axis, it is the array flattened. */
export function alongAxis(
  fn: string,
  input: ArrayInput,
  axis: number | null,
): [array: NDArray, axis: number] {
  const array = toNDArray(fn, input);
  return axis === null ? [array.reshape(array.size), 0] : [array, checkAxis(fn, axis, array.ndim)];
}

/** A view with the reduced axes last. */
export function reducedLast({ array, isReduced }: Reduction): NDArray {
  return array.transpose(array.shape.map((_, axis) => axis).sort((a, b) => +isReduced[a] - +isReduced[b]));
}
