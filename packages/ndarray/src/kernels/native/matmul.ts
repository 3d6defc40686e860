import { DTYPE_NAMES } from '../../core/dtype.js';
import type { MatmulKernels, Product } from '../matmul-contract.js';
import { MATMUL } from '../tuning.js';
import type { Addon } from './addon.js';

export function nativeMatmul(addon: Addon): MatmulKernels {
  const { multiplyBlock } = addon as Addon & { multiplyBlock(...args: unknown[]): void };
  const multiply = ({ dtype, m, n, k, add, subtract, cached, c, a, b }: Product): void => {
    const args: unknown[] = [DTYPE_NAMES.indexOf(dtype), m, n, k, add && subtract ? -1 : Number(add)];
    for (const matrix of [c, a, b]) args.push(matrix.data, matrix.offset, matrix.rowStride, matrix.colStride);
    multiplyBlock(...args, cached ? 1 : 0);
  };
  return { ...MATMUL.native, tiled: multiply, column: multiply };
}
