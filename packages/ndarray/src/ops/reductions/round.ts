// One round of a reduction: it folds one axis, in parts, and leaves a total for each part of each lane.

import type { DType, TypedArray } from '../../core/dtype.js';
import type { NDArray } from '../../core/ndarray.js';
import { checkpoint, defineTask } from '../../core/plan.js';
import { castLoops } from '../../generated/cast.js';
import { MAX_LENGTH } from '../../kernels/constants/fold.js';
import { elementwiseKernels } from '../../kernels/elementwise.js';
import { foldKernels } from '../../kernels/fold.js';
import type { Combine, Fold, FoldState } from '../../kernels/fold-contract.js';
import { foldInJs } from '../../kernels/js/fold.js';
import { type Slab, subSlab } from '../../kernels/slab.js';
import { KERNEL_SIZE } from '../../kernels/tuning.js';
import { type Axis, offsetAt } from './walk.js';

/** What becomes of a finished float64 total. */
export interface Finish {
  readonly divisor?: number;
  readonly root?: boolean;
  /** The reduction reports whether any total was NaN, or outside these bounds. */
  readonly expected?: readonly [min: number, max: number];
}

/** The operands of a round's axes. FLAT is the row-major index over all the reduced axes. */
export const [SOURCE, OUT, FLAT] = [0, 1, 2];

/** A cell is one part of up to `cellLanes` lanes; a chunk is `chunkCells` cells in a row. */
export interface Round {
  readonly fold: Fold;
  readonly source: Pick<NDArray, 'dtype' | 'data'>;
  readonly offset: number;
  /** The folded axis. Its OUT stride leads from one part to the next. */
  readonly axis: Axis;
  readonly lane: Axis;
  readonly outer: readonly Axis[];
  readonly across: boolean;
  readonly partLength: number;
  readonly cellLanes: number;
  readonly cells: number;
  readonly chunkCells: number;
  /** How many totals the round leaves for each result. */
  readonly left: number;
  totals?: NDArray;
  positions?: NDArray;
  /** One for each result of the whole reduction; 1 if left out. */
  params?: NDArray<'float64'>;
  finish?: Finish;
}

/** Gives the elements of a slab of the source, for a source that is not in memory. */
export type Supply = (slab: Slab) => Slab;

const IDENTITIES: Record<Combine, readonly [float64: number, int64: bigint, uint64: bigint]> = {
  add: [0, 0n, 0n],
  multiply: [1, 1n, 1n],
  min: [Infinity, 0x7fff_ffff_ffff_ffffn, 0xffff_ffff_ffff_ffffn],
  max: [-Infinity, -0x8000_0000_0000_0000n, 0n],
  nanmin: [NaN, 0n, 0n],
  nanmax: [NaN, 0n, 0n],
};

function begin(state: FoldState, { fold, params, lane }: Round, lanes: number, at: number): void {
  const [float, signed, unsigned] = IDENTITIES[fold.combine];
  if (fold.total === 'float64') state.float64.fill(float, 0, lanes);
  else state[fold.total].fill(fold.total === 'int64' ? signed : unsigned, 0, lanes);
  if (fold.track) state.positions.fill(0, 0, lanes);
  if (params) {
    // The kept axes are the innermost of the output, so its index modulo their size is the result's.
    const { data, size } = params;
    const gap = lane.strides[OUT] % size;
    for (let l = 0, j = at % size; l < lanes; l++, j += gap) state.params[l] = data[j];
  } else if (fold.term === 'square') state.params.fill(1, 0, lanes);
}

/** Roots are correctly rounded everywhere, so the vector loop gives the same bits. */
function takeRoots(totals: Float64Array, cols: number): void {
  const loop = cols < KERNEL_SIZE ? undefined : elementwiseKernels().loop('sqrt', 'float64');
  if (loop)
    loop({ rows: 1, cols, data: [totals, totals], offset: [0, 0], rowStride: [0, 0], colStride: [1, 1] });
  else for (let l = 0; l < cols; l++) totals[l] = Math.sqrt(totals[l]);
}

function allWithin(totals: Float64Array, count: number, min: number, max: number): boolean {
  for (let l = 0; l < count; l++) if (!(totals[l] >= min && totals[l] <= max)) return false;
  return true;
}

/** Finishes the first `count` totals in place, and says whether any was unexpected. */
export function finishTotals(
  totals: Float64Array,
  count: number,
  { divisor, root, expected }: Finish,
): boolean {
  const unexpected = expected !== undefined && !allWithin(totals, count, expected[0], expected[1]);
  if (divisor !== undefined) for (let l = 0; l < count; l++) totals[l] /= divisor;
  if (root) takeRoots(totals, count);
  return unexpected;
}

function store(to: NDArray, at: number, gap: number, from: TypedArray, dtype: DType, cols: number): void {
  const data = [to.data, from];
  const block = { rows: 1, cols, data, offset: [at, 0], rowStride: [0, 0], colStride: [gap, 1] };
  // Into shared memory, a plain loop is faster than the `set` that a bulk copy would use.
  const kernel = cols < KERNEL_SIZE ? undefined : elementwiseKernels().cast(to.dtype, dtype);
  (kernel ?? castLoops[dtype][to.dtype])(block);
}

function runCell(round: Round, cell: number, supply?: Supply): boolean {
  const { fold, source, axis, lane, outer, across, partLength, cellLanes, totals, positions, finish } = round;
  const { state, fold: kernel } = foldKernels();
  const groups = Math.ceil(lane.length / cellLanes);
  const parts = Math.ceil(axis.length / partLength);
  const first = (cell % groups) * cellLanes;
  const part = Math.floor(cell / groups) % parts;
  const index = Math.floor(cell / (groups * parts));
  const start = part * partLength;
  const lanes = Math.min(cellLanes, lane.length - first);
  const reach = (p: number): number => offsetAt(outer, index, p) + first * lane.strides[p];
  const at = reach(OUT) + part * axis.strides[OUT];
  const place: Slab = {
    dtype: source.dtype,
    data: source.data,
    offset: round.offset + reach(SOURCE) + start * axis.strides[SOURCE],
    lanes,
    laneStride: lane.strides[SOURCE],
    length: Math.min(partLength, axis.length - start),
    stride: axis.strides[SOURCE],
  };
  // First, since a supply may fold too, in the same state.
  const slab = supply ? supply(place) : place;

  begin(state, round, lanes, at);
  for (let i = 0; i < slab.length; i += MAX_LENGTH) {
    const piece = subSlab(slab, 0, lanes, i, Math.min(MAX_LENGTH, slab.length - i));
    if (fold.term === 'power') foldInJs(state, fold, piece, across);
    else kernel(fold, piece, across);
    checkpoint();
  }
  const unexpected = finish !== undefined && finishTotals(state.float64, lanes, finish);
  if (totals) store(totals, at, lane.strides[OUT], state[fold.total], fold.total, lanes);
  if (positions) {
    const [base, step, gap] = [reach(FLAT), axis.strides[FLAT], lane.strides[FLAT]];
    for (let l = 0; l < lanes; l++) state.positions[l] = base + l * gap + (start + state.positions[l]) * step;
    store(positions, at, lane.strides[OUT], state.positions, 'float64', lanes);
  }
  return unexpected;
}

/** Gives whether any finished total of the chunk was unexpected. */
export function foldChunk(round: Round, chunk: number, supply?: Supply): boolean {
  const end = Math.min(round.cells, (chunk + 1) * round.chunkCells);
  let unexpected = false;
  for (let cell = chunk * round.chunkCells; cell < end; cell++)
    unexpected = runCell(round, cell, supply) || unexpected;
  return unexpected;
}

export const foldTask = defineTask('fold', foldChunk);
