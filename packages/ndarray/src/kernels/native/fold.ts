import type { TypedArray } from '../../core/dtype.js';
import { STATE_BYTES } from '../constants/fold.js';
import { type FoldKernels, numbersOf, stateAt } from '../fold-contract.js';
import type { Addon } from './addon.js';

export function nativeFold(addon: Addon): FoldKernels {
  const { fold } = addon as Addon & { fold(...stateSlabThenFold: (TypedArray | number)[]): void };
  const memory = new Float64Array(STATE_BYTES / 8);
  return {
    state: stateAt(memory.buffer, 0),
    fold(how, { data, offset, lanes, laneStride, length, stride }, across): void {
      const [term, combine, total, track] = numbersOf(how);
      fold(memory, data, offset, lanes, laneStride, length, stride, term, combine, total, track, +across);
    },
  };
}
