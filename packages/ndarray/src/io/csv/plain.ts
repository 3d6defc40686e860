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
  /** Whether to try each number as a short one. After a long one, the rest of a batch does not. */
  isShort: boolean;
  /** The first column of the line that `readShortCells` has not read. */
  column: number;
  readonly texts: TextColumns | undefined;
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

/** Reads a run of the commonest cells, short numbers such as `12,-0.5`, with no call for each. Returns where it stops. */
function readShortCells(
  bytes: Uint8Array,
  start: number,
  rules: PlainRules,
  { targets, hasNumbers }: Columns,
  values: Float64Array,
  base: number,
): number {
  const { delimiter, mark, isMarkProven } = rules;
  let { column } = rules;
  let cell = start;
  while (column < targets.length && targets[column] >= 0) {
    const negative = +(bytes[cell] === Byte.Minus);
    const first = cell + negative;
    let p = first;
    let value = 0;
    let c = bytes[p];
    for (; c >= Byte.Zero && c <= Byte.Nine; c = bytes[++p]) value = value * 10 + (c - Byte.Zero);
    if (c === mark) {
      const point = p++;
      for (c = bytes[p]; c >= Byte.Zero && c <= Byte.Nine; c = bytes[++p])
        value = value * 10 + (c - Byte.Zero);
      if (!isMarkProven || p === point + 1) break;
      if (p - first <= Exact.Digits) value /= EXACT_POWERS[p - point - 1];
    }
    const isLast = column === targets.length - 1;
    if (
      p === first ||
      p - first > Exact.Digits ||
      (isLast ? c !== Byte.LineFeed && c !== Byte.Return : c !== delimiter)
    ) {
      if (p > first) rules.isShort = false;
      break;
    }
    values[base + targets[column]] = value * (1 - 2 * negative);
    hasNumbers[column++] = 1;
    cell = isLast ? p : p + 1;
  }
  rules.column = column;
  return cell;
}

/** Reads a line from `rules.column` on into `values`, whose row starts at `base`. Returns where it ends, or -1. */
function readLine(
  bytes: Uint8Array,
  start: number,
  rules: PlainRules,
  columns: Columns,
  values: Float64Array,
  base: number,
): number {
  const { delimiter, quote, mark, inVector, texts } = rules;
  const spans = texts?.spans;
  const { targets, lengths, hasNumbers } = columns;
  const last = targets.length - 1;
  const padding = delimiter === Byte.Tab ? Byte.Space : Byte.Tab;
  const isSpaced = delimiter === Byte.Space;
  let hasNumber = rules.column > 0;
  let p = start;
  for (let { column } = rules; ; column++, p++) {
    if (rules.isShort && targets[column] >= 0) {
      rules.column = column;
      p = readShortCells(bytes, p, rules, columns, values, base);
      hasNumber ||= rules.column > column;
      column = rules.column;
      if (column > last) break;
    }
    const target = targets[column];
    let c = bytes[p];
    while (c === Byte.Space || c === padding) c = bytes[++p];
    const isQuoted = c === quote;
    if (isQuoted) c = bytes[++p];
    if (c === Byte.Hash && column === 0) return -1;
    const cellStart = p;
    let isValue = false;
    if (inVector && lengths[column] > 0) {
      const mayBeCut = !isQuoted && (isSpaced || delimiter === Byte.Comma);
      p = mayBeCut ? -1 : readVector(bytes, p, inVector, values, base + target, lengths[column]);
      if (p < 0) return -1;
      hasNumber = true;
    } else if (target >= 0) {
      p = readNumber(bytes, p, rules, values, base + target);
      isValue = p >= 0;
      if (isValue) hasNumber = true;
      else if (rules.range) return -1;
      else {
        p = skipNaN(bytes, cellStart);
        values[base + target] = Number.NaN;
      }
    } else if (target === SKIPPED) {
      const stop = isQuoted ? quote : delimiter;
      const otherStop = isSpaced && !isQuoted ? Byte.Tab : quote;
      isValue = c <= Byte.Nine && hasNumbers[column] === 0;
      while (c !== stop && c !== otherStop && c !== quote && c !== Byte.LineFeed && c !== Byte.Return)
        c = bytes[++p];
      isValue &&= isNumber(bytes, cellStart, p, mark);
    }
    c = bytes[p];
    if (isValue && (c === delimiter || c <= Byte.Space || (isQuoted && c === quote))) hasNumbers[column] = 1;
    if (spans) {
      spans[2 * column] = cellStart;
      spans[2 * column + 1] = p;
    }
    if ((isSpaced && p === cellStart) || (isQuoted && c !== quote)) return -1;
    if (isQuoted) c = bytes[++p];
    if (isSpaced && column < last && (c === Byte.Space || c === Byte.Tab)) continue;
    while (c === Byte.Space || c === padding) c = bytes[++p];
    if (column < last && c === delimiter) continue;
    if (column < last) return -1;
    if (c === rules.comment && isValue && target >= 0)
      while (c !== Byte.LineFeed && c !== Byte.Return) c = bytes[++p];
    break;
  }
  return hasNumber && (bytes[p] === Byte.LineFeed || bytes[p] === Byte.Return) ? p : -1;
}

/** Adds plain lines to `batch` until it is full, moving `cursor`. Returns where the last of them starts. */
export function readPlainLines(
  bytes: Buffer,
  cursor: Cursor,
  rules: PlainRules,
  columns: Columns,
  batch: Batch,
): number {
  const width = columns.labels.length;
  let last = cursor.position;
  rules.isShort =
    !rules.range &&
    rules.sentinels.length === 0 &&
    !rules.inVector &&
    !rules.texts?.positions.some((i) => columns.targets[i] >= 0);
  while (cursor.position < bytes.length && (batch.rows + 1) * width <= batch.values.length) {
    const base = batch.rows * width;
    let end = cursor.position;
    rules.column = 0;
    if (rules.isShort) end = readShortCells(bytes, end, rules, columns, batch.values, base);
    if (rules.column < columns.targets.length) end = readLine(bytes, end, rules, columns, batch.values, base);
    if (end < 0) break;
    rules.texts?.addSpans(bytes);
    last = cursor.position;
    cursor.position = end + (bytes[end] === Byte.Return && bytes[end + 1] === Byte.LineFeed ? 2 : 1);
    cursor.line++;
    batch.rows++;
  }
  return last;
}
