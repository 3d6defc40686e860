// Operands of other dtypes reach a loop through small buffers, so that no whole copy is made.

import { castBlock, type TypedOperand } from '../../core/cast.js';
import { DTYPES, type DType, type TypedArray } from '../../core/dtype.js';
import type { Block, Loop } from '../../core/loop.js';
import { BUFFER_LENGTH } from '../tuning.js';

const buffers: Partial<Record<DType, TypedArray>>[] = [];

function bufferFor(operand: number, dtype: DType): TypedArray {
  buffers[operand] ??= {};
  buffers[operand][dtype] ??= new DTYPES[dtype].Data(BUFFER_LENGTH);
  return buffers[operand][dtype];
}

/** A block whose operand 0 is operand `p` of `to`, and whose operand 1 is operand `p` of `from`. */
function pair(to: Block, from: Block, p: number): Block {
  return {
    rows: to.rows,
    cols: to.cols,
    data: [to.data[p], from.data[p]],
    offset: [to.offset[p], from.offset[p]],
    rowStride: [to.rowStride[p], from.rowStride[p]],
    colStride: [to.colStride[p], from.colStride[p]],
  };
}

/** `loop`, which takes `dtypes`, as a loop over `operands` in their own dtypes. */
export function converting(loop: Loop, operands: readonly TypedOperand[], dtypes: readonly DType[]): Loop {
  const differs = operands.map((operand, p) => operand.dtype !== dtypes[p]);
  const run = (part: Block): void => {
    const staged: Block = {
      rows: part.rows,
      cols: part.cols,
      data: part.data.map((data, p) => (differs[p] ? bufferFor(p, dtypes[p]) : data)),
      offset: part.offset.map((offset, p) => (differs[p] ? 0 : offset)),
      rowStride: part.rowStride.map((stride, p) => (differs[p] ? part.cols : stride)),
      colStride: part.colStride.map((stride, p) => (differs[p] ? 1 : stride)),
    };
    for (let p = 1; p < operands.length; p++) {
      if (differs[p]) castBlock(pair(staged, part, p), dtypes[p], operands[p].dtype);
    }
    loop(staged);
    if (differs[0]) castBlock(pair(part, staged, 0), operands[0].dtype, dtypes[0]);
  };
  return ({ rows, cols, data, offset, rowStride, colStride }) => {
    const width = Math.min(cols, BUFFER_LENGTH);
    const height = Math.floor(BUFFER_LENGTH / width);
    for (let r = 0; r < rows; r += height) {
      for (let c = 0; c < cols; c += width) {
        run({
          rows: Math.min(height, rows - r),
          cols: Math.min(width, cols - c),
          data,
          offset: offset.map((start, p) => start + r * rowStride[p] + c * colStride[p]),
          rowStride,
          colStride,
        });
      }
    }
  };
}
