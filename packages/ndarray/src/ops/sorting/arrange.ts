// The steps that sort lanes. Everything else in this folder, and the quantiles, is built on them.

import { isFloat } from '../../core/dtype.js';
import { createArray, type NDArray } from '../../core/ndarray.js';
import { mayOverlap, sameElements } from '../../core/overlap.js';
import { defineTask, type Plan } from '../../core/plan.js';
import { sortKernels } from '../../kernels/sort.js';
import { MAX_INT32 } from '../reductions/axes.js';
import { eachSlab, mapLanes, type SlabGrid, type SlabOptions } from '../reductions/slabs.js';
import { LANE_COST } from '../tuning.js';
import { restoreZeros, signsOfZeros } from './zeros.js';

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

const sortTask = defineTask('sort', (args: SlabGrid & { ranks: Ranks; inPlace: boolean }, chunk: number) =>
  eachSlab(args, chunk, (from, to) => {
    const { first, end } = args.ranks;
    const stable = end - first === from.length && isFloat(from.dtype);
    const signs = stable && args.inPlace ? signsOfZeros(from) : undefined;
    const metMinusZero = sortKernels().sort(from, to, first, end);
    if (stable && metMinusZero) restoreZeros(to, signs ?? signsOfZeros(from));
  }),
);

const argsortTask = defineTask('argsort', (args: SlabGrid & Order, chunk: number): void =>
  eachSlab(args, chunk, (from, to) => sortKernels().argsort(from, to, args.count, args.descending)),
);

const sorting = (fn: string, cost: number): SlabOptions => ({
  cost,
  progress: { stage: fn, from: 0, to: 1 },
});

/** Fills `to` with the lanes of `array`, each with `ranks` in place. The two may overlap. */
export function* sortInto(
  fn: string,
  to: NDArray,
  array: NDArray,
  axis: number,
  ranks: Ranks,
): Plan<NDArray> {
  // Back ends order a partition's parts differently, so this thread picks one for the workers to match.
  sortKernels();
  const inPlace = sameElements(array, to);
  const from = !inPlace && mayOverlap(array, to) ? array.copy() : array;
  yield* mapLanes(sortTask, { from, to, axis }, { ranks, inPlace }, sorting(fn, LANE_COST.sort));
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
  yield* mapLanes(argsortTask, { from, to, axis }, wanted, sorting(fn, LANE_COST.argsort));
  return to;
}
