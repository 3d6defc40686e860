// The distance kernels of the back end under test. From source there is no addon, so the built one is loaded.
import { fileURLToPath } from 'node:url';
import { reservoirRoom } from '../../src/kernels/distance-contract.js';
import { jsDistance } from '../../src/kernels/js/distance.js';
import { loadAddon } from '../../src/kernels/native/addon.js';
import { nativeDistance } from '../../src/kernels/native/distance.js';
import { wasmDistance } from '../../src/kernels/wasm/distance.js';

const { NDSHARE_BACKEND: backend, NDSHARE_ISA: isa } = process.env;

export const addon =
  isa && loadAddon(fileURLToPath(new URL('../../../../dist/native', import.meta.url)), isa);
export const kernels = addon ? nativeDistance(addon) : backend === 'js' ? jsDistance : wasmDistance();

export function reservoirsFor(slots, rank) {
  const room = reservoirRoom(rank);
  return { room, known: new Int32Array(slots), uppers: new Float32Array(slots * room) };
}
