import { DTYPE_NAMES } from '../../core/dtype.js';
import { binary } from '../../generated/wasm-fold.js';
import { MAX_LENGTH, STATE_BYTES } from '../constants/fold.js';
import { type FoldKernels, numbersOf, stateAt } from '../fold-contract.js';
import { subTile } from '../tile.js';
import { WasmScratch } from './scratch.js';
import { MAX_SPREAD, putTile } from './tile.js';

interface Exports {
  select(dtype: number, term: number, combine: number, total: number, track: number, across: boolean): void;
  fold(
    state: number,
    address: number,
    lanes: number,
    laneStride: number,
    length: number,
    stride: number,
    first: number,
  ): void;
}

/** Tiles are copied in and folded in pieces of about this size, which stay in cache. */
const PIECE_BYTES = 128 * 1024;

export function wasmFold(): FoldKernels {
  const scratch = new WasmScratch<Exports>(binary);
  const { select, fold } = scratch.exports;
  const state = scratch.reserve(STATE_BYTES);
  const room = scratch.reserve(MAX_SPREAD * Math.max(PIECE_BYTES, 8 * MAX_LENGTH));
  return {
    state: stateAt(scratch.buffer, state),
    fold(how, tile, across): void {
      select(DTYPE_NAMES.indexOf(tile.dtype), ...numbersOf(how), across);
      // Any cut between lanes keeps the order of operations, and so does one between rows when going across.
      const byRows = across && Math.abs(tile.laneStride) < Math.abs(tile.stride);
      const [count, run] = byRows ? [tile.length, tile.lanes] : [tile.lanes, tile.length];
      const most = Math.max(1, Math.floor(PIECE_BYTES / tile.data.BYTES_PER_ELEMENT / run));
      for (let at = 0; at < count; at += most) {
        const size = Math.min(most, count - at);
        const piece = byRows ? subTile(tile, 0, tile.lanes, at, size) : subTile(tile, at, size);
        const { address, laneStride, stride } = putTile(scratch, room, piece, MAX_SPREAD);
        fold(
          byRows ? state : state + 8 * at,
          address,
          piece.lanes,
          laneStride,
          piece.length,
          stride,
          byRows ? at : 0,
        );
      }
    },
  };
}
