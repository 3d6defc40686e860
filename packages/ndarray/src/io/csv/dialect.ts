// Splits the sample in each way that its bytes allow, and takes the one that makes the most sense.
import type { Reading } from './reading.js';
import { weighRivals } from './rivals.js';
import { bestFirst, type Head, type Sample, splitSample } from './sample.js';
import { isLiteral } from './word-vectors.js';

/** In the order that settles a tie. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];

/** Each column costs microseconds and hundreds of bytes, whatever the number of rows. */
const MAX_COLUMNS = 2 ** 20;

function checkWidth(bytes: Buffer, delimiter: string, where: string): void {
  const lines = bytes.length < MAX_COLUMNS ? [] : bytes.toString('latin1').split(/[\r\n]+/);
  const width = (line: string): number =>
    line.split(delimiter === ' ' ? / +/ : delimiter, MAX_COLUMNS + 1).length;
  if (lines.every((line) => line.length < MAX_COLUMNS || width(line) <= MAX_COLUMNS)) return;
  throw new RangeError(`${where}: a line is over the limit of ${MAX_COLUMNS} cells; use .npy for such data`);
}

function hasNames({ rows, width, body }: Sample): boolean {
  const inBody = new Set(body);
  const lastLine = body.at(-1)?.line ?? 0;
  const above = rows.findLast((row) => row.line < lastLine && !inBody.has(row) && !row.isComment);
  // Split wrongly, a row of numbers gives cells such as `1;2`, which are no names.
  return (
    above?.cells.length === width &&
    width > 1 &&
    !above.cells.some((cell) => /^-?\d+[;|\t]|[;|\t]-?\d+$/.test(cell))
  );
}

/** How much sense a split makes, as numbers to compare in order. */
function merits(sample: Sample): number[] {
  const { dialect, width, body, fitting } = sample;
  if (width < 2 && dialect.delimiter !== ',' && !body[0]?.text.startsWith('[')) return [-1];
  // `1,5;2,5` has four digits in numbers when split at `;`, and two when split at `,`.
  const numbers = body.map(({ cells, kinds }) => cells.filter((_, i) => kinds[i] === 'number').join(''));
  const digits = numbers.join('').replace(/\D/g, '').length + 1;
  return [Number(body.length > 0), Number(hasNames(sample)), digits * fitting, Number(width > 1)];
}

/** Spaces also occur in text, as in `Jan 2020,15`. They are in the running only if no other delimiter will do. */
function rulesOutSpaces({ rows, width, body, fitting }: Sample): boolean {
  const cutsNumbers = body.some(({ cells }) => cells.some((cell) => /^\d+\s+-?\d+$|\s"\[[^\]]*$/.test(cell)));
  return width > 1 && body.length > 0 && 2 * fitting > rows.length && !cutsNumbers;
}

export function takeSample({ bytes, line }: Head, reading: Reading): Sample {
  const { options, findings } = reading;
  const { comments, quotes = findings.quotes } = options;
  const split = (delimiter: string, quotes: boolean): Sample =>
    splitSample(bytes, line, { delimiter, quotes, comments }, reading);
  const given = options.delimiter ?? /^"?sep=([,;|\t])"?[\r\n]/.exec(bytes.toString('latin1', 0, 8))?.[1];
  // A file of one column is split at commas or, if its lines are vectors, at tabs.
  const isCandidate = (mark: string): boolean =>
    mark === ',' || bytes.includes(mark) || (mark === '\t' && /^\[/m.test(bytes.toString('latin1')));
  const samples: Sample[] = [];
  for (const delimiter of given ? [given] : DELIMITERS.filter(isCandidate)) {
    if (delimiter === ' ' && samples.some(rulesOutSpaces)) break;
    checkWidth(bytes, delimiter, reading.report.where);
    const quoted = split(delimiter, quotes ?? true);
    // Files of words, between blanks, seldom have quoting.
    const literal =
      quotes === undefined && /\s/.test(delimiter) && bytes.includes('"') && split(delimiter, false);
    samples.push(literal && isLiteral(literal, quoted) ? literal : quoted);
  }
  const ranked = bestFirst(samples, merits);
  if (!options.delimiter && !hasNames(ranked[0])) weighRivals(ranked, reading.report);
  return ranked[0];
}
