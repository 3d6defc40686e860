// What the reader tells its caller: errors with a place, and notes on what it left out.
import { show } from '../../core/checks.js';

const LISTED_LINES = 8;
const LISTED_NAMES = 30;

/** Text from a file, shortened and with control characters made visible. */
export function showText(text: string): string {
  return show(text).replace(/\p{Cc}/gu, (mark) => `\\x${mark.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function showList(names: readonly string[]): string {
  return names.slice(0, LISTED_NAMES).map(showText).join(', ') + (names.length > LISTED_NAMES ? ', …' : '');
}

export class Report {
  readonly #skipped = new Map<string, { count: number; lines: number[] }>();
  readonly #remarks = new Map<string, string>();

  constructor(readonly where: string) {}

  error(line: number, message: string, column?: string): Error {
    const place = column === undefined ? '' : `, column ${showText(column)}`;
    return new Error(`${this.where}: line ${line}${place}: ${message}`);
  }

  skip(line: number, reason: string): void {
    const entry = this.#skipped.get(reason) ?? { count: 0, lines: [] };
    if (entry.count++ < LISTED_LINES) entry.lines.push(line);
    this.#skipped.set(reason, entry);
  }

  /** Notes a reading that had a rival. Only the first on each topic is kept. */
  remark(topic: string, sentence: string): void {
    if (!this.#remarks.has(topic)) this.#remarks.set(topic, sentence);
  }

  /** With `strict`, throws if there are any. */
  notes(strict = false): string[] {
    const skipped = Array.from(this.#skipped, ([reason, { count, lines }]) => {
      const more = count > lines.length ? ` and ${count - lines.length} more` : '';
      return `Left out line${count > 1 ? 's' : ''} ${lines.join(', ')}${more}: ${reason}.`;
    });
    const notes = [...skipped, ...this.#remarks.values()];
    if (!strict || notes.length === 0) return notes;
    const remedy = 'Settle each with an option, such as skipLines, comments or emptyRows.';
    throw new Error(`${this.where}: the strict option allows no notes: ${notes.join(' ')} ${remedy}`);
  }
}
