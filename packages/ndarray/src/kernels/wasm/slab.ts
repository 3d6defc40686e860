// Moves slabs between arrays and wasm memory.

import { castInto, type TypedOperand } from '../../core/cast.js';
import { DTYPES } from '../../core/dtype.js';
import { operandOf, type Slab } from '../slab.js';
import { LONG_RUN } from '../tuning.js';
import type { WasmScratch } from './scratch.js';

/** A slab in wasm memory, as the kernels there take it. Its strides count bytes. */
export type PlacedSlab = [address: number, lanes: number, laneStride: number, length: number, stride: number];

function packedAt(buffer: ArrayBuffer, address: number, slab: Slab, strides: number[]): TypedOperand {
  const data = new DTYPES[slab.dtype].Data(buffer, address, slab.lanes * slab.length);
  return { dtype: slab.dtype, data, offset: 0, strides };
}

/** Copies `slab` to `address`, where there is room for `spread` times its elements. */
export function putSlab(
  scratch: WasmScratch<unknown>,
  address: number,
  slab: Slab,
  spread: number,
): PlacedSlab {
  const { data, offset, lanes, laneStride, length, stride } = slab;
  const bytes = data.BYTES_PER_ELEMENT;
  const [down, along] = [(lanes - 1) * laneStride, (length - 1) * stride];
  const first = offset + Math.min(down, 0) + Math.min(along, 0);
  const span = Math.abs(down) + Math.abs(along) + 1;
  // Whole rows of neighbouring lanes, or else whole lanes.
  const byRows = lanes > 1 && Math.abs(laneStride) < Math.abs(stride);
  const [runs, gap, run, step] = byRows
    ? [length, stride, lanes, laneStride]
    : [lanes, laneStride, length, stride];
  const inRuns = step === 1 && run >= LONG_RUN;
  if (span <= (inRuns ? 1 : spread) * lanes * length) {
    scratch.put(data.subarray(first, first + span), address);
    return [address + (offset - first) * bytes, lanes, laneStride * bytes, length, stride * bytes];
  }
  const strides = byRows ? [1, lanes] : [length, 1];
  for (let r = 0; inRuns && r < runs; r++) {
    scratch.put(data.subarray(offset + r * gap, offset + r * gap + run), address + r * run * bytes);
  }
  if (!inRuns) castInto([lanes, length], packedAt(scratch.buffer, address, slab, strides), operandOf(slab));
  return [address, lanes, strides[0] * bytes, length, strides[1] * bytes];
}

/** Fills `slab` from the lanes that lie end to end at `address`. */
export function takeSlab(scratch: WasmScratch<unknown>, address: number, slab: Slab): void {
  const { data, offset, lanes, laneStride, length, stride } = slab;
  if (stride === 1 && (lanes === 1 || laneStride === length)) {
    scratch.take(address, data.subarray(offset, offset + lanes * length));
  } else castInto([lanes, length], operandOf(slab), packedAt(scratch.buffer, address, slab, [length, 1]));
}
