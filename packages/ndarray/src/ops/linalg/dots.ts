// The dot products of two stacks of vectors. The cuts follow from the layout alone.
import { createArray, type NDArray } from '../../core/ndarray.js';
import { defineTask, type Plan, step } from '../../core/plan.js';
import { promoteTypes } from '../../core/promote.js';
import type { Shape } from '../../core/shape.js';
import { backend } from '../../kernels/backend.js';
import { rowDots } from '../../kernels/dots.js';
import { productDType, sumsDType } from '../../kernels/dots-contract.js';
import type { Matrix, ProductDType } from '../../kernels/matmul-contract.js';
import { converted } from '../copies.js';
import { totalPlan } from '../reductions/totals.js';
import { type Axis, countOf, mergeAxes, offsetAt, takeInner } from '../reductions/walk.js';
import { DOT_CHUNK, DOT_COST, DOT_DEPTH, DOT_ROWS } from '../tuning.js';

/** A cell is one part of up to `rows` products along `lane`. Axes have the strides of `a`, `b` and `sums`. */
interface Cells {
  readonly a: NDArray;
  readonly b: NDArray;
  /** One array of sums for each part. */
  readonly sums: NDArray;
  readonly lane: Axis;
  readonly outer: readonly Axis[];
  readonly rows: number;
  readonly depth: number;
  readonly cells: number;
  readonly chunkCells: number;
}

const dotsTask = defineTask('dots', (args: Cells, chunk: number): void => {
  const { a, b, sums, lane, outer, rows, depth, cells, chunkCells } = args;
  const [groups, stacks, last] = [Math.ceil(lane.length / rows), countOf(outer), a.ndim - 1];
  for (let cell = chunk * chunkCells; cell < Math.min(cells, (chunk + 1) * chunkCells); cell++) {
    const first = (cell % groups) * rows;
    const index = Math.floor(cell / groups) % stacks;
    const part = Math.floor(cell / (groups * stacks));
    const matrix = ({ data, offset }: NDArray, p: number, skipped: number, colStride: number): Matrix => {
      const rowStride = lane.strides[p];
      return {
        data,
        offset: offset + offsetAt(outer, index, p) + first * rowStride + skipped,
        rowStride,
        colStride,
      };
    };
    const start = part * depth;
    rowDots({
      dtype: a.dtype as ProductDType,
      n: Math.min(rows, lane.length - first),
      k: Math.min(depth, a.shape[last] - start),
      add: false,
      sums: matrix(sums, 2, part * stacks * lane.length, 1),
      a: matrix(a, 0, start * a.strides[last], a.strides[last]),
      b: matrix(b, 1, start * b.strides[last], b.strides[last]),
    });
  }
});

function stackAxes(stack: Shape, a: NDArray, b: NDArray): Axis[] {
  const axes: Axis[] = [];
  const strideOf = ({ shape, strides }: NDArray, axis: number): number =>
    shape[axis] === 1 ? 0 : strides[axis];
  for (let axis = stack.length - 1, size = 1; axis >= 0; size *= stack[axis--])
    axes.unshift({ length: stack[axis], strides: [strideOf(a, axis), strideOf(b, axis), size] });
  return mergeAxes(axes);
}

/**
 * The sums of products along the last axes of two arrays, whose other axes match those of `stack` or have
 * length 1. They are left in the dtype that they were summed in: float64, int64 or int32.
 */
export function* dotsPlan(fn: string, left: NDArray, right: NDArray, stack: Shape): Plan<NDArray> {
  const working = productDType(promoteTypes(left.dtype, right.dtype));
  const dtype = sumsDType(working);
  if (left.size === 0 || right.size === 0) return createArray(dtype, stack, fn);
  const [a, b] = [yield* converted(fn, left, working), yield* converted(fn, right, working)];
  const outer = stackAxes(stack, a, b);
  const lane = takeInner(outer, DOT_ROWS);
  const k = a.shape[stack.length];
  const dense = a.strides[stack.length] === 1 && b.strides[stack.length] === 1;
  const depth = Math.min(k, dense ? DOT_DEPTH.dense : DOT_DEPTH.strided);
  const parts = Math.ceil(k / depth);
  const rows = Math.min(lane.length, Math.floor(DOT_CHUNK / depth));
  const cells = parts * countOf(outer) * Math.ceil(lane.length / rows);
  const chunkCells = Math.floor(DOT_CHUNK / Math.max(rows * depth, DOT_DEPTH.strided));
  const sums = createArray(dtype, parts > 1 ? [parts, ...stack] : stack, fn);
  const cost = sums.size * depth * DOT_COST[backend().name];
  yield* step(
    dotsTask,
    { a, b, sums, lane, outer, rows, depth, cells, chunkCells },
    { chunks: Math.ceil(cells / chunkCells), cost, progress: { stage: fn, from: 0, to: 1 } },
  );
  return parts > 1 ? ((yield* totalPlan(fn, 'add', false)(sums, { axis: 0, dtype })) as NDArray) : sums;
}
