// The slow path: one cell into the array, with every check.
import { integerBounds, isFloat } from '../../core/dtype.js';
import { ADDRESS, spell, spellBoolean, wholeValue } from './cell.js';
import { EMPTY, notANumber, SKIPPED } from './columns.js';
import { Marks } from './marks.js';
import type { Layout } from './placing.js';
import { NO_BYTE, type PlainRules } from './plain.js';
import { showText } from './report.js';
import { RowStore } from './rows.js';
import { TextColumns } from './text-columns.js';
import { elementsOf, vectorFault } from './vectors.js';

const MAX_FLOAT32 = 2 ** 128 - 2 ** 104;

export class Values {
  readonly store: RowStore;
  readonly marks: Marks;
  readonly rules: PlainRules;
  /** Whether a column has turned out to be other than the sample showed. */
  hasLateCells = false;

  constructor(readonly layout: Layout) {
    const { columns, dialect, options, vocabulary } = layout;
    const { dtype = 'float64' } = options;
    const bounds = dtype === 'bool' ? { min: 0, end: 2 } : isFloat(dtype) ? undefined : integerBounds(dtype);
    this.store = new RowStore(dtype, columns.labels.length);
    this.marks = new Marks(layout);
    const marker = dialect.comments || '';
    const numbers = {
      mark: this.marks.mark === dialect.delimiter ? NO_BYTE : this.marks.mark.charCodeAt(0),
      isMarkProven: this.marks.proof !== undefined,
      bounds,
      largest: bounds ? Number.MAX_SAFE_INTEGER : dtype === 'float32' ? MAX_FLOAT32 : Number.MAX_VALUE,
      mayRound: false,
      sentinels: vocabulary.sentinels,
    };
    this.rules = {
      delimiter: dialect.delimiter.charCodeAt(0),
      quote: dialect.quotes ? '"'.charCodeAt(0) : NO_BYTE,
      numbers,
      inText: { ...numbers, isMarkProven: true, bounds: undefined, mayRound: true },
      isShort: false,
      column: 0,
      comment: /^[!-~]$/.test(marker) ? marker.charCodeAt(0) : NO_BYTE,
      texts: columns.texts.length > 0 ? new TextColumns(columns) : undefined,
      inVector: columns.lengths.some(Boolean)
        ? { ...numbers, mark: '.'.charCodeAt(0), isMarkProven: true }
        : undefined,
    };
  }

  /** Stores a cell in the row after the last, or says what is wrong with it. */
  read(cell: string, line: number, column: number): string | undefined {
    const { targets, lengths, hasNumbers, names } = this.layout.columns;
    const { options, findings, vocabulary } = this.layout;
    const target = targets[column];
    if (target === EMPTY && cell !== '') return this.#findLate(cell, line, column);
    if (target === SKIPPED && /^[+-]?\d*[.,]?\d+(e[+-]?\d+)?$/i.test(cell)) hasNumbers[column] = 1;
    if (target < 0) return undefined;
    if (lengths[column] > 0) return this.#readVector(cell, line, target, lengths[column]);
    if (vocabulary.isMissing(cell)) return this.#set(target, undefined, cell, line);
    const isAddress = !hasNumbers[column] && !options.decimal && ADDRESS.test(cell);
    const spelled =
      (isAddress ? undefined : this.marks.spell(cell, line, names[column])) ??
      (options.columns || vocabulary.booleans ? spellBoolean(cell) : undefined);
    this.rules.numbers.isMarkProven = this.marks.proof !== undefined;
    if (spelled) {
      hasNumbers[column] = 1;
      return this.#set(target, spelled, cell, line);
    }
    this.store.set(target, Number.NaN);
    const isFirstValue = !hasNumbers[column] && findings.late.get(column)?.line !== line;
    if (!isFirstValue || (options.columns && !elementsOf(cell))) return notANumber(cell);
    return this.#findLate(cell, line, column);
  }

  /** Keeps a column's first value for the next pass. This one goes on without the column, to find any others. */
  #findLate(cell: string, line: number, column: number): undefined {
    this.layout.findings.late.set(column, { cell, line });
    this.layout.columns.targets[column] = SKIPPED;
    this.hasLateCells = true;
  }

  #readVector(cell: string, line: number, target: number, length: number): string | undefined {
    const { vocabulary } = this.layout;
    const elements = vocabulary.isMissing(cell) ? new Array<string>(length).fill('') : elementsOf(cell);
    const fault = vectorFault(elements, length);
    if (fault) return `${showText(cell)} ${fault}`;
    return elements
      ?.map((element, i) => this.#set(target + i, spell(element, '.'), element, line))
      .find(Boolean);
  }

  /** `spelled` is undefined for a missing value. */
  #set(target: number, spelled: string | undefined, cell: string, line: number): string | undefined {
    const { report, options } = this.layout;
    const { dtype = 'float64' } = options;
    const { numbers } = this.rules;
    const { bounds } = numbers;
    const value = Number(spelled);
    this.store.set(target, Number.NaN);
    if (spelled === undefined || numbers.sentinels.includes(value)) {
      return bounds && `a value is missing, and ${dtype} has no NaN; set the dtype option to 'float64'`;
    }
    const whole = bounds && wholeValue(spelled);
    const fits = bounds
      ? whole !== undefined && whole >= bounds.min && whole < bounds.end
      : Number.isFinite(dtype === 'float32' ? Math.fround(value) : value) || spelled.endsWith('Infinity');
    if (!fits) return `${showText(cell)} does not fit ${dtype}; set the dtype option to one that holds it`;
    if (!bounds && Math.abs(value) > Number.MAX_SAFE_INTEGER && /^[+-]?\d+$/.test(spelled)) {
      numbers.mayRound = true;
      const rounded = `as ${showText(cell)} on line ${line} may be rounded in ${dtype}`;
      report.remark('rounding', `Whole numbers as long ${rounded}; int64 and uint64 keep them exact.`);
    }
    this.store.set(target, whole ?? value);
    return undefined;
  }
}
