// How people and programs spell numbers.
import { elementsOf } from './vectors.js';

export type Mark = '.' | ',';
export type CellKind = 'missing' | 'number' | 'placeholder' | 'text';

const MISSING = ['', 'na', 'n/a', 'null', 'none', '#n/a', '<na>', '\\n'];

/** As C's libraries print it, Microsoft's included. */
const NAN = /^[+-]?(nan(\(\w*\))?|1\.#(ind|[qs]nan)0*)$/i;
const INFINITY = /^([+-]?)(inf|infinity|∞|1\.#inf0*)$/i;
/** With a point or a signed exponent, since 3d6 is a label. */
const FORTRAN = /^[+-]?\d*(\.\d*d[+-]?|d[+-])\d+$/i;
const UNGROUPED = {
  '.': /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i,
  ',': /^[+-]?(\d+(,\d+)?|,\d+)(e[+-]?\d+)?$/i,
};
const GROUPED = {
  '.': /^[+-]?[1-9]\d{0,2}([, '’])\d{3}(\1\d{3})*(\.\d+)?$/,
  ',': /^[+-]?[1-9]\d{0,2}([. '’])\d{3}(\1\d{3})*(,\d+)?$/,
};

/** A negative amount as accountants write it: (12) or 12-. */
export const ACCOUNTING = /^\((.+)\)$|^(.+)-$/;

/** What stands in for a measurement, such as ?, <0.1 or #DIV/0!. Only the caller knows if it means missing. */
const PLACEHOLDER = /^([?.*_–—-]+|[<>≤≥]=? ?[\d.,]+|#[A-Z/0]+[!?]|N\.?D\.?|n\.?[ad]\.?|BDL|ERR(OR)?)$/;

/** An IPv4 address, which can look like a number with points between thousands. */
export const ADDRESS = /^((1?\d?\d|2[0-4]\d|25[0-5])(\.(?!$)|$)){4}$/;

export function otherMark(mark: Mark): Mark {
  return mark === '.' ? ',' : '.';
}

/** In ASCII, with no currency sign, and with any minus in front. */
function plainly(cell: string): string {
  const ascii = /^[ -~]*$/.test(cell)
    ? cell
    : cell
        .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
        .replace(/[\u2212\u2012\u2013]/g, '-')
        .replace(/[\u00a0\u2009\u202f]/g, ' ');
  return ascii.replace(/^([-(]?)\p{Sc} ?| ?\p{Sc}(\)?)$/u, '$1$2').replace(ACCOUNTING, '-$1$2');
}

/** The cell as JavaScript spells it, if it is a number with `mark` as the decimal mark. */
export function spell(cell: string, mark: Mark): string | undefined {
  const text = UNGROUPED[mark].test(cell) ? cell : plainly(cell);
  if (UNGROUPED[mark].test(text)) return text.replace(',', '.');
  const separator = GROUPED[mark].exec(text)?.[1];
  if (separator) return text.replaceAll(separator, '').replace(',', '.');
  if (FORTRAN.test(text)) return spell(text.replace(/d/i, 'e'), mark);
  return INFINITY.test(text) ? text.replace(INFINITY, '$1Infinity') : undefined;
}

/** The exact value of what `spell` gave, if it is a whole number of at most 64 bits or so. */
export function wholeValue(spelled: string): bigint | undefined {
  const size = Math.abs(Number(spelled));
  const [mantissa, exponent = '0'] = spelled.split(/e/i);
  if (!/[1-9]/.test(mantissa)) return size === 0 ? 0n : undefined;
  if (size < 1 || size > 2 ** 64) return undefined;
  const [whole, fraction = ''] = mantissa.split('.');
  const shift = Number(exponent) - fraction.length;
  const digits = BigInt(whole + fraction);
  const scale = 10n ** BigInt(Math.abs(shift));
  if (shift >= 0) return digits * scale;
  return digits % scale === 0n ? digits / scale : undefined;
}

/** Tells numbers from text and from missing values. */
export class Vocabulary {
  /** Numbers that stand for a missing value, such as -999, however they are spelled. */
  readonly sentinels: readonly number[];
  readonly #missing: Set<string>;

  /** With `booleans`, true and false count as numbers. */
  constructor(
    missing: readonly string[] = [],
    readonly booleans = false,
  ) {
    this.#missing = new Set([...MISSING, ...missing.map((word) => word.trim().toLowerCase())]);
    this.sentinels = missing.map((word) => Number(spell(word.trim(), '.'))).filter(Number.isFinite);
  }

  isMissing(cell: string): boolean {
    return this.#missing.has(cell.toLowerCase()) || NAN.test(cell);
  }

  hasNumber(cells: readonly string[]): boolean {
    return cells.some((cell) => this.kindOf(cell) === 'number');
  }

  /** A vector counts as a number. */
  kindOf(cell: string): CellKind {
    if (UNGROUPED['.'].test(cell) && !this.#missing.has(cell)) return 'number';
    if (this.isMissing(cell)) return 'missing';
    if (PLACEHOLDER.test(cell)) return 'placeholder';
    const spelled = spell(cell, '.') ?? (ADDRESS.test(cell) ? undefined : spell(cell, ','));
    return spelled || (this.booleans && spellBoolean(cell)) || elementsOf(cell) ? 'number' : 'text';
  }
}

export function spellBoolean(cell: string): string | undefined {
  return /^true$/i.test(cell) ? '1' : /^false$/i.test(cell) ? '0' : undefined;
}
