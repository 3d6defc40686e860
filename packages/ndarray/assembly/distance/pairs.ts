// Exact distances of listed pairs, and compensated sums of listed rows.
import {
  FINISH_COSINE,
  FINISH_NEGATED,
  FINISH_ROOT,
  TERM_ABSOLUTE,
  TERM_PRODUCT,
  TERM_SQUARE,
} from 'constants/distance';
import { cosineDistance, element, entry, term, twoElements } from './shared';

/** The sums of four pairs: of their terms, and for the cosine of each side's squares. */
const SUMS: usize = memory.data(3 * 32, 16);

// The call under way, and the first of the four pairs in hand.
let pairCount: i32 = 0;
let pairCols: i32 = 0;
let firstPair: i32 = 0;

function terms(kind: i32, x: usize, y: usize, c: i32, xDouble: bool, yDouble: bool): v128 {
  return inline.always(
    term(kind, inline.always(twoElements(x, c, xDouble)), inline.always(twoElements(y, c, yDouble))),
  );
}

/** Each vector of terms is two columns of a pair. Transposed, it is one column of two pairs. */
function sumFour(kind: i32, a: usize, b: usize, xDouble: bool, yDouble: bool, out: usize): void {
  const x0 = entry(a, firstPair, pairCount);
  const x1 = entry(a, firstPair + 1, pairCount);
  const x2 = entry(a, firstPair + 2, pairCount);
  const x3 = entry(a, firstPair + 3, pairCount);
  const y0 = entry(b, firstPair, pairCount);
  const y1 = entry(b, firstPair + 1, pairCount);
  const y2 = entry(b, firstPair + 2, pairCount);
  const y3 = entry(b, firstPair + 3, pairCount);
  let low = f64x2.splat(0);
  let high = low;
  // An odd row is read one element too far, and that term is left out.
  for (let c = 0, cols = pairCols; c < cols; c += 2) {
    const t0 = inline.always(terms(kind, x0, y0, c, xDouble, yDouble));
    const t1 = inline.always(terms(kind, x1, y1, c, xDouble, yDouble));
    const t2 = inline.always(terms(kind, x2, y2, c, xDouble, yDouble));
    const t3 = inline.always(terms(kind, x3, y3, c, xDouble, yDouble));
    low = f64x2.add(low, f64x2.shuffle(t0, t1, 0, 2));
    high = f64x2.add(high, f64x2.shuffle(t2, t3, 0, 2));
    if (c + 1 === cols) break;
    low = f64x2.add(low, f64x2.shuffle(t0, t1, 1, 3));
    high = f64x2.add(high, f64x2.shuffle(t2, t3, 1, 3));
  }
  v128.store(out, low);
  v128.store(out, high, 16);
}

function sumOfKind(kind: i32, a: usize, b: usize, xDouble: bool, yDouble: bool, out: usize): void {
  if (xDouble && yDouble) inline.always(sumFour(kind, a, b, true, true, out));
  else if (xDouble) inline.always(sumFour(kind, b, a, false, true, out));
  else if (yDouble) inline.always(sumFour(kind, a, b, false, true, out));
  else inline.always(sumFour(kind, a, b, false, false, out));
}

function sum(kind: i32, a: usize, b: usize, xDouble: bool, yDouble: bool, out: usize): void {
  if (kind === TERM_PRODUCT) inline.always(sumOfKind(TERM_PRODUCT, a, b, xDouble, yDouble, out));
  else if (kind === TERM_ABSOLUTE) inline.always(sumOfKind(TERM_ABSOLUTE, a, b, xDouble, yDouble, out));
  else inline.always(sumOfKind(TERM_SQUARE, a, b, xDouble, yDouble, out));
}

/** Whether the four rows from `first` on are the same as the four before. */
function repeats(table: usize, first: i32): bool {
  for (let i = first; i < first + 4; i++) {
    if (i < 4 || entry(table, i, pairCount) !== entry(table, i - 4, pairCount)) return false;
  }
  return true;
}

export function distancePairs(
  kind: i32,
  finish: i32,
  a: usize,
  b: usize,
  length: i32,
  width: i32,
  xDouble: bool,
  yDouble: bool,
  out: usize,
): void {
  pairCount = length;
  pairCols = width;
  for (let i = 0; i < length; i++) {
    firstPair = i;
    if (i % 4 === 0) {
      sum(kind, a, b, xDouble, yDouble, SUMS);
      if (finish === FINISH_COSINE) {
        sum(TERM_PRODUCT, a, a, xDouble, xDouble, SUMS + 32);
        if (!repeats(b, i)) sum(TERM_PRODUCT, b, b, yDouble, yDouble, SUMS + 64);
      }
    }
    const at = SUMS + ((i % 4) << 3);
    let distance = load<f64>(at);
    if (finish === FINISH_ROOT) distance = sqrt(distance);
    if (finish === FINISH_NEGATED) distance = 0 - distance;
    if (finish === FINISH_COSINE)
      distance = cosineDistance(distance, sqrt(load<f64>(at, 32)) * sqrt(load<f64>(at, 64)));
    store<f64>(out + (i << 3), distance);
  }
}

/** Knuth's two-sum on two columns: `dropped` is exactly what rounding took from `after`. */
function addTwo(values: v128, high: usize, bytes: usize): void {
  const before = v128.load(high);
  const after = f64x2.add(before, values);
  const taken = f64x2.sub(after, before);
  const dropped = f64x2.add(f64x2.sub(before, f64x2.sub(after, taken)), f64x2.sub(values, taken));
  v128.store(high, after);
  const inexact = f64x2.ne(dropped, f64x2.splat(0));
  if (!v128.any_true(inexact)) return;
  const low = f64x2.add(v128.load(high + bytes), dropped);
  v128.store(high + bytes, low);
  v128.store(high + 2 * bytes, f64x2.add(v128.load(high + 2 * bytes), v128.and(f64x2.abs(low), inexact)));
}

function addRow(row: usize, cols: i32, isDouble: bool, factor: f64, high: usize): void {
  const factors = f64x2.splat(factor);
  let c = 0;
  for (; c + 2 <= cols; c += 2) {
    inline.always(
      addTwo(f64x2.mul(factors, inline.always(twoElements(row, c, isDouble))), high + (c << 3), cols << 3),
    );
  }
  // Adding zero leaves the next run's first sum as it is.
  if (c < cols) addTwo(f64x2(factor * element(row, c, isDouble), 0), high + (c << 3), cols << 3);
}

/** `sums` starts at cluster `first`, and has room for one more number at its end. `factors` may be null. */
export function accumulateRows(
  table: usize,
  count: i32,
  cols: i32,
  isDouble: bool,
  clusters: usize,
  first: i32,
  sums: usize,
  factors: usize,
): void {
  for (let i = 0; i < count; i++) {
    const cluster = load<i32>(clusters + (i << 2));
    const high = sums + (max(cluster, ~cluster) - first) * cols * 24;
    const factor: f64 = (cluster < 0 ? -1 : 1) * (factors ? load<f64>(factors + (i << 3)) : 1);
    if (isDouble) inline.always(addRow(entry(table, i, count), cols, true, factor, high));
    else inline.always(addRow(entry(table, i, count), cols, false, factor, high));
  }
}
