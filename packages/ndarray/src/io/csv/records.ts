// Lines into cells, by csv-parse.
import { parse } from 'csv-parse/sync';
import { type Cursor, type Marker, nextLine, passComments } from './lines.js';

export interface Dialect {
  /** A space stands for any run of spaces and tabs. */
  readonly delimiter: string;
  readonly quotes: boolean;
  readonly comments: Marker;
}

export interface CsvRecord {
  readonly line: number;
  /** Trimmed. */
  readonly cells: readonly string[];
  /** The cells with their padding. */
  readonly raw: readonly string[];
  /** As it is in the file. */
  readonly text: string;
  /** Whether it looks like a `#` comment, a Markdown fence, or Excel's `sep=;`. */
  readonly isComment: boolean;
  readonly isBlank: boolean;
}

const HASH = /^#(?![,;\t|]|N\/A|[A-Z/0]+[!?])/;
const DIRECTIVE = /^(```|"?sep=.?"?$)/;

/** Without the padding of fixed-width exports, or the invisible marks of copied text. */
function trim(cell: string): string {
  return cell.replace(/[\0\u200b\u200e\u200f]/g, '').trim();
}

function toRecord(line: number, text: string, parsed: string[], dialect: Dialect): CsvRecord {
  const { delimiter, quotes, comments } = dialect;
  // csv-parse leaves the quotes on a cell whose closing quote has spaces after it.
  let raw =
    quotes && text.includes('"') ? parsed.map((cell) => /^"(.*)"\s+$/s.exec(cell)?.[1] || cell) : parsed;
  // Between single spaces, an empty cell is one that was written as "".
  if (delimiter === ' ' && !(quotes && /(^| )""( |$)/.test(text) && !/\s\s/.test(text)))
    raw = raw.filter(Boolean);
  const cells = raw.map(trim);
  const isComment = DIRECTIVE.test(text) || (comments === undefined && HASH.test(text));
  // A lone "" is how a missing value is written in a file of one column.
  const isBlank = text !== '""' && cells.every((cell) => cell === '' || cell === '\x1a');
  return { line, cells, raw, text, isComment, isBlank };
}

/** Up to `limit` records, moving `cursor` past them. It stops short at a quote that these bytes do not close. */
export function readRecords(bytes: Buffer, cursor: Cursor, dialect: Dialect, limit: number): CsvRecord[] {
  passComments(bytes, cursor, dialect.comments);
  const start = cursor.position;
  const records: CsvRecord[] = [];
  const add = (parsed: string[], end: number): null => {
    const { position, line } = cursor;
    if (end <= position) return null;
    for (; cursor.position < end; cursor.line++) cursor.position = nextLine(bytes, cursor.position);
    records.push(toRecord(line, bytes.toString('utf8', position, end).trim(), parsed, dialect));
    passComments(bytes, cursor, dialect.comments);
    return null;
  };
  try {
    parse(bytes.subarray(start), {
      delimiter: dialect.delimiter === ' ' ? [' ', '\t'] : dialect.delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      quote: dialect.quotes && '"',
      comment: dialect.comments || undefined,
      ltrim: true,
      relax_quotes: true,
      relax_column_count: true,
      to: limit,
      on_record: (parsed: string[], info) => add(parsed, start + info.bytes),
    });
  } catch (error) {
    if ((error as { code?: string }).code !== 'CSV_QUOTE_NOT_CLOSED') throw error;
  }
  return records;
}

/** Between blanks, lines that are as wide as the record and end in a number are rows of their own. */
function joinsWords({ text, raw }: CsvRecord, delimiter: string): boolean {
  const isRow = (line: string): boolean =>
    /\d\s*$/.test(line) && line.split(delimiter === ' ' ? / +/ : '\t').length >= Math.max(2, raw.length);
  return /\s/.test(delimiter) && text.split(/[\r\n]+/).every(isRow);
}

/** Whether a quote that was not meant as one has joined several lines. */
export function hasStrayQuote(record: CsvRecord, { delimiter }: Dialect): boolean {
  const { text, raw } = record;
  if (!/[\r\n]/.test(text)) return false;
  const isUnclosed = (cell: string): boolean => /^".*[\r\n]/.test(cell) && !cell.trimEnd().endsWith('"');
  return joinsWords(record, delimiter) || (!text.includes('"""') && raw.some(isUnclosed));
}
