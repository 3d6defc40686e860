import { useCastKernels } from '../core/cast.js';
import { isFloat } from '../core/dtype.js';
import type { Loop } from '../core/loop.js';
import { MATH, type OperationName } from '../generated/elementwise.js';
import { kernelFamily } from './backend.js';
import type { ElementwiseKernels } from './elementwise-contract.js';
import type { LoopType } from './js/elementwise.js';
import { nativeElementwise } from './native/elementwise.js';
import { KERNEL_SIZE, MATH_KERNEL_SIZE } from './tuning.js';
import { wasmLoops } from './wasm/elementwise.js';

const none = (): undefined => undefined;

export const elementwiseKernels: () => ElementwiseKernels = kernelFamily<ElementwiseKernels>({
  js: () => ({ loop: none, cast: none }),
  wasm: () => ({ loop: wasmLoops(), cast: none }),
  native: nativeElementwise,
});

/** The compiled loop for `size` elements, if there is one and it repays the call. */
export function kernelFor(name: OperationName, type: LoopType, size: number): Loop | undefined {
  if (size < MATH_KERNEL_SIZE || type === 'mixed') return undefined;
  const repays = size >= KERNEL_SIZE || (MATH.has(name) && isFloat(type));
  return repays ? elementwiseKernels().loop(name, type) : undefined;
}

useCastKernels((to, from) => elementwiseKernels().cast(to, from));
