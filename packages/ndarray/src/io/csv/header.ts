// The row that looks most like the names is taken, noted or asked about, by how much it does.
import { unguard } from './formulas.js';
import { Likeness } from './likeness.js';
import { positionsOf } from './names.js';
import type { Reading } from './reading.js';
import { showText } from './report.js';
import { bestFirst, type Sample, type SampleRow } from './sample.js';
import { Top } from './top.js';
import { startsWithCounts } from './word-vectors.js';

export interface Heading {
  /** One for each column; empty where there is none. */
  readonly names: readonly string[];
  readonly header: SampleRow | undefined;
  /** The first line that may be data. Those before it are titles, the names, and units. */
  readonly start: number;
}

/** The row of names, if there is one. Throws if the likeliest could as well be data. */
function chooseHeader(
  top: Top,
  rows: readonly SampleRow[],
  { options, report }: Reading,
): SampleRow | undefined {
  const wanted = [options.columns, options.textColumns].flat().filter((name) => typeof name === 'string');
  const isWanted = (row: SampleRow): boolean =>
    wanted.length > 0 && top.fits(row) && wanted.every((name) => positionsOf(name, row.cells).length > 0);
  const candidates = rows.map((row) => top.align(row, options.header));
  const [row] = bestFirst(candidates, (row) => {
    const names = row.isComment ? 0 : new Set(row.cells.filter(Boolean)).size;
    return [Number(isWanted(row)), top.rate(row), names, Number(top.touchesNext(row))];
  });
  const likeness = isWanted(row) ? Likeness.Names : top.rate(row);
  const isNames = likeness > Likeness.Unlikely;
  const startsTable = (row: SampleRow): boolean =>
    !row.isComment && !top.isTitle(row) && top.fits(row) && (top.touchesNext(row) || row === top.first);
  if (options.header) return isNames ? row : (candidates.find(startsTable) ?? row);

  const word = top.numeric.find((column) => ['text', 'placeholder'].includes(row.kinds[column]));
  // A table that has a title has names too.
  if (likeness === Likeness.Even && (word !== undefined || !rows.some(top.isTitle))) {
    const column = word ?? top.numeric[0];
    const doubt = `${showText(row.cells[column])} could be a name or a value; set the header option to true or false`;
    const ifWord = column === word ? ', or list it in the missing option' : '';
    throw report.error(row.line, doubt + ifWord, `column${column + 1}`);
  }
  if ([Likeness.Unlikely, Likeness.Even, Likeness.Likely].includes(likeness)) {
    const reading = isNames ? 'names, but it may be data' : 'data, but it may be names';
    report.remark('header', `Read line ${row.line} as ${reading}; the header option settles it.`);
  }
  return isNames ? row : undefined;
}

export function findHeading(sample: Sample, reading: Reading): Heading {
  const { rows, body, width } = sample;
  const top = new Top(sample);
  const hasCounts = startsWithCounts(sample, top.numeric[0]);
  const open = reading.options.header === false ? [] : top.rows.slice(Number(hasCounts));
  const header = open.length > 0 ? chooseHeader(top, open, reading) : undefined;
  const title = open.findLast((row) => top.isTitle(row) && row.line < (body[0]?.line ?? Infinity));
  let last = header ?? title ?? (hasCounts ? rows[0] : undefined);
  for (const row of header ? rows.filter(({ line }) => line > header.line) : []) {
    if (!top.isUnits(row)) break;
    last = row;
  }
  // Below a preamble, a row of words may be its last line as well as the names over their units.
  if (header && last !== header && rows.some(({ line, isComment }) => line < header.line && !isComment)) {
    const doubt = `Read line ${header.line} as names, but line ${last?.line} may be the names`;
    reading.report.remark('preamble', `${doubt}; the skipLines option settles it.`);
  }
  const next = rows.find(({ line }) => line > (last?.line ?? 0));
  if (header && next && !reading.options.header && top.mayContinue(header, next)) {
    const remedy = 'the skipLines option or the header option settles it';
    reading.report.remark('levels', `Read line ${next.line} as data, but it may be more names; ${remedy}.`);
  }
  // Where names and rows differ by more than empty cells, the names hold, and the rows are then refused.
  const length = header && !top.fits(header) ? header.cells.length : width;
  const names = Array.from({ length }, (_, column) => unguard(header?.cells[column] ?? ''));
  return { names, header, start: (last?.line ?? 0) + 1 };
}
