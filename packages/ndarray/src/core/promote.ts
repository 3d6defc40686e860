import { DTYPES, type DType } from './dtype.js';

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
