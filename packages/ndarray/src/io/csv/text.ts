// A file in any encoding, as chunks of UTF-8 that end at a line end.
import { isUtf8 } from 'node:buffer';
import type { Input } from '../files.js';
import { CSV_READ_BYTES } from '../tuning.js';
import { inflate, isGzip } from './gzip.js';
import { CR, LF, type Piece, startOfLine } from './lines.js';
import type { Reading } from './reading.js';

const MAX_LINE_MIB = 16;

/** What files that are not text start with, and what to do with them. */
const BINARY: readonly [RegExp, string][] = [
  [/^\x93NUMPY/, 'a .npy file; use loadNpy'],
  [/^PK\p{Cc}{2}|^\xd0\xcf\p{Cc}\xe0/u, 'a spreadsheet or a ZIP archive; save the table as CSV'],
  [
    /^(\p{Cc}\x8b|BZh\d1AY|\xfd7zXZ|\(\xb5\/\xfd|.{257}ustar[\0 ])/su,
    'an archive, or compressed other than by one gzip; unpack it first',
  ],
  [/^PAR1/, 'a Parquet file; use loadParquet'],
  [/^\x89HDF/, 'an HDF5 file; use loadHdf5'],
  [/^(%PDF|\x89PNG|ARROW1|SQLite format)/, 'not a text file; export the table as CSV'],
  [/^\xff\xfe\0\0|^\0\0\xfe\xff/, 'UTF-32 text; save it as UTF-8'],
  [/^\s*(\{\s*"|\[\s*[[{]|<[!?]|<html)/i, 'JSON or markup; export the table as CSV'],
];

const BYTE_ORDER_MARKS = Object.entries({
  '\xff\xfe': 'utf-16le',
  '\xfe\xff': 'utf-16be',
  '\xef\xbb\xbf': 'utf-8',
});

/** A decoder, unless the file is read as UTF-8. Its first bytes may show a byte-order mark, or the zeros of UTF-16. */
function decoderFor(first: Buffer, { report, options }: Reading): TextDecoder | undefined {
  const start = first.toString('latin1', 0, 512);
  const binary = BINARY.find(([signature]) => signature.test(start));
  if (binary) throw new Error(`${report.where}: this is ${binary[1]}`);
  const given = options.encoding && new TextDecoder(options.encoding).encoding;
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  if (marked && given && !given.startsWith(marked.slice(0, 5))) {
    report.remark('mark', `Read the file as ${marked}, as its byte-order mark says, and not as ${given}.`);
  }
  const wide = /^([^\0]\0){2}/.test(start) ? 'utf-16le' : /^(\0[^\0]){2}/.test(start) && 'utf-16be';
  const label = marked ?? given ?? wide;
  return label && marked !== 'utf-8' ? new TextDecoder(label) : undefined;
}

/** Digits and delimiters are ASCII in every legacy code page, so this guess can only misspell text. */
function fromLegacy(bytes: Buffer): Buffer {
  const legacy = new TextDecoder('windows-1252');
  const decodeRun = (text: string): string => {
    const run = Buffer.from(text, 'latin1');
    // Without `stream`, some versions of Node decode Windows-1252 as Latin-1.
    return isUtf8(run) ? run.toString() : legacy.decode(run, { stream: true });
  };
  return Buffer.from(bytes.toString('latin1').replace(/[\x80-\xff]+/g, decodeRun));
}

async function* pieces(input: Input, maxBytes: number | undefined): AsyncGenerator<Piece> {
  const { read, size } = input;
  // Two buffers take turns: fresh pages would cost a fifth of the parsing time.
  const buffers = [0, 1].map(() => Buffer.allocUnsafe(Math.min(CSV_READ_BYTES, size)));
  const readFrom = (position: number): Promise<Buffer> => {
    const bytes = buffers.reverse()[0].subarray(0, size - position);
    const reading = read(bytes, position).then(() => bytes);
    // A read that is ahead may never be awaited.
    reading.catch(() => {});
    return reading;
  };
  for (let position = 0, ahead = readFrom(0); position < size; ) {
    const bytes = await ahead;
    if (position === 0 && isGzip(bytes)) return yield* inflate(input, maxBytes);
    position += bytes.length;
    ahead = readFrom(position);
    yield { bytes, progress: position / size };
  }
}

export async function* textChunks(input: Input, reading: Reading): AsyncGenerator<Piece> {
  let decoder: TextDecoder | undefined;
  let isFirst = true;
  let joined = Buffer.alloc(0);
  let length = 0;
  const chunk = (end: number, progress: number): Piece => {
    const lines = joined.subarray(0, end);
    if (isUtf8(lines)) return { bytes: lines, progress };
    reading.findings.isLegacy = true;
    return { bytes: fromLegacy(lines), progress };
  };
  for await (const piece of pieces(input, reading.options.maxBytes)) {
    if (isFirst) decoder = decoderFor(piece.bytes, reading);
    let bytes = decoder ? Buffer.from(decoder.decode(piece.bytes, { stream: true })) : piece.bytes;
    if (isFirst && bytes.toString('utf8', 0, 3) === '\ufeff') bytes = bytes.subarray(3);
    isFirst = false;
    if (length + bytes.length >= joined.length)
      joined = Buffer.concat([joined], 2 * (length + bytes.length) + 1);
    // A CR at the very end may be half of a CRLF.
    const end = startOfLine(bytes, bytes.length - Number(bytes.at(-1) === CR));
    const whole = end && length + end;
    length += bytes.copy(joined, length);
    if (whole > 0) {
      yield chunk(whole, piece.progress);
      length = joined.copy(joined, 0, whole, length);
    } else if (length > MAX_LINE_MIB * 2 ** 20) {
      throw new RangeError(
        `${input.where}: a line is over the limit of ${MAX_LINE_MIB} MiB; use .npy for such data`,
      );
    }
  }
  if (length === 0) return;
  joined[length] = LF;
  yield chunk(length + 1, 1);
}
