import { kernelFamily } from './backend.js';
import { jsMatmul } from './js/matmul.js';
import type { MatmulKernels } from './matmul-contract.js';
import { nativeMatmul } from './native/matmul.js';
import { wasmMatmul } from './wasm/matmul.js';

export const matmulKernels: () => MatmulKernels = kernelFamily({
  js: jsMatmul,
  wasm: wasmMatmul,
  native: nativeMatmul,
});
