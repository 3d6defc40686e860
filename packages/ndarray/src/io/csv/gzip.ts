// Gzipped files, known by their first bytes and inflated a piece at a time.
import { pipeline } from 'node:stream';
import type { Input } from '../files.js';
import { DEFAULT_MAX_BYTES } from '../inflation.js';
import { CSV_READ_BYTES } from '../tuning.js';
import type { Piece } from './lines.js';

/** As much as inflates in about a second. */
const CHECKED_BYTES = 256 * 2 ** 20;

async function* compressed({ read, size }: Input): AsyncGenerator<Buffer> {
  for (let position = 0; position < size; position += CSV_READ_BYTES) {
    const bytes = Buffer.allocUnsafe(Math.min(CSV_READ_BYTES, size - position));
    await read(bytes, position);
    yield bytes;
  }
}

export function isGzip(start: Buffer): boolean {
  return start[0] === 0x1f && start[1] === 0x8b;
}

export async function* inflate(input: Input, maxBytes = DEFAULT_MAX_BYTES): AsyncGenerator<Piece> {
  const { createGunzip } = await import('node:zlib');
  const gunzip = createGunzip({ chunkSize: CSV_READ_BYTES });
  let total = 0;
  try {
    // The loop meets every error, so the callback has none to handle.
    for await (const bytes of pipeline(compressed(input), gunzip, () => {})) {
      total += bytes.length;
      if (total > maxBytes) {
        throw new RangeError(
          `${input.where}: the file inflates to more than the limit of ${maxBytes} bytes; if you trust it, raise the maxBytes option`,
        );
      }
      yield { bytes, progress: gunzip.bytesWritten / input.size };
    }
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (!code?.startsWith('Z_')) throw cause;
    const fault = code === 'Z_BUF_ERROR' ? 'cut off' : `damaged (${message})`;
    throw new Error(`${input.where}: the gzip file is ${fault}; copy or download it again`, { cause });
  }
}

/** Damage garbles the text before the checksum shows it, so a fault in the text is blamed only after this. */
export async function checkGzip(input: Input, maxBytes: number | undefined): Promise<void> {
  const start = Buffer.alloc(Math.min(2, input.size));
  await input.read(start, 0);
  if (!isGzip(start)) return;
  let total = 0;
  for await (const { bytes } of inflate(input, maxBytes)) {
    total += bytes.length;
    if (total > CHECKED_BYTES) return;
  }
}
