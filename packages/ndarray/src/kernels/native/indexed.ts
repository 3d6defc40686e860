import type { IndexedKernel } from '../indexed-contract.js';
import { jsIndexed } from '../js/indexed.js';
import { KERNEL_SIZE } from '../tuning.js';
import type { Addon } from './addon.js';

/** Each takes rows, cols and the step, then each operand's array, offset and two strides. */
interface IndexedAddon extends Addon {
  gather(...args: unknown[]): void;
  scatter(...args: unknown[]): void;
}

export function nativeIndexed(addon: Addon): IndexedKernel {
  return (direction, dtype, block, step) => {
    const { rows, cols, data, offset, rowStride, colStride } = block;
    if (rows * cols < KERNEL_SIZE || !(data[2] instanceof Int32Array)) {
      jsIndexed(direction, dtype, block, step);
      return;
    }
    const args: unknown[] = [rows, cols, step];
    for (let p = 0; p < 3; p++) args.push(data[p], offset[p], rowStride[p], colStride[p]);
    (addon as IndexedAddon)[direction](...args);
  };
}
