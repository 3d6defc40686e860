// A `#` that follows a number starts a comment, unless the caller gave a marker.
import type { Vocabulary } from './cell.js';
import type { CsvRecord, Dialect } from './records.js';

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
