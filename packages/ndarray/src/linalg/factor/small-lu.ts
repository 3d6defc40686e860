// Elimination of a small system in one plain loop, for stacks of many. It leaves whatever is tiny,
// huge, not finite or in need of a remedy to the blocked algorithm.
import { HUGE, TINY } from '../blocks/copy.js';
import { at, type Mat, mat } from '../blocks/mat.js';
import { DOUBTFUL_SHARE, SMALL_ORDER } from '../tuning.js';
import { judge, singular } from './pivots.js';
import { evenScales } from './triangulate.js';

/** Between the rows of `SYSTEM`. */
export const PITCH = 2 * SMALL_ORDER;
/** [A B], and then L and U beside L⁻¹PB. */
export const SYSTEM = new Float64Array(SMALL_ORDER * PITCH);
const PIVOTS = new Int32Array(SMALL_ORDER);
/** Each step at most doubles an element, so up to this order none can outgrow `MOST_GROWTH`. */
const MOST_UNGROWN = 8;

/** Copies a matrix to the columns from `first` on, and tells whether it needs no scaling. */
function put({ data, offset, rows, cols, rowStride, colStride }: Mat, first: number): boolean {
  let sum = 0;
  for (let i = 0; i < rows; i++) {
    for (let j = 0, p = offset + i * rowStride; j < cols; j++, p += colStride) {
      SYSTEM[i * PITCH + first + j] = data[p];
      sum += Math.abs(data[p]);
    }
  }
  return sum === 0 || (sum > TINY && sum < HUGE);
}

/** Gives the determinant of P, or 0 if `a` is singular, or NaN if it leaves the system alone. */
export function eliminateSmall(a: Mat, b?: Mat): number {
  const n = a.rows;
  const width = n + (b?.cols ?? 0);
  if (n > SMALL_ORDER || width > PITCH || !put(a, 0) || (b && !put(b, n))) return Number.NaN;
  let sign = 1;
  let isDoubtful = n > MOST_UNGROWN;
  for (let k = 0; k < n; k++) {
    const top = k * PITCH;
    let best = top;
    for (let r = top + PITCH; r < n * PITCH; r += PITCH)
      if (Math.abs(SYSTEM[r + k]) > Math.abs(SYSTEM[best + k])) best = r;
    const pivot = SYSTEM[best + k];
    let terms = 0;
    for (let j = 0; j < k; j++) terms += Math.abs(SYSTEM[best + j] * SYSTEM[j * PITCH + k]);
    if (!Number.isFinite(pivot + terms)) return Number.NaN;
    isDoubtful ||= Math.abs(pivot) <= DOUBTFUL_SHARE * terms;
    if (pivot === 0) break;
    if (Math.abs(pivot) < TINY || Math.abs(pivot) * TINY > 1) return Number.NaN;
    PIVOTS[k] = best / PITCH;
    if (best !== top) {
      sign = -sign;
      for (let j = 0; j < width; j++) {
        const held = SYSTEM[top + j];
        SYSTEM[top + j] = SYSTEM[best + j];
        SYSTEM[best + j] = held;
      }
    }
    for (let r = top + PITCH; r < n * PITCH; r += PITCH) {
      const multiplier = SYSTEM[r + k] / pivot;
      SYSTEM[r + k] = multiplier;
      for (let j = k + 1; j < width; j++) SYSTEM[r + j] -= multiplier * SYSTEM[top + j];
    }
  }
  if (!isDoubtful) return sign;
  const factored = { a, scale: 1, lu: mat(SYSTEM, 0, n, n, PITCH, 1), pivots: PIVOTS, starts: [0] };
  const verdict = judge(factored);
  if (verdict === 'sound') return sign;
  return verdict === 'grown' || evenScales(factored) ? Number.NaN : 0;
}

/** Writes a⁻¹ b to `x`, and tells whether it did. Throws if `a` is singular. */
export function solveSmall(a: Mat, b: Mat, x: Mat): boolean {
  const sign = eliminateSmall(a, b);
  if (sign === 0) throw singular();
  if (Number.isNaN(sign)) return false;
  const n = a.rows;
  for (let j = 0; j < x.cols; j++) {
    for (let i = n - 1; i >= 0; i--) {
      let rest = SYSTEM[i * PITCH + n + j];
      for (let k = i + 1; k < n; k++) rest -= SYSTEM[i * PITCH + k] * SYSTEM[k * PITCH + n + j];
      const value = rest / SYSTEM[i * PITCH + i];
      if (!Number.isFinite(value)) return false;
      SYSTEM[i * PITCH + n + j] = value;
      x.data[at(x, i, j)] = value;
    }
  }
  return true;
}
