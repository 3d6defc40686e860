// Comments: those that the caller's marker starts, and without one, a `#` that follows a number.
import type { Vocabulary } from './cell.js';
import { type Cursor, nextLine } from './lines.js';
import { CR, LF } from './text.js';

type Marker = string | false | undefined;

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
  let end = marker ? bytes.indexOf(marker, position) : -1;
  if (end < 0) return bytes;
  while (end > position && bytes[end - 1] !== LF && bytes[end - 1] !== CR) end--;
  return bytes.subarray(0, end);
}

/** The cells before a `#` that follows a number, as in `1,2,3 # a`, if the row has one. */
export function cellsBeforeComment(
  { cells, text }: { readonly cells: readonly string[]; readonly text: string },
  { delimiter, comments }: { readonly delimiter: string; readonly comments: Marker },
  vocabulary: Vocabulary,
): string[] | undefined {
  if (comments !== undefined || !text.includes('#')) return undefined;
  const isValue = (cell = ''): boolean => cell !== '' && vocabulary.kindOf(cell) !== 'text';
  for (const [i, cell] of cells.entries()) {
    if (cell === '#' && delimiter === ' ' && isValue(cells[i - 1])) return cells.slice(0, i);
    const value = cell.split('#', 1)[0].trim();
    if (value !== cell && isValue(value) && !isValue(cell) && !text.includes(`"${cell.split('"')[0]}`))
      return [...cells.slice(0, i), value];
  }
  return undefined;
}
