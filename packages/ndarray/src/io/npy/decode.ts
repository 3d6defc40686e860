// From a file's bytes to elements, read in place wherever the widths agree.
import type { TypedArray } from '../../core/dtype.js';
import { createArray, type NDArray } from '../../core/ndarray.js';
import type { ReadAt } from '../files.js';
import { inParallel } from '../parallel.js';
import { PIECE_BYTES } from '../tuning.js';
import type { Encoding } from './descr.js';
import type { Header, NpyBytes } from './header.js';

let halfTable: Uint32Array | undefined;

/** The float32 bits of each float16. */
function buildHalfTable(): Uint32Array {
  const table = new Uint32Array(2 ** 16);
  const values = new Float32Array(table.buffer);
  for (let half = 0; half < 0x8000; half++) {
    if (half < 0x400) values[half] = half * 2 ** -24;
    else table[half] = (half << 13) + ((half >= 0x7c00 ? 255 - 31 : 127 - 15) << 23);
    table[half + 0x8000] = table[half] | 0x80000000;
  }
  return table;
}

/** Widens the float16 values in the first half of `bytes`, from the back so that none is overwritten unread. */
function widenHalves({ buffer, byteOffset, length }: Uint8Array): void {
  halfTable ??= buildHalfTable();
  const table = halfTable;
  const halves = new Uint16Array(buffer, byteOffset, length / 4);
  const singles = new Uint32Array(buffer, byteOffset, length / 4);
  for (let i = halves.length - 1; i >= 0; i--) singles[i] = table[halves[i]];
}

function swapBytes({ buffer, byteOffset, length }: Uint8Array, itemBytes: number): void {
  Buffer.from(buffer, byteOffset, length)[`swap${8 * itemBytes}` as 'swap16' | 'swap32' | 'swap64']();
}

function normalizeBooleans(bytes: Uint8Array): void {
  for (let i = 0; i < bytes.length; i++) if (bytes[i] > 1) bytes[i] = 1;
}

/** Fills `data` with the elements that start at byte `position`. A `width` of 1 reads in order. */
export function readElements(
  read: ReadAt,
  { dtype, itemBytes, swapped }: Encoding,
  data: TypedArray,
  position: number,
  width: number,
): Promise<void> {
  const wide = data.BYTES_PER_ELEMENT;
  const step = PIECE_BYTES / wide;
  return inParallel(Math.ceil(data.length / step), width, async (piece) => {
    const start = piece * step;
    const count = Math.min(step, data.length - start);
    const bytes = new Uint8Array(data.buffer, data.byteOffset + start * wide, count * wide);
    const stored = bytes.subarray(0, count * itemBytes);
    await read(stored, position + start * itemBytes);
    if (swapped) swapBytes(stored, itemBytes);
    if (itemBytes < wide) widenHalves(bytes);
    if (dtype === 'bool') normalizeBooleans(bytes);
  });
}

/** The whole array. As in NumPy, a Fortran-order file gives column-major strides. */
export async function readArray({ where, read }: NpyBytes, header: Header, width: number): Promise<NDArray> {
  const { dtype, shape, fortran, dataStart } = header;
  const array = createArray(dtype, fortran ? shape.toReversed() : shape, where);
  await readElements(read, header, array.data, dataStart, width);
  return fortran ? array.T : array;
}
