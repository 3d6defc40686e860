import { DTYPES } from '../../core/dtype.js';
import { binary } from '../../generated/wasm-matmul.js';
import { multiplyDirect } from '../js/matmul.js';
import { multiplyPacked, scratchLength, type Tiles } from '../js/packed.js';
import type { MatmulKernels, Product, ProductDType } from '../matmul-contract.js';
import { WasmScratch } from './scratch.js';

export function wasmMatmul(): MatmulKernels {
  const wasm = new WasmScratch<Record<ProductDType, Tiles['multiply']>>(binary);
  return {
    block: { m: 512, n: 512, k: 512 },
    nanoseconds: 0.08,
    // Each element is used once, so copying it into wasm would cost more than SIMD saves.
    column: multiplyDirect,
    tiled(product: Product): void {
      const { Data, bytes } = DTYPES[product.dtype];
      const length = scratchLength(product);
      wasm.reset();
      const base = wasm.reserve(length * bytes);
      const tiles = wasm.exports[product.dtype];
      multiplyPacked(product, {
        rows: 4,
        cols: 32 / bytes,
        scratch: new Data(wasm.buffer, base, length),
        multiply: (c, a, b, m, n, k) => tiles(base + c * bytes, base + a * bytes, base + b * bytes, m, n, k),
      });
    },
  };
}
