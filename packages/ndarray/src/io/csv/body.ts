// Reads the rows under the heading: plain lines by the fast path, and the rest cell by cell.
import { DTYPES, type DType } from '../../core/dtype.js';
import { MAX_RECORDS_AT_ONCE } from '../tuning.js';
import { spellBoolean, type Vocabulary, wholeValue } from './cell.js';
import { type ColumnFindings, type Columns, EMPTY, SKIPPED } from './columns.js';
import type { Marks } from './marks.js';
import type { CsvTable } from './options.js';
import { NO_BYTE, type PlainRules, readPlainLines } from './plain.js';
import { type CsvRecord, type Cursor, type Dialect, isBlank, isComment, readRecords } from './records.js';
import { type Report, showText } from './report.js';
import { RowStore } from './rows.js';
import { CR, LF, nextLine, type SkippedLines } from './text.js';
import { endsWithTotals, hasTotalsLabel } from './totals.js';

const MAX_FLOAT32 = 2 ** 128 - 2 ** 104;

/** All that is known about a file once its sample has been read. */
export interface Reading {
  readonly dtype: DType;
  readonly dialect: Dialect;
  readonly header: CsvRecord | undefined;
  readonly columns: Columns;
  /** Whether the caller chose the columns. */
  readonly isChosen: boolean;
  readonly findings: ColumnFindings;
  readonly marks: Marks;
  readonly vocabulary: Vocabulary;
  readonly skippedLines: SkippedLines;
  readonly report: Report;
}

function integerRange(dtype: DType): [min: bigint, max: bigint] | undefined {
  const { kind, bytes } = DTYPES[dtype];
  if (kind === 'float') return undefined;
  const end = 2n ** BigInt(kind === 'bool' ? 1 : 8 * bytes - (kind === 'int' ? 1 : 0));
  return [kind === 'int' ? -end : 0n, end - 1n];
}

function wholeWithin(spelled: string, [min, max]: [bigint, bigint]): bigint | undefined {
  const value = wholeValue(spelled);
  return value !== undefined && value >= min && value <= max ? value : undefined;
}

export class BodyReader {
  /** Set when the rows show that the sample misled: the file must be read again. */
  isOutdated = false;
  readonly #store: RowStore;
  readonly #rules: PlainRules;
  readonly #range: [bigint, bigint] | undefined;
  #lastRow = { text: '', line: 0 };
  /** A fault that is forgiven if no data follows it: a footnote, or a row of totals with its label and gaps. */
  #fault: { error: Error; rows: number; isRow: boolean } | undefined;

  constructor(readonly reading: Reading) {
    const { dtype, dialect, marks, columns, vocabulary } = reading;
    const exact = (limit: bigint): number =>
      Math.max(-Number.MAX_SAFE_INTEGER, Math.min(Number(limit), Number.MAX_SAFE_INTEGER));
    this.#range = integerRange(dtype);
    this.#store = new RowStore(dtype, columns.sources.length);
    this.#rules = {
      delimiter: dialect.delimiter.charCodeAt(0),
      quote: dialect.quotes ? '"'.charCodeAt(0) : NO_BYTE,
      mark: marks.mark === dialect.delimiter ? NO_BYTE : marks.mark.charCodeAt(0),
      isMarkProven: false,
      range: this.#range && [exact(this.#range[0]), exact(this.#range[1])],
      largest: dtype === 'float32' ? MAX_FLOAT32 : Number.MAX_VALUE,
      mayRound: false,
      sentinels: vocabulary.sentinels,
    };
  }

  /** Reads from `cursor` to the end of `bytes`, or to a quote that they do not close. */
  read(bytes: Buffer, cursor: Cursor, progress: number): void {
    const { dialect, marks } = this.reading;
    let atOnce = 1;
    while (cursor.position < bytes.length && !marks.correction) {
      if (this.#readPlain(bytes, cursor)) atOnce = 1;
      else if (bytes[cursor.position] === LF || bytes[cursor.position] === CR) {
        this.#skipBlank(cursor.line++);
        cursor.position = nextLine(bytes, cursor.position);
      } else {
        const records = readRecords(bytes, cursor, dialect, atOnce);
        if (records.length === 0) break;
        for (const record of records) if (!marks.correction) this.#readRecord(record);
        atOnce = Math.min(2 * atOnce, MAX_RECORDS_AT_ONCE);
      }
    }
    this.#store.expect(progress);
  }

  finish(): CsvTable {
    const { columns, marks, report } = this.reading;
    let array = this.#store.finish();
    if (endsWithTotals(array, this.#lastRow.text)) {
      array = array.slice(':-1');
      report.skip(this.#lastRow.line, 'it sums up the rows above');
    } else if (this.#fault?.isRow) throw this.#fault.error;
    else if (hasTotalsLabel(this.#lastRow.text)) {
      report.remark(
        'totals',
        () =>
          `Kept line ${this.#lastRow.line}, which does not sum up the rows above; if it is not data, list it in the skipLines option.`,
      );
    }
    marks.finish();
    const { names, sources, skipped } = columns;
    const table = {
      array,
      columns: sources.map((column) => names[column]),
      skippedColumns: [...skipped],
      notes: report.notes(),
    };
    // Not enumerable, so that the result prints and compares as plain data.
    return Object.defineProperty(table, 'lineOf', {
      value: this.#store.lines.finder(array.shape[0]),
    }) as CsvTable;
  }

  #readPlain(bytes: Buffer, cursor: Cursor): boolean {
    const store = this.#store;
    const [row, line] = [store.length, cursor.line];
    this.#rules.isMarkProven = this.reading.marks.proof !== undefined;
    const last = readPlainLines(bytes, cursor, this.#rules, this.reading.columns, store.batch);
    if (cursor.line === line) return false;
    this.#added(row, line);
    this.#lastRow = { text: bytes.toString('utf8', last, cursor.position), line: cursor.line - 1 };
    return true;
  }

  /** Follows the addition of rows, from `row` on, that started at `line`. */
  #added(row: number, line: number): void {
    if (this.#fault && this.#store.length > this.#fault.rows) throw this.#fault.error;
    this.#store.lines.note(row, line);
    this.#store.flushIfFull();
  }

  #skipBlank(line: number): void {
    if (!this.reading.skippedLines.has(line)) this.reading.report.skip(line, 'blank');
  }

  /** Why a record is no row of data, if it is not. */
  #reasonToSkip(record: CsvRecord): string | undefined {
    const { columns, header, vocabulary } = this.reading;
    const { cells, text } = record;
    const hasNumber = (): boolean => cells.some((cell) => vocabulary.kindOf(cell) === 'number');
    if (text === header?.text && !hasNumber()) return 'the names again';
    if (!isComment(record)) return undefined;
    // In a column of text, a cell such as #ff0000 is data.
    const isData =
      columns.targets[0] === SKIPPED && cells.length === columns.names.length && !text.startsWith('# ');
    return isData ? undefined : 'a comment';
  }

  #readRecord(record: CsvRecord): void {
    const { columns, report, dialect, vocabulary } = this.reading;
    const { cells, line, text } = record;
    const store = this.#store;
    if (record.strayQuote) throw strayQuote(report, line);
    const reason = this.#reasonToSkip(record);
    if (isBlank(record) || (text === '""' && columns.names.length > 1)) this.#skipBlank(line);
    else if (reason) report.skip(line, reason);
    else if (this.#fits(cells)) {
      for (let column = 0; column < columns.names.length; column++) {
        const fault = this.#readCell(cells[column] ?? '', line, column);
        if (!fault || this.#fault) continue;
        const error = report.error(line, columns.names[column], fault);
        this.#fault = { error, rows: store.length + 1, isRow: true };
      }
      store.batch.rows++;
      this.#added(store.length - 1, line);
      this.#lastRow = record;
    } else {
      const width = columns.names.length;
      const error = report.error(
        line,
        columns.names[Math.min(cells.length, width - 1)],
        `the row has ${cells.length} cell${cells.length > 1 ? 's' : ''} but the table has ${width} when split at ${showText(dialect.delimiter)}; ` +
          'correct it, list the line in the skipLines option, or set the delimiter option',
      );
      const isFootnote = cells.length < width && cells.every((cell) => vocabulary.kindOf(cell) !== 'number');
      if (!isFootnote || store.length === 0) throw this.#fault?.error ?? error;
      this.#fault ??= { error, rows: store.length, isRow: false };
      report.skip(line, 'text below the table');
    }
  }

  /** Whether a row differs from the table by no more than empty cells at its end. */
  #fits(cells: readonly string[]): boolean {
    const { targets } = this.reading.columns;
    return cells.length >= targets.length
      ? cells.slice(targets.length).every((cell) => cell === '')
      : targets.subarray(cells.length).every((target) => target === EMPTY);
  }

  /** Stores a cell, or says what is wrong with it. */
  #readCell(cell: string, line: number, column: number): string | undefined {
    const { columns, findings, marks, vocabulary, isChosen, dtype } = this.reading;
    const target = columns.targets[column];
    if (target === EMPTY && cell !== '') {
      findings.hasLateValues = true;
      this.isOutdated = true;
    }
    if (target < 0) return undefined;
    this.#store.set(target, Number.NaN);
    const name = columns.names[column];
    const isMissing = vocabulary.isMissing(cell);
    const spelled = isMissing
      ? undefined
      : (marks.spell(cell, line, name) ?? (isChosen || vocabulary.booleans ? spellBoolean(cell) : undefined));
    if (isMissing || vocabulary.sentinels.includes(Number(spelled))) {
      if (this.#range)
        return `a value is missing, and ${dtype} has no NaN; set the dtype option to 'float64'`;
    } else if (spelled) {
      columns.hasNumbers[column] = 1;
      const value = this.#range ? wholeWithin(spelled, this.#range) : this.#float(spelled, cell, line);
      if (value === undefined)
        return `${showText(cell)} does not fit ${dtype}; set the dtype option to one that holds it`;
      this.#store.set(target, value);
    } else if (!isChosen && !columns.hasNumbers[column] && !findings.text.has(column)) {
      findings.text.add(column);
      columns.targets[column] = SKIPPED;
      this.isOutdated = true;
    } else {
      return (
        `${showText(cell)} is not a number; correct it, list it in the missing option, ` +
        'list the line in the skipLines option, or choose others with the columns option'
      );
    }
    return undefined;
  }

  /** Undefined if a finite number would become infinite. */
  #float(spelled: string, cell: string, line: number): number | undefined {
    const { dtype, report } = this.reading;
    const value = Number(spelled);
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER && /^[+-]?\d+$/.test(spelled)) {
      this.#rules.mayRound = true;
      report.remark(
        'rounding',
        () =>
          `Whole numbers as long as ${showText(cell)} on line ${line} may be rounded in ${dtype}; int64 and uint64 keep them exact.`,
      );
    }
    const stored = dtype === 'float32' ? Math.fround(value) : value;
    return Number.isFinite(stored) || spelled.endsWith('Infinity') ? value : undefined;
  }
}

export function strayQuote(report: Report, line: number): Error {
  return report.error(
    line,
    undefined,
    'a quote opens a cell and is not closed; close it, or set the quotes option to false',
  );
}
