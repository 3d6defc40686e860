// Lines, and those that the caller asked to leave out.

export const LF = 10;
export const CR = 13;

export interface Piece {
  /** Valid until the next piece is asked for. */
  readonly bytes: Buffer;
  /** The share of the file that has been read. */
  readonly progress: number;
}

/** A place in a chunk. */
export interface Cursor {
  position: number;
  line: number;
}

/** Where the line after the one at `position` starts. */
export function nextLine(bytes: Buffer, position: number): number {
  let at = position;
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  return at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1);
}

/** Where the line that holds `position` starts. */
export function startOfLine(bytes: Buffer, position: number): number {
  let at = position;
  while (at > 0 && bytes[at - 1] !== LF && bytes[at - 1] !== CR) at--;
  return at;
}

/** What starts a comment, as the caller gave it. */
export type Marker = string | false | undefined;

/** Moves `cursor` past the lines that start with `marker`. */
export function passComments(bytes: Buffer, cursor: Cursor, marker: Marker): void {
  while (marker && cursor.position < bytes.length) {
    const next = nextLine(bytes, cursor.position);
    if (!bytes.toString('utf8', cursor.position, next).trimStart().startsWith(marker)) return;
    cursor.position = next;
    cursor.line++;
  }
}

/** The bytes before the next line that holds `marker`. */
export function beforeComment(bytes: Buffer, position: number, marker: Marker): Buffer {
  const at = marker ? bytes.indexOf(marker, position) : -1;
  return at < 0 ? bytes : bytes.subarray(0, startOfLine(bytes, at));
}

export class SkippedLines {
  readonly has: (line: number) => boolean;
  readonly #last: number;

  constructor(lines: number | readonly number[] = 0) {
    const listed = new Set(typeof lines === 'number' ? [] : lines);
    this.has = typeof lines === 'number' ? (line) => line <= lines : (line) => listed.has(line);
    this.#last = [lines].flat().reduce((a, b) => Math.max(a, b), 0);
  }

  /** Empties those lines before anything parses them, and keeps the numbers of the rest. */
  async *blankOut(chunks: AsyncIterable<Piece>): AsyncGenerator<Piece> {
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
