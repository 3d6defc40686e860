// Any reduction over any axes of any view, as rounds that each fold one axis. The first round reads
// the array; later ones combine its partial totals. The cuts follow from the layout alone.

import type { DType } from '../../core/dtype.js';
import { createArray, type NDArray } from '../../core/ndarray.js';
import { type Plan, step } from '../../core/plan.js';
import { MAX_LANES, MAX_LENGTH, WAYS } from '../../kernels/constants/fold.js';
import type { Fold } from '../../kernels/fold-contract.js';
import { ACROSS_ROWS, COST, FOLD_CHUNK, LONG_AXIS } from '../tuning.js';
import { type Progress, type Reduction, reducedLast, resultArray } from './axes.js';
import { type Finish, FLAT, finishTotals, foldTask, OUT, type Round, SOURCE } from './round.js';
import { type Axis, countOf, mergeAxes, takeInner } from './walk.js';

export interface FoldOptions extends Finish {
  /** One parameter for each result, side by side. */
  readonly params?: NDArray<'float64'>;
}

export interface Folded<D extends DType> {
  readonly result: NDArray<D>;
  /** Whether any total lay outside the `expected` bounds. */
  readonly unexpected: boolean;
}

/** What is left to reduce. `kept` has the result's strides as its OUT strides. */
export interface Stage {
  readonly source: NDArray;
  readonly offset: number;
  readonly kept: readonly Axis[];
  readonly reduced: readonly Axis[];
  /** Set where the direction is given, and each lane is one part. */
  readonly across?: boolean;
}

/** Splits the axes of a reduction. Unless `ordered`, the reduced ones are walked as they lie in memory. */
export function firstStage({ array, isReduced, inBlock }: Reduction, ordered: boolean): Stage {
  const kept: Axis[] = [];
  const reduced: Axis[] = [];
  let offset = array.offset;
  for (let axis = array.ndim - 1, out = 1, flat = 1; axis >= 0; axis--) {
    const [length, stride] = [array.shape[axis], array.strides[axis]];
    if (!isReduced[axis]) kept.unshift({ length, strides: [stride, out, 0] });
    else reduced.unshift({ length, strides: ordered ? [stride, 0, flat] : [Math.abs(stride), 0, 0] });
    if (isReduced[axis] && !ordered && stride < 0) offset += (length - 1) * stride;
    if (isReduced[axis]) flat *= length;
    else out *= length;
  }
  if (!ordered && reduced.length > 1) reduced.sort((a, b) => b.strides[SOURCE] - a.strides[SOURCE]);
  return {
    source: array,
    offset,
    kept: mergeAxes(kept),
    reduced: mergeAxes(reduced),
    across: inBlock?.across,
  };
}

const isFloatProduct = (fold: Fold): boolean => fold.combine === 'multiply' && fold.total === 'float64';

/** Plans a round, for the caller to add its outputs to. Its totals are laid out as [part, other reduced axes, kept axes]. */
export function cut({ source, offset, kept, reduced, across: given }: Stage, fold: Fold): Round {
  const others = reduced.slice();
  const { length, strides } = takeInner(others, LONG_AXIS);
  const outer = kept.slice();
  let size = countOf(kept);
  for (const other of others.reverse()) {
    outer.unshift({ length: other.length, strides: other.strides.with(OUT, size) });
    size *= other.length;
  }
  const lane = takeInner(outer, WAYS);
  const denser = Math.abs(lane.strides[SOURCE]) < Math.abs(strides[SOURCE]);
  const across = given ?? (lane.length >= WAYS && (denser || length < WAYS));
  const rows = lane.length < 2 * ACROSS_ROWS || fold.track ? 4 * ACROSS_ROWS : ACROSS_ROWS;
  const partLength =
    given !== undefined || isFloatProduct(fold) ? length : Math.min(length, across ? rows : MAX_LENGTH);
  const cellLanes = Math.min(lane.length, MAX_LANES, Math.max(WAYS, Math.floor(FOLD_CHUNK / partLength)));
  const parts = Math.ceil(length / partLength);
  return {
    fold,
    source,
    offset,
    axis: { length, strides: [strides[SOURCE], size, strides[FLAT]] },
    lane,
    outer,
    across,
    partLength,
    cellLanes,
    cells: countOf(outer) * parts * Math.ceil(lane.length / cellLanes),
    chunkCells: Math.ceil(FOLD_CHUNK / Math.max(cellLanes * partLength, 1024)),
    left: parts * countOf(others),
  };
}

/** Runs a round, and gives whether any finished total was unexpected. */
export function* runRound(round: Round, progress: Progress): Plan<boolean> {
  const { cells, chunkCells, cellLanes, partLength, fold } = round;
  const cost =
    cells * cellLanes * (partLength * (fold.term === 'power' ? COST.power : COST.fold) + COST.total);
  return (yield* step(foldTask, round, { chunks: Math.ceil(cells / chunkCells), cost, progress })).includes(
    true,
  );
}

/** A product goes in order, so reduced axes that do not merge are first copied into one. */
function inOneAxis(reduction: Reduction): Stage {
  const stage = firstStage(reduction, true);
  if (stage.reduced.length <= 1) return stage;
  const isReduced = reduction.isReduced.toSorted((a, b) => +a - +b);
  return firstStage({ ...reduction, array: reducedLast(reduction).copy(), isReduced }, true);
}

function foldNothing<D extends DType>(result: NDArray<D>, { combine }: Fold, finish: Finish): Folded<D> {
  const total = Float64Array.of(combine === 'multiply' || combine === 'min' ? 1 : 0);
  finishTotals(total, 1, finish);
  return { result: result.fill(total[0]), unexpected: false };
}

/** Folds the reduced axes into a new row-major array. With nothing to fold, 'min' gives 1 and 'max' 0. */
export function* foldPlan<D extends DType>(
  reduction: Reduction,
  first: Fold,
  dtype: D,
  options: FoldOptions = {},
): Plan<Folded<D>> {
  const result = resultArray(reduction, dtype);
  const { size } = result;
  const { progress } = reduction;
  const { divisor, root, expected } = options;
  const finish = { divisor, root, expected };
  if (reduction.array.size === 0) return foldNothing(result, first, finish);
  let stage = isFloatProduct(first) ? inOneAxis(reduction) : firstStage(reduction, false);
  for (let fold = first, params = options.params; ; params = undefined) {
    const round = cut(stage, fold);
    const last = round.left === 1;
    const totals = last ? result : createArray(fold.total, [round.left * size], reduction.fn);
    round.totals = totals;
    round.params = params;
    round.finish = last ? finish : undefined;
    const unexpected = yield* runRound(round, progress);
    if (last) return { result, unexpected };
    const kept = [{ length: size, strides: [1, 1, 0] }];
    stage = { source: totals, offset: 0, kept, reduced: [{ length: round.left, strides: [size, 0, 0] }] };
    fold = { term: 'value', combine: fold.combine, total: fold.total };
  }
}
