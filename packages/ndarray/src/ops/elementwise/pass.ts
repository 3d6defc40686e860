// One pass of a loop over arrays of one shape. An element's result never depends on its position,
// so a pass has the same bits however it is cut up.

import { castInto, type TypedOperand } from '../../core/cast.js';
import type { DType } from '../../core/dtype.js';
import { forEachBlock } from '../../core/loop.js';
import type { NDArray } from '../../core/ndarray.js';
import type { Shape } from '../../core/shape.js';
import type { OperationName } from '../../generated/elementwise.js';
import { kernelFor } from '../../kernels/elementwise.js';
import { blockLoop, type Line, type LoopType, lineFor } from '../../kernels/js/elementwise.js';
import { converting } from './converting.js';

export interface Pass {
  readonly name: OperationName | 'copy';
  readonly type: LoopType;
  /** The dtype in which the loop takes each operand. */
  readonly dtypes: readonly DType[];
  /** The output, then the inputs. */
  readonly operands: readonly NDArray[];
}

export function copyPass(to: NDArray, from: NDArray): Pass {
  return { name: 'copy', type: to.dtype, dtypes: [to.dtype, from.dtype], operands: [to, from] };
}

/** Runs the loop that suits a result of `size` elements over `shape`, by way of `drive`. */
export function driveLoop(
  { name, type, dtypes }: Omit<Pass, 'operands'>,
  size: number,
  shape: Shape,
  operands: readonly TypedOperand[],
  drive: typeof forEachBlock,
): void {
  if (name === 'copy') {
    castInto(shape, operands[0], operands[1], drive);
    return;
  }
  const kernel = kernelFor(name, type, size);
  const loop = kernel ?? blockLoop(lineFor(name, type) as Line);
  if (operands.every((operand, p) => operand.dtype === dtypes[p])) {
    drive(shape, operands, loop, kernel ? Infinity : undefined);
  } else {
    drive(shape, operands, converting(loop, operands, dtypes));
  }
}

export function runPass(pass: Pass): void {
  const { shape, size } = pass.operands[0];
  driveLoop(pass, size, shape, pass.operands, forEachBlock);
}
