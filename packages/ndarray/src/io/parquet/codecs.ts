// The compressions of pages. None may write more than its page claims to hold.
import zlib from 'node:zlib';
import { type ParquetLibrary, parquetCodecs } from '../libraries.js';
import { MAX_WASM_PAGE_BYTES } from '../tuning.js';
import type { ParquetFile } from './footer.js';

/** The `length` bytes that `stored` inflates to, or any other number of them if it is damaged. */
export type Inflate = (stored: Uint8Array, length: number) => Uint8Array;

type ZlibFunction = (stored: Uint8Array, options: zlib.ZlibOptions) => Uint8Array;

function fromZlib(inflate: ZlibFunction): Inflate {
  // With room to spare in its one output chunk, zlib neither starts another nor joins them.
  return (stored, length) => inflate(stored, { maxOutputLength: length, chunkSize: length + 64 });
}

// The decoders of hyparquet-compressors do not say how much they wrote, so each stream's own size is checked.

/** The size that a Zstandard frame declares, if it does. */
function zstdLength(frame: Uint8Array): number | undefined {
  const flags = frame[4];
  const isOneSegment = (flags >> 5) & 1;
  const bytes = [isOneSegment, 2, 4, 8][flags >> 6];
  const start = 6 - isOneSegment + [0, 1, 2, 4][flags & 3];
  const size = frame.subarray(start, start + bytes).reduceRight((sum, byte) => 256 * sum + byte, 0);
  return bytes === 0 ? undefined : size + (bytes === 2 ? 256 : 0);
}

/** The size that an LZ4 block inflates to: the sum of its literals and matches. */
function lz4Length(block: Uint8Array): number {
  let [at, total] = [0, 0];
  const extended = (length: number): number => {
    for (let byte = length === 15 ? 255 : 0; byte === 255; length += byte) byte = block[at++];
    return length;
  };
  while (at < block.length) {
    const token = block[at++];
    const literals = extended(token >> 4);
    at += literals + 2;
    total += literals + (at > block.length ? 0 : 4 + extended(token & 15));
  }
  return total;
}

function measured(lengthOf: (stored: Uint8Array) => number | undefined, inflate: Inflate): Inflate {
  return (stored, length) =>
    (lengthOf(stored) ?? length) === length ? inflate(stored, length) : new Uint8Array();
}

/** The size that a Snappy stream starts with, seven bits to a byte. */
function snappyLength(stream: Uint8Array): number {
  const digits = stream.subarray(0, 1 + stream.subarray(0, 5).findIndex((byte) => byte < 0x80));
  return digits.reduceRight((sum, byte) => 128 * sum + (byte & 0x7f), 0);
}

let wasmSnappy: Promise<Inflate | undefined> | undefined;

/** hyparquet's own decoder, unless hyparquet-compressors is there with one that is four times as fast. */
async function snappy(library: ParquetLibrary, where: string): Promise<Inflate> {
  wasmSnappy ??= parquetCodecs(where).then(
    ({ compressors }) => compressors.SNAPPY,
    () => undefined,
  );
  const faster = await wasmSnappy;
  return measured(snappyLength, (stored, length) => {
    if (faster && length <= MAX_WASM_PAGE_BYTES) return faster(stored, length);
    const page = new Uint8Array(length);
    library.snappyUncompress(stored, page);
    return page;
  });
}

export async function inflaterFor({ library }: ParquetFile, where: string, codec: string): Promise<Inflate> {
  // zlib has had Zstandard since Node 22.15.
  const { zstdDecompressSync } = zlib as { zstdDecompressSync?: ZlibFunction };
  switch (codec) {
    case 'UNCOMPRESSED':
      return (stored) => stored;
    case 'SNAPPY':
      return snappy(library, where);
    case 'GZIP':
      return fromZlib(zlib.unzipSync);
    case 'BROTLI':
      return fromZlib(zlib.brotliDecompressSync);
    case 'ZSTD': {
      if (zstdDecompressSync) return fromZlib(zstdDecompressSync);
      const { decompressZstd } = await parquetCodecs(where);
      // It tests `output == 1`, which would turn every byte into text and take most of the time.
      const output = (length: number): Uint8Array =>
        Object.assign(new Uint8Array(length), { valueOf: () => 0 });
      return measured(zstdLength, (stored, length) => decompressZstd(stored, output(length)));
    }
    case 'LZ4':
      return (await parquetCodecs(where)).decompressLz4;
    case 'LZ4_RAW':
      return measured(lz4Length, (await parquetCodecs(where)).decompressLz4Raw);
    default:
      throw new Error(
        `${where}: its compression, ${codec ?? 'an unknown one'}, is not supported; save it with Snappy or Zstandard`,
      );
  }
}
