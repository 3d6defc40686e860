// The first rows of a file, split by the delimiter that makes the most sense of them.
import type { CellKind, Vocabulary } from './cell.js';
import { type CsvRecord, type Dialect, isBlank, isComment, readRecords } from './records.js';
import { nextLine } from './text.js';

/** A sample has this many rows that are not comments, or fewer if they are long. */
const SAMPLE_ROWS = 100;
const SAMPLE_BYTES = 32 * 2 ** 10;
const MIN_ROWS = 8;

/** In the order that settles a tie. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];

export interface SampleRow extends CsvRecord {
  readonly kinds: readonly CellKind[];
}

export interface Sample {
  readonly dialect: Dialect;
  /** The rows that are not blank. */
  readonly rows: readonly SampleRow[];
  /** The usual number of cells in a row of data. */
  readonly width: number;
  /** The rows of that width that hold a number. */
  readonly body: readonly SampleRow[];
}

/** Where the sample ends, and whether `head` has enough lines for one. */
export function measureSample(head: Buffer): { end: number; isEnough: boolean } {
  let rows = 0;
  let bytes = 0;
  let end = 0;
  while (end < head.length && rows < SAMPLE_ROWS && (rows < MIN_ROWS || bytes < SAMPLE_BYTES)) {
    const start = end;
    end = nextLine(head, start);
    if (/^(#|[\s,;]*$)/.test(head.toString('latin1', start, end))) continue;
    rows++;
    bytes += end - start;
  }
  return { end, isEnough: rows >= MIN_ROWS };
}

/** The commonest length; in a tie, that of the later rows. */
function usualWidth(rows: readonly CsvRecord[]): number {
  const counts = new Map<number, number>();
  let usual = 0;
  for (const { cells } of rows) {
    const count = (counts.get(cells.length) ?? 0) + 1;
    counts.set(cells.length, count);
    if (count >= (counts.get(usual) ?? 0)) usual = cells.length;
  }
  return usual;
}

function split(lines: Buffer, dialect: Dialect, vocabulary: Vocabulary): Sample {
  const rows = readRecords(lines, { position: 0, line: 1 }, dialect, lines.length + 1)
    .filter((record) => !isBlank(record))
    .map((record) => ({ ...record, kinds: record.cells.map((cell) => vocabulary.kindOf(cell)) }));
  const numeric = rows.filter(({ kinds }) => kinds.includes('number'));
  const plain = (some: SampleRow[]): SampleRow[] => some.filter((row) => !isComment(row));
  // Rows that all start with # are data, such as colours, unless a table without numbers follows them.
  const isHashData =
    plain(numeric).length === 0 && plain(rows).length < 2 && rows.every(({ text }) => !text.startsWith('# '));
  const data = isHashData ? numeric : plain(numeric);
  const width = usualWidth([data, plain(rows), rows].find((some) => some.length > 0) ?? []);
  return { dialect, rows, width, body: data.filter(({ cells }) => cells.length === width) };
}

/** How much sense a delimiter makes, as numbers to compare in order. */
function merits({ dialect, rows, width, body }: Sample): number[] {
  if (width < 2 && dialect.delimiter !== ',') return [-1];
  const fitting = rows.filter(({ cells }) => cells.length === width);
  const inBody = new Set(body);
  const lastLine = body.at(-1)?.line ?? 0;
  const above = rows.findLast((row) => row.line < lastLine && !inBody.has(row) && !isComment(row));
  const hasNames = above?.cells.length === width && width > 1;
  // `1,5;2,5` has four digits in numbers when split at `;`, and two when split at `,`.
  let digits = 1;
  for (const { cells, kinds } of body) {
    for (let i = 0; i < width; i++) if (kinds[i] === 'number') digits += cells[i].replace(/\D/g, '').length;
  }
  return [Number(body.length > 0), Number(hasNames), digits * fitting.length, Number(width > 1)];
}

/** Spaces also occur in text, as in `Jan 2020,15`. They are in the running only if no other delimiter will do. */
function rulesOutSpaces({ dialect, rows, width, body }: Sample): boolean {
  const cutsNumbers = body.some(({ cells }) => cells.some((cell) => /^\d+\s+-?\d+$/.test(cell)));
  const isRegular = 2 * rows.filter(({ cells }) => cells.length === width).length > rows.length;
  return dialect.delimiter !== ' ' && width > 1 && body.length > 0 && isRegular && !cutsNumbers;
}

export function takeSample(
  head: Buffer,
  given: string | undefined,
  quotes: boolean,
  vocabulary: Vocabulary,
): Sample {
  const lines = head.subarray(0, measureSample(head).end);
  const delimiter = given ?? /^"?sep=([,;|\t])"?[\r\n]/.exec(head.toString('latin1', 0, 8))?.[1];
  const choices = delimiter ? [delimiter] : DELIMITERS.filter((mark) => mark === ',' || lines.includes(mark));
  const samples: Sample[] = [];
  for (const choice of choices) {
    if (choice !== ' ' || !samples.some(rulesOutSpaces))
      samples.push(split(lines, { delimiter: choice, quotes }, vocabulary));
  }
  if (samples.length === 1) return samples[0];
  const ranked = samples.map((sample) => ({ sample, merits: merits(sample) }));
  return ranked.sort((a, b) => a.merits.map((merit, i) => b.merits[i] - merit).find(Boolean) ?? 0)[0].sample;
}
