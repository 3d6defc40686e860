// Finds the row of names, and the row on which the data starts.
import { spell } from './cell.js';
import { unguard } from './formulas.js';
import type { LoadCsvOptions } from './options.js';
import { isComment } from './records.js';
import { type Report, showText } from './report.js';
import type { Sample, SampleRow } from './sample.js';

export interface Heading {
  /** One for each column; empty where there is none. */
  readonly names: readonly string[];
  readonly header: SampleRow | undefined;
  /** The sample's rows from the first of the data on. */
  readonly data: readonly SampleRow[];
}

/** Names that differ only in case or in how accents are stored are the same to a person. */
export function foldName(name: string): string {
  return name.trim().normalize('NFC').toLowerCase();
}

const filled = ({ cells }: SampleRow): number => cells.filter(Boolean).length;
const lastFilled = (cells: readonly string[]): number => cells.findLastIndex(Boolean) + 1;

/** Whether `cells` count up by one, as 2019, 2020, 2021 do. */
function countsUp(cells: readonly string[]): boolean {
  return cells.length > 1 && cells.every((cell, i) => cell === String(Number(cells[0]) + i));
}

class HeaderSearch {
  /** The first row that is as full as most, and holds a number. */
  readonly first: SampleRow | undefined;
  readonly above: readonly SampleRow[];
  /** The positions of the columns that mostly hold numbers. */
  readonly numeric: readonly number[];
  readonly wanted: readonly string[];

  constructor(
    readonly sample: Sample,
    readonly options: LoadCsvOptions,
    readonly report: Report,
  ) {
    const { rows, body, width } = sample;
    const usual = body.map(filled).sort((a, b) => a - b)[(body.length - 1) >> 1];
    this.first = body.find((row) => filled(row) >= usual);
    this.above = rows.filter(({ line }) => line < (this.first?.line ?? Infinity));
    const rest = body.length > 1 ? body.filter((row) => row !== this.first) : body;
    const count = (column: number, kind: string): number =>
      rest.filter(({ kinds }) => kinds[column] === kind).length;
    const all = Array.from({ length: width }, (_, column) => column);
    this.numeric =
      body.length > 0 ? all.filter((column) => count(column, 'number') > count(column, 'text')) : all;
    this.wanted = (options.columns ?? []).filter((name) => typeof name === 'string').map(foldName);
  }

  textOverNumbers({ kinds }: SampleRow): number[] {
    return this.numeric.filter((column) => kinds[column] === 'text');
  }

  hasWanted({ cells }: SampleRow): boolean {
    const names = new Set(cells.map(foldName));
    return this.wanted.length > 0 && this.wanted.every((name) => names.has(name));
  }

  /** Quotes on the first row alone mark names, even if they look like numbers. */
  quotedRow(): SampleRow | undefined {
    const [top, ...rest] = this.sample.rows;
    const isData = (row: SampleRow): boolean => !row.text.includes('"') && !row.kinds.includes('text');
    const fits = top.cells.length === this.sample.width && rest.length > 0 && rest.every(isData);
    return fits &&
      /^("[^"]*"[^"]?)+$/.test(top.text) &&
      !top.cells.some((cell) => /^-?[\d.]+,[\d,.]+$/.test(cell))
      ? top
      : undefined;
  }

  /** The row of text above the data that names the most columns. */
  rowOfText(): SampleRow | undefined {
    const { width, rows } = this.sample;
    const isTitle = (row: SampleRow): boolean => filled(row) === 1 && (width > 2 || row.cells.length < width);
    // R leaves out the name of the first column, which moves the others one to the left.
    const standsOverNumbers = (row: SampleRow): boolean =>
      this.textOverNumbers(row).length > 0 || (row.cells.length < width && row.kinds.includes('text'));
    const touchesNext = (row: SampleRow): boolean =>
      rows.some(({ line, text }) => line === row.line + 1 && text !== '""');
    const rank = (row: SampleRow): number =>
      Number(this.hasWanted(row)) * 4 * width +
      2 * new Set(row.cells.filter(Boolean)).size +
      Number(touchesNext(row));
    return this.above
      .filter((row) => !isComment(row) && !row.kinds.includes('number') && standsOverNumbers(row))
      .filter((row) => !isTitle(row) || (row.cells.length === width && this.hasWanted(row)))
      .sort((a, b) => rank(b) - rank(a))[0];
  }

  /** NumPy's savetxt writes the names as a comment. */
  commentOfNames(): SampleRow | undefined {
    const row = this.above.findLast(isComment);
    if (!row?.text.startsWith('#') || row.kinds.includes('number')) return undefined;
    const cells = row.cells[0] === '#' ? row.cells.slice(1) : row.cells.with(0, row.cells[0].slice(1).trim());
    return cells.length === this.sample.width && !cells[0].includes(':') ? { ...row, cells } : undefined;
  }

  /** The first row of numbers, if it is names after all. Throws if it could be either. */
  rowWithNumbers(): SampleRow | undefined {
    const { first, numeric, report, sample } = this;
    if (!first || this.options.header || this.hasWanted(first)) return first;
    const rest = sample.body.filter(({ line }) => line > first.line);
    const inNumeric = ({ cells }: SampleRow): string[] => numeric.map((column) => cells[column]);
    const cells = inNumeric(first);
    const text = this.textOverNumbers(first);
    // pandas names its columns 0, 1, 2, and leaves the name of its index empty.
    const numbered = cells[0] === '0' && countsUp(cells);
    const indexed = first.cells[0] === '' && first.cells[1] === '0' && rest[0]?.cells[0] === '0';
    if (2 * text.length > cells.length) return first;
    if (indexed && (sample.width === 2 || countsUp(first.cells.slice(1)))) return first;

    const isYears = (some: string[]): boolean => countsUp(some) && /^(19|20)\d\d$/.test(some[0]);
    const fractions = rest.flatMap(inNumeric).filter((cell) => /[.,]/.test(cell)).length;
    const doubtful =
      (isYears(cells) && rest.length > 0 && !isYears(inNumeric(rest[0]))) ||
      (numbered && rest.length > 2 && fractions > 0.9 * rest.length * cells.length);
    if (text.length === 0 && !doubtful) return undefined;
    const column = text[0] ?? numeric[0];
    throw report.error(
      first.line,
      `column${column + 1}`,
      `${showText(first.cells[column])} could be a name or a value; set the header option to true or false`,
    );
  }

  /** A row such as `,m,[kg]` under the names. A free digit would make it a damaged number instead. */
  isUnits(row: SampleRow): boolean {
    const numeric = new Set(this.numeric);
    const fits = (cell: string, column: number): boolean =>
      numeric.has(column) ? !/(^|[^\p{L}^\d])\d(?!\/)/u.test(cell) : /^(-?|[[(].*[\])])$/.test(cell);
    const hasSign = /[\p{L}%°]/u.test(row.text) || numeric.size < row.cells.length;
    return (
      filled(row) + row.cells.length > 2 &&
      this.textOverNumbers(row).length > 0 &&
      hasSign &&
      row.cells.every(fits)
    );
  }

  /** Without names: the first row that is not a title. */
  firstOfData(): SampleRow | undefined {
    const { rows, width } = this.sample;
    const isTitle = (row: SampleRow): boolean =>
      !isComment(row) &&
      filled(row) === 1 &&
      row.kinds.includes('text') &&
      (row.cells.length !== width || this.textOverNumbers(row).length > 0);
    if (this.options.header === false) return rows[0];
    const firstNumber = rows.find((row) => !isComment(row) && row.kinds.includes('number'));
    const last = this.above.findLast((row) => isTitle(row) && row.line < (firstNumber?.line ?? Infinity));
    return rows.find(({ line }) => line > (last?.line ?? 0));
  }
}

/** Throws if every row, such as `1,5` under one name or `1 500`, could also be a single number. */
function checkSplit({ rows, body, dialect: { delimiter } }: Sample, report: Report): void {
  const above = rows[rows.indexOf(body[0]) - 1];
  const hasOneName = above?.cells.length === 1 && above.line + 1 === body[0].line && !isComment(above);
  const isOneNumber = ({ text, cells }: SampleRow): boolean =>
    cells.length > 1 && (spell(text, ',') ?? spell(text, '.')) !== undefined;
  const isInDoubt =
    delimiter === ' ' ? body.length > 0 && body[0].cells.length === 2 : delimiter === ',' && hasOneName;
  if (!isInDoubt || !body.every(isOneNumber)) return;
  throw report.error(
    body[0].line,
    hasOneName ? above.cells[0] : 'column1',
    `${showText(body[0].text)} could be one number or several; set the delimiter option to ';' for one, or to '${delimiter}'`,
  );
}

function namesOf({ cells }: SampleRow, { width, body }: Sample): string[] {
  const used = body.reduce((most, row) => Math.max(most, lastFilled(row.cells)), 0);
  const hasRowNames =
    cells.length === width - 1 &&
    used === width &&
    body.every((row) => row.kinds[0] === 'text' || row.text.startsWith('"'));
  const names = (hasRowNames ? ['', ...cells] : cells).map(unguard);
  // Where names and rows differ by more than empty cells, the names hold, and the rows are then refused.
  const agrees = lastFilled(names) <= width && names.length >= used;
  return agrees ? Array.from({ length: width }, (_, column) => names[column] ?? '') : names;
}

export function findHeading(sample: Sample, options: LoadCsvOptions, report: Report): Heading {
  if (!options.delimiter) checkSplit(sample, report);
  const search = new HeaderSearch(sample, options, report);
  const header =
    options.header === false
      ? undefined
      : (search.quotedRow() ?? search.rowOfText() ?? search.commentOfNames() ?? search.rowWithNumbers());
  const start = header ? header.line + 1 : (search.firstOfData()?.line ?? Infinity);
  for (const { line } of sample.rows) {
    if (line < (header?.line ?? start)) report.skip(line, 'above the table');
  }
  const data = sample.rows.filter(({ line }) => line >= start);
  if (header && search.first && data[0] && search.isUnits(data[0])) {
    report.skip((data.shift() as SampleRow).line, 'units under the names');
  }
  return { names: header ? namesOf(header, sample) : new Array(sample.width).fill(''), header, data };
}
