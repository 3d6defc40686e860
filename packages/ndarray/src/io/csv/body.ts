// Reads every line: plain ones by the fast path, and the rest cell by cell.
import type { NDArray } from '../../core/ndarray.js';
import { MAX_RECORDS_AT_ONCE } from '../tuning.js';
import { SKIPPED } from './columns.js';
import { beforeComment, CR, type Cursor, LF, nextLine } from './lines.js';
import { fitsTable, type Layout, reasonToSkip, withoutComment } from './placing.js';
import { readPlainLines } from './plain.js';
import { type Reading, Reread } from './reading.js';
import { type CsvRecord, type Dialect, hasStrayQuote, readRecords } from './records.js';
import { showText } from './report.js';
import { endsWithTotals, hasTotalsLabel } from './totals.js';
import { Values } from './values.js';

const BLANK = { cells: [''], raw: [], text: '', isComment: false, isBlank: true };

/** Between blanks, the file is read again with `"` as an ordinary character. Elsewhere the caller is asked. */
export function strayQuote(
  line: number,
  from: Reading & { dialect: Dialect },
  fault = 'is not closed',
): Error {
  const message = `a quote opens a cell and ${fault}; close it, or set the quotes option to false`;
  if (from.options.quotes || !/\s/.test(from.dialect.delimiter)) return from.report.error(line, message);
  from.findings.quotes = false;
  return new Reread();
}

export class BodyReader {
  readonly values: Values;
  /** The next line to read. */
  line = 1;
  /** A marker that the fast path would pass over, in a cell of text. */
  readonly #marker: Dialect['comments'];
  #lastRow = { text: '', line: 0 };
  /** A fault that is forgiven if no data follows it: a footnote, or a row of totals with its label and gaps. */
  #fault: { error: Error; rows: number; isRow: boolean } | undefined;

  constructor(readonly layout: Layout) {
    this.values = new Values(layout);
    this.#marker = layout.columns.targets.includes(SKIPPED) && layout.dialect.comments;
  }

  /** Reads `bytes`, and returns what is left of them from a quote that they do not close. */
  read(bytes: Buffer): Buffer {
    const { dialect, start } = this.layout;
    const cursor: Cursor = { position: 0, line: this.line };
    let atOnce = 1;
    while (cursor.position < bytes.length) {
      if (bytes[cursor.position] === LF || bytes[cursor.position] === CR) {
        this.#readRecord({ line: cursor.line++, ...BLANK });
        cursor.position = nextLine(bytes, cursor.position);
      } else if (cursor.line >= start && this.#readPlain(bytes, cursor)) atOnce = 1;
      else {
        const records = readRecords(bytes, cursor, dialect, atOnce);
        if (records.length === 0) break;
        for (const record of records) this.#readRecord(record);
        if (cursor.line > start) atOnce = Math.min(2 * atOnce, MAX_RECORDS_AT_ONCE);
      }
    }
    this.line = cursor.line;
    return bytes.subarray(cursor.position);
  }

  finish(): NDArray {
    const { report } = this.layout;
    const { text, line } = this.#lastRow;
    const array = this.values.store.finish();
    const isTotals = endsWithTotals(array, text);
    const kept = `Kept line ${line}, which does not sum up the rows above; if it is not data, list it in the skipLines option.`;
    if (isTotals) report.skip(line, 'it sums up the rows above');
    else if (this.#fault?.isRow) throw this.#fault.error;
    else if (hasTotalsLabel(text)) report.remark('totals', kept);
    this.values.marks.finish();
    return isTotals ? array.slice(':-1') : array;
  }

  #readPlain(bytes: Buffer, cursor: Cursor): boolean {
    const { store, rules } = this.values;
    const [row, line] = [store.length, cursor.line];
    const plain = beforeComment(bytes, cursor.position, this.#marker);
    const last = readPlainLines(plain, cursor, rules, this.layout.columns, store.batch);
    if (cursor.line === line) return false;
    this.#added(row, line, { text: bytes.toString('utf8', last, cursor.position), line: cursor.line - 1 });
    return true;
  }

  /** Follows the addition of rows, from `row` on, that started at `line` and ended with `last`. */
  #added(row: number, line: number, last: { text: string; line: number }): void {
    const { store } = this.values;
    if (this.#fault && store.length > this.#fault.rows) throw this.#fault.error;
    store.lines.note(row, line);
    store.flushIfFull();
    this.#lastRow = last;
  }

  #readRecord(record: CsvRecord): void {
    const { line } = record;
    const { layout } = this;
    const { columns, report } = layout;
    if (line >= layout.start && hasStrayQuote(record, layout.dialect)) throw strayQuote(line, layout);
    const reason = reasonToSkip(record, layout);
    if (reason) report.skip(line, reason);
    if (reason !== undefined) return;
    const cells = withoutComment(record, layout);
    if (cells !== record.cells) this.values.rules.comment = '#'.charCodeAt(0);
    if (fitsTable(cells, columns)) this.#readRow(record, cells);
    else this.#misfit(cells, line);
  }

  #readRow(record: CsvRecord, cells: readonly string[]): void {
    const [{ line }, { values }, { columns, report }] = [record, this, this.layout];
    const rows = values.store.length + 1;
    for (let column = 0; column < columns.names.length; column++) {
      const fault = values.read(cells[column] ?? '', line, column);
      if (fault)
        this.#fault ??= { error: report.error(line, fault, columns.names[column]), rows, isRow: true };
    }
    values.rules.texts?.addRecord(record);
    values.store.batch.rows++;
    this.#added(rows - 1, line, record);
  }

  /** Throws, unless the row may be a footnote. */
  #misfit(cells: readonly string[], line: number): void {
    const { columns, dialect, header, report, vocabulary } = this.layout;
    const [found, width, rows] = [cells.length, columns.names.length, this.values.store.length];
    const mayHaveRowNames = header && rows === 0 && found === width + 1;
    const message =
      `the row has ${found} cell${found > 1 ? 's' : ''} but the table has ${width} when split at ${showText(dialect.delimiter)}; ` +
      (mayHaveRowNames ? 'if each row starts with its name, set the header option to true; otherwise ' : '') +
      'correct it, list the line in the skipLines option, or set the delimiter option';
    const error = report.error(line, message, columns.names[Math.min(found, width - 1)]);
    if (found > width || rows === 0 || vocabulary.hasNumber(cells)) throw this.#fault?.error ?? error;
    this.#fault ??= { error, rows, isRow: false };
    report.skip(line, 'text below the table');
  }
}
