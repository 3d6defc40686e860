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

/** Three or more numbers at equal steps, such as wavelengths or months. */
function isScale({ cells }: SampleRow, numeric: readonly number[]): boolean {
  const step = (i: number): number => Number(cells[numeric[i + 1]]) - Number(cells[numeric[i]]);
  return numeric.length > 2 && numeric.slice(1).every((_, i) => Math.abs(step(i) / step(0) - 1) < 1e-6);
}

/** pandas and R write no name over their index. They count its rows, and pandas counts its columns too. */
function besideIndex(names: readonly string[], index: readonly string[], isText: boolean): Likeness {
  const isUsual = countsFrom(0, names) || names.every(isYear);
  const isCount = countsFrom(0, index.slice(0, 3)) || index.slice(0, 3).join() === '1,2,3';
  const isIndex = isCount || (isText && names.every(isWhole));
  if (isUsual && isIndex) return Likeness.Names;
  return (isUsual || isIndex) && new Set(names).size === names.length ? Likeness.Likely : Likeness.Unlikely;
}

/** `rest` are the rows of data under `row`, and `numeric` the columns in which they hold numbers. */
export function likenessOf(row: SampleRow, rest: readonly SampleRow[], numeric: readonly number[]): Likeness {
  const words = numeric.filter((column) => row.kinds[column] === 'text').map((column) => row.cells[column]);
  if (2 * new Set(words).size > numeric.length) return Likeness.Likely;
  if (words.length > 0 || numeric.some((column) => row.kinds[column] === 'placeholder')) return Likeness.Even;
  if (rest.length === 0) return Likeness.Data;

  const names = row.cells.slice(row.cells.findIndex(Boolean));
  const index = row.cells[0] === '' && names.every(Boolean) ? rest.map(({ cells }) => cells[0]) : [''];
  if (index.every(Boolean)) return besideIndex(names, index, numeric[0] !== 0);

  const cells = numeric.map((column) => row.cells[column]);
  const isLabelledScale =
    numeric[0] > 0 && isScale(row, numeric) && (countsFrom(1, cells) || !isScale(rest[0], numeric));
  const otherwise = isLabelledScale ? Likeness.Unlikely : Likeness.Data;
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
