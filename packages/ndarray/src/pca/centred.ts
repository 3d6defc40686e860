// A matrix less its centre, which exists only a block at a time.
import type { NDArray } from '../core/ndarray.js';
import type { Scratch } from '../rows/scratch.js';
import { combine, copyInto, type Float, partOf, type Slab, slabOf, takeSlab, turned } from './slab.js';

/** Stands for `values − centre`, which have one shape. The difference is taken in the centre's dtype. */
export interface Centred {
  readonly values: Slab;
  readonly centre: Slab<Float>;
}

/** `centre` has a value for each column. */
export function centred(values: NDArray, { dtype, data, offset }: NDArray<Float>): Centred {
  const [rows, cols] = values.shape;
  return { values: slabOf(values), centre: { dtype, data, offset, rows, cols, rowStride: 0, colStride: 1 } };
}

export function transposed({ values, centre }: Centred): Centred {
  return { values: turned(values), centre: turned(centre) };
}

/** Fills `out` with the differences from row `top` and column `left` on. */
export type ReadBlock = (top: number, left: number, out: Slab<Float>) => void;

/** For blocks of `dtype`, with dense rows and up to `rows` × `cols` elements. */
export function blockReader(
  { values, centre }: Centred,
  dtype: Float,
  rows: number,
  cols: number,
  scratch: Scratch,
): ReadBlock {
  const wider = centre.dtype === dtype ? undefined : takeSlab(scratch, centre.dtype, rows, cols);
  return (top, left, out) => {
    const to = wider ? partOf(wider, 0, 0, out.rows, out.cols) : out;
    let from = partOf(values, top, left, out.rows, out.cols);
    if (from.dtype !== to.dtype || from.colStride !== 1) from = copyInto(to, from);
    combine('subtract', to, from, partOf(centre, top, left, out.rows, out.cols));
    if (wider) copyInto(out, to);
  };
}
