// Views of float64 matrices, which are cheaper to make than NDArrays, and memory for temporaries.
import { allocate } from '../../core/storage.js';
import type { Mat } from '../../kernels/linalg-contract.js';
import { ARENA_LENGTH } from '../tuning.js';

export type { Mat };

export function mat(
  data: Float64Array,
  offset: number,
  rows: number,
  cols: number,
  rowStride: number,
  colStride: number,
): Mat {
  return { data, offset, rows, cols, rowStride, colStride };
}

/** Where element (i, j) lies in `a.data`. */
export const at = (a: Mat, i: number, j = 0): number => a.offset + i * a.rowStride + j * a.colStride;

/** The block that starts at (i, j), by default to the last row and column. */
export function part(a: Mat, i: number, j: number, rows = a.rows - i, cols = a.cols - j): Mat {
  return mat(a.data, at(a, i, j), rows, cols, a.rowStride, a.colStride);
}

export const transposed = (a: Mat): Mat => mat(a.data, a.offset, a.cols, a.rows, a.colStride, a.rowStride);

/** Column j from row i down. */
export const column = (a: Mat, j: number, i = 0): Mat => part(a, i, j, a.rows - i, 1);

/** The first `length` elements of row i, as a vector. */
export const row = (a: Mat, i: number, length = a.cols): Mat =>
  mat(a.data, at(a, i), length, 1, a.colStride, a.rowStride);

export const vectorOf = (data: Float64Array): Mat => mat(data, 0, data.length, 1, 1, data.length);

/** The `index`th run of `length` rows. */
export const band = (a: Mat, index: number, length: number): Mat =>
  part(a, index * length, 0, Math.min(length, a.rows - index * length));

/** The `index`th run of `length` columns. */
export const strip = (a: Mat, index: number, length: number): Mat =>
  transposed(band(transposed(a), index, length));

export function clear(data: Float64Array, start: number, length: number): void {
  if (length > 64) data.fill(0, start, start + length);
  else for (let i = 0; i < length; i++) data[start + i] = 0;
}

/** About half of `length`, and if it is long a whole number of tiles. */
export const half = (length: number): number =>
  length > 96 ? Math.round(length / 64) * 32 : length > 16 ? Math.round(length / 16) * 8 : length >> 1;

let arena: Float64Array | undefined;
/** The end of the arena's used part. It is full while a plan runs, whose temporaries other threads must see. */
let used = Infinity;

/** Runs `work`, whose temporaries neither outlive it nor leave this thread. */
export function locally<Result>(work: () => Result): Result {
  const before = used;
  if (used === Infinity) used = 0;
  try {
    return work();
  } finally {
    used = before;
  }
}

/** Zeros with dense columns. A large power of two between those would reach few of the cache's sets. */
export function byColumns(rows: number, cols: number): Mat {
  const pitch = rows < 64 || cols === 1 ? rows : (Math.ceil(rows / 8) | 1) * 8;
  const length = pitch * cols;
  if (used + length > ARENA_LENGTH)
    return mat(allocate('float64', length, 'linalg'), 0, rows, cols, 1, pitch);
  arena ??= new Float64Array(ARENA_LENGTH);
  clear(arena, used, length);
  used += length;
  return mat(arena, used - length, rows, cols, 1, pitch);
}

/** Zeros with dense rows. */
export const byRows = (rows: number, cols: number): Mat => transposed(byColumns(cols, rows));

/** Zeros. */
export function numbers(length: number): Float64Array {
  const { data, offset } = byColumns(length, 1);
  return data.subarray(offset, offset + length);
}
