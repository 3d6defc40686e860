import type { DType, TypedArray } from '../../core/dtype.js';
import type { Loop } from '../../core/loop.js';
import { type Lines, makeLines, type OperationName } from '../../generated/elementwise.js';
import { SHORT_ROW, SHORT_ROW_BAND } from '../tuning.js';

/** The dtype that a loop reads; `mixed` compares an int64 with a uint64. */
export type LoopType = DType | 'mixed';

/** A generated loop. It takes a length, then an array, a position and a stride for each operand, output first. */
export type Line = (...run: (number | TypedArray)[]) => void;

const made = new Map<OperationName, Lines>();

/** The loop for an operation, or undefined if it does not take this dtype. */
export function lineFor(name: OperationName, type: LoopType): Line | undefined {
  let lines = made.get(name);
  if (!lines) {
    lines = makeLines[name]();
    made.set(name, lines);
  }
  return lines[type] as Line | undefined;
}

export function blockLoop(line: Line): Loop {
  return ({ rows, cols, data, offset, rowStride, colStride }) => {
    const down = cols < SHORT_ROW && rows > cols;
    const run: (number | TypedArray)[] = [cols];
    for (let p = 0; p < data.length; p++) run.push(data[p], 0, down ? rowStride[p] : colStride[p]);
    for (let r = 0; r < rows; r += down ? SHORT_ROW_BAND : 1) {
      if (down) run[0] = Math.min(SHORT_ROW_BAND, rows - r);
      for (let c = 0; c < (down ? cols : 1); c++) {
        for (let p = 0; p < data.length; p++)
          run[2 + 3 * p] = offset[p] + r * rowStride[p] + c * colStride[p];
        line(...run);
      }
    }
  };
}
