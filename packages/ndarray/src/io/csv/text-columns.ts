// The cells that the caller asked for as strings.
import type { Columns } from './columns.js';
import type { CsvRecord } from './records.js';

const QUOTE = 34;

/** Only spaces and tabs are padding: any other character can be a word. */
function unpadded(cell: string): string {
  let end = cell.length;
  while (cell[end - 1] === ' ' || cell[end - 1] === '\t') end--;
  return cell.slice(0, end);
}

export class TextColumns {
  /** Where the fast path found each cell of its last line: a start and an end for each column of the file. */
  readonly spans: Int32Array;
  /** Whether one of them is read as numbers too. */
  readonly hasNumeric: boolean;
  readonly #values: string[][];

  constructor(readonly columns: Columns) {
    this.spans = new Int32Array(2 * columns.names.length);
    this.hasNumeric = columns.texts.some((column) => columns.targets[column] >= 0);
    this.#values = columns.texts.map(() => []);
  }

  addSpans(bytes: Buffer): void {
    const { spans } = this;
    const positions = this.columns.texts;
    for (let i = 0; i < positions.length; i++) {
      const start = spans[2 * positions[i]];
      const cell = bytes.toString('utf8', start, spans[2 * positions[i] + 1]);
      this.#values[i].push(bytes[start - 1] === QUOTE ? cell : unpadded(cell));
    }
  }

  addRecord({ raw, text }: CsvRecord): void {
    for (const [i, column] of this.columns.texts.entries()) {
      const cell = raw[column] ?? '';
      const isQuoted = text.includes(`"${cell.replaceAll('"', '""')}"`);
      this.#values[i].push(isQuoted ? cell : unpadded(cell));
    }
  }

  /** The first `rows` cells of each column, by its name. */
  finish(rows: number): Record<string, string[]> {
    for (const values of this.#values) values.length = rows;
    return Object.fromEntries(
      this.columns.texts.map((column, i) => [this.columns.names[column], this.#values[i]]),
    );
  }
}
