import { DTYPE_NAMES } from '../../core/dtype.js';
import { binary } from '../../generated/wasm-fold.js';
import { MAX_LENGTH, STATE_BYTES } from '../constants/fold.js';
import { type FoldKernels, numbersOf, stateAt } from '../fold-contract.js';
import { subSlab } from '../slab.js';
import { MAX_SPREAD, PIECE_BYTES } from '../tuning.js';
import { WasmScratch } from './scratch.js';
import { type PlacedSlab, putSlab } from './slab.js';

interface Exports {
  select(dtype: number, term: number, combine: number, total: number, track: number, across: boolean): void;
  fold(state: number, first: number, ...slab: PlacedSlab): void;
}

export function wasmFold(): FoldKernels {
  const scratch = new WasmScratch<Exports>(binary);
  const { select, fold } = scratch.exports;
  const state = scratch.reserve(STATE_BYTES);
  const room = scratch.reserve(MAX_SPREAD * Math.max(PIECE_BYTES, 8 * MAX_LENGTH));
  return {
    state: stateAt(scratch.buffer, state),
    fold(how, slab, across): void {
      const [term, combine, total, track] = numbersOf(how);
      select(DTYPE_NAMES.indexOf(slab.dtype), term, combine, total, track, across);
      // Any cut between lanes keeps the order of operations, and so does one between rows when going across.
      const byRows = across && Math.abs(slab.laneStride) < Math.abs(slab.stride);
      const [count, run] = byRows ? [slab.length, slab.lanes] : [slab.lanes, slab.length];
      const most = Math.max(1, Math.floor(PIECE_BYTES / slab.data.BYTES_PER_ELEMENT / run));
      for (let at = 0; at < count; at += most) {
        const size = Math.min(most, count - at);
        const piece = byRows ? subSlab(slab, 0, slab.lanes, at, size) : subSlab(slab, at, size);
        const placed = putSlab(scratch, room, piece, MAX_SPREAD);
        if (byRows) fold(state, at, ...placed);
        else fold(state + 8 * at, 0, ...placed);
      }
    },
  };
}
