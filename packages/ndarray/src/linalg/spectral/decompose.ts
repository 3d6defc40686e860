// The eigenvalue and singular value decompositions of one matrix: condense, diagonalise, and reflect the vectors back.
import type { Plan } from '../../core/plan.js';
import { setUnitDiagonal } from '../blocks/columns.js';
import { gather, load } from '../blocks/copy.js';
import { at, byColumns, type Mat, part, transposed } from '../blocks/mat.js';
import { phase } from '../blocks/steps.js';
import { bidiagonalise, tridiagonalise } from '../factor/condense.js';
import { factorQr } from '../factor/qr.js';
import { applyReflectors } from '../factor/reflectors.js';
import { TALL_RATIO } from '../tuning.js';
import { diagonalise } from './divide.js';

/**
 * Reads the lower triangle of `a`. Writes the largest eigenvalues in ascending order, as many as `values` has room
 * for, and their vectors.
 */
export function* decomposeSymmetric(a: Mat, values: Mat, vectors?: Mat): Plan<void> {
  const n = a.rows;
  if (values.rows === 0) return;
  const work = byColumns(n, n);
  const scale = yield* load(transposed(work), transposed(a), 0, true);
  const condensed = yield* phase(tridiagonalise(work), 0, vectors ? 0.5 : 0.8);
  const { order, right } = yield* phase(diagonalise(condensed, false, vectors !== undefined), 0.5, 0.75);
  const wanted = order.slice(n - values.rows);
  for (let i = 0; i < wanted.length; i++) values.data[at(values, i)] = condensed.d[wanted[i]] / scale;
  if (!vectors || !right) return;
  yield* gather(vectors, right, wanted);
  yield* phase(applyReflectors(condensed.reflectors, part(vectors, 1, 0)), 0.75, 1);
}

/** Decomposes `work`, which is not wide and is spoilt. `u` holds zeros, but for ones on its diagonal from column n on. */
function* decomposeTall(work: Mat, s: Mat, u?: Mat, v?: Mat): Plan<void> {
  const { rows: m, cols: n } = work;
  const filled = u && u.cols > n ? m : n;
  if (m >= TALL_RATIO * n) {
    const r = byColumns(n, n);
    const q = yield* phase(factorQr(work, r), 0, 0.4);
    yield* phase(decomposeTall(r, s, u && part(u, 0, 0, n, n), v), 0.4, 0.6);
    if (u) yield* phase(applyReflectors(q, u, filled), 0.6, 1);
    return;
  }
  const condensed = yield* phase(bidiagonalise(work), 0, u ? 0.55 : 0.9);
  const { order, left, right } = yield* phase(diagonalise(condensed, true, u !== undefined), 0.55, 0.75);
  for (let i = 0; i < n; i++) s.data[at(s, i)] = condensed.d[order[i]];
  if (!u || !v || !left || !right) return;
  yield* gather(part(u, 0, 0, n, n), left, order);
  yield* gather(v, right, order);
  yield* phase(applyReflectors(condensed.left, u, filled), 0.75, 0.88);
  yield* phase(applyReflectors(condensed.right, part(v, 1, 0)), 0.88, 1);
}

/**
 * Writes a = u s vᵀ / scale, and gives that scale, which keeps `s` in range. `u` and `v` hold zeros and have a dense
 * axis. The taller may be square, or have a column for each singular value.
 */
export function* decomposeSingular(a: Mat, s: Mat, u?: Mat, v?: Mat): Plan<number> {
  if (a.rows < a.cols) return yield* decomposeSingular(transposed(a), s, v, u);
  if (u && u.cols > a.cols) yield* setUnitDiagonal(part(u, a.cols, a.cols));
  if (a.cols === 0) return 1;
  const work = byColumns(a.rows, a.cols);
  const scale = yield* load(work, a);
  yield* decomposeTall(work, s, u, v);
  return scale;
}
