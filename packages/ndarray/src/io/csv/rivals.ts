// Without a row of names to show the delimiter, another one may fit the lines as well.
import { spell } from './cell.js';
import { type Report, showText } from './report.js';
import type { Sample, SampleRow } from './sample.js';

/** Asks if every row, such as `1,5` under one name or `1 500`, could also be a single number. */
function checkSplit({ rows, body, width, dialect: { delimiter } }: Sample, report: Report): void {
  const { line, text } = body[0];
  const name = rows.find((row) => row.line === line - 1 && row.cells.length === 1 && !row.isComment)?.text;
  // A leading zero after the comma, as in 1,05, is a sign of a fraction.
  const hasFraction = body.some((row) => /^-?\d+,0\d+$/.test(row.text));
  const isInDoubt = delimiter === ' ' ? width === 2 : delimiter === ',' && (name || hasFraction);
  if (!isInDoubt || !body.every((row) => spell(row.text, ',') ?? spell(row.text, '.'))) return;
  const remedy = `set the delimiter option to ';' for one, or to '${delimiter}'`;
  if (delimiter === ',' && !name)
    report.remark('split', `Read ${showText(text)} as several numbers; ${remedy}.`);
  else
    throw report.error(
      line,
      `${showText(text)} could be one number or several; ${remedy}`,
      name ?? 'column1',
    );
}

/** The commas of `1,5;2,5` are plainly decimal. That of `1,5;6;7` may not be. */
function hasDecimalCommas({ cells, kinds }: SampleRow): boolean {
  const numbers = cells.filter((_, i) => kinds[i] === 'number');
  return numbers.length > 1 && numbers.every((cell) => cell.includes(','));
}

export function weighRivals([best, ...others]: readonly Sample[], report: Report): void {
  const { body, width, dialect } = best;
  if (body.length === 0 || width < 2 || dialect.delimiter === '\t') return;
  checkSplit(best, report);
  const rival = others.find((other) => other.width > 1 && other.body.length >= body.length)?.dialect
    .delimiter;
  if (!rival || rival === ' ' || (rival === ',' && body.every(hasDecimalCommas))) return;
  const { line, text, cells, kinds } = body[0];
  const doubt = `could be split at ${showText(dialect.delimiter)} or at ${showText(rival)}`;
  const hidesNumber = cells.some(
    (cell, i) => kinds[i] === 'text' && cell.split(rival).some((part) => spell(part, '.')),
  );
  // Bars separate the items of a list about as often as they do cells.
  if (dialect.delimiter === '|' || ((dialect.delimiter !== ',' || rival === '\t') && hidesNumber)) {
    throw report.error(line, `${showText(text)} ${doubt}; set the delimiter option`);
  }
  report.remark(
    'delimiter',
    `The lines ${doubt}, and were split at the first; the delimiter option settles it.`,
  );
}
