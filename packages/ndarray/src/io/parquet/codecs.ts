// The compressions of pages. None may write more than its page claims to hold.
import zlib from 'node:zlib';
import { parquetCodecs } from '../libraries.js';
import type { ParquetFile } from './footer.js';

/** The `length` bytes that `stored` inflates to, or any other number of them if it is damaged. */
export type Inflate = (stored: Uint8Array, length: number) => Uint8Array;

type ZlibFunction = (stored: Uint8Array, options: zlib.ZlibOptions) => Uint8Array;

function fromZlib(inflate: ZlibFunction): Inflate {
  // With room to spare in its one output chunk, zlib neither starts another nor joins them.
  return (stored, length) => inflate(stored, { maxOutputLength: length, chunkSize: length + 64 });
}

/** @internal */
export async function inflaterFor({ library }: ParquetFile, where: string, codec: string): Promise<Inflate> {
  // zlib has had Zstandard since Node 22.15.
  const { zstdDecompressSync } = zlib as { zstdDecompressSync?: ZlibFunction };
  switch (codec) {
    case 'UNCOMPRESSED':
      return (stored) => stored;
    case 'SNAPPY':
      return (stored, length) => {
        const page = new Uint8Array(length);
        library.snappyUncompress(stored, page);
        return page;
      };
    case 'GZIP':
      return fromZlib(zlib.unzipSync);
    case 'BROTLI':
      return fromZlib(zlib.brotliDecompressSync);
    case 'ZSTD': {
      if (zstdDecompressSync) return fromZlib(zstdDecompressSync);
      const { decompressZstd } = await parquetCodecs(where);
      return (stored, length) => decompressZstd(stored, new Uint8Array(length));
    }
    case 'LZ4':
      return (await parquetCodecs(where)).decompressLz4;
    case 'LZ4_RAW':
      return (await parquetCodecs(where)).decompressLz4Raw;
    default:
      throw new Error(
        `${where}: its compression, ${codec ?? 'an unknown one'}, is not supported; save it with Snappy or Zstandard`,
      );
  }
}
