// The .npy header: magic bytes, a version, a length, and a Python dict padded to 64 bytes.
import { show } from '../../core/checks.js';
import { MAX_RANK, type Shape, showShape, sizeOf } from '../../core/shape.js';
import type { Encoding } from '../elements.js';
import type { Input } from '../files.js';
import { encodingOf } from './descr.js';
import { type Literal, parseLiteral } from './literal.js';

const MAGIC = '\x93NUMPY';
const MAX_HEADER_BYTES = 2 ** 20;
const ALIGNMENT = 64;

/** NumPy leaves this many characters for the length of the axis that grows, and so do we. */
const GROWTH_DIGITS = 21;

/** The bytes of one .npy: a file, or a member of an archive. */
export type NpyBytes = Omit<Input, 'close'>;

export interface RawHeader {
  readonly descr: Literal;
  readonly fortran: boolean;
  readonly shape: Shape;
  /** Where the elements start. */
  readonly dataStart: number;
}

export type Header = RawHeader & Encoding;

function parseDict(where: string, text: string): Omit<RawHeader, 'dataStart'> {
  const damaged = (cause?: unknown): Error =>
    new Error(`${where}: the header is damaged: ${show(text.trim())}; copy or save the file again`, {
      cause,
    });
  let dict: Literal;
  try {
    dict = parseLiteral(text);
  } catch (cause) {
    if (cause instanceof RangeError) throw new RangeError(`${where}: the header ${cause.message}`);
    throw damaged(cause);
  }
  if (!(dict instanceof Map) || dict.size !== 3) throw damaged();
  const [descr, fortran, shape] = ['descr', 'fortran_order', 'shape'].map((key) => dict.get(key));
  if (descr === undefined || typeof fortran !== 'boolean' || !Array.isArray(shape)) throw damaged();
  if (shape.length > MAX_RANK) {
    throw new RangeError(`${where}: the array has ${shape.length} axes; the limit is ${MAX_RANK}`);
  }
  if (!shape.every((length): length is number => typeof length === 'number' && length >= 0)) throw damaged();
  if (!Number.isSafeInteger(sizeOf(shape.filter(Boolean)))) {
    throw new RangeError(`${where}: the header is damaged: shape ${show(shape)} is too large for any file`);
  }
  return { descr, fortran, shape };
}

/** Reads the header whatever its dtype, in order from the first byte. */
export async function readRawHeader({ where, size, read }: NpyBytes): Promise<RawHeader> {
  let position = 0;
  const take = async (count: number): Promise<Buffer> => {
    if (position + count > size) {
      throw new Error(
        `${where}: the file is ${size ? 'cut off in its header' : 'empty'}; copy or save it again`,
      );
    }
    const bytes = Buffer.alloc(count);
    await read(bytes, position);
    position += count;
    return bytes;
  };
  const magic = (await take(Math.min(size, MAGIC.length))).toString('latin1');
  if (!MAGIC.startsWith(magic)) {
    const remedy = magic.startsWith('PK') ? 'it is a ZIP archive, so use loadNpz' : 'for text, use loadCsv';
    throw new Error(`${where}: this is not a .npy file (its magic bytes are missing); ${remedy}`);
  }
  const [major, minor] = await take(2);
  if (major < 1 || major > 3 || minor !== 0) {
    throw new Error(`${where}: .npy version ${major}.${minor} is not supported; use 1.0, 2.0 or 3.0`);
  }
  const lengthBytes = major === 1 ? 2 : 4;
  const length = (await take(lengthBytes)).readUIntLE(0, lengthBytes);
  if (length > MAX_HEADER_BYTES) {
    throw new RangeError(`${where}: the header claims ${length} bytes; the limit is ${MAX_HEADER_BYTES}`);
  }
  const text = (await take(length)).toString(major === 3 ? 'utf8' : 'latin1');
  return { ...parseDict(where, text), dataStart: position };
}

/** Reads the header, and checks that the bytes it promises are there. */
export async function readHeader(bytes: NpyBytes): Promise<Header> {
  const raw = await readRawHeader(bytes);
  const encoding = encodingOf(bytes.where, raw.descr);
  const needed = sizeOf(raw.shape) * encoding.itemBytes;
  const present = bytes.size - raw.dataStart;
  if (needed > present) {
    throw new RangeError(
      `${bytes.where}: the file is cut off or its header is damaged: shape ${showShape(raw.shape)} needs ` +
        `${needed} bytes of data but there are ${present}; copy or save it again`,
    );
  }
  return { ...raw, ...encoding };
}

/** A version 1.0 header, byte for byte as NumPy writes it. Its size stays the same as rows are added. */
export function formatHeader(descr: string, shape: Shape, fortran = false): Uint8Array {
  const tuple = `(${shape.join(', ')}${shape.length === 1 ? ',' : ''})`;
  const dict = `{'descr': '${descr}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': ${tuple}, }`;
  const spare = shape.length ? GROWTH_DIGITS - String(shape.at(fortran ? -1 : 0)).length : 0;
  const start = `${MAGIC}\x01\x00\x00\x00`;
  const used = start.length + dict.length + spare + 1;
  const size = used + ALIGNMENT - (used % ALIGNMENT);
  const bytes = Buffer.from(`${(start + dict).padEnd(size - 1)}\n`, 'latin1');
  bytes.writeUInt16LE(size - start.length, MAGIC.length + 2);
  return bytes;
}
