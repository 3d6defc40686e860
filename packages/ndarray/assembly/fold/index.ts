// Folds a slab into running totals, as src/kernels/fold-contract.ts lays down. Strides count bytes.
import { DTYPE_BOOL, DTYPE_INT8, DTYPE_UINT8 } from 'constants/dtype';
import * as F from 'constants/fold';
import { POSITION, run, selectFloats } from './floats';
import { read } from './read';
import { changed, join } from './terms';

let dtype = 0;
let combine = F.ADD;
let total = 0;
let track = false;
let across = false;
let countsBytes = false;

export function select(type: i32, term: i32, how: i32, totalType: i32, tracks: bool, goesAcross: bool): void {
  dtype = type;
  combine = how;
  total = totalType;
  track = tracks;
  across = goesAcross;
  countsBytes = term === F.NONZERO && (type === DTYPE_BOOL || type === DTYPE_INT8 || type === DTYPE_UINT8);
  selectFloats(term, how, goesAcross);
}

function pairwise(x: usize, stride: isize, n: i32, slot: usize): f64 {
  if (n <= F.LEAF) return run(read<f64>(dtype, x, stride, n), n, slot, -1);
  const half = ((n + 2 * F.LEAF - 1) / (2 * F.LEAF)) * F.LEAF;
  return pairwise(x, stride, half, slot) + pairwise(x + half * stride, stride, n - half, slot);
}

/** Goes leaf by leaf. To track, it then searches only the leaf that last changed the total. */
function inOrder(x: usize, stride: isize, n: i32, slot: usize): void {
  let found = -1;
  for (let i = 0; i < n; i += F.LEAF) {
    const count = min(F.LEAF, n - i);
    const part = f64x2.splat(run(read<f64>(dtype, x + i * stride, stride, count), count, slot, -1));
    const before = v128.load64_splat(slot);
    const after = combine === F.MULTIPLY ? part : join(combine, before, part);
    v128.store64_lane(slot, after, 0);
    found = v128.any_true(changed(before, after)) ? i : found;
  }
  if (!track || found < 0) return;
  const best = load<f64>(slot);
  const count = min(F.LEAF, n - found);
  const leaf = read<f64>(dtype, x + found * stride, stride, count);
  let i = 0;
  if (F64.isNaN(best)) while (i < count - 1 && !F64.isNaN(load<f64>(leaf + (i << 3)))) i++;
  else while (i < count - 1 && load<f64>(leaf + (i << 3)) !== best) i++;
  store<f64>(slot, <f64>(found + i), POSITION);
}

/** Masks are common enough to be counted without converting them. */
function nonzeroBytes(x: usize, n: i32, slot: usize): void {
  const end = x + n;
  let zeros = 0;
  for (; x + 16 <= end; x += 16) zeros += popcnt(i8x16.bitmask(i8x16.eq(v128.load(x), i8x16.splat(0))));
  for (; x < end; x++) zeros += i32(load<u8>(x) === 0);
  const part = combine === F.ADD ? n - zeros : i32(combine === F.MIN ? zeros === 0 : zeros < n);
  v128.store64_lane(slot, join(combine, v128.load64_splat(slot), f64x2.splat(<f64>part)), 0);
}

/** Folds a run into one integer total from `index` on, or when going across, into one total each. */
function integers<T>(x: usize, n: i32, slot: usize, index: i32): void {
  const end = x + (n << 3);
  if (combine === F.ADD && !across) {
    let sum = load<T>(slot);
    for (; x < end; x += 8) sum += load<T>(x);
    store<T>(slot, sum);
    return;
  }
  const slotStep: usize = across ? 8 : 0;
  const indexStep = across ? 0 : 1;
  const how = combine;
  for (; x < end; x += 8, slot += slotStep, index += indexStep) {
    const a = load<T>(slot);
    const b = load<T>(x);
    if (how === F.ADD) store<T>(slot, a + b);
    else if (how === F.MULTIPLY) store<T>(slot, a * b);
    else if (how === F.MIN ? b < a : b > a) {
      store<T>(slot, b);
      store<f64>(slot, <f64>index, POSITION);
    }
  }
}

function integerRun(from: usize, stride: isize, n: i32, slot: usize, index: i32): void {
  const x = read<i64>(dtype, from, stride, n);
  if (total === F.SIGNED_TOTAL) integers<i64>(x, n, slot, index);
  else integers<u64>(x, n, slot, index);
}

/** `first` is the index of the slab's first row, when going across. */
export function fold(
  slot: usize,
  first: i32,
  x: usize,
  lanes: i32,
  laneStride: isize,
  length: i32,
  stride: isize,
): void {
  if (across) {
    // The slot after the last may be another piece's.
    const next = slot + (lanes << 3);
    const nextTotal = load<u64>(next);
    const nextPosition = load<u64>(next, POSITION);
    for (let i = 0; i < length; i++, x += stride) {
      if (total !== F.FLOAT_TOTAL) integerRun(x, laneStride, lanes, slot, first + i);
      else run(read<f64>(dtype, x, laneStride, lanes), lanes, slot, track ? first + i : -1);
    }
    store<u64>(next, nextTotal);
    store<u64>(next, nextPosition, POSITION);
    return;
  }
  for (; lanes > 0; lanes--, x += laneStride, slot += 8) {
    if (total !== F.FLOAT_TOTAL) {
      for (let i = 0; i < length; i += F.LEAF)
        integerRun(x + i * stride, stride, min(F.LEAF, length - i), slot, i);
    } else if (countsBytes && stride === 1) nonzeroBytes(x, length, slot);
    else if (combine === F.ADD) store<f64>(slot, load<f64>(slot) + pairwise(x, stride, length, slot));
    else inOrder(x, stride, length, slot);
  }
}
