// The first rows of a file, from which its dialect, its names and the kinds of its columns are judged.
import type { CellKind } from './cell.js';
import { cellsBeforeComment } from './comments.js';
import { CR, LF, nextLine } from './lines.js';
import type { Reading } from './reading.js';
import { type CsvRecord, type Dialect, readRecords } from './records.js';

/** A sample has this many rows that are not comments, or fewer if they are long. */
const SAMPLE_ROWS = 100;
const SAMPLE_BYTES = 32 * 2 ** 10;
const MIN_ROWS = 8;

export interface SampleRow extends CsvRecord {
  readonly kinds: readonly CellKind[];
}

export interface Sample {
  readonly dialect: Dialect;
  /** The rows that are not blank. */
  readonly rows: readonly SampleRow[];
  /** The usual number of cells in a row of data. */
  readonly width: number;
  /** How many rows have that width. */
  readonly fitting: number;
  /** The rows of that width that hold a number. */
  readonly body: readonly SampleRow[];
}

/** The lines of the sample, the number of the first, and whether there are enough of them. */
export interface Head {
  readonly bytes: Buffer;
  readonly line: number;
  readonly isEnough: boolean;
}

export function measureSample(head: Buffer, comments: Dialect['comments']): Head {
  let [start, line, rows, bytes, quotes] = [0, 1, 0, 0, 0];
  for (; head[start] === LF || head[start] === CR; line++) start = nextLine(head, start);
  let end = start;
  while (end < head.length && rows < SAMPLE_ROWS && (rows < MIN_ROWS || bytes < SAMPLE_BYTES)) {
    const text = head.toString('latin1', end, nextLine(head, end));
    end += text.length;
    if (text.startsWith(comments || '#') || !/[^\s,;]/.test(text)) continue;
    bytes += text.length;
    if (text.includes('"')) quotes += text.split('"').length - 1;
    // A row goes on while a quote is open, within reason.
    if (quotes % 2 === 0 || bytes > 2 * SAMPLE_BYTES) rows++;
  }
  return { bytes: head.subarray(start, end), line, isEnough: rows >= MIN_ROWS };
}

/** `items` in order of their merits, each of which settles ties in those before it. */
export function bestFirst<T>(items: readonly T[], merits: (item: T) => number[]): T[] {
  const rated = items.map((item) => ({ item, merits: items.length > 1 ? merits(item) : [] }));
  rated.sort((a, b) => a.merits.map((merit, i) => b.merits[i] - merit).find(Boolean) ?? 0);
  return rated.map(({ item }) => item);
}

/** Quotes round the whole first row, over numbers that have none, mark it as text, whatever it looks like. */
function isQuotedText([top, ...others]: readonly SampleRow[]): boolean {
  if (others.length === 0 || !/^("[^"]*"[^"]?)+$/.test(top.text) || /"-?[\d.]+,[\d,.]+"/.test(top.text))
    return false;
  const isBare = ({ text, kinds }: SampleRow): boolean => !text.includes('"') && !kinds.includes('text');
  const hasBareNumber = ({ text }: SampleRow): boolean =>
    !text.split('"').every((part, i) => i % 2 || !/\d/.test(part));
  return others.every((row) => isBare(row) || (hasBareNumber(row) && !top.kinds.includes('missing', 1)));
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

export function splitSample(bytes: Buffer, line: number, dialect: Dialect, reading: Reading): Sample {
  const { vocabulary, options } = reading;
  const rows = readRecords(bytes, { position: 0, line }, dialect, bytes.length + 1)
    .filter(({ isBlank }) => !isBlank)
    .map((record) => {
      const cells = cellsBeforeComment(record, dialect, vocabulary) ?? record.cells;
      return { ...record, cells, kinds: cells.map((cell) => vocabulary.kindOf(cell)) };
    });
  if (options.header !== false && isQuotedText(rows))
    rows[0].kinds = rows[0].cells.map((cell) => (cell ? 'text' : 'missing'));
  const numeric = rows.filter(({ kinds }) => kinds.includes('number'));
  const plain = (some: SampleRow[]): SampleRow[] => some.filter(({ isComment }) => !isComment);
  // Rows that all start with # are data, such as colours, unless a table without numbers follows them.
  const isHashData =
    plain(numeric).length === 0 && plain(rows).length < 2 && rows.every(({ text }) => !text.startsWith('# '));
  const data = isHashData ? numeric : plain(numeric);
  const width = usualWidth([data, plain(rows), rows].find((some) => some.length > 0) ?? []);
  const fits = ({ cells }: SampleRow): boolean => cells.length === width;
  return { dialect, rows, width, fitting: rows.filter(fits).length, body: data.filter(fits) };
}
