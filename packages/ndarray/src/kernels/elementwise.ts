import { useCastKernels } from '../core/cast.js';
import { kernelFamily } from './backend.js';
import type { ElementwiseKernels } from './elementwise-contract.js';
import { nativeElementwise } from './native/elementwise.js';
import { wasmLoops } from './wasm/elementwise.js';

const none = (): undefined => undefined;

export const elementwiseKernels: () => ElementwiseKernels = kernelFamily<ElementwiseKernels>({
  js: () => ({ loop: none, cast: none }),
  wasm: () => ({ loop: wasmLoops(), cast: none }),
  native: nativeElementwise,
});

useCastKernels((to, from) => elementwiseKernels().cast(to, from));
