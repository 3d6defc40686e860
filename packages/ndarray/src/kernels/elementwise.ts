// Streaming loops that stand in for the generated JS ones, and give the same bits.
import type { DType } from '../core/dtype.js';
import type { Loop } from '../core/loop.js';
import type { OperationName } from '../generated/elementwise.js';
import { kernelFamily } from './backend.js';

export interface ElementwiseKernels {
  /** A loop over blocks of any size and strides, or undefined where the JS one serves. Operand 0 is written. */
  loop(name: OperationName, dtype: DType): Loop | undefined;
}

export const elementwiseKernels = kernelFamily<ElementwiseKernels>({
  js: () => ({ loop: () => undefined }),
});
