// Streaming loops that stand in for the generated JS ones, and give the same values.
import { useCastKernels } from '../core/cast.js';
import type { DType } from '../core/dtype.js';
import type { Loop } from '../core/loop.js';
import type { OperationName } from '../generated/elementwise.js';
import { kernelFamily } from './backend.js';
import { nativeElementwise } from './native/elementwise.js';
import { wasmLoops } from './wasm/elementwise.js';

/** Each gives a loop over blocks of any size and strides, or undefined where the JS one serves. */
export interface ElementwiseKernels {
  loop(name: OperationName, dtype: DType): Loop | undefined;
  cast(to: DType, from: DType): Loop | undefined;
}

const none = (): undefined => undefined;

export const elementwiseKernels: () => ElementwiseKernels = kernelFamily<ElementwiseKernels>({
  js: () => ({ loop: none, cast: none }),
  wasm: () => ({ loop: wasmLoops(), cast: none }),
  native: nativeElementwise,
});

useCastKernels((to, from) => elementwiseKernels().cast(to, from));
