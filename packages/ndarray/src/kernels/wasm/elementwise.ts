// Float loops that are faster in wasm even though every run is copied in and out.

import { castBlock } from '../../core/cast.js';
import { DTYPES } from '../../core/dtype.js';
import { type Block, forEachBlock, type Loop } from '../../core/loop.js';
import type { OperationName } from '../../generated/elementwise.js';
import { binary } from '../../generated/wasm-stream.js';
import * as C from '../constants/stream.js';
import type { ElementwiseKernels } from '../elementwise-contract.js';
import { blockLoop, type Line, lineFor } from '../js/elementwise.js';
import { LONG_ROW, STREAM_LENGTH } from '../tuning.js';
import { WasmScratch } from './scratch.js';

type Float = 'float32' | 'float64';

type Exports = Record<Float, (operation: number, y: number, x: number, w: number, bytes: number) => void> &
  Partial<Record<`${OperationName}_${Float}`, (y: number, x: number, w: number, bytes: number) => void>>;

const ARITHMETIC: Partial<Record<OperationName, number>> = {
  add: C.ADD,
  subtract: C.SUBTRACT,
  multiply: C.MULTIPLY,
  divide: C.DIVIDE,
  minimum: C.MINIMUM,
  maximum: C.MAXIMUM,
  sqrt: C.SQRT,
};

const isStreamed = ({ cols, colStride }: Block, p: number): boolean => cols >= LONG_ROW && colStride[p] === 1;

export function wasmLoops(): ElementwiseKernels['loop'] {
  const wasm = new WasmScratch<Exports>(binary);
  const slots = [0, 1, 2].map(() => wasm.reserve(8 * STREAM_LENGTH));

  /** Moves a part of operand `p` between its array and its slot: out for the output, else in. */
  const move = (block: Block, p: number, dtype: Float, at: number, rows: number, cols: number): void => {
    const { Data } = DTYPES[dtype];
    const data = block.data[p];
    if (isStreamed(block, p)) {
      for (let r = 0; r < rows; r++) {
        const start = at + r * block.rowStride[p];
        const address = slots[p] + r * cols * data.BYTES_PER_ELEMENT;
        if (p === 0) wasm.take(address, data.subarray(start, start + cols));
        else wasm.put(data.subarray(start, start + cols), address);
      }
      return;
    }
    const pair = <T>(slot: T, array: T): T[] => (p === 0 ? [array, slot] : [slot, array]);
    const part = {
      rows,
      cols,
      data: pair(new Data(wasm.buffer, slots[p], STREAM_LENGTH), data as Float32Array | Float64Array),
      offset: pair(0, at),
      rowStride: pair(cols, block.rowStride[p]),
      colStride: pair(1, block.colStride[p]),
    };
    castBlock(part, dtype, dtype);
  };

  const streaming =
    (dtype: Float, run: (bytes: number) => void): Loop =>
    (block) => {
      const width = Math.min(block.cols, STREAM_LENGTH);
      const height = Math.floor(STREAM_LENGTH / width);
      for (let c = 0; c < block.cols; c += width) {
        for (let r = 0; r < block.rows; r += height) {
          const [rows, cols] = [Math.min(height, block.rows - r), Math.min(width, block.cols - c)];
          const at = (p: number): number => block.offset[p] + r * block.rowStride[p] + c * block.colStride[p];
          for (let p = 1; p < block.data.length; p++) {
            // A broadcast operand is still in its slot from the part before.
            const held = block.rowStride[p] === 0 && (r > 0 || (c > 0 && block.colStride[p] === 0));
            if (!held) move(block, p, dtype, at(p), rows, cols);
          }
          run(Math.ceil((rows * cols * DTYPES[dtype].bytes) / 16) * 16);
          move(block, 0, dtype, at(0), rows, cols);
        }
      }
    };

  return (name, dtype) => {
    if (dtype !== 'float32' && dtype !== 'float64') return undefined;
    const [y, x, w] = slots;
    const math = wasm.exports[`${name}_${dtype}`];
    if (math) return streaming(dtype, (bytes) => math(y, x, w, bytes));
    const operation = ARITHMETIC[name];
    if (operation === undefined) return undefined;
    const streamed = streaming(dtype, (bytes) => wasm.exports[dtype](operation, y, x, w, bytes));
    // Gathering an operand in JS costs as much as the arithmetic itself.
    return (block) => {
      if (
        block.data.every(
          (_, p) => isStreamed(block, p) || (block.colStride[p] === 0 && block.cols >= LONG_ROW),
        )
      ) {
        streamed(block);
        return;
      }
      const operands = block.data.map((data, p) => ({
        data,
        offset: block.offset[p],
        strides: [block.rowStride[p], block.colStride[p]],
      }));
      forEachBlock([block.rows, block.cols], operands, blockLoop(lineFor(name, dtype) as Line));
    };
  };
}
