// Before two halves are merged, sets aside the vectors that the coupling leaves as they are: those with a negligible
// element of z, and one of any two with nearly equal values, after a rotation.
import { givens, ROTATION } from './iteration.js';

/** In which halves of its rows a column has elements. */
export const [TOP, BOTTOM, BOTH] = [1, 2, 3];

export interface Deflation {
  /** The columns that take part in the merge, by ascending value. */
  readonly kept: number[];
  /** The rotations to apply to the columns, as runs of p, q, cosine and sine. */
  readonly rotations: number[];
}

/**
 * Updates `d`, `z` and `halves` for the rotations. Elements of z up to `leastZ` are dropped, and couplings between
 * values up to `tolerance`. For singular values, `zero` is the column whose pole is 0, which always stays.
 */
export function deflate(
  d: Float64Array,
  z: Float64Array,
  halves: number[],
  leastZ: number,
  tolerance: number,
  zero = -1,
): Deflation {
  const order = halves
    .map((_, j) => j)
    .filter((j) => j !== zero && Math.abs(z[j]) > leastZ)
    .sort((i, j) => d[i] - d[j]);
  const kept = zero < 0 ? [] : [zero];
  const rotations: number[] = [];
  for (const j of order) {
    const before = kept.at(-1);
    if (before === undefined) {
      kept.push(j);
      continue;
    }
    const [stays, leaves] = before === zero ? [zero, j] : [j, before];
    const r = givens(z[stays], z[leaves]);
    const [c, s] = [ROTATION[0], ROTATION[1]];
    const gap = d[j] - d[before];
    if (Math.abs(before === zero ? gap : gap * c * s) > tolerance) {
      kept.push(j);
      continue;
    }
    rotations.push(stays, leaves, c, s);
    z[stays] = r;
    halves[stays] |= halves[leaves];
    kept[kept.length - 1] = stays;
    if (before === zero) d[j] *= c;
    else {
      d[before] += s * s * gap;
      d[j] -= s * s * gap;
    }
  }
  return { kept, rotations };
}
