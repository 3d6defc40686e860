// The fast path: lines of plain numbers and simple text, read from bytes. It stops at the first
// line that needs any judgement, which then goes to csv-parse, so it never decides anything itself.
import { type Columns, SKIPPED } from './columns.js';
import { EXACT_DIGITS, nearestFloat } from './decimal.js';
import type { Cursor } from './records.js';
import { CR, LF } from './text.js';

const TAB = 9;
const SPACE = 32;
const HASH = 35;
const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
const NINE = 57;
const LOWER_CASE = 32;
const LETTER_A = 97;
const LETTER_E = 101;
const LETTER_N = 110;

/** A number below this can take one more digit and stay exact. */
const HEAD_LIMIT = 10 ** (EXACT_DIGITS - 1);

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
  readonly sentinels: readonly number[];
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
  let p = start;
  let c = bytes[p];
  const negative = c === MINUS;
  if (negative || c === PLUS) c = bytes[++p];
  const first = p;
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  let point = -1;
  for (; ; c = bytes[++p]) {
    if (c >= ZERO && c <= NINE) {
      if (head < HEAD_LIMIT) head = head * 10 + (c - ZERO);
      else {
        tail = tail * 10 + (c - ZERO);
        tailDigits++;
      }
    } else if (c === rules.mark && point < 0) point = p;
    else break;
  }
  if (p === first || point === p - 1 || tailDigits > EXACT_DIGITS) return -1;
  let power = point < 0 ? 0 : point + 1 - p;
  const hasExponent = (c | LOWER_CASE) === LETTER_E;
  if (point >= 0 && !rules.isMarkProven) {
    if (power !== -3 || hasExponent || point === first || point > first + 3 || bytes[first] === ZERO)
      return -1;
  }
  if (hasExponent) {
    c = bytes[++p];
    const sign = c === MINUS ? -1 : 1;
    if (c === MINUS || c === PLUS) c = bytes[++p];
    const digits = p;
    let exponent = 0;
    for (; c >= ZERO && c <= NINE && p < digits + 4; c = bytes[++p]) exponent = exponent * 10 + (c - ZERO);
    if (p === digits) return -1;
    power += sign * exponent;
  }
  const size = nearestFloat(head, tail, tailDigits, power);
  const value = negative ? -size : size;
  const { range, sentinels } = rules;
  if (Number.isNaN(size)) return -1;
  // With more digits, a fraction could have been rounded away.
  if (range && !(tail === 0 && Number.isInteger(value) && value >= range[0] && value <= range[1])) return -1;
  if (sentinels.length > 0 && sentinels.includes(value)) return -1;
  values[at] = value;
  return p;
}

/** Where the NA or NaN at `p` ends, in any case; `p` itself if there is none. */
function skipNaN(bytes: Uint8Array, p: number): number {
  if ((bytes[p] | LOWER_CASE) !== LETTER_N || (bytes[p + 1] | LOWER_CASE) !== LETTER_A) return p;
  return (bytes[p + 2] | LOWER_CASE) === LETTER_N ? p + 3 : p + 2;
}

/** Reads one line into `values` from `base`, and returns where the next starts, or -1. */
function readLine(
  bytes: Uint8Array,
  start: number,
  rules: PlainRules,
  columns: Columns,
  values: Float64Array,
  base: number,
): number {
  const { delimiter, quote } = rules;
  const { targets, hasNumbers } = columns;
  const padding = delimiter === TAB ? SPACE : TAB;
  const isSpaced = delimiter === SPACE;
  let hasNumber = false;
  let p = start;
  let c = bytes[p];
  for (let column = 0; column < targets.length; column++) {
    while (c === SPACE || c === padding) c = bytes[++p];
    const isQuoted = c === quote;
    if (isQuoted) c = bytes[++p];
    if (c === HASH && column === 0) return -1;
    const cellStart = p;
    const target = targets[column];
    if (target >= 0) {
      p = readNumber(bytes, p, rules, values, base + target);
      if (p >= 0) {
        hasNumber = true;
        hasNumbers[column] = 1;
      } else if (rules.range) return -1;
      else {
        p = skipNaN(bytes, cellStart);
        values[base + target] = Number.NaN;
      }
      c = bytes[p];
    } else if (target === SKIPPED) {
      const stop = isQuoted ? quote : delimiter;
      const otherStop = isSpaced && !isQuoted ? TAB : quote;
      while (c !== stop && c !== otherStop && c !== quote && c !== LF && c !== CR) c = bytes[++p];
    }
    if (isSpaced && p === cellStart) return -1;
    if (isQuoted) {
      if (c !== quote) return -1;
      c = bytes[++p];
    }
    if (column === targets.length - 1) break;
    if (isSpaced) {
      if (c !== SPACE && c !== TAB) return -1;
      continue;
    }
    while (c === SPACE || c === padding) c = bytes[++p];
    if (c !== delimiter) return -1;
    c = bytes[++p];
  }
  while (c === SPACE || c === padding) c = bytes[++p];
  if (!hasNumber || (c !== LF && c !== CR)) return -1;
  return c === CR && bytes[p + 1] === LF ? p + 2 : p + 1;
}

/** Adds plain lines to `batch` until it is full, moving `cursor`. Returns where the last of them starts. */
export function readPlainLines(
  bytes: Uint8Array,
  cursor: Cursor,
  rules: PlainRules,
  columns: Columns,
  batch: Batch,
): number {
  const { values } = batch;
  const width = columns.sources.length;
  let last = cursor.position;
  while (cursor.position < bytes.length && (batch.rows + 1) * width <= values.length) {
    const next = readLine(bytes, cursor.position, rules, columns, values, batch.rows * width);
    if (next < 0) break;
    last = cursor.position;
    cursor.position = next;
    cursor.line++;
    batch.rows++;
  }
  return last;
}
