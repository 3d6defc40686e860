// Two things that h5wasm does not tell, from a data set's object header: how the bits of its numbers lie,
// and where in the file its elements are.
import type { Input } from '../files.js';

const SIGNATURE = '\x89HDF\r\n\x1a\n';
/** Both are among a header's first messages. */
const HEADER_BYTES = 4096;
const DATATYPE_MESSAGE = 3;
const LAYOUT_MESSAGE = 8;
const CONTIGUOUS = 1;
/** The flag of a message that only points to one elsewhere, as to a named datatype. */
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

/** The messages, by type, in the first block of an object header of version 1 or 2. */
function messagesIn(header: Buffer): Map<number, Buffer> {
  const isOld = header.toString('latin1', 0, 4) !== 'OHDR';
  const flags = header[5];
  const typeBytes = isOld ? 2 : 1;
  const prefixBytes = isOld ? 8 : flags & 4 ? 6 : 4;
  const sizeAt = 6 + (flags & 32 ? 16 : 0) + (flags & 16 ? 4 : 0);
  const sizeBytes = 1 << (flags & 3);
  let at = isOld ? 16 : sizeAt + sizeBytes;
  const size = isOld ? header.readUInt32LE(8) : header.readUIntLE(sizeAt, Math.min(sizeBytes, 4));
  const end = Math.min(at + size, header.length);
  const messages = new Map<number, Buffer>();
  while (at + prefixBytes <= end) {
    const next = at + prefixBytes + header.readUInt16LE(at + typeBytes);
    const isWhole = next <= end && !(header[at + typeBytes + 2] & SHARED);
    if (isWhole) messages.set(header.readUIntLE(at, typeBytes), header.subarray(at + prefixBytes, next));
    at = next;
  }
  return messages;
}

/** h5wasm converts no number, so bfloat16 would pass for float16, and 12 bits of an integer for 16. */
function checkBits(where: string, type: Buffer): void {
  const kind = type[0] & 15;
  if ((kind !== INTEGER && kind !== FLOAT) || type.length < 12) return;
  const [size, precision, exponentBits] = [type.readUInt32LE(4), type.readUInt16LE(10), type[13]];
  if (precision === 8 * size && (kind === INTEGER || exponentBits === EXPONENT_BITS[size])) return;
  const name =
    kind === FLOAT
      ? `a float of ${precision} bits, ${exponentBits} of them for the exponent`
      : `an integer of ${precision} bits`;
  throw new TypeError(
    `${where}: its type is ${name}, which is not supported; in h5py, read it and save the array`,
  );
}

/**
 * Refuses numbers that NumPy lacks. Gives the position of the data set's `bytes` bytes, if they are
 * known to lie side by side in this file.
 */
export async function inspectHeader(
  input: Input,
  where: string,
  address: number,
  bytes: number,
): Promise<number | undefined> {
  const base = await baseOf(input);
  const messages = messagesIn(await bytesAt(input, base + address, HEADER_BYTES));
  const [type, layout] = [messages.get(DATATYPE_MESSAGE), messages.get(LAYOUT_MESSAGE)];
  if (type) checkBits(where, type);
  // From version 3 on: the version, the class, and an address and a size, nearly always of 8 bytes each.
  if (!layout || layout.length < 18 || layout[0] < 3 || layout[1] !== CONTIGUOUS) return undefined;
  const start = base + Number(layout.readBigUInt64LE(2));
  // Data that is unwritten or stored in another file has the highest address.
  return Number(layout.readBigUInt64LE(10)) === bytes && start + bytes <= input.size ? start : undefined;
}
