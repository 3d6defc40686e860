import { DTYPE_NAMES } from '../../core/dtype.js';
import { binary } from '../../generated/wasm-sort.js';
import { ASCENDING, DESCENDING, VALUES } from '../constants/sort.js';
import { jsSort } from '../js/sort.js';
import type { Slab } from '../slab.js';
import type { SortKernels } from '../sort-contract.js';
import { KEPT_ELEMENTS } from '../tuning.js';
import { WasmScratch } from './scratch.js';
import { type PlacedSlab, putSlab, takeSlab } from './slab.js';

interface Exports {
  /** Says what the next `arrange` writes: the ranks from `first` up to `end`, in lanes of `width`. */
  request(mode: number, width: number, first: number, end: number): void;
  /** `keys` has room for a lane and `out` for the slab, at 8 bytes an element. Gives 1 if it met a -0. */
  arrange(dtype: number, keys: number, out: number, ...from: PlacedSlab): number;
}

/** At 24 bytes each, the most that fit 32-bit addresses. */
const MAX_ELEMENTS = 2 ** 27;

export function wasmSort(): SortKernels {
  const kept = new WasmScratch<Exports>(binary);
  const arrange = (mode: number, from: Slab, to: Slab, first: number, end: number): boolean => {
    const { lanes, length } = from;
    const scratch = lanes * length <= KEPT_ELEMENTS ? kept : new WasmScratch<Exports>(binary);
    scratch.reset();
    const [input, keys, out] = [lanes, 1, lanes].map((count) => scratch.reserve(8 * count * length));
    const placed = putSlab(scratch, input, from, 1);
    scratch.exports.request(mode, to.length, first, end);
    const met = scratch.exports.arrange(DTYPE_NAMES.indexOf(from.dtype), keys, out, ...placed);
    takeSlab(scratch, out, to);
    return met !== 0;
  };
  const fits = ({ lanes, length }: Slab): boolean => lanes * length <= MAX_ELEMENTS;
  return {
    sort: (from, to, first, end) =>
      fits(from) ? arrange(VALUES, from, to, first, end) : jsSort().sort(from, to, first, end),
    argsort(from, to, count, descending): void {
      if (fits(from)) arrange(descending ? DESCENDING : ASCENDING, from, to, 0, count);
      else jsSort().argsort(from, to, count, descending);
    },
  };
}
