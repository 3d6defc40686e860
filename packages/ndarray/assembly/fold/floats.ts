// The inner loops for float64 totals, over a run that lies side by side.
import * as F from 'constants/fold';
import { changed, identity, join, termOf } from './terms';

/** How far a lane's parameter and position lie from its total. */
export const PARAM: usize = 8 * F.PARAMS_AT;
export const POSITION: usize = 8 * F.POSITIONS_AT;

/** The total of `n` elements, in the contract's order: 8 vectors hold the WAYS. A product carries on from the lane's total. */
function leaf(term: i32, combine: i32, x: usize, n: i32, slot: usize): f64 {
  const p = v128.load64_splat(slot, PARAM);
  let t0 = combine === F.MULTIPLY ? v128.load64_splat(slot) : f64x2.splat(inline.always(identity(combine)));
  if (combine !== F.MULTIPLY && n >= F.WAYS) {
    let t1 = t0;
    let t2 = t0;
    let t3 = t0;
    let t4 = t0;
    let t5 = t0;
    let t6 = t0;
    let t7 = t0;
    for (; n >= F.WAYS; n -= F.WAYS, x += 8 * F.WAYS) {
      t0 = inline.always(join(combine, t0, termOf(term, combine, v128.load(x), p)));
      t1 = inline.always(join(combine, t1, termOf(term, combine, v128.load(x, 16), p)));
      t2 = inline.always(join(combine, t2, termOf(term, combine, v128.load(x, 32), p)));
      t3 = inline.always(join(combine, t3, termOf(term, combine, v128.load(x, 48), p)));
      t4 = inline.always(join(combine, t4, termOf(term, combine, v128.load(x, 64), p)));
      t5 = inline.always(join(combine, t5, termOf(term, combine, v128.load(x, 80), p)));
      t6 = inline.always(join(combine, t6, termOf(term, combine, v128.load(x, 96), p)));
      t7 = inline.always(join(combine, t7, termOf(term, combine, v128.load(x, 112), p)));
    }
    t0 = inline.always(join(combine, join(combine, t0, t4), join(combine, t2, t6)));
    t1 = inline.always(join(combine, join(combine, t1, t5), join(combine, t3, t7)));
    t0 = inline.always(join(combine, t0, t1));
    t0 = inline.always(join(combine, t0, v128.shuffle<f64>(t0, t0, 1, 0)));
  }
  for (; n > 0; n--, x += 8)
    t0 = inline.always(join(combine, t0, termOf(term, combine, v128.load64_splat(x), p)));
  return f64x2.extract_lane(t0, 0);
}

/** Folds one element into each of `n` totals. With an odd `n`, it also spoils the next slot. */
function row(term: i32, combine: i32, x: usize, n: i32, slot: usize, index: i32): void {
  const end = slot + (n << 3);
  const position = f64x2.splat(<f64>index);
  for (; slot < end; slot += 16, x += 16) {
    const before = v128.load(slot);
    const after = inline.always(
      join(combine, before, termOf(term, combine, v128.load(x), v128.load(slot, PARAM))),
    );
    v128.store(slot, after);
    if (term === F.VALUE && combine >= F.MIN && index >= 0) {
      v128.store(
        slot,
        v128.bitselect(position, v128.load(slot, POSITION), inline.always(changed(before, after))),
        POSITION,
      );
    }
  }
}

let selected = 0;
let goesAcross = false;

export function selectFloats(term: i32, combine: i32, across: bool): void {
  selected = 8 * combine + term;
  goesAcross = across;
}

function either(term: i32, combine: i32, x: usize, n: i32, slot: usize, index: i32): f64 {
  if (!goesAcross) return inline.always(leaf(term, combine, x, n, slot));
  inline.always(row(term, combine, x, n, slot, index));
  return 0;
}

/** The selected `leaf` or `row`. A row records `index` as the position unless it is negative. */
export function run(x: usize, n: i32, slot: usize, index: i32): f64 {
  switch (selected) {
    case 8 * F.ADD + F.VALUE:
      return inline.always(either(F.VALUE, F.ADD, x, n, slot, index));
    case 8 * F.ADD + F.SKIP_NAN:
      return inline.always(either(F.SKIP_NAN, F.ADD, x, n, slot, index));
    case 8 * F.ADD + F.NONZERO:
      return inline.always(either(F.NONZERO, F.ADD, x, n, slot, index));
    case 8 * F.ADD + F.PRESENT:
      return inline.always(either(F.PRESENT, F.ADD, x, n, slot, index));
    case 8 * F.ADD + F.DEVIATION:
      return inline.always(either(F.DEVIATION, F.ADD, x, n, slot, index));
    case 8 * F.ADD + F.NAN_DEVIATION:
      return inline.always(either(F.NAN_DEVIATION, F.ADD, x, n, slot, index));
    case 8 * F.ADD + F.SQUARE:
      return inline.always(either(F.SQUARE, F.ADD, x, n, slot, index));
    case 8 * F.ADD + F.MAGNITUDE:
      return inline.always(either(F.MAGNITUDE, F.ADD, x, n, slot, index));
    case 8 * F.MULTIPLY + F.VALUE:
      return inline.always(either(F.VALUE, F.MULTIPLY, x, n, slot, index));
    case 8 * F.MIN + F.VALUE:
      return inline.always(either(F.VALUE, F.MIN, x, n, slot, index));
    case 8 * F.MAX + F.VALUE:
      return inline.always(either(F.VALUE, F.MAX, x, n, slot, index));
    case 8 * F.NANMIN + F.VALUE:
      return inline.always(either(F.VALUE, F.NANMIN, x, n, slot, index));
    case 8 * F.NANMAX + F.VALUE:
      return inline.always(either(F.VALUE, F.NANMAX, x, n, slot, index));
    case 8 * F.MULTIPLY + F.SKIP_NAN:
      return inline.always(either(F.SKIP_NAN, F.MULTIPLY, x, n, slot, index));
    case 8 * F.MIN + F.NONZERO:
      return inline.always(either(F.NONZERO, F.MIN, x, n, slot, index));
    case 8 * F.MAX + F.NONZERO:
      return inline.always(either(F.NONZERO, F.MAX, x, n, slot, index));
    case 8 * F.MIN + F.MAGNITUDE:
      return inline.always(either(F.MAGNITUDE, F.MIN, x, n, slot, index));
    case 8 * F.MAX + F.MAGNITUDE:
      return inline.always(either(F.MAGNITUDE, F.MAX, x, n, slot, index));
    default:
      return unreachable();
  }
}
