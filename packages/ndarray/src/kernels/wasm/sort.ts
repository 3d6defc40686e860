import { DTYPE_NAMES } from '../../core/dtype.js';
import { binary } from '../../generated/wasm-sort.js';
import { ASCENDING, DESCENDING, VALUES } from '../constants/sort.js';
import { jsSort } from '../js/sort.js';
import type { SortKernels } from '../sort-contract.js';
import type { Tile } from '../tile.js';
import { WasmScratch } from './scratch.js';
import { putTile, takeTile } from './tile.js';

interface Exports {
  /** `keys` has room for a lane and `out` for the tile, at 8 bytes an element. Gives 1 if it met a -0. */
  arrange(
    dtype: number,
    mode: number,
    from: number,
    lanes: number,
    laneStride: number,
    length: number,
    stride: number,
    keys: number,
    out: number,
    width: number,
    first: number,
    end: number,
  ): number;
}

/** Wasm memory never shrinks, so a larger tile gets an instance of its own, which is then collected. */
const KEPT_ELEMENTS = 2 ** 21;

/** At 24 bytes each, the most that fit 32-bit addresses. */
const MAX_ELEMENTS = 2 ** 27;

export function wasmSort(): SortKernels {
  const kept = new WasmScratch<Exports>(binary);
  const arrange = (mode: number, from: Tile, to: Tile, first: number, end: number): boolean => {
    const { lanes, length } = from;
    const scratch = lanes * length <= KEPT_ELEMENTS ? kept : new WasmScratch<Exports>(binary);
    scratch.reset();
    const [input, keys, out] = [lanes, 1, lanes].map((count) => scratch.reserve(8 * count * length));
    const { address, laneStride, stride } = putTile(scratch, input, from, 1);
    const dtype = DTYPE_NAMES.indexOf(from.dtype);
    const met = scratch.exports.arrange(
      dtype,
      mode,
      address,
      lanes,
      laneStride,
      length,
      stride,
      keys,
      out,
      to.length,
      first,
      end,
    );
    takeTile(scratch, out, to);
    return met !== 0;
  };
  const fits = ({ lanes, length }: Tile): boolean => lanes * length <= MAX_ELEMENTS;
  return {
    sort: (from, to, first, end) =>
      fits(from) ? arrange(VALUES, from, to, first, end) : jsSort().sort(from, to, first, end),
    argsort(from, to, count, descending): void {
      if (fits(from)) arrange(descending ? DESCENDING : ASCENDING, from, to, 0, count);
      else jsSort().argsort(from, to, count, descending);
    },
  };
}
