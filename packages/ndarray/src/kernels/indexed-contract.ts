// Moving elements through an array of indices.
import type { DType } from '../core/dtype.js';
import type { Block } from '../core/loop.js';

/** Gathering writes operand 0, and scattering operand 1. */
export type Direction = 'gather' | 'scatter';

/**
 * Pairs each element of operand 0 with the one in operand 1 that lies `step` times its index further on,
 * and copies one to the other, in row-major order. The indices are operand 2, as int32 or float64.
 */
export type IndexedKernel = (direction: Direction, dtype: DType, block: Block, step: number) => void;
