// The cells that the caller asked for as strings.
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
  readonly #values: string[][];

  constructor(
    readonly positions: readonly number[],
    readonly names: readonly string[],
  ) {
    this.spans = new Int32Array(2 * names.length);
    this.#values = positions.map(() => []);
  }

  addSpans(bytes: Buffer): void {
    const { positions, spans } = this;
    for (let i = 0; i < positions.length; i++) {
      const start = spans[2 * positions[i]];
      const cell = bytes.toString('utf8', start, spans[2 * positions[i] + 1]);
      this.#values[i].push(bytes[start - 1] === QUOTE ? cell : unpadded(cell));
    }
  }

  addRecord({ raw, text }: CsvRecord): void {
    for (const [i, column] of this.positions.entries()) {
      const cell = raw[column] ?? '';
      const isQuoted = text.includes(`"${cell.replaceAll('"', '""')}"`);
      this.#values[i].push(isQuoted ? cell : unpadded(cell));
    }
  }

  /** The first `rows` cells of each column, by its name. */
  finish(rows: number): Record<string, string[]> {
    for (const values of this.#values) values.length = rows;
    return Object.fromEntries(this.positions.map((column, i) => [this.names[column], this.#values[i]]));
  }
}
