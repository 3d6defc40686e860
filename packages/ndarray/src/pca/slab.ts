// Blocks of matrices, handed straight to the kernels. Going through NDArrays and the strided driver for each
// made V8 compile for longer than the products take.
import { castBlock } from '../core/cast.js';
import type { DType } from '../core/dtype.js';
import type { Block } from '../core/loop.js';
import type { NDArray } from '../core/ndarray.js';
import { kernelFor } from '../kernels/elementwise.js';
import { blockLoop, type Line, lineFor } from '../kernels/js/elementwise.js';
import { matmulKernels } from '../kernels/matmul.js';
import type { Matrix } from '../kernels/matmul-contract.js';
import type { Scratch } from '../rows/scratch.js';

export type Float = 'float32' | 'float64';

export interface Slab<D extends DType = DType> extends Matrix {
  readonly dtype: D;
  readonly rows: number;
  readonly cols: number;
}

export function slabOf<D extends DType>({ dtype, data, offset, shape, strides }: NDArray<D>): Slab<D> {
  return {
    dtype,
    data,
    offset,
    rows: shape[0],
    cols: shape[1],
    rowStride: strides[0],
    colStride: strides[1],
  };
}

/** On scratch memory. A cache line between rows whose length is a power of two keeps a column out of one set. */
export function takeSlab(scratch: Scratch, dtype: Float, rows: number, cols: number): Slab<Float> {
  const rowStride = cols % 64 === 0 ? cols + 16 : cols;
  const length = rows * rowStride;
  const data = dtype === 'float32' ? scratch.take(Float32Array, length) : scratch.take(Float64Array, length);
  return { dtype, data, offset: 0, rows, cols, rowStride, colStride: 1 };
}

/** Up to `rows` × `cols` elements from row `top` and column `left` on. */
export function partOf<D extends DType>(
  a: Slab<D>,
  top: number,
  left: number,
  rows: number,
  cols: number,
): Slab<D> {
  const { dtype, data, rowStride, colStride } = a;
  const offset = a.offset + top * rowStride + left * colStride;
  return {
    dtype,
    data,
    offset,
    rows: Math.min(rows, a.rows - top),
    cols: Math.min(cols, a.cols - left),
    rowStride,
    colStride,
  };
}

export function turned<D extends DType>({
  dtype,
  data,
  offset,
  rows,
  cols,
  rowStride,
  colStride,
}: Slab<D>): Slab<D> {
  return { dtype, data, offset, rows: cols, cols: rows, rowStride: colStride, colStride: rowStride };
}

function blockOf(to: Slab, a: Slab, b?: Slab): Block {
  const { rows, cols } = to;
  const block = {
    rows,
    cols,
    data: [to.data, a.data],
    offset: [to.offset, a.offset],
    rowStride: [to.rowStride, a.rowStride],
    colStride: [to.colStride, a.colStride],
  };
  if (!b) return block;
  block.data.push(b.data);
  block.offset.push(b.offset);
  block.rowStride.push(b.rowStride);
  block.colStride.push(b.colStride);
  return block;
}

export function copyInto(to: Slab<Float>, from: Slab): Slab<Float> {
  castBlock(blockOf(to, from), to.dtype, from.dtype);
  return to;
}

/** All three have one dtype. `to` may be `a`. */
export function combine(name: 'add' | 'subtract', to: Slab<Float>, a: Slab, b: Slab): void {
  const loop = kernelFor(name, to.dtype, to.rows * to.cols) ?? blockLoop(lineFor(name, to.dtype) as Line);
  loop(blockOf(to, a, b));
}

/** Sets `c` to a b, or with `add` increases it by that. `a` was just written. */
export function multiply(c: Slab<Float>, a: Slab, b: Slab, add: boolean): void {
  matmulKernels().tiled({ dtype: c.dtype, m: c.rows, n: c.cols, k: a.cols, add, cached: true, c, a, b });
}
