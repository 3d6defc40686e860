import type { TypedArray } from '../../core/dtype.js';
import { COMBINES, type FoldKernels, STATE_BYTES, stateAt, TERMS, TOTALS } from '../fold-contract.js';
import type { Addon } from './addon.js';

interface FoldAddon extends Addon {
  fold(state: Float64Array, data: TypedArray, ...tileThenFold: number[]): void;
}

export function nativeFold(addon: Addon): FoldKernels {
  const memory = new Float64Array(STATE_BYTES / 8);
  return {
    state: stateAt(memory.buffer, 0),
    fold({ term, combine, total, track }, { data, offset, lanes, laneStride, length, stride }, across): void {
      (addon as FoldAddon).fold(
        memory,
        data,
        offset,
        lanes,
        laneStride,
        length,
        stride,
        TERMS.indexOf(term),
        COMBINES.indexOf(combine),
        TOTALS.indexOf(total),
        track ? 1 : 0,
        across ? 1 : 0,
      );
    },
  };
}
