// Whether the point or the comma is a file's decimal mark. The one that goes with the delimiter
// is assumed until a cell proves otherwise. A mark is read as grouping thousands only with proof.
import { ACCOUNTING, type Mark, otherMark, spell } from './cell.js';
import { type Report, showText } from './report.js';

/** A mark, with what shows that it is the decimal one. */
export interface ProvenMark {
  readonly mark: Mark;
  readonly proof: string;
}

const NAMES = { '.': 'point', ',': 'comma' };

export class Marks {
  readonly mark: Mark;
  proof: string | undefined;
  /** Set when a cell proves the other mark: the file must then be read again. */
  correction: ProvenMark | undefined;
  /** The first cell that this mark reads as thousands, and the other as a fraction. */
  #doubt: { cell: string; line: number; column: string; spelled: string } | undefined;

  constructor(
    readonly report: Report,
    readonly delimiter: string,
    readonly given: Mark | undefined,
    known: ProvenMark | undefined,
  ) {
    this.mark = given ?? known?.mark ?? (delimiter === ';' ? ',' : '.');
    this.proof = given ? 'the decimal option' : known?.proof;
  }

  /** The cell as JavaScript spells it, or undefined for text. Throws if it contradicts an earlier cell. */
  spell(cell: string, line: number, column: string): string | undefined {
    const { mark, report } = this;
    const spelled = spell(cell, mark);
    if (spelled && /^[\d+-]/.test(cell) && spelled === cell.replace(mark, '.') && this.proof) return spelled;
    const other = spell(cell, otherMark(mark));
    const proof = (): string => `${showText(cell)} on line ${line}`;
    if (!spelled && other) {
      if (this.proof) {
        throw report.error(
          line,
          column,
          `${showText(cell)} has a decimal ${NAMES[otherMark(mark)]}, but ${this.proof} shows a decimal ${NAMES[mark]}; ` +
            'correct the file or the decimal option, or leave this column out of the columns option',
        );
      }
      this.correction ??= { mark: otherMark(mark), proof: proof() };
      return other;
    }
    if (!spelled) return undefined;
    if (!other) this.proof ??= proof();
    else if (other !== spelled && !spelled.includes('.')) this.#doubt ??= { cell, line, column, spelled };
    if (ACCOUNTING.test(cell))
      report.remark('accounting', () => `Read ${proof()}, and any like it, as negative.`);
    return spelled;
  }

  /** Throws if the file never showed how to read a cell such as 1,234. */
  finish(): void {
    if (!this.#doubt || this.given) return;
    const { cell, line, column, spelled } = this.#doubt;
    // Between commas, one quoted 1,5 is too little to turn every 1.234 into thousands.
    if (this.proof && this.mark !== this.delimiter) {
      const reason = `${this.proof} shows a decimal ${NAMES[this.mark]}`;
      this.report.remark(
        'thousands',
        () => `Read ${showText(cell)} on line ${line} as ${spelled}, because ${reason}.`,
      );
      return;
    }
    const fraction = otherMark(this.mark);
    throw this.report.error(
      line,
      column,
      `${showText(cell)} could be ${spelled} or ${spell(cell, fraction)}; ` +
        `set the decimal option to '${this.mark}' for the first or '${fraction}' for the second`,
    );
  }
}
