// Reading and writing through an array of indices, on the strided loop driver.

import { show } from '../../core/checks.js';
import { toNDArray, toOperand, wrap } from '../../core/convert.js';
import { type DType, isFloat16Data } from '../../core/dtype.js';
import { broadcastStrides, reshapedStrides } from '../../core/layout.js';
import { forEachBlock } from '../../core/loop.js';
import { type ArrayInput, createArray, type NDArray, valuesFor, viewOf } from '../../core/ndarray.js';
import { elementsOf } from '../../core/nested.js';
import { mayOverlap } from '../../core/overlap.js';
import { broadcastShapes, checkShape, type Shape, sizeOf } from '../../core/shape.js';
import { indexedKernels } from '../../kernels/indexed.js';
import type { Direction } from '../../kernels/indexed-contract.js';
import { createIndices, type Indices } from './indices.js';

/** Each index stands for an element `index * step` further into an array's data. */
export interface Steps {
  readonly indices: Indices;
  readonly step: number;
}

/** Each selected element is the one in `base` moved by its index. `base` and `indices` have one shape. */
export interface Selection extends Steps {
  readonly base: NDArray;
  /** The run of axes along which an element may be selected twice. */
  readonly axes: readonly [start: number, end: number];
}

/** Selects from `a`, whose `indexed` axes give way to those of the indices, put before kept axis `at`. */
export function select(fn: string, a: NDArray, indexed: readonly number[], at: number, by: Steps): Selection {
  const { indices, step } = by;
  const zeros = (values: Shape): number[] => values.map(() => 0);
  const splice = (outer: Shape, inner: Shape): number[] =>
    outer.filter((_, axis) => !indexed.includes(axis)).toSpliced(at, 0, ...inner);
  const shape = checkShape(fn, splice(a.shape, indices.shape), 'the result');
  return {
    base: viewOf(a, shape, splice(a.strides, zeros(indices.shape))),
    indices: viewOf(indices, shape, splice(zeros(a.shape), indices.strides)),
    step,
    axes: [at, at + indices.ndim],
  };
}

export function selectAlong(fn: string, a: NDArray, axis: number, indices: Indices): Selection {
  return select(fn, a, [axis], axis, { indices, step: a.strides[axis] });
}

/** Steps for row-major indices into axes of the given lengths and strides. */
export function flatSteps(fn: string, shape: Shape, strides: readonly number[], flat: Indices): Steps {
  const merged = reshapedStrides({ shape, strides, offset: 0 }, [sizeOf(shape)]);
  if (merged) return { indices: flat, step: merged[0] };
  const reach = shape.reduce((sum, length, axis) => sum + length * Math.abs(strides[axis]), 0);
  const indices = createIndices(fn, flat.shape, reach);
  const [to, from] = [indices.data, flat.data];
  for (let i = 0; i < flat.size; i++) {
    let rest = from[flat.offset + i];
    let position = 0;
    for (let axis = shape.length - 1; axis > 0; axis--) {
      const outer = Math.floor(rest / shape[axis]);
      position += (rest - outer * shape[axis]) * strides[axis];
      rest = outer;
    }
    to[i] = position + rest * strides[0];
  }
  return { indices, step: 1 };
}

/** The sum of several steps, broadcast together. No sum reaches `bound` in size. */
export function sumSteps(fn: string, parts: readonly Steps[], bound: number): Indices {
  const shape = broadcastShapes(
    fn,
    parts.map(({ indices }) => indices.shape),
  );
  const total = createIndices(fn, shape, bound);
  for (const { indices, step } of parts) {
    const part = viewOf(indices, shape, broadcastStrides(fn, indices, shape));
    forEachBlock(shape, [total, part], ({ rows, cols, data, offset, rowStride, colStride }) => {
      const [to, from] = data as Int32Array[];
      const [s, t] = colStride;
      for (let r = 0; r < rows; r++) {
        let i = offset[0] + r * rowStride[0];
        let j = offset[1] + r * rowStride[1];
        for (let c = 0; c < cols; c++, i += s, j += t) to[i] += from[j] * step;
      }
    });
  }
  return total;
}

function run(direction: Direction, operands: NDArray[], step: number): void {
  const [{ shape, dtype }] = operands;
  const kernel = indexedKernels();
  forEachBlock(shape, operands, (block) => kernel(direction, dtype, block, step));
}

/** Copies the selected elements to `out`, which has their shape and dtype and holds none of them. */
export function gatherInto(out: NDArray, { base, indices, step }: Selection): void {
  run('gather', [out, base, indices], step);
}

export function gather<D extends DType>(fn: string, selection: Selection): NDArray<D> {
  const result = createArray(selection.base.dtype, selection.base.shape, fn);
  gatherInto(result, selection);
  return result as NDArray<D>;
}

/** Writes `values` to the selected elements of `target`. Of those selected twice, the last write stays. */
export function scatter(fn: string, target: NDArray, selection: Selection, values: ArrayInput): void {
  const { base, step, axes } = selection;
  const typed = elementsOf(values) ? toNDArray(fn, values, target.dtype) : values;
  const from = wrap({ ...valuesFor(fn, target, typed, base.shape), shape: base.shape });
  const indices = mayOverlap(selection.indices, target) ? selection.indices.copy() : selection.indices;
  // The driver may reorder axes, but runs forwards along each: so the indices get one axis.
  const shape = base.shape.toSpliced(axes[0], axes[1] - axes[0], sizeOf(base.shape.slice(...axes)));
  run(
    'scatter',
    [from, base, indices].map((operand) => operand.reshape(shape)),
    step,
  );
}

/** The array that an in-place function writes to. Converting a JS array would lose the writes. */
export function toTarget(fn: string, a: unknown): NDArray {
  if (isFloat16Data(a)) {
    throw new TypeError(
      `${fn}: cannot write into a Float16Array; write into the float32 copy that array() makes`,
    );
  }
  const elements = elementsOf(a);
  if (elements) return wrap(elements);
  throw new TypeError(`${fn}: cannot write into ${show(a)}; pass an NDArray or a typed array`);
}

/** `values` as `a` would store them if it is a Uint8ClampedArray: held within 0 to 255, and rounded. */
export function clampedFor(fn: string, a: unknown, values: ArrayInput): ArrayInput {
  if (Object.prototype.toString.call(a) !== '[object Uint8ClampedArray]') return values;
  const floats = toOperand(fn, 'values', values, 'float64') as NDArray<'float64'>;
  return toNDArray(fn, new Uint8ClampedArray(floats.toTypedArray())).reshape(floats.shape);
}
