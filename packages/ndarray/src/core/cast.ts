import { castLoops } from '../generated/cast.js';
import type { DType } from './dtype.js';
import { type Block, forEachBlock, type Operand } from './loop.js';
import type { Shape } from './shape.js';

export interface TypedOperand extends Operand {
  readonly dtype: DType;
}

/** From this length, `TypedArray.set` and `fill` beat a JS loop, the views they need included. */
const BULK_LENGTH = 128;

function copyRows({ rows, cols, data, offset, rowStride, colStride }: Block): void {
  const [to, from] = data as Float64Array[];
  for (let r = 0; r < rows; r++) {
    const i = offset[0] + r * rowStride[0];
    const j = offset[1] + r * rowStride[1];
    if (colStride[1] === 0) to.fill(from[j], i, i + cols);
    else to.set(from.subarray(j, j + cols), i);
  }
}

/** Writes `from` into `to`, converting as NumPy's unsafe cast does. The two must not overlap. */
export function castInto(shape: Shape, to: TypedOperand, from: TypedOperand): void {
  const convert = castLoops[from.dtype][to.dtype];
  forEachBlock(shape, [to, from], (block) => {
    const [toStride, fromStride] = block.colStride;
    const bulk = to.dtype === from.dtype && toStride === 1 && (fromStride === 1 || fromStride === 0);
    (bulk && block.cols >= BULK_LENGTH ? copyRows : convert)(block);
  });
}
