// The 1-d views of an array along one axis, and the array that gathers a result from each.
import { show } from '../../core/checks.js';
import { toNDArray } from '../../core/convert.js';
import { checkDType, type DType, isScalar, type TypedArray, toStored } from '../../core/dtype.js';
import { type ArrayInput, assignInto, createArray, NDArray } from '../../core/ndarray.js';
import { elementsOf } from '../../core/nested.js';
import { checkAxis, checkShape, type Shape, sameShape, showShape, sizeOf } from '../../core/shape.js';
import { indexAt, positionAt } from './walk.js';

const FN = 'applyAlongAxis';

/** What a function gave for one lane, as an array. */
export function laneResult(value: unknown, dtype?: DType): NDArray {
  if (isScalar(value) || Array.isArray(value) || elementsOf(value))
    return toNDArray(FN, value as ArrayInput, dtype);
  throw new TypeError(`${FN}: the function returned ${show(value)}; return a number or an array`);
}

export class Lanes {
  readonly axis: number;
  readonly dtype: DType | undefined;
  /** The array's shape without the axis. Lanes are numbered in its row-major order. */
  readonly shape: Shape;
  readonly count: number;
  private readonly strides: readonly number[];

  constructor(
    readonly array: NDArray,
    { axis = -1, dtype }: { axis?: number; dtype?: DType } = {},
  ) {
    this.axis = checkAxis(FN, axis, array.ndim);
    this.dtype = dtype === undefined ? undefined : checkDType(FN, dtype);
    this.shape = array.shape.toSpliced(this.axis, 1);
    this.strides = array.strides.toSpliced(this.axis, 1);
    this.count = sizeOf(this.shape);
    if (this.count === 0) {
      throw new RangeError(
        `${FN}: shape ${showShape(array.shape)} has no lane along axis ${axis}, so the result's shape is ` +
          'unknown; pass an array whose other axes are not empty',
      );
    }
  }

  at(lane: number): NDArray {
    const { dtype, data, shape, strides, offset } = this.array;
    const start = positionAt(indexAt(this.shape, lane), this.strides, offset);
    return new NDArray(dtype, data, [shape[this.axis]], [strides[this.axis]], start);
  }

  /** An array with room for a result like `first` in the place of each lane. */
  createOutput(first: unknown): NDArray {
    const { dtype, shape } = laneResult(first, this.dtype);
    return createArray(dtype, checkShape(FN, this.shape.toSpliced(this.axis, 0, ...shape)), FN);
  }

  /** A function that writes one lane's result to its place in `out`. */
  writer(out: NDArray): (lane: number, value: unknown) => void {
    const end = this.axis + out.ndim - this.shape.length;
    const shape = out.shape.slice(this.axis, end);
    const strides = out.strides.slice(this.axis, end);
    const inner = sizeOf(out.shape.slice(end));
    const size = sizeOf(shape);
    return (lane, value) => {
      if (shape.length === 0 && isScalar(value)) {
        (out.data as TypedArray)[lane] = toStored(FN, value, out.dtype);
        return;
      }
      const result = laneResult(value, out.dtype);
      if (!sameShape(result.shape, shape)) {
        throw new RangeError(
          `${FN}: the function returned shape ${showShape(result.shape)} for lane ` +
            `${showShape(indexAt(this.shape, lane))} but ${showShape(shape)} for the first; return one shape`,
        );
      }
      const offset = (lane - (lane % inner)) * size + (lane % inner);
      assignInto(FN, new NDArray(out.dtype, out.data, shape, strides, offset), result);
    };
  }
}
