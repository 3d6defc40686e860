import type { TypedOperand } from '../core/cast.js';
import type { DType, TypedArray } from '../core/dtype.js';

/** Some lanes of an array. Element `i` of lane `l` is `data[offset + l * laneStride + i * stride]`. A slab is never empty. */
export interface Slab {
  readonly dtype: DType;
  readonly data: TypedArray;
  readonly offset: number;
  readonly lanes: number;
  readonly laneStride: number;
  readonly length: number;
  readonly stride: number;
}

/** `lanes` lanes from `lane` on, and `length` elements of each from `start` on. */
export function subSlab(slab: Slab, lane: number, lanes: number, start = 0, length = slab.length): Slab {
  const { dtype, data, laneStride, stride } = slab;
  const offset = slab.offset + lane * laneStride + start * stride;
  return { dtype, data, offset, lanes, laneStride, length, stride };
}

/** The slab as an operand of shape [lanes, length]. */
export function operandOf({ dtype, data, offset, laneStride, stride }: Slab): TypedOperand {
  return { dtype, data, offset, strides: [laneStride, stride] };
}
