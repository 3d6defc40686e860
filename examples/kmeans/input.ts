// From a file to the points to cluster, with a note on everything that was left out.
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as nd from 'ndshare';
import type { Command, Metric } from './command.js';
import { readTable, type Table } from './formats.js';
import type { Model } from './model.js';
import { chooseScales } from './scales.js';
import { count, listOf } from './summary.js';

const POSTAL_CODES = new URL('../data/zipcodes.csv', import.meta.resolve('vega-datasets'));

export interface Input {
  readonly title: string;
  readonly points: nd.NDArray;
  readonly columns: readonly string[];
  /** What each column is divided by for clustering. */
  readonly scales: nd.NDArray<'float64'>;
  /** The points, so divided. */
  readonly scaled: nd.NDArray;
  readonly weights: nd.NDArray<'float64'> | undefined;
  readonly metric: Metric;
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
function usefulColumns({ array, columns, notes }: Table, among: number[]): number[] {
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
  let kept = among;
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

/** The columns of a model, by name and in its order, unless --columns names others to stand for them. */
async function readFor(model: Model, path: string, command: Command): Promise<Table> {
  const read = (columns: readonly string[]): Promise<Table> =>
    readTable(path, { ...command, columns, areNames: true });
  // Names such as v[0] and v[1] stand for one column of vectors, or else are the file's own.
  const whole = [...new Set(model.columns.map((name) => name.replace(/\[\d+\]$/, '')))];
  const literally = (error: Error): Promise<Table> =>
    whole.every((name, i) => name === model.columns[i])
      ? Promise.reject(error)
      : read(model.columns).catch(() => Promise.reject(error));
  const table = await (command.columns ? readTable(path, command) : read(whole).catch(literally));
  if (table.columns.length === model.columns.length) return table;
  const [theirs, ours] = [model, table].map(
    ({ columns }) => `${count(columns.length, 'column')} (${listOf(columns)})`,
  );
  throw new Error(`the centres have ${theirs} but the rows have ${ours}; choose as many with --columns`);
}

function weightColumn({ columns }: Table, name: string): number {
  const tests = [
    (column: string): boolean => column === name,
    (column: string): boolean => column.toLowerCase() === name.toLowerCase() || column === `column${name}`,
  ];
  const found = tests.map((test) => columns.findIndex(test)).find((column) => column >= 0);
  if (found !== undefined && columns.length > 1) return found;
  if (found !== undefined) throw new Error(`--weights is '${name}', which leaves no column to cluster`);
  throw new Error(`--weights is '${name}'; give the name of a column of numbers: ${listOf(columns)}`);
}

/** The rows that have a number in each of `needed`, and with `nonzero` one in those columns that is not 0. */
function usableRows(
  table: Table,
  needed: readonly number[],
  nonzero: readonly number[] | undefined,
): Int32Array {
  const { array, place, notes } = table;
  const at = reader(array);
  const used = new nd.ArrayBuilder({ dtype: 'int32' });
  const gaps: string[] = [];
  const zeros: string[] = [];
  for (let row = 0; row < array.shape[0]; row++) {
    const gap = needed.find((column) => !Number.isFinite(at(row, column)));
    if (gap !== undefined) gaps.push(`${place.name} ${place.of(row)} (${table.columns[gap]})`);
    else if (nonzero?.every((column) => at(row, column) === 0)) zeros.push(`${place.name} ${place.of(row)}`);
    else used.push(row);
  }
  if (gaps.length === array.shape[0]) {
    throw new Error(
      `every row has a missing or infinite value: ${listOf(gaps)}; choose fuller columns with --columns`,
    );
  }
  if (used.length === 0) throw new Error('every full row is zero, so none has a direction for the cosine');
  if (gaps.length > 0)
    notes.push(`Left out ${count(gaps.length, 'row')} with a missing or infinite value: ${listOf(gaps)}.`);
  if (zeros.length > 0)
    notes.push(`Left out ${count(zeros.length, 'row')} of zeros, with no direction: ${listOf(zeros)}.`);
  return used.view().data.subarray(0, used.length);
}

function readWeights(
  { array, columns, place, notes }: Table,
  rows: Int32Array,
  column: number,
): nd.NDArray<'float64'> {
  const weights = select(array, rows, [column]).astype('float64').reshape([-1]);
  const lowest = nd.argmin(weights);
  if (weights.get(lowest) < 0) {
    const where = `${place.name} ${place.of(rows[lowest])}`;
    throw new Error(
      `${columns[column]} is ${weights.get(lowest)} at ${where}; --weights needs numbers from 0 up`,
    );
  }
  if (nd.max(weights) === 0)
    throw new Error(`${columns[column]} is 0 in every row; --weights needs some above 0`);
  notes.push(`Weighted each row by ${columns[column]}.`);
  return weights;
}

/** With a `model`, the points have its columns, scaling and metric. */
export async function loadPoints(command: Command, model?: Model): Promise<Input> {
  const { file, scale, weights: weightName } = command;
  const { metric } = model ?? command;
  const named = command.columns ?? (file ? undefined : ['latitude', 'longitude']);
  const wanted = named && weightName && !named.includes(weightName) ? [...named, weightName] : named;
  const path = file ?? fileURLToPath(POSTAL_CODES);
  const table = await (model
    ? readFor(model, path, command)
    : readTable(path, { ...command, columns: wanted }));
  const { array, place, ids, notes } = table;
  const totalRows = array.shape[0];
  if (array.size === 0) throw new Error(`${path} has no rows of data`);

  const weighing = weightName === undefined ? [] : [weightColumn(table, weightName)];
  const others = [...table.columns.keys()].filter((column) => column !== weighing[0]);
  const kept = wanted || model ? others : usefulColumns(table, others);
  const columns = kept.map((column) => table.columns[column]);
  const standIns = model && command.columns ? `, for ${listOf(model.columns)}` : '';
  notes.push(`Using ${count(columns.length, 'column')}: ${listOf(columns)}${standIns}.`);
  const rows = usableRows(table, [...kept, ...weighing], metric === 'cosine' ? kept : undefined);
  const isUsed = new Uint8Array(totalRows);
  for (let i = 0; i < rows.length; i++) isUsed[rows[i]] = 1;
  const title = file ? basename(file) : 'the US postal codes of vega-datasets';
  const points = select(array, rows, kept);
  const [weights] = weighing.map((column) => readWeights(table, rows, column));
  const { scales, notes: onScales = [] } = model
    ? { scales: model.scales }
    : chooseScales(points, weights, columns, scale);
  const isScaled = scales.data.some((value) => value !== 1);
  notes.push(...onScales);
  if (model && isScaled) notes.push('Scaled each column as it was when the centres were found.');
  const scaled = isScaled ? nd.divide(points, scales) : points;
  return { title, points, columns, scales, scaled, weights, metric, totalRows, isUsed, place, ids, notes };
}
