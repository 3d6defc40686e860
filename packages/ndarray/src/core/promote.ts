import type { Promotions } from '../generated/promote.js';
import { DTYPES, type DType } from './dtype.js';

/** The dtype that arrays of dtypes `A` and `B` promote to. */
export type Promote<A extends DType, B extends DType> = Promotions<A, B>[A][B];

interface FloatsKept<D, Else> extends Record<Exclude<DType, 'float32' | 'float64'>, Else> {
  float32: D & 'float32';
  float64: D & 'float64';
}

/** `D` if it is a float, and otherwise `Else`. Unlike a conditional type, it is a `D` for a generic float `D`. */
export type FloatOr<D extends DType, Else extends DType> = FloatsKept<D, Else>[D];

/**
 * How an elementwise operation picks dtypes, given the one its operands promote to.
 *
 * - `same`: it works in that dtype, and returns it. `select` does too, after a first operand read as bool.
 * - `number`: likewise, but bool becomes int8.
 * - `float`: it works in the smallest float that holds each operand. `test` does too, and returns bool.
 * - `divide`: integers become float64.
 * - `compare`: it returns bool. `logical` reads its operands as bool too.
 */
export type Rule = 'same' | 'select' | 'number' | 'float' | 'test' | 'divide' | 'compare' | 'logical';

export function givesBool(rule: Rule): boolean {
  return rule === 'compare' || rule === 'test' || rule === 'logical';
}

const KIND_ORDER = { bool: 0, uint: 1, int: 2, float: 3 };

/** NumPy's `same_kind` rule: a cast may narrow, but not go from float to integer, or signed to unsigned. */
export function canCastSameKind(from: DType, to: DType): boolean {
  return KIND_ORDER[DTYPES[from].kind] <= KIND_ORDER[DTYPES[to].kind];
}

/** The smallest dtype that holds the values of both, by NumPy 2's rules. */
export function promoteTypes(a: DType, b: DType): DType {
  if (a === b || b === 'bool') return a;
  if (a === 'bool') return b;
  const [x, y] = [DTYPES[a], DTYPES[b]];
  if (x.kind === y.kind) return x.bytes > y.bytes ? a : b;
  // The other kind needs twice its width to fit a float or a signed integer.
  const [wide, other] = x.kind === 'float' || (x.kind === 'int' && y.kind === 'uint') ? [x, y] : [y, x];
  const bytes = Math.max(wide.bytes, 2 * other.bytes);
  return bytes > 8 ? 'float64' : (`${wide.kind}${8 * bytes}` as DType);
}

/** NumPy's rules for which conversions are allowed, from the strictest. */
export type Casting = 'no' | 'equiv' | 'safe' | 'same_kind' | 'unsafe';

export const CASTINGS: readonly Casting[] = ['no', 'equiv', 'safe', 'same_kind', 'unsafe'];

export function castAllowed(from: DType, to: DType, casting: Casting): boolean {
  if (casting === 'safe') return promoteTypes(from, to) === to;
  return casting === 'same_kind' ? canCastSameKind(from, to) : casting === 'unsafe' || from === to;
}
