import type { DType } from '../../core/dtype.js';
import { createArray, type NDArray } from '../../core/ndarray.js';
import type { Shape } from '../../core/shape.js';
import { readElements } from '../elements.js';
import type { Header, NpyBytes } from './header.js';

/** Makes the contiguous array to read into. */
export type Create = (dtype: DType, shape: Shape, fn: string) => NDArray;

/** The whole array. As in NumPy, a Fortran-order file gives column-major strides. */
export async function readArray(
  bytes: NpyBytes,
  header: Header,
  width: number,
  dtype: DType = header.dtype,
  create: Create = createArray,
): Promise<NDArray> {
  const { shape, fortran, dataStart } = header;
  const array = create(dtype, fortran ? shape.toReversed() : shape, bytes.where);
  await readElements(bytes, header, array, dataStart, width);
  return fortran ? array.T : array;
}
