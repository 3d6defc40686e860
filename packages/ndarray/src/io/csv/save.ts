import { checkOptions, show } from '../../core/checks.js';
import { toNDArray } from '../../core/convert.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import { showShape } from '../../core/shape.js';
import { saveFile } from '../files.js';
import { checkPath, type FilePath } from '../path.js';
import { CSV_WRITE_LENGTH } from '../tuning.js';
import { guard } from './formulas.js';
import { checkDelimiter, checkStrings } from './options.js';

const LIKE_VALUES = /^(inf|infinity|n\/?a|nan|null|none|true|false)$/i;

/** Options of `saveCsv`. */
export interface SaveCsvOptions {
  /** A name for each column. Without them, no header is written. */
  columns?: readonly string[];
  /** Columns of strings, such as ids, by name. They are written before the numbers. */
  text?: Readonly<Record<string, readonly string[]>>;
  /** The character between cells. The default is a tab if the path ends in .tsv, and else a comma. */
  delimiter?: string;
}

const quote = (text: string): string => `"${guard(text).replaceAll('"', '""')}"`;

function formatText(text: string, delimiter: string): string {
  const isPlain = /^([\p{L}\p{N}_][\p{L}\p{N}_./-]*|-\d+)$/u.test(text) && !text.includes(delimiter);
  return isPlain ? text : quote(text);
}

function formatHeader(names: readonly string[], delimiter: string): string {
  const isPlain = (name: string): boolean =>
    /^[\p{L}_][\p{L}\p{N}_ .()/-]*$/u.test(name) && !name.includes(delimiter) && !LIKE_VALUES.test(name);
  // Quotes on the whole row also tell names such as 2019 from a row of data.
  const cells = names.every(isPlain) ? names : names.map(quote);
  return `${cells.join(delimiter)}\n`;
}

function formatDouble(value: number | bigint): string {
  return Object.is(value, -0) ? '-0' : String(value);
}

/** With the fewest digits, from 6 to 9, that read back as the same float32. */
function formatSingle(value: number | bigint): string {
  for (let digits = 6; digits <= 9; digits++) {
    const short = Number(Number(value).toPrecision(digits));
    if (short !== 0 && Math.fround(short) === value) return String(short);
  }
  return formatDouble(value);
}

function* linesOf(
  table: NDArray,
  texts: readonly (readonly string[])[],
  header: string,
  delimiter: string,
): Generator<Uint8Array> {
  const { data, offset, shape, strides } = table;
  const format = table.dtype === 'float32' ? formatSingle : formatDouble;
  let text = header;
  for (let row = 0; row < shape[0]; row++) {
    for (const cells of texts) text += formatText(cells[row], delimiter) + delimiter;
    for (let column = 0; column < shape[1]; column++) {
      text +=
        format(data[offset + row * strides[0] + column * strides[1]]) +
        (column + 1 < shape[1] ? delimiter : '\n');
      if (text.length < CSV_WRITE_LENGTH) continue;
      yield Buffer.from(text);
      text = '';
    }
  }
  yield Buffer.from(text);
}

type Text = NonNullable<SaveCsvOptions['text']>;

function checkText(fn: string, text: Text, rows: number): Text {
  if (Object.prototype.toString.call(text) !== '[object Object]') {
    throw new TypeError(
      `${fn}: text is ${show(text)}; use lists of strings by name, such as { id: ['a', 'b'] }`,
    );
  }
  for (const [name, cells] of Object.entries(text)) {
    checkStrings(fn, `text.${name}`, cells);
    if (cells.length === rows) continue;
    throw new RangeError(
      `${fn}: text.${name} has ${cells.length} strings but the array has ${rows} rows; give one for each`,
    );
  }
  return text;
}

/**
 * Writes a 2-d array, or a 1-d array as one column, as UTF-8 text that reads back to the same values.
 * Text that a spreadsheet would run as a formula gets an apostrophe in front. Rejects on other
 * shapes or a wrong number of names; an earlier file at `path` is then still whole.
 *
 * @example
 * await io.saveCsv('points.csv', points, { columns: ['x', 'y'] });
 */
export async function saveCsv(path: FilePath, array: ArrayInput, options?: SaveCsvOptions): Promise<void> {
  const fn = 'saveCsv';
  checkOptions(fn, options, ['columns', 'text', 'delimiter']);
  const delimiter = checkDelimiter(
    fn,
    options?.delimiter ?? (/\.tsv$/i.test(checkPath(fn, path)) ? '\t' : ','),
  );
  const values = toNDArray(fn, array);
  const table = values.ndim === 1 ? values.slice(':, None') : values;
  if (table.ndim !== 2 || table.shape[1] === 0) {
    throw new RangeError(
      `${fn}: the array has shape ${showShape(values.shape)}; reshape it to rows and columns, or use saveNpy`,
    );
  }
  const columns = options?.columns;
  if (columns !== undefined) checkStrings(fn, 'columns', columns);
  if (columns && columns.length !== table.shape[1]) {
    throw new RangeError(
      `${fn}: columns has ${columns.length} names but the array has ${table.shape[1]} columns; give one for each`,
    );
  }
  const text = checkText(fn, options?.text ?? {}, table.shape[0]);
  const header = columns ? formatHeader([...Object.keys(text), ...columns], delimiter) : '';
  await saveFile(fn, path, linesOf(table, Object.values(text), header, delimiter));
}
