import { DTYPE_NAMES, DTYPES } from '../../core/dtype.js';
import { binary } from '../../generated/wasm-matmul.js';
import { WASM_TILE_BYTES, WASM_TILE_ROWS } from '../constants/matmul.js';
import { multiplyDirect } from '../js/matmul.js';
import { multiplyPacked, scratchLength } from '../js/packed.js';
import type { MatmulKernels, Product } from '../matmul-contract.js';
import { MATMUL } from '../tuning.js';
import { WasmScratch } from './scratch.js';

export function wasmMatmul(): MatmulKernels {
  const wasm = new WasmScratch<{ multiply(dtype: number, ...addressesThenSides: number[]): void }>(binary);
  return {
    ...MATMUL.wasm,
    // Each element is used once, so copying it into wasm would cost more than SIMD saves.
    column: multiplyDirect,
    tiled(product: Product): void {
      const { Data, bytes } = DTYPES[product.dtype];
      const length = scratchLength(product);
      wasm.reset();
      const base = wasm.reserve(length * bytes);
      const dtype = DTYPE_NAMES.indexOf(product.dtype);
      multiplyPacked(product, {
        rows: WASM_TILE_ROWS,
        cols: WASM_TILE_BYTES / bytes,
        scratch: new Data(wasm.buffer, base, length),
        multiply: (c, a, b, m, n, k) =>
          wasm.exports.multiply(dtype, base + c * bytes, base + a * bytes, base + b * bytes, m, n, k),
      });
    },
  };
}
