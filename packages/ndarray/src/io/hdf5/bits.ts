// Whether a number fills its bytes in the usual way. h5wasm neither tells nor converts, so bfloat16 would
// pass for float16, and 12 bits of an integer for 16. This looks at the datatype in the data set's header.
import type { Input } from '../files.js';

const SIGNATURE = '\x89HDF\r\n\x1a\n';
/** The datatype is among a header's first messages. */
const HEADER_BYTES = 4096;
const DATATYPE_MESSAGE = 3;
/** The flag of a message that only points to a named datatype. */
const SHARED = 2;
const [INTEGER, FLOAT] = [0, 1];
const EXPONENT_BITS: Record<number, number> = { 2: 5, 4: 8, 8: 11 };

/** Zeros stand for what lies past the end of the file. */
async function bytesAt({ read, size }: Input, position: number, length: number): Promise<Buffer> {
  const bytes = Buffer.alloc(length);
  await read(bytes.subarray(0, Math.max(0, size - position)), position);
  return bytes;
}

/** Addresses count from the superblock, which may follow a user's block of 512 bytes times a power of two. */
async function baseOf(input: Input): Promise<number> {
  for (let base = 0; ; base = Math.max(512, 2 * base)) {
    const text = (await bytesAt(input, base, SIGNATURE.length)).toString('latin1');
    if (text === SIGNATURE || base >= input.size) return base;
  }
}

/** The datatype message of an object header of version 1 or 2. */
function datatypeIn(header: Buffer): Buffer | undefined {
  const isOld = header.toString('latin1', 0, 4) !== 'OHDR';
  const flags = header[5];
  const typeBytes = isOld ? 2 : 1;
  const prefixBytes = isOld ? 8 : flags & 4 ? 6 : 4;
  let at = isOld ? 16 : 6 + (flags & 32 ? 16 : 0) + (flags & 16 ? 4 : 0) + (1 << (flags & 3));
  for (; at + 32 < header.length; at += prefixBytes + header.readUInt16LE(at + typeBytes)) {
    if (header.readUIntLE(at, typeBytes) !== DATATYPE_MESSAGE) continue;
    return header[at + typeBytes + 2] & SHARED ? undefined : header.subarray(at + prefixBytes);
  }
  return undefined;
}

/** Throws if the data set whose header is at `address` has integers or floats of `size` bytes that NumPy lacks. */
export async function checkBits(input: Input, where: string, address: number, size: number): Promise<void> {
  const type = datatypeIn(await bytesAt(input, (await baseOf(input)) + address, HEADER_BYTES));
  const kind = type && type[0] & 15;
  if (!type || (kind !== INTEGER && kind !== FLOAT) || type.readUInt32LE(4) !== size) return;
  const [precision, exponentBits] = [type.readUInt16LE(10), type[13]];
  if (precision === 8 * size && (kind === INTEGER || exponentBits === EXPONENT_BITS[size])) return;
  const name =
    kind === FLOAT
      ? `a float of ${precision} bits, ${exponentBits} of them for the exponent`
      : `an integer of ${precision} bits`;
  throw new TypeError(
    `${where}: its type is ${name}, which is not supported; in h5py, read it and save the array`,
  );
}
