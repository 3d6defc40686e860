// Moves tiles between arrays and wasm memory.
import { castInto, type TypedOperand } from '../../core/cast.js';
import { DTYPES } from '../../core/dtype.js';
import { operandOf, type Tile } from '../tile.js';
import type { WasmScratch } from './scratch.js';

/** A tile in wasm memory. Its strides count bytes. */
export interface PlacedTile {
  readonly address: number;
  readonly laneStride: number;
  readonly stride: number;
}

/** A block copy with its gaps beats a JS gather while the gaps take up to this many times the room. */
export const MAX_SPREAD = 4;

/** A shorter run is not worth a block copy of its own. */
const RUN_LENGTH = 256;

function packedAt(
  scratch: WasmScratch<unknown>,
  address: number,
  tile: Tile,
  strides: number[],
): TypedOperand {
  const data = new DTYPES[tile.dtype].Data(scratch.buffer, address, tile.lanes * tile.length);
  return { dtype: tile.dtype, data, offset: 0, strides };
}

/** Copies `tile` to `address`, where there is room for `spread` times its elements. */
export function putTile(
  scratch: WasmScratch<unknown>,
  address: number,
  tile: Tile,
  spread: number,
): PlacedTile {
  const { data, offset, lanes, laneStride, length, stride } = tile;
  const bytes = data.BYTES_PER_ELEMENT;
  const [down, along] = [(lanes - 1) * laneStride, (length - 1) * stride];
  const first = offset + Math.min(down, 0) + Math.min(along, 0);
  const span = Math.abs(down) + Math.abs(along) + 1;
  // Whole rows of neighbouring lanes, or else whole lanes.
  const byRows = lanes > 1 && Math.abs(laneStride) < Math.abs(stride);
  const [runs, gap, run, step] = byRows
    ? [length, stride, lanes, laneStride]
    : [lanes, laneStride, length, stride];
  const inRuns = step === 1 && run >= RUN_LENGTH;
  if (span <= (inRuns ? 1 : spread) * lanes * length) {
    scratch.put(data.subarray(first, first + span), address);
    return {
      address: address + (offset - first) * bytes,
      laneStride: laneStride * bytes,
      stride: stride * bytes,
    };
  }
  const strides = byRows ? [1, lanes] : [length, 1];
  for (let r = 0; inRuns && r < runs; r++) {
    scratch.put(data.subarray(offset + r * gap, offset + r * gap + run), address + r * run * bytes);
  }
  if (!inRuns) castInto([lanes, length], packedAt(scratch, address, tile, strides), operandOf(tile));
  return { address, laneStride: strides[0] * bytes, stride: strides[1] * bytes };
}

/** Fills `tile` from the lanes that lie end to end at `address`. */
export function takeTile(scratch: WasmScratch<unknown>, address: number, tile: Tile): void {
  const { data, offset, lanes, laneStride, length, stride } = tile;
  if (stride === 1 && (lanes === 1 || laneStride === length)) {
    scratch.take(address, data.subarray(offset, offset + lanes * length));
  } else castInto([lanes, length], operandOf(tile), packedAt(scratch, address, tile, [length, 1]));
}
