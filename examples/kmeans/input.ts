// From a file to the points to cluster, with a note on everything that was left out.
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as nd from 'ndshare';
import type { Command } from './command.js';
import { readTable, type Table } from './formats.js';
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
  readonly place: Table['place'];
  readonly ids: Table['ids'];
  readonly notes: readonly string[];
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

export async function loadPoints(command: Command): Promise<Input> {
  const { file, scale } = command;
  const wanted = command.columns ?? (file ? undefined : ['latitude', 'longitude']);
  const path = file ?? fileURLToPath(POSTAL_CODES);
  const table = await readTable(path, { ...command, columns: wanted });
  const { array, place, ids, notes } = table;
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
  return { title, points, columns, scales, totalRows, isUsed, place, ids, notes: [...notes, ...onScales] };
}
