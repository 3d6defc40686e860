// A Parquet file as a table: the array is made once, and filled a row group at a time.
import { getHeapStatistics } from 'node:v8';
import { show } from '../../core/checks.js';
import { DTYPES } from '../../core/dtype.js';
import { createArray } from '../../core/ndarray.js';
import type { Input } from '../files.js';
import { checkInflated, type MaxBytesOption } from '../inflation.js';
import { parquetLibrary } from '../libraries.js';
import type { Table, TableOptions } from '../table.js';
import { SIDE_BY_SIDE_COLUMNS } from '../tuning.js';
import { type Choice, type Column, chooseColumns, columnsOf } from './columns.js';
import { decoding, type RowGroup, readFooter } from './footer.js';
import { entriesOf, widthOf } from './lists.js';
import { NumberReader } from './numbers.js';
import { StringReader } from './strings.js';
import { dtypeOf } from './values.js';

/** Each column gets a name, on the JS heap. */
const MAX_COLUMNS = 2 ** 22;
/** V8 ends the process when a JS array grows past about 112 million elements. */
const MAX_TEXT_ROWS = 100_000_000;

function namesOf({ name, elementLevel }: Column, width: number): string[] {
  return elementLevel > 0 ? Array.from({ length: width }, (_, i) => `${name}[${i}]`) : [name];
}

/** One sentence about all the readers that pass a test, or none. */
function note<Reader extends { column: Column }>(
  readers: readonly Reader[],
  test: (reader: Reader) => unknown,
  says: string,
): string[] {
  const names = readers.filter(test).map(({ column }) => column.name);
  const more = names.length > 8 ? ` and ${names.length - 8} more` : '';
  const list = names.slice(0, 8).map((name) => show(name));
  return names.length > 0
    ? [`In column${names.length > 1 ? 's' : ''} ${list.join(', ')}${more}, ${says}.`]
    : [];
}

function notesOn(
  { skipped }: Choice,
  numbers: readonly NumberReader[],
  widths: readonly number[],
  texts: readonly StringReader[],
): string[] {
  return [
    ...Array.from(skipped, ([name, holds]) => `Left out column ${show(name)}: it holds ${holds}.`),
    ...note(
      numbers.filter((_, i) => widths[i] === 0),
      () => true,
      'no list has any elements, so nothing was read',
    ),
    ...note(numbers, (reader) => reader.hasNulls, 'nulls were read as NaN'),
    ...note(texts, (reader) => reader.hasNulls, 'nulls were read as empty strings'),
    ...note(
      numbers,
      (reader) => reader.mayHaveRounded,
      'large whole numbers may have been rounded; textColumns keeps them exact',
    ),
  ];
}

/** Neighbouring columns take turns page by page, so that the rows which they share are still in the cache. */
async function readSideBySide(readers: readonly NumberReader[], group: RowGroup): Promise<void> {
  for (let first = 0; first < readers.length; first += SIDE_BY_SIDE_COLUMNS) {
    const running = new Set(
      readers.slice(first, first + SIDE_BY_SIDE_COLUMNS).map((reader) => reader.read(group)),
    );
    while (running.size > 0)
      for (const pages of running) if ((await pages.next()).done) running.delete(pages);
  }
}

export async function readTable(input: Input, options: TableOptions & MaxBytesOption): Promise<Table> {
  const { where } = input;
  const file = await readFooter(input, await parquetLibrary(where));
  const choice = chooseColumns(
    where,
    decoding(where, () => columnsOf(file.schema)),
    options,
  );
  const { numeric, text } = choice;
  const placeOf = ({ name }: Column): string => `${where}: column ${show(name)}`;

  const areSingles = numeric.length > 0 && numeric.every(({ element }) => dtypeOf(element) === 'float32');
  const dtype = options.dtype ?? (areSingles ? 'float32' : 'float64');
  // Null lists take more room than this, but measuring the lists takes time that must be bounded first.
  const entries = numeric.reduce((sum, column) => sum + entriesOf(file, column), 0);
  checkInflated(where, input.size, entries * DTYPES[dtype].bytes, options);
  const widths: number[] = [];
  for (const column of numeric) widths.push(await widthOf(file, placeOf(column), column));
  const width = widths.reduce((sum, each) => sum + each, 0);
  if (width > MAX_COLUMNS) {
    throw new RangeError(
      `${where}: the array would have ${width} columns; the limit is ${MAX_COLUMNS}, so choose fewer`,
    );
  }
  if (text.length > 0 && file.rows > MAX_TEXT_ROWS) {
    throw new RangeError(
      `${where}: it has ${file.rows} rows; the limit with textColumns is ${MAX_TEXT_ROWS}`,
    );
  }
  let bytes = file.rows * width * DTYPES[dtype].bytes;
  checkInflated(where, input.size, bytes, options);
  const array = createArray(dtype, [file.rows, width], where);

  const spendOnText = (more: number): void => {
    bytes += more;
    checkInflated(where, input.size, bytes, options);
    // A full heap would end the process. Decoding takes a few times what it keeps.
    const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
    if (used + 4 * more > 0.9 * limit) {
      throw new RangeError(
        `${where}: its text does not fit the JS heap; choose fewer textColumns, or raise --max-old-space-size`,
      );
    }
  };
  let end = 0;
  const numbers = numeric.map((column, i) => {
    end += widths[i];
    return new NumberReader(file, placeOf(column), column, array.slice(`:, ${end - widths[i]}:${end}`));
  });
  const texts = text.map((column) => new StringReader(file, placeOf(column), column, spendOnText));
  for (const group of file.groups) {
    await readSideBySide(numbers, group);
    for (const reader of texts) await reader.read(group);
  }

  return {
    array,
    columns: numeric.flatMap((column, i) => namesOf(column, widths[i])),
    text: Object.fromEntries(texts.map(({ column, strings }) => [column.name, strings])),
    skippedColumns: [...choice.skipped.keys()],
    notes: notesOn(choice, numbers, widths, texts),
  };
}
