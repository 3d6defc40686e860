// The inner loops for float64 totals, over a run that lies side by side.
import { Combine, changed, identity, join, Term, termOf } from './terms';

/** How far a lane's parameter and position lie from its total. */
export const PARAM: usize = 8 * 2048;
export const POSITION: usize = 16 * 2048;

/** The total of `n` elements, in the contract's order. A product carries on from the lane's total. */
function leaf(term: Term, combine: Combine, x: usize, n: i32, slot: usize): f64 {
  const p = v128.load64_splat(slot, PARAM);
  let t0 =
    combine === Combine.Multiply ? v128.load64_splat(slot) : f64x2.splat(inline.always(identity(combine)));
  if (combine !== Combine.Multiply && n >= 16) {
    let t1 = t0;
    let t2 = t0;
    let t3 = t0;
    let t4 = t0;
    let t5 = t0;
    let t6 = t0;
    let t7 = t0;
    for (; n >= 16; n -= 16, x += 128) {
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
function row(term: Term, combine: Combine, x: usize, n: i32, slot: usize, index: i32): void {
  const end = slot + (n << 3);
  const position = f64x2.splat(<f64>index);
  for (; slot < end; slot += 16, x += 16) {
    const before = v128.load(slot);
    const after = inline.always(
      join(combine, before, termOf(term, combine, v128.load(x), v128.load(slot, PARAM))),
    );
    v128.store(slot, after);
    if (term === Term.Value && combine >= Combine.Min && index >= 0) {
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

export function selectFloats(term: Term, combine: Combine, across: bool): void {
  selected = 8 * combine + term;
  goesAcross = across;
}

function either(term: Term, combine: Combine, x: usize, n: i32, slot: usize, index: i32): f64 {
  if (!goesAcross) return inline.always(leaf(term, combine, x, n, slot));
  inline.always(row(term, combine, x, n, slot, index));
  return 0;
}

/** The selected `leaf` or `row`. A row records `index` as the position unless it is negative. */
export function run(x: usize, n: i32, slot: usize, index: i32): f64 {
  switch (selected) {
    case 8 * Combine.Add + Term.Value:
      return inline.always(either(Term.Value, Combine.Add, x, n, slot, index));
    case 8 * Combine.Add + Term.SkipNan:
      return inline.always(either(Term.SkipNan, Combine.Add, x, n, slot, index));
    case 8 * Combine.Add + Term.Nonzero:
      return inline.always(either(Term.Nonzero, Combine.Add, x, n, slot, index));
    case 8 * Combine.Add + Term.Present:
      return inline.always(either(Term.Present, Combine.Add, x, n, slot, index));
    case 8 * Combine.Add + Term.Deviation:
      return inline.always(either(Term.Deviation, Combine.Add, x, n, slot, index));
    case 8 * Combine.Add + Term.NanDeviation:
      return inline.always(either(Term.NanDeviation, Combine.Add, x, n, slot, index));
    case 8 * Combine.Add + Term.Square:
      return inline.always(either(Term.Square, Combine.Add, x, n, slot, index));
    case 8 * Combine.Add + Term.Magnitude:
      return inline.always(either(Term.Magnitude, Combine.Add, x, n, slot, index));
    case 8 * Combine.Multiply + Term.Value:
      return inline.always(either(Term.Value, Combine.Multiply, x, n, slot, index));
    case 8 * Combine.Min + Term.Value:
      return inline.always(either(Term.Value, Combine.Min, x, n, slot, index));
    case 8 * Combine.Max + Term.Value:
      return inline.always(either(Term.Value, Combine.Max, x, n, slot, index));
    case 8 * Combine.NanMin + Term.Value:
      return inline.always(either(Term.Value, Combine.NanMin, x, n, slot, index));
    case 8 * Combine.NanMax + Term.Value:
      return inline.always(either(Term.Value, Combine.NanMax, x, n, slot, index));
    case 8 * Combine.Multiply + Term.SkipNan:
      return inline.always(either(Term.SkipNan, Combine.Multiply, x, n, slot, index));
    case 8 * Combine.Min + Term.Nonzero:
      return inline.always(either(Term.Nonzero, Combine.Min, x, n, slot, index));
    case 8 * Combine.Max + Term.Nonzero:
      return inline.always(either(Term.Nonzero, Combine.Max, x, n, slot, index));
    case 8 * Combine.Min + Term.Magnitude:
      return inline.always(either(Term.Magnitude, Combine.Min, x, n, slot, index));
    case 8 * Combine.Max + Term.Magnitude:
      return inline.always(either(Term.Magnitude, Combine.Max, x, n, slot, index));
    default:
      return unreachable();
  }
}
