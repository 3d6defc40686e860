// Terms and ways of combining. Callers pass constants, so that each inlined copy keeps only its own branch.
import * as F from 'constants/fold';

export function termOf(term: i32, combine: i32, x: v128, p: v128): v128 {
  const one = f64x2.splat(1);
  if (term === F.VALUE) return x;
  if (term === F.SKIP_NAN) {
    return combine === F.ADD ? v128.and(x, f64x2.eq(x, x)) : v128.bitselect(x, one, f64x2.eq(x, x));
  }
  if (term === F.NONZERO) return v128.and(one, f64x2.ne(x, f64x2.splat(0)));
  if (term === F.PRESENT) return v128.and(one, f64x2.eq(x, x));
  if (term === F.MAGNITUDE) return f64x2.abs(x);
  const root = term === F.SQUARE ? f64x2.mul(x, p) : f64x2.sub(x, p);
  const square = f64x2.mul(root, root);
  return term === F.NAN_DEVIATION ? v128.and(square, f64x2.eq(x, x)) : square;
}

/** A mask of all ones is a NaN, and `pmin` and `pmax` keep their first operand when either is one. */
export function join(combine: i32, a: v128, b: v128): v128 {
  if (combine === F.ADD) return f64x2.add(a, b);
  if (combine === F.MULTIPLY) return f64x2.mul(a, b);
  if (combine === F.MIN) return v128.or(f64x2.pmin(a, b), f64x2.ne(b, b));
  if (combine === F.MAX) return v128.or(f64x2.pmax(a, b), f64x2.ne(b, b));
  return v128.bitselect(b, combine === F.NANMIN ? f64x2.pmin(a, b) : f64x2.pmax(a, b), f64x2.ne(a, a));
}

export function identity(combine: i32): f64 {
  if (combine === F.ADD) return 0;
  if (combine === F.MULTIPLY) return 1;
  if (combine === F.MIN) return f64.POSITIVE_INFINITY;
  return combine === F.MAX ? f64.NEGATIVE_INFINITY : f64.NaN;
}

/** Where two totals differ, counting NaN as equal to NaN. */
export function changed(a: v128, b: v128): v128 {
  return v128.and(f64x2.ne(a, b), v128.or(f64x2.eq(a, a), f64x2.eq(b, b)));
}
