import { DTYPE_NAMES } from '../../core/dtype.js';
import type { MatmulKernels, Product } from '../matmul-contract.js';
import type { Addon } from './addon.js';

export function nativeMatmul(addon: Addon): MatmulKernels {
  const { multiplyBlock } = addon as Addon & { multiplyBlock(...args: unknown[]): void };
  const multiply = ({ dtype, m, n, k, add, c, a, b }: Product): void => {
    const args: unknown[] = [DTYPE_NAMES.indexOf(dtype), m, n, k, Number(add)];
    for (const matrix of [c, a, b]) args.push(matrix.data, matrix.offset, matrix.rowStride, matrix.colStride);
    multiplyBlock(...args);
  };
  // 256 × 256 doubles of packed B are half of a 1 MB second-level cache.
  return { block: { m: 1024, n: 256, k: 256 }, nanoseconds: 0.03, tiled: multiply, column: multiply };
}
