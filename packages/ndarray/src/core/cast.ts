import { castLoops } from '../generated/cast.js';
import type { DType } from './dtype.js';
import { type Block, forEachBlock, type Loop, type Operand } from './loop.js';
import { type Shape, sizeOf } from './shape.js';
import { BULK_LENGTH, MIN_KERNEL_SIZE } from './tuning.js';

export interface TypedOperand extends Operand {
  readonly dtype: DType;
}

function copyRows({ rows, cols, data, offset, rowStride, colStride }: Block): void {
  const [to, from] = data as Float64Array[];
  for (let r = 0; r < rows; r++) {
    const i = offset[0] + r * rowStride[0];
    const j = offset[1] + r * rowStride[1];
    if (colStride[1] === 0) to.fill(from[j], i, i + cols);
    else to.set(from.subarray(j, j + cols), i);
  }
}

type CastKernels = (to: DType, from: DType) => Loop | undefined;

let kernels: CastKernels | undefined;

/** Lets a back end offer faster conversions. They cut their own tiles. */
export function useCastKernels(find: CastKernels): void {
  kernels = find;
}

function loopFor(to: DType, from: DType): Loop {
  const convert = castLoops[from][to];
  if (to !== from) return convert;
  return (block) => {
    const [toStride, fromStride] = block.colStride;
    const bulk = toStride === 1 && (fromStride === 1 || fromStride === 0) && block.cols >= BULK_LENGTH;
    (bulk ? copyRows : convert)(block);
  };
}

function kernelFor(size: number, to: DType, from: DType): Loop | undefined {
  return size < MIN_KERNEL_SIZE ? undefined : kernels?.(to, from);
}

/** Writes operand 1 of a block to operand 0, converting as `castInto` does. */
export function castBlock(block: Block, to: DType, from: DType): void {
  (kernelFor(block.rows * block.cols, to, from) ?? loopFor(to, from))(block);
}

/** Writes `from` into `to`, converting as NumPy's unsafe cast does. The two must not overlap. */
export function castInto(
  shape: Shape,
  to: TypedOperand,
  from: TypedOperand,
  drive: typeof forEachBlock = forEachBlock,
): void {
  const kernel = kernelFor(sizeOf(shape), to.dtype, from.dtype);
  if (kernel) drive(shape, [to, from], kernel, Infinity);
  else drive(shape, [to, from], loopFor(to.dtype, from.dtype));
}
