// Comments: those that the caller's marker starts, and without one, a `#` that follows a number.
import type { Vocabulary } from './cell.js';
import { type Cursor, nextLine, startOfLine } from './lines.js';
import type { Layout } from './placing.js';
import type { CsvRecord, Dialect } from './records.js';

type Marker = Dialect['comments'];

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

/** The cells before a `#` that follows a number, as in `1,2,3 # a`, if the row has one. */
export function cellsBeforeComment(
  { cells, text }: CsvRecord,
  { delimiter, comments }: Dialect,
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

/** The cells of a row, without a `#` comment that follows its last one. */
export function withoutComment(record: CsvRecord, layout: Layout): readonly string[] {
  const { cells, line } = record;
  const { columns, dialect, report, vocabulary } = layout;
  const width = columns.names.length;
  const isBeyond = dialect.comments === undefined && cells[width]?.startsWith('#');
  const cut = isBeyond ? cells.slice(0, width) : cellsBeforeComment(record, dialect, vocabulary);
  if (cut?.length !== width || (cells.length === width && columns.targets[width - 1] < 0)) return cells;
  const remedy = 'the comments option settles it';
  report.remark('comment', `Left out the comment at the end of line ${line}, and any like it; ${remedy}.`);
  return cut;
}
