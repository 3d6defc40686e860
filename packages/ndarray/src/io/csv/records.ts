// Lines into cells, by csv-parse.
import { parse } from 'csv-parse/sync';
import { nextLine } from './text.js';

export interface Dialect {
  /** A space stands for any run of spaces and tabs. */
  readonly delimiter: string;
  readonly quotes: boolean;
}

/** A place in a chunk. */
export interface Cursor {
  position: number;
  line: number;
}

export interface CsvRecord extends Readonly<Cursor> {
  /** Trimmed. */
  readonly cells: readonly string[];
  /** As it is in the file. */
  readonly text: string;
  /** Whether a quote that was not meant as one has joined several lines. */
  readonly strayQuote: boolean;
}

/** Without the padding of fixed-width exports, or the invisible marks of copied text. */
function trim(cell: string): string {
  return cell.replace(/[\0\u200b\u200e\u200f]/g, '').trim();
}

function toCells(raw: string[], { delimiter, quotes }: Dialect): string[] {
  // csv-parse leaves the quotes on a cell whose closing quote has spaces after it.
  const cells = raw.map((cell) => trim((quotes && /^"(.*)"\s+$/s.exec(cell)?.[1]) || cell));
  return delimiter === ' ' ? cells.filter(Boolean) : cells;
}

/** Up to `limit` records, moving `cursor` past them. It stops short at a quote that these bytes do not close. */
export function readRecords(bytes: Buffer, cursor: Cursor, dialect: Dialect, limit: number): CsvRecord[] {
  const start = cursor.position;
  const records: CsvRecord[] = [];
  const add = (raw: string[], end: number): null => {
    const { position, line } = cursor;
    for (; cursor.position < end; cursor.line++) cursor.position = nextLine(bytes, cursor.position);
    const isOpen = (cell: string): boolean => /^".*[\r\n]/.test(cell) && !/"\s*$/.test(cell);
    const text = bytes.toString('utf8', position, end).trim();
    const strayQuote = cursor.line > line + 1 && !text.includes('"""') && raw.some(isOpen);
    records.push({ position, line, text, strayQuote, cells: toCells(raw, dialect) });
    return null;
  };
  try {
    parse(bytes.subarray(start), {
      delimiter: dialect.delimiter === ' ' ? [' ', '\t'] : dialect.delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      quote: dialect.quotes && '"',
      ltrim: true,
      relax_quotes: true,
      relax_column_count: true,
      to: limit,
      on_record: (raw: string[], info) => add(raw, start + info.bytes),
    });
  } catch (error) {
    if ((error as { code?: string }).code !== 'CSV_QUOTE_NOT_CLOSED') throw error;
  }
  return records;
}

export function isBlank({ cells, text }: CsvRecord): boolean {
  // A lone "" is how a missing value is written in a file of one column.
  return text !== '""' && cells.every((cell) => cell === '' || cell === '\x1a');
}

/** Whether a line looks like a `#` comment, a Markdown fence, or Excel's `sep=;`. */
export function isComment({ text }: CsvRecord): boolean {
  return /^(#(?![,;\t|]|N\/A|[A-Z/0]+[!?])|```|"?sep=.?"?$)/.test(text);
}
