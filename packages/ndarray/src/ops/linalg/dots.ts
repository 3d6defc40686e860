// The dot products of two stacks of vectors. The cuts follow from the layout alone.
import { createArray, type NDArray } from '../../core/ndarray.js';
import { defineTask, type Plan, step } from '../../core/plan.js';
import { promoteTypes } from '../../core/promote.js';
import { type Shape, sizeOf } from '../../core/shape.js';
import { backend } from '../../kernels/backend.js';
import { rowDots } from '../../kernels/dots.js';
import { productDType, sumsDType } from '../../kernels/dots-contract.js';
import type { Matrix, ProductDType } from '../../kernels/matmul-contract.js';
import { converted } from '../elementwise/copies.js';
import { totalPlan } from '../reductions/totals.js';
import { type Axis, countOf, mergeAxes, offsetAt, takeInner } from '../reductions/walk.js';
import { DOT_CHUNK, DOT_COST, DOT_DEPTH, DOT_ROWS, LONG_AXIS } from '../tuning.js';

/** A cell is one part of up to `rows` products along `lane`. Axes have the strides of `a`, `b` and `sums`. */
interface Cells {
  readonly a: NDArray;
  readonly b: NDArray;
  /** One array of sums for each part. */
  readonly sums: NDArray;
  readonly terms: Axis;
  readonly lane: Axis;
  readonly outer: readonly Axis[];
  readonly rows: number;
  readonly depth: number;
  readonly cells: number;
  readonly chunkCells: number;
}

const dotsTask = defineTask('dots', (args: Cells, chunk: number): void => {
  const { a, b, sums, terms, lane, outer, rows, depth, cells, chunkCells } = args;
  const groups = Math.ceil(lane.length / rows);
  const stacks = countOf(outer);
  // Neighbouring cells differ along the outer axes, whose products often share elements or cache lines.
  for (let cell = chunk * chunkCells; cell < Math.min(cells, (chunk + 1) * chunkCells); cell++) {
    const index = cell % stacks;
    const first = (Math.floor(cell / stacks) % groups) * rows;
    const part = Math.floor(cell / (groups * stacks));
    const matrix = ({ data, offset }: NDArray, p: number, partStride: number): Matrix => ({
      data,
      offset: offset + offsetAt(outer, index, p) + first * lane.strides[p] + part * partStride,
      rowStride: lane.strides[p],
      colStride: terms.strides[p],
    });
    rowDots({
      dtype: a.dtype as ProductDType,
      n: Math.min(rows, lane.length - first),
      k: Math.min(depth, terms.length - part * depth),
      add: false,
      sums: matrix(sums, 2, stacks * lane.length),
      a: matrix(a, 0, depth * terms.strides[0]),
      b: matrix(b, 1, depth * terms.strides[1]),
    });
  }
});

/** The axes from `first` on of two arrays that broadcast to `lengths`, merged. The result's strides are row-major, times `gap`. */
function axesOf(lengths: Shape, first: number, a: NDArray, b: NDArray, gap: number): Axis[] {
  const axes: Axis[] = [];
  const strideOf = ({ shape, strides }: NDArray, axis: number): number =>
    shape[axis] === 1 ? 0 : strides[axis];
  for (let i = lengths.length - 1, size = gap; i >= 0; size *= lengths[i--])
    axes.unshift({ length: lengths[i], strides: [strideOf(a, first + i), strideOf(b, first + i), size] });
  return mergeAxes(axes);
}

/**
 * The sums of products of two arrays, whose first axes match those of `stack` or have length 1, over the axes
 * after those. They are left in the dtype that they were summed in: float64, int64 or int32.
 */
export function* dotsPlan(fn: string, left: NDArray, right: NDArray, stack: Shape): Plan<NDArray> {
  const working = productDType(promoteTypes(left.dtype, right.dtype));
  const dtype = sumsDType(working);
  if (left.size === 0 || right.size === 0) return createArray(dtype, stack, fn);
  const a = yield* converted(fn, left, working);
  const b = yield* converted(fn, right, working);
  const summed = axesOf(a.shape.slice(stack.length), stack.length, a, b, 0);
  const terms = takeInner(summed, LONG_AXIS);
  const outer = axesOf(stack, 0, a, b, 1);
  // Summed axes that do not merge leave partial sums, as the parts of a long one do.
  let size = sizeOf(stack);
  for (const { length, strides } of summed) {
    outer.unshift({ length, strides: strides.with(2, size) });
    size *= length;
  }
  const lane = takeInner(outer, DOT_ROWS.least);
  const dense = terms.strides[0] === 1 && terms.strides[1] === 1;
  const depth = Math.min(terms.length, dense ? DOT_DEPTH.dense : DOT_DEPTH.strided);
  const parts = Math.ceil(terms.length / depth);
  const rows = Math.min(
    lane.length,
    Math.floor(DOT_CHUNK / depth),
    outer.length > 0 ? DOT_ROWS.stacked : Infinity,
  );
  const cells = parts * countOf(outer) * Math.ceil(lane.length / rows);
  const chunkCells = Math.floor(DOT_CHUNK / Math.max(rows * depth, DOT_DEPTH.strided));
  const partials = parts * countOf(summed);
  const sums = createArray(dtype, partials > 1 ? [partials, ...stack] : stack, fn);
  const cost = sums.size * depth * DOT_COST[backend().name];
  yield* step(
    dotsTask,
    { a, b, sums, terms, lane, outer, rows, depth, cells, chunkCells },
    { chunks: Math.ceil(cells / chunkCells), cost, progress: { stage: fn, from: 0, to: 1 } },
  );
  return partials > 1 ? ((yield* totalPlan(fn, 'add', false)(sums, { axis: 0, dtype })) as NDArray) : sums;
}
