// A matrix less its centre, which exists only a block at a time.
import { castInto } from '../core/cast.js';
import { NDArray, viewOf } from '../core/ndarray.js';
import { matmulKernels } from '../kernels/matmul.js';
import type { Matrix } from '../kernels/matmul-contract.js';
import { runPass } from '../ops/elementwise/pass.js';
import { broadcastView } from '../ops/elementwise/prepare.js';
import type { Scratch } from '../rows/scratch.js';

export type Float = 'float32' | 'float64';

/** Stands for `values − centre`, which have one shape. The difference is taken in the centre's dtype. */
export interface Centred {
  readonly values: NDArray;
  readonly centre: NDArray<Float>;
}

export function centred(values: NDArray, centre: NDArray<Float>): Centred {
  return { values, centre: broadcastView('pca', centre, values.shape) as NDArray<Float> };
}

export function transposed({ values, centre }: Centred): Centred {
  return { values: values.T, centre: centre.T };
}

/** A view of up to `rows` × `cols` elements from row `top` and column `left` on. */
export function blockOf<A extends NDArray>(a: A, top: number, left: number, rows: number, cols: number): A {
  const { shape, strides, offset } = a;
  const size = [Math.min(rows, shape[0] - top), Math.min(cols, shape[1] - left)];
  return viewOf(a, size, strides, offset + top * strides[0] + left * strides[1]) as A;
}

/** A matrix on scratch memory. A cache line between its rows keeps a column out of one set of the cache. */
export function takeMatrix(scratch: Scratch, dtype: Float, rows: number, cols: number): NDArray<Float> {
  const stride = cols % 64 === 0 ? cols + 16 : cols;
  const data =
    dtype === 'float32'
      ? scratch.take(Float32Array, rows * stride)
      : scratch.take(Float64Array, rows * stride);
  return new NDArray<Float>(dtype, data, [rows, cols], [stride, 1], 0);
}

/** Fills `out` with the differences from row `top` and column `left` on. */
export function readBlock({ values, centre }: Centred, top: number, left: number, out: NDArray): void {
  const type = centre.dtype;
  const inputs = [values, centre].map((each) => blockOf(each, top, left, out.shape[0], out.shape[1]));
  // Converting a whole block first is faster than the loop's own small buffers.
  if (values.dtype !== type && out.dtype === type) {
    castInto(out.shape, out, inputs[0]);
    inputs[0] = out;
  }
  runPass({ name: 'subtract', type, dtypes: [type, type, type], operands: [out, ...inputs] });
}

function matrixOf({ data, offset, strides }: NDArray): Matrix {
  return { data, offset, rowStride: strides[0], colStride: strides[1] };
}

/** Sets `c` to the product of two blocks, or with `add` increases it by that. */
export function multiply(c: NDArray<Float>, a: NDArray, b: NDArray, add: boolean): void {
  const [[m, k], [, n]] = [a.shape, b.shape];
  matmulKernels().tiled({ dtype: c.dtype, m, n, k, add, c: matrixOf(c), a: matrixOf(a), b: matrixOf(b) });
}
