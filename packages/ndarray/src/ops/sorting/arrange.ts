// The steps that sort lanes. Everything else in this folder, and the quantiles, is built on them.
import type { DType } from '../../core/dtype.js';
import { createArray, type NDArray } from '../../core/ndarray.js';
import { defineTask, type Plan } from '../../core/plan.js';
import { sortKernels } from '../../kernels/sort.js';
import type { Tile } from '../../kernels/tile.js';
import { MAX_INT32 } from '../reductions/axes.js';
import { eachTile, mapLanes, type TileOptions, type Tiling } from '../reductions/tiles.js';

/** The ranks from `first` up to `end`. */
export interface Ranks {
  readonly first: number;
  readonly end: number;
}

/** Which indices to find: the first `count` in order, in lanes of `width`. */
export interface Order {
  readonly count: number;
  readonly width: number;
  readonly descending: boolean;
}

/** -0 equals 0, so a stable sort leaves the zeros of a lane in the order they came in. */
function restoreZeros(from: Tile, to: Tile): void {
  const [x, y] = [from.data as Float64Array, to.data as Float64Array];
  for (let lane = 0; lane < from.lanes; lane++) {
    let j = to.offset + lane * to.laneStride;
    for (let k = 0, i = from.offset + lane * from.laneStride; k < from.length; k++, i += from.stride) {
      if (x[i] !== 0) continue;
      while (y[j] < 0) j += to.stride;
      y[j] = x[i];
      j += to.stride;
    }
  }
}

const sortTask = defineTask('sort', (args: Tiling & Ranks, chunk: number): void =>
  eachTile(args, chunk, (from, to) => {
    const metMinusZero = sortKernels().sort(from, to, args.first, args.end);
    if (metMinusZero && args.end - args.first === from.length) restoreZeros(from, to);
  }),
);

const argsortTask = defineTask('argsort', (args: Tiling & Order, chunk: number): void =>
  eachTile(args, chunk, (from, to) => sortKernels().argsort(from, to, args.count, args.descending)),
);

const sorting = (fn: string, cost: number): TileOptions => ({
  cost,
  progress: { stage: fn, from: 0, to: 1 },
});

/** A row-major copy in which each lane has `ranks` in place; by default, all of them. */
export function* sorted<D extends DType>(
  fn: string,
  from: NDArray<D>,
  axis: number,
  ranks: Ranks = { first: 0, end: from.shape[axis] },
): Plan<NDArray<D>> {
  const to = createArray(from.dtype, from.shape, fn);
  yield* mapLanes(sortTask, { from, to, axis }, ranks, sorting(fn, 5));
  return to;
}

export function checkIndexable(fn: string, length: number): void {
  if (length <= MAX_INT32) return;
  throw new RangeError(
    `${fn}: ${length} elements are more than int32 can index; use at most ${MAX_INT32} at a time`,
  );
}

/** The indices that sort each lane, with ties by index. */
export function* ordered(fn: string, from: NDArray, axis: number, order?: Order): Plan<NDArray<'int32'>> {
  const length = from.shape[axis];
  checkIndexable(fn, length);
  const wanted = order ?? { count: length, width: length, descending: false };
  const to = createArray('int32', from.shape.with(axis, wanted.width), fn);
  yield* mapLanes(argsortTask, { from, to, axis }, wanted, sorting(fn, 8));
  return to;
}
