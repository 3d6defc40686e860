// A file of any format, as one kind of table.
import { open, stat } from 'node:fs/promises';
import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import { type Command, withFlags } from './command.js';
import { count, listOf } from './summary.js';

export interface Table {
  readonly array: nd.NDArray;
  readonly columns: readonly string[];
  /** The column that --id names, under its name. */
  readonly ids: Readonly<Record<string, readonly string[]>>;
  /** What places a row in the file: its line from 1 in text, else its index from 0. */
  readonly place: { readonly name: 'line' | 'row'; of(row: number): number };
  readonly notes: string[];
}

/** A command, with the columns that it comes to. `areNames` keeps one such as '12' from being a position. */
export interface Request extends Command {
  readonly areNames?: boolean;
}

const BY_ROW = { name: 'row', of: (row: number): number => row } as const;

/** Each binary format, with its first bytes and its extensions. */
const FORMATS = [
  ['npy', '\x93NUMPY', /\.npy$/i],
  ['Parquet', 'PAR1', /\.(parquet|pq)$/i],
  ['HDF5', '\x89HDF', /\.(h5|hdf5?)$/i],
] as const;

async function firstBytes(path: string): Promise<string> {
  // Opening a pipe would wait for its writer.
  if (!(await stat(path)).isFile()) return '';
  const handle = await open(path);
  const { buffer } = await handle.read(Buffer.alloc(8)).finally(() => handle.close());
  return buffer.toString('latin1');
}

function fromArray(loaded: nd.NDArray, { columns, id }: Command): Table {
  if (id)
    throw new Error(`--id is '${id}', but this file holds only an array; its labels carry the row's number`);
  const rows = loaded.shape[0] ?? 1;
  const whole = loaded.reshape([rows, loaded.shape.slice(1).reduce((a, b) => a * b, 1)]);
  const width = whole.shape[1];
  const positions = columns?.map((name) => {
    const number = Number(name.replace(/^column/, ''));
    if (Number.isInteger(number) && number >= 1 && number <= width) return number - 1;
    throw new Error(`--columns has '${name}', but an array has no names; give numbers from 1 to ${width}`);
  });
  return {
    array: positions ? nd.take(whole, positions, { axis: 1 }) : whole,
    columns: (positions ?? [...Array(width).keys()]).map((column) => `column${column + 1}`),
    ids: {},
    place: BY_ROW,
    notes: loaded.ndim > 2 ? [`Flattened each row from shape [${loaded.shape.slice(1).join(', ')}].`] : [],
  };
}

function chosenColumns({
  columns,
  id,
  areNames,
}: Request): Pick<io.LoadCsvOptions, 'columns' | 'textColumns'> {
  // Below 1000 a number is a position; larger ones, such as years, are names.
  const key = (name: string): string | number => (/^[1-9]\d{0,2}$/.test(name) ? Number(name) - 1 : name);
  return { columns: areNames ? columns : columns?.map(key), textColumns: id ? [key(id)] : [] };
}

async function readParquet(path: string, command: Request): Promise<Table> {
  const { array, columns, text, notes } = await io.loadParquet(path, chosenColumns(command));
  return { array, columns, ids: text, place: BY_ROW, notes };
}

async function readCsv(path: string, command: Request): Promise<Table> {
  const table = await io.loadCsv(path, { ...command.csv, ...chosenColumns(command) }).catch((error) => {
    const [, option, last] = /a position in (\w+) .* to (\d+)$/.exec(error.message) ?? [];
    const given = option === 'columns' ? `--columns is '${command.columns}'` : `--id is '${command.id}'`;
    throw last ? new Error(`${given} but the file has ${count(Number(last) + 1, 'column')}`) : error;
  });
  const { array, columns, text, skippedColumns, lineOf } = table;
  const notes = table.notes.map(withFlags);
  if (skippedColumns.length > 0) notes.push(`Left out for holding text: ${listOf(skippedColumns)}.`);
  return { array, columns, ids: text, place: { name: 'line', of: lineOf }, notes };
}

export async function readTable(path: string, command: Request): Promise<Table> {
  if (/\.npz$/i.test(path)) throw new Error(`${path} is an archive; unzip it and give one of its .npy files`);
  // A path that cannot be read is left to the loader, which says why.
  const start = await firstBytes(path).catch(() => '');
  const [format] =
    FORMATS.find(([, bytes]) => start.startsWith(bytes)) ??
    FORMATS.find(([, , name]) => name.test(path)) ??
    [];
  const { dataset } = command;
  if (format === 'HDF5') return fromArray(await io.loadHdf5(path, { dataset }), command);
  if (dataset) throw new Error(`--dataset is '${dataset}', but only an HDF5 file has data sets`);
  if (format === 'npy') return fromArray(await io.loadNpy(path), command);
  return format === 'Parquet' ? readParquet(path, command) : readCsv(path, command);
}
