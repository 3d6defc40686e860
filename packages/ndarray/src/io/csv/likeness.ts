// How much a first row that holds numbers looks like names.
import type { SampleRow } from './sample.js';

export enum Likeness {
  Data,
  /** Read as data, with a note. */
  Unlikely,
  /** Words that leave a column without a name. They are the names unless another row may be. */
  Partial,
  /** Asked about. */
  Even,
  /** Read as names, with a note. */
  Likely,
  Names,
}

const isWhole = (cell: string): boolean => /^-?\d+$/.test(cell);
const isYear = (cell: string): boolean => /^((18|19|20)\d\d|2100)$/.test(cell);

export function countsFrom(first: number, cells: readonly string[]): boolean {
  return cells.length > 0 && cells.every((cell, i) => cell === String(first + i));
}

/** The step between a row's numbers, if three or more are equally spaced, as wavelengths or months are; else 0. */
function stepOf({ cells }: SampleRow, numeric: readonly number[]): number {
  const step = (i: number): number => Number(cells[numeric[i + 1]]) - Number(cells[numeric[i]]);
  const isEven =
    numeric.length > 2 && numeric.slice(1).every((_, i) => Math.abs(step(i) / step(0) - 1) < 1e-6);
  return isEven ? step(0) : 0;
}

/** pandas and R write no name over their index. They count its rows, and pandas counts its columns too. */
function besideIndex(names: readonly string[], index: readonly string[], isText: boolean): Likeness {
  const isUsual = countsFrom(0, names) || names.every(isYear);
  const isCount = countsFrom(0, index.slice(0, 3)) || index.slice(0, 3).join() === '1,2,3';
  const isIndex = isCount || (isText && names.every(isWhole));
  if (isUsual && isIndex) return Likeness.Names;
  return (isUsual || isIndex) && new Set(names).size === names.length ? Likeness.Likely : Likeness.Unlikely;
}

/** `body` are the rows of data, and `numeric` the columns in which they hold numbers. */
export function likenessOf(row: SampleRow, body: readonly SampleRow[], numeric: readonly number[]): Likeness {
  const words = numeric.filter((column) => row.kinds[column] === 'text').map((column) => row.cells[column]);
  if (2 * new Set(words).size > numeric.length) return Likeness.Likely;
  if (words.length > 0 || numeric.some((column) => row.kinds[column] === 'placeholder')) return Likeness.Even;
  const rest = body.filter(({ line }) => line > row.line);
  if (rest.length === 0) return Likeness.Data;

  const names = row.cells.slice(row.cells.findIndex(Boolean));
  const index = row.cells[0] === '' && names.every(Boolean) ? rest.map(({ cells }) => cells[0]) : [''];
  if (index.every(Boolean)) return besideIndex(names, index, numeric[0] !== 0);

  const cells = numeric.map((column) => row.cells[column]);
  const step = stepOf(row, numeric);
  const isScale = numeric[0] > 0 && step !== 0 && (countsFrom(1, cells) || step !== stepOf(rest[0], numeric));
  const otherwise = isScale ? Likeness.Unlikely : Likeness.Data;
  if (cells.length === 0 || !cells.every(isWhole) || new Set(cells).size < cells.length) return otherwise;
  const below = rest.flatMap((other) => numeric.map((column) => other.cells[column])).filter(Boolean);
  if (cells.every(isYear) && 2 * below.filter(isYear).length <= below.length) {
    return cells.length === 1 && below.some((cell) => /^\d{4}$/.test(cell))
      ? Likeness.Unlikely
      : Likeness.Even;
  }
  const fractions = below.filter((cell) => /[.,]/.test(cell)).length;
  const standsOut = cells.length > 1 && rest.length > 2 && fractions > 0.9 * below.length;
  const isNumbered = countsFrom(0, cells) || countsFrom(0, row.cells);
  if (standsOut && isNumbered) return Likeness.Even;
  return standsOut || isNumbered ? Likeness.Unlikely : otherwise;
}
