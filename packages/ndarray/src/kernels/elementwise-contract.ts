// Streaming loops that stand in for the generated JS ones, and give the same values.
import type { DType } from '../core/dtype.js';
import type { Loop } from '../core/loop.js';
import type { OperationName } from '../generated/elementwise.js';

/** Each gives a loop over blocks of any size and strides, or undefined where the JS one serves. */
export interface ElementwiseKernels {
  loop(name: OperationName, dtype: DType): Loop | undefined;
  cast(to: DType, from: DType): Loop | undefined;
}
