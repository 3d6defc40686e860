// From the bytes that a file stores to the elements that its reader asked for.
import { toFitting } from '../buffers/fit.js';
import { castInto } from '../core/cast.js';
import { checkDType, DTYPES, type DType } from '../core/dtype.js';
import { createArray, NDArray } from '../core/ndarray.js';
import { vectorOf } from '../sparse/parts.js';
import type { Input } from './files.js';
import { inParallel } from './parallel.js';
import { PIECE_BYTES } from './tuning.js';

/** How a file stores the elements of one of our dtypes. */
export interface Encoding {
  readonly dtype: DType;
  /** Bytes for each element in the file: fewer than the dtype's for float16. */
  readonly itemBytes: number;
  /** Whether the file's byte order is not this machine's. */
  readonly swapped: boolean;
}

/** The option that every reader of arrays takes. */
export interface DTypeOption<D extends DType = DType> {
  /**
   * The element type, by default the file's. Values are converted as they are read. An integer type
   * cuts fractions towards zero, and refuses a value that it cannot hold.
   */
  dtype?: D;
}

export function checkDTypeOption(fn: string, options: DTypeOption | undefined): DType | undefined {
  return options?.dtype === undefined ? undefined : checkDType(fn, options.dtype);
}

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

/** `bytes` is as long as the elements will be, and starts with them as they were stored. */
export function decodeInPlace(bytes: Uint8Array, { dtype, itemBytes, swapped }: Encoding): void {
  const wide = DTYPES[dtype].bytes;
  if (swapped) swapBytes(bytes.subarray(0, (bytes.length / wide) * itemBytes), itemBytes);
  if (itemBytes < wide) widenHalves(bytes);
  if (dtype === 'bool') normalizeBooleans(bytes);
}

/** Writes `from` to `to`, which has its shape, by the rules of `DTypeOption`. */
export function convertInto(where: string, to: NDArray, from: NDArray): void {
  const mayNotFit = to.dtype !== from.dtype && to.dtype.includes('int');
  castInto(to.shape, to, mayNotFit ? toFitting(where, from, to.dtype) : from);
}

/** Fills the row-major `out` with the elements that start at byte `position`. Reads begin in order, `width` at a time. */
export function readElements(
  { where, read }: Pick<Input, 'where' | 'read'>,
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
