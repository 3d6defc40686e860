import { checkChoice, checkFlag, checkInteger, checkOptions, show } from '../../core/checks.js';
import { checkDType, type DType } from '../../core/dtype.js';
import type { NDArray } from '../../core/ndarray.js';

/** Options of `loadCsv`. Most settle something that is otherwise worked out from the file. */
export interface LoadCsvOptions<D extends DType = DType> {
  /** The columns to read, in this order: names, or positions from 0. By default, all that hold numbers. */
  columns?: readonly (string | number)[];
  /** The element type. The default is float64. */
  dtype?: D;
  /** The character between cells. A space stands for any run of spaces and tabs. */
  delimiter?: string;
  /** The decimal mark. The other one may then group thousands. */
  decimal?: '.' | ',';
  /** Whether the table starts with a row of names. */
  header?: boolean;
  /** How many lines to leave out at the top, or a list of line numbers, counted from 1. */
  skipLines?: number | readonly number[];
  /** More spellings of a missing value, such as `['?', '-999']`. */
  missing?: readonly string[];
  /** A label that `TextDecoder` knows, such as 'windows-1251'. A byte-order mark overrides it. */
  encoding?: string;
  /** Set to false if `"` is an ordinary character in this file. */
  quotes?: boolean;
}

/** What `loadCsv` read, and what it left out. */
export interface CsvTable<D extends DType = DType> {
  /** One row for each row of data. Missing values are NaN. */
  readonly array: NDArray<D>;
  /** The name of each column of `array`. Those without one are 'column1', 'column2' and so on. */
  readonly columns: string[];
  /** The columns that were left out because they hold text. */
  readonly skippedColumns: string[];
  /** A sentence for each kind of line that was left out, and for each reading that deserves a look. */
  readonly notes: string[];
  /** The line of the file, counted from 1, on which a row of `array` starts. Throws if there is no such row. */
  lineOf(row: number): number;
}

const KEYS = [
  'columns',
  'dtype',
  'delimiter',
  'decimal',
  'header',
  'skipLines',
  'missing',
  'encoding',
  'quotes',
];

export function checkDelimiter(fn: string, delimiter: string): string {
  if (typeof delimiter === 'string' && /^[\t -~]$/.test(delimiter) && !/["+.\da-z-]/i.test(delimiter)) {
    return delimiter;
  }
  throw new RangeError(
    `${fn}: delimiter is ${show(delimiter)}; use one character such as ',', ';', '\\t', '|' or ' '`,
  );
}

export function checkStrings(fn: string, name: string, list: readonly string[]): void {
  if (Array.isArray(list) && list.every((item) => typeof item === 'string')) return;
  throw new TypeError(`${fn}: ${name} is ${show(list)}; use a list of strings`);
}

function checkEncoding(encoding: string): void {
  try {
    new TextDecoder(encoding);
  } catch (cause) {
    throw new RangeError(
      `loadCsv: encoding is ${show(encoding)}; use a label such as 'utf-8', 'windows-1252', 'shift_jis' or 'gbk'`,
      { cause },
    );
  }
}

export function checkLoadOptions(options: LoadCsvOptions): void {
  const fn = 'loadCsv';
  checkOptions(fn, options, KEYS);
  const {
    columns,
    dtype,
    delimiter,
    decimal,
    header,
    skipLines = 0,
    missing = [],
    encoding,
    quotes,
  } = options;
  if (columns !== undefined && !(Array.isArray(columns) && columns.length > 0)) {
    throw new TypeError(
      `${fn}: columns is ${show(columns)}; use a list of names or positions, such as ['x', 'y']`,
    );
  }
  if (dtype !== undefined) checkDType(fn, dtype);
  if (delimiter !== undefined) checkDelimiter(fn, delimiter);
  if (encoding !== undefined) checkEncoding(encoding);
  checkChoice(fn, 'decimal', decimal ?? '.', ['.', ',']);
  checkFlag(fn, 'header', header);
  checkFlag(fn, 'quotes', quotes);
  checkStrings(fn, 'missing', missing);
  if (!Array.isArray(skipLines)) checkInteger(fn, 'skipLines', skipLines, 0);
  else for (const [i, line] of skipLines.entries()) checkInteger(fn, `skipLines[${i}]`, line, 1);
}
