import { DTYPE_NAMES } from '../../core/dtype.js';
import type { DotsKernel } from '../dots-contract.js';
import type { Addon } from './addon.js';

export function nativeDots(addon: Addon): DotsKernel {
  const { rowDots } = addon as Addon & { rowDots(...args: unknown[]): void };
  return ({ dtype, n, k, add, sums, a, b }) => {
    const args: unknown[] = [DTYPE_NAMES.indexOf(dtype), n, k, Number(add)];
    for (const { data, offset, rowStride, colStride } of [sums, a, b])
      args.push(data, offset, rowStride, colStride);
    rowDots(...args);
  };
}
