import { checkChoice, checkFlag, checkInteger, checkOptions, show } from '../../core/checks.js';
import { checkDType, type DType } from '../../core/dtype.js';
import type { Table, TableOptions } from '../table.js';

/** Options of `loadCsv`. Most settle something that is otherwise worked out from the file. */
export interface LoadCsvOptions<D extends DType = DType> extends TableOptions<D> {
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
  /** What starts a comment anywhere outside quotes, such as '#' or '//', or false if the file has none. */
  comments?: string | false;
  /** Whether a row with no values is left out or read as NaN. By default it is left out with a note. */
  emptyRows?: 'skip' | 'keep';
  /** Set to true to get an error in place of any note. */
  strict?: boolean;
  /** The most bytes that a gzipped file may inflate to. The default is 16 GiB. */
  maxBytes?: number;
}

/** What `loadCsv` read, and what it left out. */
export interface CsvTable<D extends DType = DType> extends Table<D> {
  /** The line of the file, counted from 1, on which a row of `array` starts. Throws if there is no such row. */
  lineOf(row: number): number;
}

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

function checkEncoding(fn: string, encoding: string): void {
  try {
    new TextDecoder(encoding);
  } catch (cause) {
    const remedy = "use a label such as 'utf-8', 'windows-1252', 'shift_jis' or 'gbk'";
    throw new RangeError(`${fn}: encoding is ${show(encoding)}; ${remedy}`, { cause });
  }
}

function checkColumns(fn: string, name: string, list: unknown, least: number): void {
  if (Array.isArray(list) && list.length >= least) return;
  throw new TypeError(
    `${fn}: ${name} is ${show(list)}; use a list of names or positions, such as ['x', 'y']`,
  );
}

function checkComments(fn: string, marker: string | false, { delimiter }: LoadCsvOptions): void {
  if (marker === false) return;
  if (typeof marker === 'string' && /^[^\s"\d]+$/.test(marker) && marker !== delimiter) return;
  throw new RangeError(`${fn}: comments is ${show(marker)}; use a marker such as '#' or '//', or false`);
}

function checkSkipLines(fn: string, lines: number | readonly number[]): void {
  if (!Array.isArray(lines)) checkInteger(fn, 'skipLines', lines as number, 0);
  else for (const [i, line] of lines.entries()) checkInteger(fn, `skipLines[${i}]`, line, 1);
}

type Given = Required<LoadCsvOptions>;
type Check<K extends keyof Given> = (fn: string, value: Given[K], options: LoadCsvOptions) => unknown;

const CHECKS: { [K in keyof Given]: Check<K> } = {
  columns: (fn, list) => checkColumns(fn, 'columns', list, 1),
  textColumns: (fn, list) => checkColumns(fn, 'textColumns', list, 0),
  dtype: (fn, dtype) => checkDType(fn, dtype),
  delimiter: checkDelimiter,
  decimal: (fn, mark) => checkChoice(fn, 'decimal', mark ?? '.', ['.', ',']),
  header: (fn, flag) => checkFlag(fn, 'header', flag),
  skipLines: checkSkipLines,
  missing: (fn, list) => checkStrings(fn, 'missing', list),
  encoding: checkEncoding,
  quotes: (fn, flag) => checkFlag(fn, 'quotes', flag),
  comments: checkComments,
  emptyRows: (fn, choice) => checkChoice(fn, 'emptyRows', choice, ['skip', 'keep']),
  strict: (fn, flag) => checkFlag(fn, 'strict', flag),
  maxBytes: (fn, bytes) => checkInteger(fn, 'maxBytes', bytes, 0),
};

export function checkLoadOptions(options: LoadCsvOptions): void {
  checkOptions('loadCsv', options, Object.keys(CHECKS));
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined) CHECKS[name as keyof Given]('loadCsv', value as never, options);
  }
}
