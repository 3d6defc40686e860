// A plain number, from its bytes.
import { EXACT_POWERS, Exact, storeNearest } from './decimal.js';

// The bundler writes an enum's values in place, where it would make a top-level const a variable.
export enum Byte {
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

/** Which numbers are plain. They widen as cells settle things. */
export interface NumberRules {
  readonly mark: number;
  /** Until a cell proves the decimal mark, only cells that prove nothing, such as 1.234, are plain. */
  isMarkProven: boolean;
  /** The range of an integer dtype, or undefined for a float. */
  readonly bounds: { readonly min: number; readonly end: number } | undefined;
  /** The largest size that a float dtype holds, or that a float64 carries exactly to an integer one. */
  readonly largest: number;
  /** Until the caller has been told that they are rounded, whole numbers past 2⁵³ are not plain. */
  mayRound: boolean;
  readonly sentinels: readonly number[];
}

/** Reads the number at `start` into `values[at]`, and returns where it ends, or -1. */
export function readNumber(
  bytes: Uint8Array,
  start: number,
  rules: NumberRules,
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
  // One operation on exact operands rounds once.
  if (tailDigits === 0 && power <= 0 && power >= -Exact.Power) values[at] /= EXACT_POWERS[-power];
  else if (tailDigits === 0 && power > 0 && power <= Exact.Power) values[at] *= EXACT_POWERS[power];
  else if (!storeNearest(values, at, tail, tailDigits, power)) return -1;
  if (values[at] > Number.MAX_SAFE_INTEGER) {
    if (values[at] > rules.largest || (point < 0 && !hasExponent && !rules.mayRound)) return -1;
  }
  const value = values[at] * (1 - 2 * negative);
  const { bounds, sentinels } = rules;
  // With more digits, a fraction could have been rounded away.
  if (bounds && !(tail === 0 && Number.isInteger(value) && value >= bounds.min && value < bounds.end))
    return -1;
  if (sentinels.length > 0 && sentinels.includes(value)) return -1;
  values[at] = value;
  return p;
}
