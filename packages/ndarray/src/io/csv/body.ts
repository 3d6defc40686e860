// Gives every line its place: the names, a row of the array, or a note. Plain lines take the fast path.
import type { NDArray } from '../../core/ndarray.js';
import { MAX_RECORDS_AT_ONCE } from '../tuning.js';
import { type Columns, EMPTY, SKIPPED } from './columns.js';
import { beforeComment, cellsBeforeComment } from './comments.js';
import type { Heading } from './header.js';
import { type Cursor, nextLine, type SkippedLines } from './lines.js';
import { readPlainLines } from './plain.js';
import { type Reading, Reread } from './reading.js';
import { type CsvRecord, type Dialect, hasStrayQuote, readRecords } from './records.js';
import { showText } from './report.js';
import type { Sample } from './sample.js';
import { CR, LF } from './text.js';
import { TextColumns } from './text-columns.js';
import { endsWithTotals, hasTotalsLabel } from './totals.js';
import { Values } from './values.js';

/** Between blanks, the file is read again with `"` as an ordinary character. Elsewhere the caller is asked. */
export function strayQuote(
  line: number,
  { delimiter }: Dialect,
  { options, findings, report }: Reading,
  fault = 'is not closed',
): Error {
  if (/\s/.test(delimiter) && options.quotes === undefined && findings.quotes === undefined) {
    findings.quotes = false;
    return new Reread();
  }
  return report.error(
    line,
    undefined,
    `a quote opens a cell and ${fault}; close it, or set the quotes option to false`,
  );
}

export class BodyReader {
  readonly values: Values;
  readonly texts: TextColumns | undefined;
  readonly #hasText: boolean;
  #lastRow = { text: '', line: 0 };
  /** A fault that is forgiven if no data follows it: a footnote, or a row of totals with its label and gaps. */
  #fault: { error: Error; rows: number; isRow: boolean } | undefined;

  constructor(
    readonly sample: Sample,
    readonly heading: Heading,
    readonly columns: Columns,
    readonly skippedLines: SkippedLines,
    readonly reading: Reading,
  ) {
    this.values = new Values(columns, sample.dialect, reading);
    this.#hasText = columns.targets.includes(SKIPPED);
    this.texts = columns.texts.length > 0 ? new TextColumns(columns.texts, columns.names) : undefined;
  }

  /** Reads from `cursor` to the end of `bytes`, or to a quote that they do not close. */
  read(bytes: Buffer, cursor: Cursor): void {
    let atOnce = 1;
    while (cursor.position < bytes.length) {
      if (bytes[cursor.position] === LF || bytes[cursor.position] === CR) {
        this.#readRecord({
          line: cursor.line++,
          cells: [''],
          raw: [],
          text: '',
          isComment: false,
          isBlank: true,
        });
        cursor.position = nextLine(bytes, cursor.position);
      } else if (cursor.line >= this.heading.start && this.#readPlain(bytes, cursor)) atOnce = 1;
      else {
        const records = readRecords(bytes, cursor, this.sample.dialect, atOnce);
        if (records.length === 0) break;
        for (const record of records) this.#readRecord(record);
        if (cursor.line > this.heading.start) atOnce = Math.min(2 * atOnce, MAX_RECORDS_AT_ONCE);
      }
    }
  }

  finish(): NDArray {
    const { report } = this.reading;
    const { text, line } = this.#lastRow;
    const array = this.values.store.finish();
    const isTotals = endsWithTotals(array, text);
    if (isTotals) report.skip(line, 'it sums up the rows above');
    else if (this.#fault?.isRow) throw this.#fault.error;
    else if (hasTotalsLabel(text)) {
      report.remark(
        'totals',
        `Kept line ${line}, which does not sum up the rows above; if it is not data, list it in the skipLines option.`,
      );
    }
    this.values.marks.finish();
    return isTotals ? array.slice(':-1') : array;
  }

  #readPlain(bytes: Buffer, cursor: Cursor): boolean {
    const { store, rules } = this.values;
    const [row, line] = [store.length, cursor.line];
    // The fast path would pass over a marker in a cell of text.
    const plain = beforeComment(bytes, cursor.position, this.#hasText && this.sample.dialect.comments);
    const last = readPlainLines(plain, cursor, rules, this.columns, store.batch, this.texts);
    if (cursor.line === line) return false;
    this.#added(row, line);
    this.#lastRow = { text: bytes.toString('utf8', last, cursor.position), line: cursor.line - 1 };
    return true;
  }

  /** Follows the addition of rows, from `row` on, that started at `line`. */
  #added(row: number, line: number): void {
    const { store } = this.values;
    if (this.#fault && store.length > this.#fault.rows) throw this.#fault.error;
    store.lines.note(row, line);
    store.flushIfFull();
  }

  #hasNumber(cells: readonly string[]): boolean {
    return cells.some((cell) => this.reading.vocabulary.kindOf(cell) === 'number');
  }

  /** Why a record is no row of data, if it is not. The reason is empty where it needs no note. */
  #reasonToSkip({ line, cells, text, isBlank, isComment }: CsvRecord): string | undefined {
    const { header, start } = this.heading;
    const { names, startsWithText } = this.columns;
    const { emptyRows } = this.reading.options;
    if (line === header?.line || this.skippedLines.has(line)) return '';
    if (isBlank || (text === '""' && names.length > 1)) {
      const isRow = line >= start && this.#fits(cells);
      return isRow && emptyRows === 'keep' ? undefined : emptyRows === 'skip' ? '' : 'blank';
    }
    if (line < start) return header && line > header.line ? 'units under the names' : 'above the table';
    if (text === header?.text && !this.#hasNumber(cells)) return 'the names again';
    // In a column of text, #ff0000 is a value, and so is a lone # before numbers.
    const isValue =
      isComment &&
      startsWithText &&
      cells.length === names.length &&
      (!text.startsWith('# ') || (cells[0] === '#' && this.#hasNumber(cells.slice(1, 2))));
    return isComment && !isValue ? 'a comment' : undefined;
  }

  /** Whether a row differs from the table by no more than empty cells at its end. */
  #fits(cells: readonly string[]): boolean {
    const { targets } = this.columns;
    return cells.length >= targets.length
      ? cells.slice(targets.length).every((cell) => cell === '')
      : targets.subarray(cells.length).every((target) => target === EMPTY);
  }

  /** The cells of a row, without a comment at its end. */
  #cellsOf(record: CsvRecord): readonly string[] {
    const { cells, line } = record;
    const { targets } = this.columns;
    const { dialect, body } = this.sample;
    const { report, vocabulary } = this.reading;
    const remedy = 'the comments option settles it';
    if (record.isComment && !body[0]?.isComment)
      report.remark('hash', `Read line ${line}, and any like it, as data and not as a comment; ${remedy}.`);
    const isBeyond = dialect.comments === undefined && cells[targets.length]?.startsWith('#');
    const cut = isBeyond ? cells.slice(0, targets.length) : cellsBeforeComment(record, dialect, vocabulary);
    if (cut?.length !== targets.length || (cells.length === cut.length && targets[cut.length - 1] < 0))
      return cells;
    report.remark('comment', `Left out the comment at the end of line ${line}, and any like it; ${remedy}.`);
    this.values.rules.comment = '#'.charCodeAt(0);
    return cut;
  }

  #readRecord(record: CsvRecord): void {
    const { line } = record;
    const { names } = this.columns;
    const { report } = this.reading;
    const { dialect } = this.sample;
    const { store } = this.values;
    if (line >= this.heading.start && hasStrayQuote(record, dialect))
      throw strayQuote(line, dialect, this.reading);
    const reason = this.#reasonToSkip(record);
    if (reason) report.skip(line, reason);
    if (reason !== undefined) return;
    const cells = this.#cellsOf(record);
    if (this.#fits(cells)) {
      for (let column = 0; column < names.length; column++) {
        const fault = this.values.read(cells[column] ?? '', line, column);
        if (fault)
          this.#fault ??= {
            error: report.error(line, names[column], fault),
            rows: store.length + 1,
            isRow: true,
          };
      }
      this.texts?.addRecord(record);
      store.batch.rows++;
      this.#added(store.length - 1, line);
      this.#lastRow = record;
      return;
    }
    const hasRowNames = this.heading.header && store.length === 0 && cells.length === names.length + 1;
    const error = report.error(
      line,
      names[Math.min(cells.length, names.length - 1)],
      `the row has ${cells.length} cell${cells.length > 1 ? 's' : ''} but the table has ${names.length} when split at ${showText(dialect.delimiter)}; ` +
        `${hasRowNames ? 'if each row starts with its name, set the header option to true; otherwise ' : ''}correct it, list the line in the skipLines option, or set the delimiter option`,
    );
    if (cells.length > names.length || this.#hasNumber(cells) || store.length === 0)
      throw this.#fault?.error ?? error;
    this.#fault ??= { error, rows: store.length, isRow: false };
    report.skip(line, 'text below the table');
  }
}
