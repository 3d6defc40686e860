// The fast path: lines of plain numbers and simple text, read from bytes. It stops at the first
// line that needs any judgement, which then goes to csv-parse, so it never decides anything itself.
import { type Columns, SKIPPED } from './columns.js';
import { EXACT_POWERS, Exact, storeNearest } from './decimal.js';
import type { Cursor } from './lines.js';
import type { TextColumns } from './text-columns.js';

// The bundler writes an enum's values in place, where it would make a top-level const a variable.
enum Byte {
  Tab = 9,
  LineFeed = 10,
  Return = 13,
  /** Also the bit that makes a letter lower case. */
  Space = 32,
  Hash = 35,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Zero = 48,
  Nine = 57,
  Open = 91,
  Close = 93,
  A = 97,
  D = 100,
  E = 101,
  N = 110,
}

/** In place of a byte that has no meaning in this file. */
export const NO_BYTE = -1;

export interface PlainRules {
  readonly delimiter: number;
  readonly quote: number;
  readonly mark: number;
  /** Until a cell proves the decimal mark, only cells that prove nothing, such as 1.234, are plain. */
  isMarkProven: boolean;
  /** The range of an integer dtype, or undefined for a float. */
  readonly range: readonly [min: number, max: number] | undefined;
  /** The largest size that a float dtype holds. */
  readonly largest: number;
  /** Until the caller has been told that they are rounded, whole numbers past 2⁵³ are not plain. */
  mayRound: boolean;
  readonly sentinels: readonly number[];
  /** The byte that starts a comment after a line's last number. */
  comment: number;
  /** The rules inside a vector, where the decimal mark is always the point. */
  inVector: PlainRules | undefined;
}

/** Rows on their way into the array. */
export interface Batch {
  readonly values: Float64Array;
  rows: number;
}

/** Reads the number at `start` into `values[at]`, and returns where it ends, or -1. */
function readNumber(
  bytes: Uint8Array,
  start: number,
  rules: PlainRules,
  values: Float64Array,
  at: number,
): number {
  // Arithmetic, because a branch on the sign is often mispredicted.
  const negative = +(bytes[start] === Byte.Minus);
  let p = start + negative + +(bytes[start] === Byte.Plus);
  let c = bytes[p];
  const first = p;
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  let point = -1;
  for (; ; c = bytes[++p]) {
    if (c >= Byte.Zero && c <= Byte.Nine) {
      if (head < Exact.HeadLimit) head = head * 10 + (c - Byte.Zero);
      else {
        tail = tail * 10 + (c - Byte.Zero);
        tailDigits++;
      }
    } else if (c === rules.mark && point < 0) point = p;
    else break;
  }
  if (p === first || point === p - 1 || tailDigits > Exact.Digits) return -1;
  let power = point < 0 ? 0 : point + 1 - p;
  const hasExponent = (c | Byte.Space) === Byte.E || ((c | Byte.Space) === Byte.D && point >= 0);
  if (point >= 0 && !rules.isMarkProven) {
    if (power !== -3 || hasExponent || point === first || point > first + 3 || bytes[first] === Byte.Zero)
      return -1;
  }
  if (hasExponent) {
    c = bytes[++p];
    const sign = c === Byte.Minus ? -1 : 1;
    if (c === Byte.Minus || c === Byte.Plus) c = bytes[++p];
    const digits = p;
    let exponent = 0;
    for (; c >= Byte.Zero && c <= Byte.Nine && p < digits + 4; c = bytes[++p])
      exponent = exponent * 10 + (c - Byte.Zero);
    if (p === digits) return -1;
    power += sign * exponent;
  }
  values[at] = head;
  if ((power !== 0 || tailDigits > 0) && !storeNearest(values, at, tail, tailDigits, power)) return -1;
  if (values[at] > Number.MAX_SAFE_INTEGER) {
    if (values[at] > rules.largest || (point < 0 && !hasExponent && !rules.mayRound)) return -1;
  }
  const value = values[at] * (1 - 2 * negative);
  const { range, sentinels } = rules;
  // With more digits, a fraction could have been rounded away.
  if (range && !(tail === 0 && Number.isInteger(value) && value >= range[0] && value <= range[1])) return -1;
  if (sentinels.length > 0 && sentinels.includes(value)) return -1;
  values[at] = value;
  return p;
}

/** Where the NA or NaN at `p` ends, in any case; `p` itself if there is none. */
function skipNaN(bytes: Uint8Array, p: number): number {
  if ((bytes[p] | Byte.Space) !== Byte.N || (bytes[p + 1] | Byte.Space) !== Byte.A) return p;
  return (bytes[p + 2] | Byte.Space) === Byte.N ? p + 3 : p + 2;
}

/** Reads a vector such as `[1, 2]` or `[1 2]` into `values` from `at`, and returns where it ends, or -1. */
function readVector(
  bytes: Uint8Array,
  start: number,
  rules: PlainRules,
  values: Float64Array,
  at: number,
  length: number,
): number {
  let p = start;
  if (bytes[p++] !== Byte.Open) return -1;
  for (let i = 0; i < length; i++) {
    if (i > 0 && bytes[p] !== Byte.Comma && bytes[p] !== Byte.Space) return -1;
    if (i > 0) p++;
    while (bytes[p] === Byte.Space) p++;
    p = readNumber(bytes, p, rules, values, at + i);
    if (p < 0) return -1;
  }
  return bytes[p] === Byte.Close ? p + 1 : -1;
}

/** Whether the bytes are digits, with at most a minus and a decimal mark. */
function isNumber(bytes: Uint8Array, start: number, end: number, mark: number): boolean {
  let marks = 0;
  for (let p = start + +(bytes[start] === Byte.Minus); p < end; p++) {
    if ((bytes[p] < Byte.Zero || bytes[p] > Byte.Nine) && (bytes[p] !== mark || marks++ > 0)) return false;
  }
  return end > start && bytes[end - 1] >= Byte.Zero;
}

/** Reads one line into `values` from `base`, and returns where the next starts, or -1. */
function readLine(
  bytes: Uint8Array,
  start: number,
  rules: PlainRules,
  columns: Columns,
  values: Float64Array,
  base: number,
  spans: Int32Array | undefined,
): number {
  const { delimiter, quote, inVector } = rules;
  const { targets, lengths, hasNumbers } = columns;
  const padding = delimiter === Byte.Tab ? Byte.Space : Byte.Tab;
  const isSpaced = delimiter === Byte.Space;
  let hasNumber = false;
  let numberEnd = -1;
  let p = start;
  let c = bytes[p];
  for (let column = 0; column < targets.length; column++) {
    while (c === Byte.Space || c === padding) c = bytes[++p];
    const isQuoted = c === quote;
    if (isQuoted) c = bytes[++p];
    if (c === Byte.Hash && column === 0) return -1;
    const cellStart = p;
    const target = targets[column];
    if (inVector && lengths[column] > 0) {
      const mayBeCut = !isQuoted && (isSpaced || delimiter === Byte.Comma);
      p = mayBeCut ? -1 : readVector(bytes, p, inVector, values, base + target, lengths[column]);
      if (p < 0) return -1;
      hasNumber = true;
      c = bytes[p];
    } else if (target >= 0) {
      p = readNumber(bytes, p, rules, values, base + target);
      if (p >= 0) {
        hasNumber = true;
        numberEnd = p;
      } else if (rules.range) return -1;
      else {
        p = skipNaN(bytes, cellStart);
        values[base + target] = Number.NaN;
      }
      c = bytes[p];
    } else if (target === SKIPPED) {
      const stop = isQuoted ? quote : delimiter;
      const otherStop = isSpaced && !isQuoted ? Byte.Tab : quote;
      while (c !== stop && c !== otherStop && c !== quote && c !== Byte.LineFeed && c !== Byte.Return)
        c = bytes[++p];
      if (bytes[p - 1] <= Byte.Nine && hasNumbers[column] === 0 && isNumber(bytes, cellStart, p, rules.mark))
        numberEnd = p;
    }
    if (numberEnd === p && (c === delimiter || c <= Byte.Space || (isQuoted && c === quote)))
      hasNumbers[column] = 1;
    if (spans) {
      spans[2 * column] = cellStart;
      spans[2 * column + 1] = p;
    }
    if (isSpaced && p === cellStart) return -1;
    if (isQuoted) {
      if (c !== quote) return -1;
      c = bytes[++p];
    }
    if (column === targets.length - 1) break;
    if (isSpaced) {
      if (c !== Byte.Space && c !== Byte.Tab) return -1;
      continue;
    }
    while (c === Byte.Space || c === padding) c = bytes[++p];
    if (c !== delimiter) return -1;
    c = bytes[++p];
  }
  const mayHaveComment = numberEnd === p;
  while (c === Byte.Space || c === padding) c = bytes[++p];
  if (c === rules.comment && mayHaveComment && targets[targets.length - 1] >= 0) {
    while (c !== Byte.LineFeed && c !== Byte.Return) c = bytes[++p];
  }
  if (!hasNumber || (c !== Byte.LineFeed && c !== Byte.Return)) return -1;
  return c === Byte.Return && bytes[p + 1] === Byte.LineFeed ? p + 2 : p + 1;
}

/** `readLine` for the commonest line: nothing but short numbers, such as `12,-0.5`. It makes no call for a cell. */
function readBareLine(
  bytes: Uint8Array,
  start: number,
  { delimiter, mark, isMarkProven }: PlainRules,
  { targets, hasNumbers }: Columns,
  values: Float64Array,
  base: number,
): number {
  let p = start;
  for (let column = 0; ; column++, p++) {
    const negative = +(bytes[p] === Byte.Minus);
    p += negative;
    const first = p;
    let value = 0;
    let c = bytes[p];
    for (; c >= Byte.Zero && c <= Byte.Nine; c = bytes[++p]) value = value * 10 + (c - Byte.Zero);
    if (c === mark) {
      const point = p++;
      for (c = bytes[p]; c >= Byte.Zero && c <= Byte.Nine; c = bytes[++p])
        value = value * 10 + (c - Byte.Zero);
      if (!isMarkProven || p === point + 1 || p - first > Exact.Digits) return -1;
      value /= EXACT_POWERS[p - point - 1];
    }
    if (p === first || p - first > Exact.Digits || targets[column] < 0) return -1;
    const isLast = column === targets.length - 1;
    if (isLast ? c !== Byte.LineFeed && c !== Byte.Return : c !== delimiter) return -1;
    values[base + targets[column]] = value * (1 - 2 * negative);
    hasNumbers[column] = 1;
    if (isLast) return c === Byte.Return && bytes[p + 1] === Byte.LineFeed ? p + 2 : p + 1;
  }
}

/** Adds plain lines to `batch` until it is full, moving `cursor`. Returns where the last of them starts. */
export function readPlainLines(
  bytes: Buffer,
  cursor: Cursor,
  rules: PlainRules,
  columns: Columns,
  batch: Batch,
  texts: TextColumns | undefined,
): number {
  const { values } = batch;
  const width = columns.labels.length;
  let last = cursor.position;
  // After one line that is not bare, the rest of this batch does not try.
  let isBare = !rules.range && rules.sentinels.length === 0 && !texts && !rules.inVector;
  while (cursor.position < bytes.length && (batch.rows + 1) * width <= values.length) {
    const base = batch.rows * width;
    let next: number = isBare ? readBareLine(bytes, cursor.position, rules, columns, values, base) : -1;
    isBare = next >= 0;
    if (!isBare) next = readLine(bytes, cursor.position, rules, columns, values, base, texts?.spans);
    if (next < 0) break;
    texts?.addSpans(bytes);
    last = cursor.position;
    cursor.position = next;
    cursor.line++;
    batch.rows++;
  }
  return last;
}
