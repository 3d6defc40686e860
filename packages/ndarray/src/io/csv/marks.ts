// Whether the point or the comma is a file's decimal mark. The one that goes with the delimiter
// is assumed until a cell proves otherwise. A mark is read as grouping thousands only with proof.
import { ACCOUNTING, type Mark, otherMark, spell } from './cell.js';
import type { Layout } from './placing.js';
import { Reread } from './reading.js';
import { showText } from './report.js';

const NAMES = { '.': 'point', ',': 'comma' };

export class Marks {
  readonly mark: Mark;
  proof: string | undefined;
  /** The first cell that this mark reads as thousands, and the other as a fraction. */
  #doubt: { cell: string; line: number; column: string; spelled: string } | undefined;

  constructor(readonly layout: Layout) {
    const { dialect, options, findings } = layout;
    this.mark = options.decimal ?? findings.decimal?.mark ?? (dialect.delimiter === ';' ? ',' : '.');
    this.proof = options.decimal ? 'the decimal option' : findings.decimal?.proof;
  }

  /** The cell as JavaScript spells it, or undefined for text. Throws if it contradicts an earlier cell. */
  spell(cell: string, line: number, column: string): string | undefined {
    const { mark } = this;
    const { dialect, findings, options, report } = this.layout;
    const spelled = spell(cell, mark);
    if (spelled && /^[\d+-]/.test(cell) && spelled === cell.replace(mark, '.') && this.proof) return spelled;
    const other = spell(cell, otherMark(mark));
    if (!spelled && !other) return undefined;
    const place = (): string => `${showText(cell)} on line ${line}`;
    if (!spelled && this.proof) {
      const clash = `${showText(cell)} has a decimal ${NAMES[otherMark(mark)]}, but ${this.proof} shows a decimal ${NAMES[mark]}`;
      const remedy = 'correct the file or the decimal option, or leave this column out of the columns option';
      throw report.error(line, `${clash}; ${remedy}`, column);
    }
    if (!spelled) {
      findings.decimal = { mark: otherMark(mark), proof: place() };
      throw new Reread();
    }
    if (!other) this.proof ??= place();
    else if (other !== spelled && !spelled.includes('.')) this.#doubt ??= { cell, line, column, spelled };
    if (ACCOUNTING.test(cell)) report.remark('accounting', `Read ${place()}, and any like it, as negative.`);
    if (!options.decimal && dialect.delimiter !== ';' && /^\d+(\.\d+){2,}$/.test(cell)) {
      report.remark('code', `Read ${place()} as ${spelled}; if it is a code, use the textColumns option.`);
    }
    return spelled;
  }

  /** Throws if the file never showed how to read a cell such as 1,234. */
  finish(): void {
    const { dialect, options, report } = this.layout;
    if (!this.#doubt || options.decimal) return;
    const { cell, line, column, spelled } = this.#doubt;
    const fraction = otherMark(this.mark);
    // Between commas, one quoted 1,5 is too little to turn every 1.234 into thousands.
    if (!this.proof || this.mark === dialect.delimiter) {
      const remedy = `set the decimal option to '${this.mark}' for the first or '${fraction}' for the second`;
      throw report.error(
        line,
        `${showText(cell)} could be ${spelled} or ${spell(cell, fraction)}; ${remedy}`,
        column,
      );
    }
    const reason = `${this.proof} shows a decimal ${NAMES[this.mark]}`;
    report.remark('thousands', `Read ${showText(cell)} on line ${line} as ${spelled}, because ${reason}.`);
  }
}
