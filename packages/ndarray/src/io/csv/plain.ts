// The fast path: lines of plain numbers and simple text, read from bytes. It stops at the first
// line that needs any judgement, which then goes to csv-parse, so it never decides anything itself.
import { type Columns, SKIPPED } from './columns.js';
import { EXACT_POWERS, Exact } from './decimal.js';
import { Byte, type NumberRules, readNumber } from './digits.js';
import type { Cursor } from './lines.js';
import type { TextColumns } from './text-columns.js';
import { readVector } from './vectors.js';

/** In place of a byte that has no meaning in this file. */
export const NO_BYTE = -1;

export interface PlainRules {
  readonly delimiter: number;
  readonly quote: number;
  readonly numbers: NumberRules;
  /** What counts as a number in a column of text. */
  readonly inText: NumberRules;
  /** Whether to try each number as a short one. After one that is not, the rest of a batch does not. */
  isShort: boolean;
  /** The first column of the line that `readShortCells` has not read. */
  column: number;
  /** The byte that starts a comment after a line's last number. */
  comment: number;
  readonly texts: TextColumns | undefined;
  /** The rules inside a vector, where the decimal mark is always the point. */
  readonly inVector: NumberRules | undefined;
}

/** Rows on their way into the array. */
export interface Batch {
  readonly values: Float64Array;
  rows: number;
}

/** Where the NA or NaN at `p` ends, in any case; `p` itself if there is none. */
function skipNaN(bytes: Uint8Array, p: number): number {
  if ((bytes[p] | Byte.Space) !== Byte.N || (bytes[p + 1] | Byte.Space) !== Byte.A) return p;
  return (bytes[p + 2] | Byte.Space) === Byte.N ? p + 3 : p + 2;
}

const unused = new Float64Array(1);

/** Reads a run of the commonest cells, short numbers such as `12,-0.5`, with no call for each. Returns where it stops. */
function readShortCells(
  bytes: Uint8Array,
  start: number,
  rules: PlainRules,
  { targets, hasNumbers }: Columns,
  values: Float64Array,
  base: number,
): number {
  const { delimiter } = rules;
  const { mark, isMarkProven } = rules.numbers;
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
  const { delimiter, quote, numbers, inVector } = rules;
  const { targets, lengths, hasNumbers } = columns;
  const spans = rules.texts?.spans;
  const last = targets.length - 1;
  const padding = delimiter === Byte.Tab ? Byte.Space : Byte.Tab;
  const isSpaced = delimiter === Byte.Space;
  let hasNumber = rules.column > 0;
  for (let { column } = rules, p = start; ; column++, p++) {
    if (rules.isShort && targets[column] >= 0) {
      rules.column = column;
      p = readShortCells(bytes, p, rules, columns, values, base);
      hasNumber ||= rules.column > column;
      column = rules.column;
      if (column > last) return p;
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
      p = readNumber(bytes, p, numbers, values, base + target);
      isValue = p >= 0;
      if (isValue) hasNumber = true;
      else if (numbers.bounds) return -1;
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
      isValue &&= readNumber(bytes, cellStart, rules.inText, unused, 0) === p;
    }
    if (spans) {
      spans[2 * column] = cellStart;
      spans[2 * column + 1] = p;
    }
    if ((isSpaced && p === cellStart) || (isQuoted && bytes[p++] !== quote)) return -1;
    c = bytes[p];
    if (column === last || c !== delimiter) {
      if (column === last || !isSpaced) while (c === Byte.Space || c === padding) c = bytes[++p];
      if (column === last && c === rules.comment && isValue && target >= 0)
        while (c !== Byte.LineFeed && c !== Byte.Return) c = bytes[++p];
      if (column === last ? c !== Byte.LineFeed && c !== Byte.Return : c !== delimiter && c !== padding)
        return -1;
    }
    if (isValue) hasNumbers[column] = 1;
    if (column === last) return hasNumber ? p : -1;
  }
}

/** Adds plain lines to `batch` until it is full, moving `cursor`. Returns where the last of them starts. */
export function readPlainLines(
  bytes: Buffer,
  cursor: Cursor,
  rules: PlainRules,
  columns: Columns,
  batch: Batch,
): number {
  const { values } = batch;
  const width = columns.labels.length;
  let last = cursor.position;
  const { bounds, sentinels } = rules.numbers;
  rules.isShort = !bounds && sentinels.length === 0 && !rules.inVector && !rules.texts?.hasNumeric;
  while (cursor.position < bytes.length && (batch.rows + 1) * width <= values.length) {
    const base = batch.rows * width;
    let end = cursor.position;
    rules.column = 0;
    if (rules.isShort) end = readShortCells(bytes, end, rules, columns, values, base);
    if (rules.column < columns.targets.length) end = readLine(bytes, end, rules, columns, values, base);
    if (end < 0) break;
    rules.texts?.addSpans(bytes);
    last = cursor.position;
    cursor.position = end + (bytes[end] === Byte.Return && bytes[end + 1] === Byte.LineFeed ? 2 : 1);
    cursor.line++;
    batch.rows++;
  }
  return last;
}
