import type { TypedArray } from '../../core/dtype.js';
import type { Block } from '../../core/loop.js';
import { castLoops } from '../../generated/cast.js';
import { type FoldLoops, foldLoops } from '../../generated/fold.js';
import { LEAF, STATE_BYTES } from '../constants/fold.js';
import { type Fold, type FoldKernels, type FoldState, stateAt, type Total } from '../fold-contract.js';
import type { Slab } from '../slab.js';

const made: Record<string, FoldLoops> = {};
let spare: FoldState | undefined;

/** The elements of a slab as the type of the total: in place if they are, else converted a run at a time. */
class Reader {
  readonly data: TypedArray;
  readonly stride: number;
  private readonly block: Block;

  constructor(
    private readonly slab: Slab,
    private readonly total: Total,
    stride: number,
  ) {
    spare ??= stateAt(new ArrayBuffer(STATE_BYTES), 0);
    this.data = slab.dtype === total ? slab.data : spare[total];
    this.stride = slab.dtype === total ? stride : 1;
    const data = [this.data, slab.data];
    this.block = { rows: 1, cols: 0, data, offset: [0, 0], rowStride: [0, 0], colStride: [1, stride] };
  }

  /** Where in `data` the `count` elements from `position` of the slab's data are. */
  read(position: number, count: number): number {
    if (this.slab.dtype === this.total) return position;
    this.block.cols = count;
    this.block.offset[1] = position;
    castLoops[this.slab.dtype][this.total](this.block);
    return 0;
  }
}

export function foldInJs(state: FoldState, fold: Fold, slab: Slab, across: boolean): void {
  const key = `${fold.term} ${fold.combine} ${fold.total}`;
  made[key] ??= foldLoops[key]();
  const loops = made[key];
  const { offset, lanes, laneStride, length, stride } = slab;
  const { params, positions } = state;
  const totals: TypedArray = state[fold.total];
  const exponent = fold.exponent ?? 0;
  const reader = new Reader(slab, fold.total, across ? laneStride : stride);
  const { data, stride: gap } = reader;

  const pairwise = (start: number, count: number, param: number): number => {
    if (count <= LEAF)
      return loops.leaf(0, data, reader.read(start, count), gap, count, param, exponent) as number;
    const half = Math.ceil(count / (2 * LEAF)) * LEAF;
    return pairwise(start, half, param) + pairwise(start + half * stride, count - half, param);
  };

  for (let i = 0; across && i < length; i++) {
    const at = reader.read(offset + i * stride, lanes);
    if (fold.track) loops.track?.(totals, 0, 1, data, at, gap, lanes, positions, i);
    else loops.across(totals, data, at, gap, lanes, params, exponent);
  }
  for (let lane = 0; !across && lane < lanes; lane++) {
    const start = offset + lane * laneStride;
    if (fold.combine === 'add' && fold.total === 'float64') {
      state.float64[lane] += pairwise(start, length, params[lane]);
      continue;
    }
    for (let i = 0; i < length; i += LEAF) {
      const count = Math.min(LEAF, length - i);
      const at = reader.read(start + i * stride, count);
      if (fold.track) loops.track?.(totals, lane, 0, data, at, gap, count, positions, i);
      else totals[lane] = loops.leaf(totals[lane], data, at, gap, count, params[lane], exponent);
    }
  }
}

export function jsFold(): FoldKernels {
  const state = stateAt(new ArrayBuffer(STATE_BYTES), 0);
  return { state, fold: (fold, slab, across) => foldInJs(state, fold, slab, across) };
}
