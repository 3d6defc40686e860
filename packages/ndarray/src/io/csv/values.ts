// The slow path: one cell into the array, with every check.
import { DTYPES, type DType } from '../../core/dtype.js';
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

function integerRange(dtype: DType): [min: bigint, max: bigint] | undefined {
  const { kind, bytes } = DTYPES[dtype];
  if (kind === 'float') return undefined;
  const end = 2n ** BigInt(kind === 'bool' ? 1 : 8 * bytes - (kind === 'int' ? 1 : 0));
  return [kind === 'int' ? -end : 0n, end - 1n];
}

export class Values {
  readonly store: RowStore;
  readonly marks: Marks;
  /** What the fast path may take without asking. It widens as cells settle things. */
  readonly rules: PlainRules;
  readonly #range: [bigint, bigint] | undefined;

  constructor(readonly layout: Layout) {
    const { columns, options, vocabulary } = layout;
    const { delimiter, quotes, comments } = layout.dialect;
    const { dtype = 'float64' } = options;
    const range = integerRange(dtype);
    const safe = Number.MAX_SAFE_INTEGER;
    this.#range = range;
    this.store = new RowStore(dtype, columns.labels.length);
    this.marks = new Marks(layout, delimiter);
    this.rules = {
      delimiter: delimiter.charCodeAt(0),
      quote: quotes ? '"'.charCodeAt(0) : NO_BYTE,
      mark: this.marks.mark === delimiter ? NO_BYTE : this.marks.mark.charCodeAt(0),
      isMarkProven: this.marks.proof !== undefined,
      range: range && [Math.max(-safe, Number(range[0])), Math.min(safe, Number(range[1]))],
      largest: dtype === 'float32' ? MAX_FLOAT32 : Number.MAX_VALUE,
      mayRound: false,
      sentinels: vocabulary.sentinels,
      comment: comments && comments.length === 1 && comments < '\x7f' ? comments.charCodeAt(0) : NO_BYTE,
      isShort: false,
      column: 0,
      texts: columns.texts.length > 0 ? new TextColumns(columns.texts, columns.names) : undefined,
      inVector: undefined,
    };
    if (columns.lengths.some(Boolean))
      this.rules.inVector = { ...this.rules, mark: '.'.charCodeAt(0), isMarkProven: true };
  }

  /** Stores a cell in the row after the last, or says what is wrong with it. */
  read(cell: string, line: number, column: number): string | undefined {
    const { targets, lengths, hasNumbers, names } = this.layout.columns;
    const { options, findings, vocabulary } = this.layout;
    const target = targets[column];
    if (target === EMPTY && cell !== '' && !findings.late.has(column))
      findings.late.set(column, { cell, line });
    if (target === SKIPPED && /^-?\d+([.,]\d+)?$/.test(cell)) hasNumbers[column] = 1;
    if (target < 0) return undefined;
    if (lengths[column] > 0) return this.#readVector(cell, line, target, lengths[column]);
    if (vocabulary.isMissing(cell)) return this.#set(target, undefined, cell, line);
    const isAddress = !hasNumbers[column] && !options.decimal && ADDRESS.test(cell);
    const spelled =
      (isAddress ? undefined : this.marks.spell(cell, line, names[column])) ??
      (options.columns || vocabulary.booleans ? spellBoolean(cell) : undefined);
    this.rules.isMarkProven = this.marks.proof !== undefined;
    if (spelled) {
      hasNumbers[column] = 1;
      return this.#set(target, spelled, cell, line);
    }
    this.store.set(target, Number.NaN);
    const isFirstValue = !hasNumbers[column] && findings.late.get(column)?.line !== line;
    if (!isFirstValue || (options.columns && !elementsOf(cell))) return notANumber(cell);
    findings.late.set(column, { cell, line });
    targets[column] = SKIPPED;
    return undefined;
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
    const [dtype, range, value] = [options.dtype ?? 'float64', this.#range, Number(spelled)];
    this.store.set(target, Number.NaN);
    if (spelled === undefined || this.rules.sentinels.includes(value)) {
      return range && `a value is missing, and ${dtype} has no NaN; set the dtype option to 'float64'`;
    }
    const whole = range && wholeValue(spelled);
    const fits = range
      ? whole !== undefined && whole >= range[0] && whole <= range[1]
      : Number.isFinite(dtype === 'float32' ? Math.fround(value) : value) || spelled.endsWith('Infinity');
    if (!fits) return `${showText(cell)} does not fit ${dtype}; set the dtype option to one that holds it`;
    if (!range && Math.abs(value) > Number.MAX_SAFE_INTEGER && /^[+-]?\d+$/.test(spelled)) {
      this.rules.mayRound = true;
      const rounded = `as ${showText(cell)} on line ${line} may be rounded in ${dtype}`;
      report.remark('rounding', `Whole numbers as long ${rounded}; int64 and uint64 keep them exact.`);
    }
    this.store.set(target, whole ?? value);
    return undefined;
  }
}
