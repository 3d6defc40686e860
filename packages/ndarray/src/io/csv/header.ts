// Rates each row at the top as a row of names. The best is taken, noted or asked about, by its rating.
import { unguard } from './formulas.js';
import { countsFrom, Likeness, likenessOf } from './likeness.js';
import { positionsOf } from './names.js';
import type { Reading } from './reading.js';
import { showText } from './report.js';
import { bestFirst, type Sample, type SampleRow } from './sample.js';

export interface Heading {
  /** One for each column; empty where there is none. */
  readonly names: readonly string[];
  readonly header: SampleRow | undefined;
  /** The first line that may be data. Those before it are titles, the names, and units. */
  readonly start: number;
}

const filled = ({ cells }: SampleRow): number => cells.filter(Boolean).length;
const lastFilled = ({ cells }: SampleRow): number => cells.findLastIndex(Boolean) + 1;

export function findHeading({ rows, body, width }: Sample, { options, report }: Reading): Heading {
  // The first row of numbers that is as full as most: details such as `Rows,2,` may stand above the names.
  const usual = body.map(filled).sort((a, b) => a - b)[(body.length - 1) >> 1];
  const first = body.find(
    (row) => filled(row) >= usual || !row.cells.includes('', 1) || countsFrom(0, row.cells.filter(Boolean)),
  );
  const under = (row?: SampleRow): SampleRow[] => body.filter(({ line }) => line > (row?.line ?? 0));
  const rest = under(first);
  const count = (column: number, kind: string): number =>
    (rest.length > 0 ? rest : body).reduce((sum, { kinds }) => sum + Number(kinds[column] === kind), 0);
  const numeric = [...Array(width).keys()].filter((i) => !first || count(i, 'number') > count(i, 'text'));
  const used = body.reduce((most, row) => Math.max(most, lastFilled(row)), 0);
  const wanted = [options.columns, options.textColumns].flat().filter((name) => typeof name === 'string');
  const index = body.map(({ cells }) => cells[0]);
  const isLabelled = body.every(({ kinds, text }) => kinds[0] === 'text' || text.startsWith('"'));
  const hasRowNames =
    used === width && (options.header || isLabelled || (body.length > 1 && countsFrom(1, index)));

  const hasWords = ({ kinds }: SampleRow): boolean => numeric.some((column) => kinds[column] === 'text');
  const touchesNext = (row: SampleRow): boolean =>
    rows.some(({ line, text }) => line === row.line + 1 && text !== '""');
  const fits = (row: SampleRow): boolean => lastFilled(row) <= width && row.cells.length >= used;
  const isWords = (row: SampleRow): boolean => !row.kinds.includes('number') && row.kinds.includes('text');
  const isTitle = (row: SampleRow): boolean =>
    !row.isComment && isWords(row) && (row.cells.length !== width || (filled(row) === 1 && hasWords(row)));

  /** Each name over its column: NumPy writes a # before them, and R has none for the names of its rows. */
  function align(row: SampleRow): SampleRow {
    const { cells, kinds, text, isComment } = row;
    if (isComment)
      return { ...row, cells: [cells[0].replace(/^#\s*/, ''), ...cells.slice(1)].slice(+(cells[0] === '#')) };
    const isShort =
      hasRowNames &&
      cells.length === width - 1 &&
      (width > 2 || text.startsWith('"') || (options.header && countsFrom(0, index)));
    return isShort && touchesNext(row)
      ? { ...row, cells: ['', ...cells], kinds: ['missing', ...kinds] }
      : row;
  }

  function rate(row: SampleRow): Likeness {
    const { cells, kinds, text } = row;
    if (row.isComment) {
      const isLast =
        text.startsWith('#') &&
        !top.some((other) => !other.isComment && fits(other) && isWords(other) && hasWords(other)) &&
        row.line === top.findLast(({ isComment }) => isComment)?.line;
      const isNames =
        isLast && cells.length === width && !kinds.includes('number') && !cells[0].includes(':');
      return isNames ? Likeness.Names : Likeness.Data;
    }
    if (
      kinds.includes('number')
        ? row !== first
        : filled(row) === 1 &&
          (width > 2 || cells.length < width || (lastFilled(row) < used && !touchesNext(row)))
    )
      return Likeness.Data;
    if (row === first || (!hasWords(row) && cells.length >= width))
      return likenessOf(row, under(row), numeric);
    if (fits(row)) return lastFilled(row) < used ? Likeness.Partial : Likeness.Names;
    return isWords(row) && touchesNext(row) ? Likeness.Partial : Likeness.Data;
  }

  // Word vectors may start with their number and their length.
  const counts =
    numeric[0] !== 0 && new RegExp(`^\\d+ ${width - 1}$`).test(rows[0].text) ? rows[0] : undefined;
  const top = rows.filter((row) => row.line <= (first?.line ?? Infinity) && row !== counts);
  const rated = top.map(align).map((row) => {
    const isWanted =
      wanted.length > 0 && fits(row) && wanted.every((name) => positionsOf(name, row.cells).length > 0);
    return { row, likeness: isWanted ? Likeness.Names : rate(row), isWanted };
  });
  const [best] = bestFirst(rated, ({ row, likeness, isWanted }) => [
    Number(isWanted),
    likeness,
    row.isComment ? 0 : 2 * new Set(row.cells.filter(Boolean)).size + Number(touchesNext(row)),
  ]);
  const title = top.findLast((row) => isTitle(row) && row.line < (body[0]?.line ?? Infinity));

  function choose({ row, likeness }: (typeof rated)[number]): SampleRow | undefined {
    const isNames = likeness > Likeness.Unlikely;
    const isStart = (row: SampleRow): boolean =>
      !row.isComment && fits(row) && (touchesNext(row) || row === first);
    if (options.header)
      return isNames
        ? row
        : (rated.map(({ row }) => row).find((row) => isStart(row) && !isTitle(row)) ?? row);
    const word = numeric.find(
      (column) => row.kinds[column] === 'text' || row.kinds[column] === 'placeholder',
    );
    // A table that has a title has names too.
    if (likeness === Likeness.Even && (!title || word !== undefined)) {
      const column = word ?? numeric[0];
      const remedy = `set the header option to true or false${column === word ? ', or list it in the missing option' : ''}`;
      throw report.error(
        row.line,
        `column${column + 1}`,
        `${showText(row.cells[column])} could be a name or a value; ${remedy}`,
      );
    }
    if ([Likeness.Unlikely, Likeness.Even, Likeness.Likely].includes(likeness)) {
      const reading = isNames ? 'names, but it may be data' : 'data, but it may be names';
      report.remark('header', `Read line ${row.line} as ${reading}; the header option settles it.`);
    }
    return isNames ? row : undefined;
  }

  const header = options.header === false || !best ? undefined : choose(best);
  let last = header ?? counts ?? (options.header === false ? undefined : title);
  // Rows such as `,m,[kg]` under the names are units. A free digit would make one a damaged number instead.
  const isNumeric = new Set(numeric);
  const isUnit = (cell: string, column: number): boolean =>
    isNumeric.has(column) ? !/(^|[^\p{L}^\d])\d(?!\/)/u.test(cell) : /^(-?|[[(].*[\])])$/.test(cell);
  for (const row of header && first ? rows.filter(({ line }) => line > header.line) : []) {
    if (row.cells.length < 2 || !hasWords(row) || !row.cells.every(isUnit)) break;
    last = row;
  }
  // Where names and rows differ by more than empty cells, the names hold, and the rows are then refused.
  const length = header && !fits(header) ? header.cells.length : width;
  const names = Array.from({ length }, (_, column) => unguard(header?.cells[column] ?? ''));
  return { names, header, start: (last?.line ?? 0) + 1 };
}
