// The rows at the top of a file, and how much each looks like the names.
import { countsFrom, Likeness, likenessOf } from './likeness.js';
import type { Sample, SampleRow } from './sample.js';

const filled = ({ cells }: SampleRow): number => cells.filter(Boolean).length;
const lastFilled = ({ cells }: SampleRow): number => cells.findLastIndex(Boolean) + 1;
const isWords = ({ kinds }: SampleRow): boolean => kinds.includes('text') && !kinds.includes('number');

/** The rows down to the first full row of numbers, measured against those below. */
export class Top {
  readonly first: SampleRow | undefined;
  readonly rows: readonly SampleRow[];
  /** The columns that mostly hold numbers. */
  readonly numeric: readonly number[];
  /** The number of columns, without empty ones at the end. */
  readonly used: number;

  constructor(readonly sample: Sample) {
    const { rows, body, width } = sample;
    // Details such as `Rows,2,` may stand above the names. Only names leave their first cells empty.
    const usual = body.map(filled).sort((a, b) => a - b)[(body.length - 1) >> 1];
    const lacksIndex = ({ cells }: SampleRow): boolean =>
      !cells.includes('', 1) || countsFrom(0, cells.filter(Boolean));
    this.first = body.find((row) => filled(row) >= usual || lacksIndex(row));
    this.rows = rows.filter(({ line }) => line <= (this.first?.line ?? Infinity));
    const rest = body.length > 1 ? body.filter((row) => row !== this.first) : body;
    const count = (i: number, kind: string): number => rest.filter(({ kinds }) => kinds[i] === kind).length;
    this.numeric = [...Array(width).keys()].filter(
      (i) => !this.first || count(i, 'number') > count(i, 'text'),
    );
    this.used = body.reduce((most, row) => Math.max(most, lastFilled(row)), 0);
  }

  hasWords = ({ kinds }: SampleRow): boolean => this.numeric.some((column) => kinds[column] === 'text');
  fits = (row: SampleRow): boolean => lastFilled(row) <= this.sample.width && row.cells.length >= this.used;
  touchesNext = (row: SampleRow): boolean =>
    this.sample.rows.some(({ line, text }) => line === row.line + 1 && text !== '""');

  isTitle = (row: SampleRow): boolean => {
    const isLone = filled(row) === 1 && this.hasWords(row);
    return !row.isComment && isWords(row) && (isLone || row.cells.length !== this.sample.width);
  };

  /** Each name over its column: NumPy writes a # before them, and R has none for the names of its rows. */
  align(row: SampleRow, isGiven = false): SampleRow {
    const { cells, kinds, text } = row;
    const { body, width } = this.sample;
    if (row.isComment)
      return { ...row, cells: cells[0] === '#' ? cells.slice(1) : cells.with(0, cells[0].slice(1).trim()) };
    if (cells.length !== width - 1 || this.used < width) return row;
    const index = body.map(({ cells }) => cells[0]);
    const isLabelled = body.every(({ kinds, text }) => kinds[0] === 'text' || text.startsWith('"'));
    const hasRowNames = isGiven || isLabelled || (body.length > 1 && countsFrom(1, index));
    const mayBeTitle = width === 2 && !text.startsWith('"') && !(isGiven && countsFrom(0, index));
    return hasRowNames && !mayBeTitle ? { ...row, cells: ['', ...cells], kinds: ['missing', ...kinds] } : row;
  }

  rate(row: SampleRow): Likeness {
    const { cells, kinds, text, line } = row;
    const { body, width } = this.sample;
    if (row === this.first) return likenessOf(row, body, this.numeric);
    if (kinds.includes('number')) return Likeness.Data;
    if (row.isComment) {
      // Only the last comment can be the names, and only if no row of words is.
      const outdoes = (other: SampleRow): boolean =>
        other.isComment ? other.line > line : isWords(other) && this.fits(other) && this.hasWords(other);
      const isNames = text.startsWith('#') && cells.length === width && !cells[0].includes(':');
      return isNames && !this.rows.some(outdoes) ? Likeness.Names : Likeness.Data;
    }
    const isApart = !this.touchesNext(row);
    const isPartial = lastFilled(row) < this.used || !this.fits(row);
    if (filled(row) === 1 && (width > 2 || cells.length < width || (isPartial && isApart)))
      return Likeness.Data;
    if (!this.hasWords(row) && cells.length >= width) return likenessOf(row, body, this.numeric);
    if (!this.fits(row) && (isApart || !isWords(row))) return Likeness.Data;
    return isPartial || (isApart && !cells[0]) ? Likeness.Partial : Likeness.Names;
  }

  /** Under the names of a pivot table, pandas writes another level of them, and the name of the index alone. */
  mayContinue(header: SampleRow, row: SampleRow): boolean {
    if (row === this.first)
      return this.numeric.length > 1 && !this.hasWords(row) && this.rate(row) === Likeness.Even;
    return !header.cells[0] && header.line > 1 && lastFilled(row) === 1 && isWords(row);
  }

  /** A row such as `,m,[kg]` under the names. A free digit would make it a damaged number instead. */
  isUnits(row: SampleRow): boolean {
    const numeric = new Set(this.numeric);
    const isUnit = (cell: string, column: number): boolean =>
      numeric.has(column) ? !/(^|[^\p{L}^\d])\d(?!\/)/u.test(cell) : /^(-?|[[(].*[\])])$/.test(cell);
    // A dash is the unit of a count, if the row has no label either.
    const hasDash = numeric.size < row.cells.length && this.numeric.some((i) => row.cells[i] === '-');
    return (
      Boolean(this.first) &&
      row.cells.length > 1 &&
      (this.hasWords(row) || hasDash) &&
      row.cells.every(isUnit)
    );
  }
}
