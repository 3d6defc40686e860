// Terms and ways of combining, numbered as in src/kernels/fold-contract.ts. Callers pass constants,
// so that each inlined copy keeps only its own branch.

export enum Term {
  Value,
  SkipNan,
  Nonzero,
  Present,
  Deviation,
  NanDeviation,
  Square,
  Magnitude,
}

export enum Combine {
  Add,
  Multiply,
  Min,
  Max,
  NanMin,
  NanMax,
}

export function termOf(term: Term, combine: Combine, x: v128, p: v128): v128 {
  const one = f64x2.splat(1);
  if (term === Term.Value) return x;
  if (term === Term.SkipNan) {
    return combine === Combine.Add ? v128.and(x, f64x2.eq(x, x)) : v128.bitselect(x, one, f64x2.eq(x, x));
  }
  if (term === Term.Nonzero) return v128.and(one, f64x2.ne(x, f64x2.splat(0)));
  if (term === Term.Present) return v128.and(one, f64x2.eq(x, x));
  if (term === Term.Magnitude) return f64x2.abs(x);
  const root = term === Term.Square ? f64x2.mul(x, p) : f64x2.sub(x, p);
  const square = f64x2.mul(root, root);
  return term === Term.NanDeviation ? v128.and(square, f64x2.eq(x, x)) : square;
}

/** A mask of all ones is a NaN, and `pmin` and `pmax` keep their first operand when either is one. */
export function join(combine: Combine, a: v128, b: v128): v128 {
  if (combine === Combine.Add) return f64x2.add(a, b);
  if (combine === Combine.Multiply) return f64x2.mul(a, b);
  if (combine === Combine.Min) return v128.or(f64x2.pmin(a, b), f64x2.ne(b, b));
  if (combine === Combine.Max) return v128.or(f64x2.pmax(a, b), f64x2.ne(b, b));
  return v128.bitselect(b, combine === Combine.NanMin ? f64x2.pmin(a, b) : f64x2.pmax(a, b), f64x2.ne(a, a));
}

export function identity(combine: Combine): f64 {
  if (combine === Combine.Add) return 0;
  if (combine === Combine.Multiply) return 1;
  if (combine === Combine.Min) return f64.POSITIVE_INFINITY;
  return combine === Combine.Max ? f64.NEGATIVE_INFINITY : f64.NaN;
}

/** Where two totals differ, counting NaN as equal to NaN. */
export function changed(a: v128, b: v128): v128 {
  return v128.and(f64x2.ne(a, b), v128.or(f64x2.eq(a, a), f64x2.eq(b, b)));
}
