import { castInto } from '../core/cast.js';
import type { DType } from '../core/dtype.js';
import type { NDArray } from '../core/ndarray.js';
import { allocate } from '../core/storage.js';
import { type CsrParts, checkEntryCount, gather } from './parts.js';

/** Elements are tested a block at a time, through a mask of about this many bytes. */
const MASK_BYTES = 2 ** 16;

/** Calls `visit` for each row, with a mask that is 1 at its non-zero columns, counted from `start`. */
function forEachMask(dense: NDArray, visit: (row: number, mask: Uint8Array, start: number) => void): void {
  const [rows, columns] = dense.shape;
  const height = Math.min(rows, Math.ceil(MASK_BYTES / (columns + 1)));
  const mask = new Uint8Array(height * columns);
  for (let first = 0; first < rows; first += height) {
    const count = Math.min(height, rows - first);
    const block = { ...dense, offset: dense.offset + first * dense.strides[0] };
    castInto([count, columns], { dtype: 'bool', data: mask, strides: [columns, 1], offset: 0 }, block);
    for (let i = 0; i < count; i++) visit(first + i, mask, i * columns);
  }
}

/** The non-zero elements of a 2-d array. */
export function sparsified<D extends DType>(fn: string, dense: NDArray<D>): CsrParts<D> {
  const { dtype, strides, offset } = dense;
  const [rows, columns] = dense.shape;
  const indptr = allocate('int32', rows + 1, fn);
  forEachMask(dense, (row, mask, start) => {
    let count = indptr[row];
    for (let column = 0; column < columns; column++) if (mask[start + column]) count++;
    checkEntryCount(fn, count);
    indptr[row + 1] = count;
  });
  const indices = allocate('int32', indptr[rows], fn);
  const positions = new Float64Array(indices.length);
  forEachMask(dense, (row, mask, start) => {
    for (let column = 0, at = indptr[row]; column < columns; column++) {
      if (!mask[start + column]) continue;
      indices[at] = column;
      positions[at++] = offset + row * strides[0] + column * strides[1];
    }
  });
  return { dtype, data: gather(dtype, dense.data, positions), indices, indptr, shape: [rows, columns] };
}
