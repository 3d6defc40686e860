// Where a line that is not plain belongs: in the array, or left out for a reason.
import { type Columns, EMPTY } from './columns.js';
import { cellsBeforeComment } from './comments.js';
import type { Heading } from './header.js';
import type { Reading } from './reading.js';
import type { CsvRecord } from './records.js';
import type { Sample } from './sample.js';

/** All that is known about a file once its sample has been judged. */
export interface Layout extends Reading, Sample, Heading {
  readonly columns: Columns;
}

/** Whether a row differs from the table by no more than empty cells at its end. */
export function fitsTable(cells: readonly string[], { targets }: Columns): boolean {
  if (cells.length >= targets.length) return !cells.slice(targets.length).some(Boolean);
  return targets.subarray(cells.length).every((target) => target === EMPTY);
}

/** Why a record is no row of data, if it is not. The reason is empty where it needs no note. */
export function reasonToSkip(record: CsvRecord, layout: Layout): string | undefined {
  const { line, cells, text } = record;
  const { header, start, columns, options, vocabulary } = layout;
  if (line === header?.line || layout.skippedLines.has(line)) return '';
  if (record.isBlank || (text === '""' && columns.names.length > 1)) {
    if (options.emptyRows === 'keep' && line >= start && fitsTable(cells, columns)) return undefined;
    return options.emptyRows === 'skip' ? '' : 'blank';
  }
  if (line < start) return header && line > header.line ? 'units under the names' : 'above the table';
  if (text === header?.text && !vocabulary.hasNumber(cells)) return 'the names again';
  if (!record.isComment) return undefined;
  // In a column of text, #ff0000 is a value, and so is a lone # before numbers.
  const isWord = !text.startsWith('# ') || (cells[0] === '#' && vocabulary.hasNumber(cells.slice(1, 2)));
  if (!isWord || !columns.startsWithText || cells.length !== columns.names.length) return 'a comment';
  const doubt = `Read line ${line}, and any like it, as data and not as a comment`;
  if (!layout.body[0]?.isComment) layout.report.remark('hash', `${doubt}; the comments option settles it.`);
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
