// The packing that the js and wasm tiles share. It absorbs every stride, so they see only tidy panels.

import { castBlock } from '../../core/cast.js';
import type { TypedArray } from '../../core/dtype.js';
import { checkpoint } from '../../core/plan.js';
import type { Matrix, Product, ProductDType } from '../matmul-contract.js';
import { PACKED_ROWS } from '../tuning.js';
import { type Line, lineFor } from './elementwise.js';

export interface Tiles {
  readonly rows: number;
  readonly cols: number;
  /** At least `scratchLength` elements. */
  readonly scratch: TypedArray;
  /** Writes row-major m × n sums at `c`, from the panels at `a` and `b`. m and n are whole tiles. */
  multiply(c: number, a: number, b: number, m: number, n: number, k: number): void;
}

/** No tile is wider. */
const MAX_TILE_COLS = 8;

export function scratchLength({ n, k }: Product): number {
  return (n + MAX_TILE_COLS) * (k + PACKED_ROWS) + PACKED_ROWS * k;
}

/** Copies the rows of `from` (count × k) to `at`, interleaved in panels of `width`. Spare rows keep old values. */
function pack(
  dtype: ProductDType,
  to: TypedArray,
  at: number,
  from: Matrix,
  count: number,
  k: number,
  width: number,
): void {
  const data = [to, from.data];
  const block = {
    rows: 0,
    cols: k,
    data,
    offset: [0, 0],
    rowStride: [1, from.rowStride],
    colStride: [width, from.colStride],
  };
  for (let i = 0; i < count; i += width) {
    block.rows = Math.min(width, count - i);
    block.offset[0] = at + i * k;
    block.offset[1] = from.offset + i * from.rowStride;
    castBlock(block, dtype, dtype);
  }
}

export function transposed({ data, offset, rowStride, colStride }: Matrix): Matrix {
  return { data, offset, rowStride: colStride, colStride: rowStride };
}

export function multiplyPacked({ dtype, m, n, k, add, subtract, c, a, b }: Product, tiles: Tiles): void {
  const { scratch } = tiles;
  const width = Math.ceil(n / tiles.cols) * tiles.cols;
  const [packedA, sums] = [width * k, (width + PACKED_ROWS) * k];
  const addLine = lineFor(subtract ? 'subtract' : 'add', dtype) as Line;
  pack(dtype, scratch, 0, transposed(b), n, k, tiles.cols);
  for (let i = 0; i < m; i += PACKED_ROWS) {
    const rows = Math.min(PACKED_ROWS, m - i);
    const at = c.offset + i * c.rowStride;
    pack(dtype, scratch, packedA, { ...a, offset: a.offset + i * a.rowStride }, rows, k, tiles.rows);
    tiles.multiply(sums, packedA, 0, Math.ceil(rows / tiles.rows) * tiles.rows, width, k);
    if (add) {
      for (let r = 0, y = at; r < rows; r++, y += c.rowStride) {
        addLine(n, c.data, y, 1, c.data, y, 1, scratch, sums + r * width, 1);
      }
    } else {
      const data = [c.data, scratch];
      castBlock(
        { rows, cols: n, data, offset: [at, sums], rowStride: [c.rowStride, width], colStride: [1, 1] },
        dtype,
        dtype,
      );
    }
    checkpoint();
  }
}
