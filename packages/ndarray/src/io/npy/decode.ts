// The elements of a .npy, read in place unless another dtype is wanted.
import { DTYPES, type DType } from '../../core/dtype.js';
import { createArray, NDArray } from '../../core/ndarray.js';
import { vectorOf } from '../../sparse/parts.js';
import { convertInto, decodeInPlace, type Encoding } from '../elements.js';
import { inParallel } from '../parallel.js';
import { PIECE_BYTES } from '../tuning.js';
import type { Header, NpyBytes } from './header.js';

/** Fills the row-major `out` with the elements that start at byte `position`. Reads begin in order, `width` at a time. */
export function readElements(
  { where, read }: NpyBytes,
  encoding: Encoding,
  out: NDArray,
  position: number,
  width: number,
): Promise<void> {
  const { dtype, itemBytes } = encoding;
  const step = PIECE_BYTES / DTYPES[dtype].bytes;
  const spares: NDArray[] = [];
  return inParallel(Math.ceil(out.size / step), width, async (piece) => {
    const start = out.offset + piece * step;
    const count = Math.min(step, out.size - piece * step);
    const target = vectorOf(out.dtype, out.data.subarray(start, start + count));
    // Only the last piece is short, so a spare is never too small.
    const source = dtype === out.dtype ? target : (spares.pop() ?? createArray(dtype, [count]));
    const bytes = new Uint8Array(source.data.buffer, source.data.byteOffset, count * DTYPES[dtype].bytes);
    await read(bytes.subarray(0, count * itemBytes), position + piece * step * itemBytes);
    decodeInPlace(bytes, encoding);
    if (source === target) return;
    convertInto(where, target, new NDArray(dtype, source.data, [count], [1], 0));
    spares.push(source);
  });
}

/** The whole array. As in NumPy, a Fortran-order file gives column-major strides. */
export async function readArray(
  bytes: NpyBytes,
  header: Header,
  width: number,
  dtype: DType = header.dtype,
): Promise<NDArray> {
  const { shape, fortran, dataStart } = header;
  const array = createArray(dtype, fortran ? shape.toReversed() : shape, bytes.where);
  await readElements(bytes, header, array, dataStart, width);
  return fortran ? array.T : array;
}
