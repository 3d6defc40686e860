import { kernelFamily } from './backend.js';
import { jsMatmul } from './js/matmul.js';
import { nativeMatmul } from './native/matmul.js';
import { wasmMatmul } from './wasm/matmul.js';

export const matmulKernels = kernelFamily({
  js: jsMatmul,
  wasm: wasmMatmul,
  native: nativeMatmul,
  matchedAs: 'matmul',
});
