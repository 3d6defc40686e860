// One .npy inside an archive, read from front to back and checked against its CRC-32.
import { pipeline, Readable } from 'node:stream';
import zlib from 'node:zlib';
import type { DType } from '../../core/dtype.js';
import type { NDArray } from '../../core/ndarray.js';
import type { Input } from '../files.js';
import { crc32 } from '../libraries.js';
import { type Create, readArray } from '../npy/decode.js';
import { type NpyBytes, readHeader, readRawHeader } from '../npy/header.js';
import { PARALLEL_READS, ZIP_READ_BYTES } from '../tuning.js';

export const STORED = 0;

/** An array is allocated only when this share of its claimed size has really been inflated. */
const PROVEN_SHARE = 1 / 16;

/** Longer than the name of any sparse format, in UTF-32. */
const MAX_WORD_BYTES = 64;

export interface Member {
  readonly where: string;
  readonly input: Input;
  readonly start: number;
  readonly method: number;
  readonly compressedSize: number;
  readonly size: number;
  readonly crc32: number;
}

export function damaged(where: string, why: string, cause?: unknown): Error {
  const fault = `the archive is damaged, cut off or not a .npz file (${why})`;
  return new Error(`${where}: ${fault}; copy or save it again`, { cause });
}

async function* storedChunks({ input, start, compressedSize }: Member): AsyncGenerator<Uint8Array> {
  for (let done = 0; done < compressedSize; done += ZIP_READ_BYTES) {
    const chunk = Buffer.allocUnsafe(Math.min(ZIP_READ_BYTES, compressedSize - done));
    await input.read(chunk, start + done);
    yield chunk;
  }
}

/** Inflates on demand, and can run ahead of its reader. */
class Inflater {
  readonly #chunks: AsyncIterator<Buffer>;
  readonly #ready: Buffer[] = [];
  #readyBytes = 0;

  constructor(readonly member: Member) {
    const inflate = zlib.createInflateRaw({ chunkSize: Math.min(ZIP_READ_BYTES, member.size + 64) });
    const source = Readable.from(storedChunks(member), { objectMode: false });
    // A failure reaches the reader through the iterator.
    this.#chunks = pipeline(source, inflate, () => {})[Symbol.asyncIterator]();
  }

  async prefetch(bytes: number): Promise<void> {
    const { where } = this.member;
    while (this.#readyBytes < bytes) {
      const { done, value } = await this.#chunks.next().catch((cause) => {
        throw damaged(where, cause.message, cause);
      });
      if (done) throw damaged(where, 'it inflates to less than it claims');
      this.#ready.push(value);
      this.#readyBytes += value.length;
    }
  }

  async read(target: Uint8Array): Promise<void> {
    await this.prefetch(target.length);
    this.#readyBytes -= target.length;
    for (let done = 0; done < target.length; ) {
      const chunk = this.#ready.shift() as Buffer;
      const copied = chunk.copy(target, done);
      if (copied < chunk.length) this.#ready.unshift(chunk.subarray(copied));
      done += copied;
    }
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }
}

async function withBytes<T>(member: Member, use: (bytes: NpyBytes) => Promise<T>): Promise<T> {
  const { where, size, input, start } = member;
  const inflater = member.method === STORED ? undefined : new Inflater(member);
  let position = 0;
  let checksum = 0;
  let summed: Promise<void> = Promise.resolve();
  // Reads are asked for from front to back. They may overlap, but each joins the checksum in its turn.
  const read = async (target: Uint8Array): Promise<void> => {
    if (target.length === 0) return;
    const filled = inflater ? inflater.read(target) : input.read(target, start + position);
    position += target.length;
    summed = Promise.all([filled, summed]).then(() => {
      checksum = crc32(target, checksum);
    });
    await summed;
  };
  try {
    await inflater?.prefetch(size * PROVEN_SHARE);
    const result = await use({ where, size, read });
    while (position < size) await read(Buffer.allocUnsafe(Math.min(ZIP_READ_BYTES, size - position)));
    if (checksum !== member.crc32) throw damaged(where, 'its checksum is wrong');
    return result;
  } finally {
    await inflater?.close();
  }
}

export function readMember(member: Member, dtype?: DType, create?: Create): Promise<NDArray> {
  const width = member.method === STORED ? PARALLEL_READS : 1;
  return withBytes(member, async (bytes) => readArray(bytes, await readHeader(bytes), width, dtype, create));
}

/** A 0-d array of ASCII text, as bytes or as Unicode: SciPy's name for a sparse format. */
export function readWord(member: Member): Promise<string> {
  return withBytes(member, async (bytes) => {
    const { dataStart } = await readRawHeader(bytes);
    const word = Buffer.alloc(Math.min(bytes.size - dataStart, MAX_WORD_BYTES));
    await bytes.read(word, dataStart);
    return word.toString('latin1').replaceAll('\0', '');
  });
}
