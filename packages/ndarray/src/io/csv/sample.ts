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

/** Many rows of one width, with many digits in cells that are numbers. `1,5;2,5` has four by `;` and two by `,`. */
function score({ dialect, rows, width, body }: Sample): number {
  if (width < 2 && dialect.delimiter !== ',') return 0;
  let digits = 1;
  for (const { cells, kinds } of body) {
    for (let i = 0; i < width; i++) if (kinds[i] === 'number') digits += cells[i].replace(/\D/g, '').length;
  }
  return digits * rows.filter(({ cells }) => cells.length === width).length;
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
  const samples = choices.map((choice) => split(lines, { delimiter: choice, quotes }, vocabulary));
  // Spaces also occur inside text, so they delimit only where nothing else does.
  const delimited = samples.filter(
    ({ dialect, width, body }) => dialect.delimiter !== ' ' && width > 1 && body.length > 0,
  );
  const others = delimited.some(({ dialect }) => dialect.delimiter !== ',') ? delimited : samples;
  const scores = others.map(score);
  return others[scores.indexOf(Math.max(...scores))];
}
