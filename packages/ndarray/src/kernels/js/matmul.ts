import { DTYPES } from '../../core/dtype.js';
import { productLoops, TILE_COLS, TILE_ROWS } from '../../generated/matmul.js';
import type { MatmulKernels, Product } from '../matmul-contract.js';
import { MATMUL } from '../tuning.js';
import { multiplyPacked, scratchLength } from './packed.js';

/** The plain triple loop, for any shape and strides. It wins where packing would be most of the work. */
export function multiplyDirect(product: Product): void {
  productLoops[product.dtype].direct(product);
}

export function jsMatmul(): MatmulKernels {
  let buffer = new ArrayBuffer(0);
  return {
    ...MATMUL.js,
    column: multiplyDirect,
    tiled(product: Product): void {
      const { Data, bytes } = DTYPES[product.dtype];
      const length = scratchLength(product);
      if (buffer.byteLength < length * bytes) buffer = new ArrayBuffer(length * bytes);
      const scratch = new Data(buffer, 0, length);
      const { tiles } = productLoops[product.dtype];
      multiplyPacked(product, {
        rows: TILE_ROWS,
        cols: TILE_COLS,
        scratch,
        multiply: (...args) => tiles(scratch, ...args),
      });
    },
  };
}
