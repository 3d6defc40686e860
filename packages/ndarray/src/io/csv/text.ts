// A file in any encoding, as chunks of UTF-8 that end at a line end.
import { isUtf8 } from 'node:buffer';
import type { Input } from '../files.js';
import { CSV_READ_BYTES } from '../tuning.js';

export const LF = 10;
export const CR = 13;

const MAX_LINE_BYTES = 64 * 2 ** 20;

/** What files that are not text start with, and what to do with them. */
const BINARY: readonly [RegExp, string][] = [
  [/^\x93NUMPY/, 'a .npy file; use loadNpy'],
  [/^PK\p{Cc}{2}|^\xd0\xcf\p{Cc}\xe0/u, 'a spreadsheet or a ZIP archive; save the table as CSV'],
  [/^\p{Cc}\x8b/u, 'compressed with gzip; unpack it first'],
  [/^(PAR1|%PDF|\x89PNG|\x89HDF|ARROW1|SQLite format)/, 'not a text file; export the table as CSV'],
  [/^\xff\xfe\0\0|^\0\0\xfe\xff/, 'UTF-32 text; save it as UTF-8'],
  [/^\s*(\{\s*"|\[\s*[[{]|<[!?]|<html)/i, 'JSON or markup; export the table as CSV'],
];

export interface Chunk {
  /** Valid until the next chunk is asked for. */
  readonly bytes: Buffer;
  /** Whether bytes that were not UTF-8 were read as Windows-1252. */
  readonly guessed: boolean;
  /** The share of the file that has been read. */
  readonly progress: number;
}

/** The encoding that the first bytes show: by a byte-order mark, or by the zeros of UTF-16. */
function detectEncoding(where: string, first: Buffer, given: string | undefined): string | undefined {
  const start = first.toString('latin1', 0, 64);
  const binary = BINARY.find(([signature]) => signature.test(start));
  if (binary) throw new Error(`${where}: this is ${binary[1]}`);
  if (start.startsWith('\xff\xfe')) return 'utf-16le';
  if (start.startsWith('\xfe\xff')) return 'utf-16be';
  if (start.startsWith('\xef\xbb\xbf') || given) return start.startsWith('\xef\xbb\xbf') ? undefined : given;
  if (/^([^\0]\0){2}/.test(start)) return 'utf-16le';
  return /^(\0[^\0]){2}/.test(start) ? 'utf-16be' : undefined;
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

async function* rawChunks({ read, size }: Input): AsyncGenerator<Buffer> {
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
    position += bytes.length;
    ahead = readFrom(position);
    yield bytes;
  }
}

/** Where the last whole line ends. A CR at the very end may be half of a CRLF. */
function endOfLines(bytes: Buffer): number {
  let end = bytes.at(-1) === CR ? bytes.length - 1 : bytes.length;
  while (end > 0 && bytes[end - 1] !== LF && bytes[end - 1] !== CR) end--;
  return end;
}

export async function* textChunks(input: Input, encoding: string | undefined): AsyncGenerator<Chunk> {
  let decoder: TextDecoder | undefined;
  let position = 0;
  let pending: Buffer[] = [];
  let joined = Buffer.alloc(0);
  for await (const raw of rawChunks(input)) {
    const isFirst = position === 0;
    const label = isFirst && detectEncoding(input.where, raw, encoding);
    if (label) decoder = new TextDecoder(label);
    position += raw.length;
    let bytes = decoder ? Buffer.from(decoder.decode(raw, { stream: true })) : raw;
    if (isFirst && bytes.toString('utf8', 0, 3) === '\ufeff') bytes = bytes.subarray(3);
    const end = position === input.size ? bytes.length : endOfLines(bytes);
    if (end === 0 && position < input.size) {
      if (pending.push(Buffer.from(bytes)) * CSV_READ_BYTES <= MAX_LINE_BYTES) continue;
      throw new RangeError(
        `${input.where}: a line is over the limit of ${MAX_LINE_BYTES} bytes; use .npy for such data`,
      );
    }
    const most = pending.reduce((sum, part) => sum + part.length, end + 1);
    if (most > joined.length) joined = Buffer.allocUnsafe(2 * most);
    let length = 0;
    for (const part of [...pending, bytes.subarray(0, end)]) length += part.copy(joined, length);
    if (joined[length - 1] !== LF && joined[length - 1] !== CR) joined[length++] = LF;
    pending = [Buffer.from(bytes.subarray(end))];
    const lines = joined.subarray(0, length);
    const guessed = !isUtf8(lines);
    yield { bytes: guessed ? fromLegacy(lines) : lines, guessed, progress: position / input.size };
  }
}

/** Where the line after the one at `position` starts. */
export function nextLine(bytes: Buffer, position: number): number {
  let at = position;
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  return at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1);
}

/** The lines that the caller asked to leave out. */
export class SkippedLines {
  readonly #top: number;
  readonly #listed: Set<number>;
  readonly #last: number;

  constructor(lines: number | readonly number[] = 0) {
    this.#top = typeof lines === 'number' ? lines : 0;
    this.#listed = new Set(typeof lines === 'number' ? [] : lines);
    this.#last = [...this.#listed].reduce((a, b) => Math.max(a, b), this.#top);
  }

  has(line: number): boolean {
    return line <= this.#top || this.#listed.has(line);
  }

  /** Empties those lines before anything parses them, and keeps the numbers of the rest. */
  async *blankOut(chunks: AsyncIterable<Chunk>): AsyncGenerator<Chunk> {
    // A lone LF would join a CR before it into one line end.
    const empty = Buffer.of(CR, LF);
    let line = 1;
    for await (const chunk of chunks) {
      const { bytes } = chunk;
      const parts: Buffer[] = [];
      let kept = 0;
      for (let at = 0; line <= this.#last && at < bytes.length; line++) {
        const start = at;
        at = nextLine(bytes, at);
        if (!this.has(line)) continue;
        parts.push(bytes.subarray(kept, start), empty);
        kept = at;
      }
      yield kept === 0 ? chunk : { ...chunk, bytes: Buffer.concat([...parts, bytes.subarray(kept)]) };
    }
  }
}
