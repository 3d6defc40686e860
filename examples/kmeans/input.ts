// From a file to the points to cluster, with a note on everything that was left out.
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import { type Command, withFlags } from './command.js';
import { chooseScales } from './scales.js';
import { count, listOf } from './summary.js';

const POSTAL_CODES = new URL('../data/zipcodes.csv', import.meta.resolve('vega-datasets'));

export interface Input {
  readonly title: string;
  readonly points: nd.NDArray;
  readonly columns: readonly string[];
  /** What each column is divided by for clustering. */
  readonly scales: nd.NDArray<'float64'>;
  readonly totalRows: number;
  /** For each row of the file, whether it is among the points. */
  readonly isUsed: Uint8Array;
  /** What places a row in the file: its line from 1 in text, its index from 0 in a .npy. */
  readonly place: { readonly name: 'line' | 'row'; of(row: number): number };
  readonly notes: readonly string[];
}

interface Table extends Pick<Input, 'columns' | 'place'> {
  readonly array: nd.NDArray;
  readonly notes: string[];
}

function reader({ data, offset, strides }: nd.NDArray): (row: number, column: number) => number {
  return (row, column) => Number(data[offset + row * strides[0] + column * strides[1]]);
}

function select(array: nd.NDArray, rows: ArrayLike<number>, columns: readonly number[]): nd.NDArray {
  const someRows =
    rows.length === array.shape[0] ? array : nd.take(array, Int32Array.from(rows), { axis: 0 });
  const isAll = columns.length === array.shape[1] && columns.every((column, i) => column === i);
  return isAll ? someRows : nd.take(someRows, columns, { axis: 1 });
}

async function readNpy(path: string, wanted: readonly string[] | undefined): Promise<Table> {
  const loaded = await io.loadNpy(path);
  const rows = loaded.shape[0] ?? 1;
  const whole = loaded.reshape([rows, loaded.shape.slice(1).reduce((a, b) => a * b, 1)]);
  const width = whole.shape[1];
  const positions = wanted?.map((name) => {
    const number = Number(name.replace(/^column/, ''));
    if (Number.isInteger(number) && number >= 1 && number <= width) return number - 1;
    throw new Error(`--columns has '${name}', but a .npy file has no names; give numbers from 1 to ${width}`);
  });
  return {
    array: positions ? nd.take(whole, positions, { axis: 1 }) : whole,
    columns: (positions ?? [...Array(width).keys()]).map((column) => `column${column + 1}`),
    place: { name: 'row', of: (row) => row },
    notes: loaded.ndim > 2 ? [`Flattened each row from shape [${loaded.shape.slice(1).join(', ')}].`] : [],
  };
}

async function readCsv(
  path: string,
  wanted: readonly string[] | undefined,
  csv: Command['csv'],
): Promise<Table> {
  // Below 1000 a number is a position; larger ones, such as years, are names.
  const chosen = wanted?.map((name) => (/^[1-9]\d{0,2}$/.test(name) ? Number(name) - 1 : name));
  const table = await io.loadCsv(path, { ...csv, columns: chosen }).catch((error) => {
    const last = /a position in columns .* to (\d+)$/.exec(error.message)?.[1];
    throw last
      ? new Error(`--columns is '${wanted}' but the file has ${count(Number(last) + 1, 'column')}`)
      : error;
  });
  const { array, columns, skippedColumns, notes, lineOf } = table;
  const text = skippedColumns.length > 0 ? [`Left out for holding text: ${listOf(skippedColumns)}.`] : [];
  return { array, columns, place: { name: 'line', of: lineOf }, notes: [...notes.map(withFlags), ...text] };
}

/** The columns worth clustering when the user named none: not the empty ones, nor a count of the rows. */
function usefulColumns({ array, columns, notes }: Table): number[] {
  const at = reader(array);
  const every = (test: (row: number) => boolean): boolean => {
    for (let row = 0; row < array.shape[0]; row++) if (!test(row)) return false;
    return true;
  };
  const isEmpty = (column: number): boolean => every((row) => Number.isNaN(at(row, column)));
  const isCounter = (column: number): boolean =>
    (/^(id|index|row|no\.?|#|unnamed: 0)$/i.test(columns[column]) ||
      (columns[column] === 'column1' && columns[1] !== 'column2')) &&
    every((row) => at(row, column) === at(0, column) + row);
  let kept = [...columns.keys()];
  for (const [isUseless, reason] of [
    [isEmpty, 'having no values'],
    [isCounter, 'only numbering the rows'],
  ] as const) {
    const useless = kept.filter(isUseless);
    if (useless.length === 0 || useless.length === kept.length) continue;
    notes.push(`Left out for ${reason}: ${listOf(useless.map((column) => columns[column]))}.`);
    kept = kept.filter((column) => !useless.includes(column));
  }
  return kept;
}

export async function loadPoints({ file, columns: given, scale, csv }: Command): Promise<Input> {
  const wanted = given ?? (file ? undefined : ['latitude', 'longitude']);
  const path = file ?? fileURLToPath(POSTAL_CODES);
  if (/\.npz$/i.test(path)) throw new Error(`${path} is an archive; unzip it and give one of its .npy files`);
  const table = await (/\.npy$/i.test(path) ? readNpy(path, wanted) : readCsv(path, wanted, csv));
  const { array, place, notes } = table;
  const totalRows = array.shape[0];
  if (array.size === 0) throw new Error(`${path} has no rows of data`);

  const kept = wanted ? [...table.columns.keys()] : usefulColumns(table);
  const columns = kept.map((column) => table.columns[column]);
  notes.push(`Using ${count(columns.length, 'column')}: ${listOf(columns)}.`);
  const at = reader(array);
  const isUsed = new Uint8Array(totalRows);
  const used = new nd.ArrayBuilder({ dtype: 'int32' });
  const leftOut: string[] = [];
  for (let row = 0; row < totalRows; row++) {
    const gap = kept.find((column) => !Number.isFinite(at(row, column)));
    isUsed[row] = Number(gap === undefined);
    if (gap === undefined) used.push(row);
    else leftOut.push(`${place.name} ${place.of(row)} (${table.columns[gap]})`);
  }
  if (used.length === 0) {
    throw new Error(
      `every row has a missing or infinite value: ${listOf(leftOut)}; choose fuller columns with --columns`,
    );
  }
  if (leftOut.length > 0) {
    notes.push(
      `Left out ${count(leftOut.length, 'row')} with a missing or infinite value: ${listOf(leftOut)}.`,
    );
  }
  const title = file ? basename(file) : 'the US postal codes of vega-datasets';
  const points = select(array, used.view().data, kept);
  const { scales, notes: onScales } = chooseScales(points, columns, scale);
  return { title, points, columns, scales, totalRows, isUsed, place, notes: [...notes, ...onScales] };
}
