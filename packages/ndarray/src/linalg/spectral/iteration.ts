// Implicit QR iteration on a tridiagonal or bidiagonal matrix whose norm is at most about 1.
import { checkpoint } from '../../core/plan.js';
import { notConverged } from '../blocks/failure.js';
import { at, type Mat } from '../blocks/mat.js';
import type { Diagonals } from '../factor/condense.js';

const ROUNDOFF = Number.EPSILON / 2;
/** Smaller elements count as zero, so that no square of one underflows. */
const NEGLIGIBLE = 2 ** -400;
/** After this many sweeps that split nothing, small elements are judged by the norm, and not by their neighbours. */
const PATIENT_SWEEPS = 30;
const MOST_SWEEPS = 300;
/** A shift would wipe out the small singular values of a block whose diagonal spans more than this. */
const GRADED = 2 ** 26;

/** The cosine and sine of the last `givens`. */
export const ROTATION = new Float64Array(2);

/** Finds the rotation that takes (x, y) to (r, 0), and gives r, which has the sign of x. */
export function givens(x: number, y: number): number {
  const squares = x * x + y * y;
  if (squares < 2 ** -900) return tinyGivens(x, y);
  const r = x < 0 ? -Math.sqrt(squares) : Math.sqrt(squares);
  ROTATION[0] = x / r;
  ROTATION[1] = y / r;
  return r;
}

function tinyGivens(x: number, y: number): number {
  return y === 0 ? x * givens(1, 0) : givens(x * 2 ** 700, y * 2 ** 700) / 2 ** 700;
}

/** Sets two dense columns p and q to c p + s q and c q − s p. */
export function rotate(a: Mat | undefined, p: number, q: number, c: number, s: number): void {
  if (!a) return;
  const { data, rows } = a;
  for (let i = 0, u = at(a, 0, p), v = at(a, 0, q); i < rows; i++, u++, v++) {
    const x = data[u];
    const y = data[v];
    data[u] = c * x + s * y;
    data[v] = c * y - s * x;
  }
}

/** Chases a bulge from `first` to `last`, either way. `floor` is the size of what is negligible. */
type Sweep = (first: number, last: number, floor: number) => void;

function iterate({ d, e }: Diagonals, sweep: Sweep): void {
  let [low, high, sweeps, down] = [d.length, d.length, 0, true];
  for (let end = d.length - 1; end > 0; ) {
    const floor = sweeps < PATIENT_SWEEPS ? NEGLIGIBLE : ROUNDOFF;
    // In a tight cluster, the sweeps' own rounding errors can keep an element just above the roundoff.
    const tolerance = ROUNDOFF * (1 + Math.min(sweeps, MOST_SWEEPS / 2) / 2);
    let start = end;
    for (; start > 0; start--) {
      const beside = e[start - 1];
      if (beside * beside <= tolerance * tolerance * Math.abs(d[start - 1] * d[start]) + floor * floor) break;
    }
    if (start > 0) e[start - 1] = 0;
    if (start === end) {
      end--;
      sweeps = 0;
      continue;
    }
    // A new block is chased towards its smaller end.
    if (end < low) down = Math.abs(d[start]) >= Math.abs(d[end]);
    if (start !== low || end !== high) sweeps = 0;
    low = start;
    high = end;
    if (++sweeps > MOST_SWEEPS) throw notConverged();
    sweep(down ? start : end, down ? end : start, floor);
    checkpoint();
  }
}

/** Leaves the eigenvalues in `d`, in no order, and multiplies `vectors` by the eigenvectors. */
export function iterateTridiagonal(diagonals: Diagonals, vectors?: Mat): void {
  const { d, e } = diagonals;
  iterate(diagonals, (first, last) => {
    const step = last > first ? 1 : -1;
    // e[k + side] lies between k and k + step.
    const side = Math.min(step, 0);
    // Wilkinson's shift: the eigenvalue of the last 2 × 2 block that is nearer to its corner.
    const corner = e[last - step + side];
    const gap = (d[last - step] - d[last]) / 2;
    let x = d[first] - d[last] + (corner * corner) / (gap + givens(gap, corner));
    let bulge = e[first + side];
    for (let k = first; k !== last; k += step) {
      const r = givens(x, bulge);
      const c = ROTATION[0];
      const s = ROTATION[1];
      if (k !== first) e[k - step + side] = r;
      const t = s * (d[k + step] - d[k]) + 2 * c * e[k + side];
      d[k] += s * t;
      d[k + step] -= s * t;
      x = c * t - e[k + side];
      if (k + step !== last) {
        bulge = s * e[k + step + side];
        e[k + step + side] *= c;
      }
      rotate(vectors, k, k + step, c, s);
    }
    e[last - step + side] = x;
  });
}

/** A sweep with no shift and no subtraction, which keeps small singular values accurate and moves a zero to the end. */
function unshiftedSweep({ d, e }: Diagonals, first: number, last: number, left?: Mat, right?: Mat): void {
  const step = last > first ? 1 : -1;
  const side = Math.min(step, 0);
  let [c, leftC, leftS] = [1, 1, 0];
  for (let k = first; k !== last; k += step) {
    const r = givens(d[k] * c, e[k + side]);
    const s = ROTATION[1];
    c = ROTATION[0];
    if (k !== first) e[k - step + side] = leftS * r;
    d[k] = givens(leftC * r, d[k + step] * s);
    leftC = ROTATION[0];
    leftS = ROTATION[1];
    rotate(right, k, k + step, c, s);
    rotate(left, k, k + step, leftC, leftS);
  }
  e[last - step + side] = d[last] * c * leftS;
  d[last] *= c * leftC;
}

/** A sweep shifted by the smaller singular value of the last 2 × 2 block. */
function shiftedSweep({ d, e }: Diagonals, first: number, last: number, left?: Mat, right?: Mat): void {
  const step = last > first ? 1 : -1;
  const side = Math.min(step, 0);
  const f = Math.abs(d[last - step]);
  const g = e[last - step + side];
  const h = Math.abs(d[last]);
  const shift = (2 * f * h) / (Math.sqrt((f + h) * (f + h) + g * g) + Math.sqrt((f - h) * (f - h) + g * g));
  let x = ((d[first] - shift) * (d[first] + shift)) / d[first];
  let bulge = e[first + side];
  for (let k = first; k !== last; k += step) {
    const r = givens(x, bulge);
    let c = ROTATION[0];
    let s = ROTATION[1];
    if (k !== first) e[k - step + side] = r;
    const beside = c * e[k + side] - s * d[k];
    const next = c * d[k + step];
    rotate(right, k, k + step, c, s);
    d[k] = givens(c * d[k] + s * e[k + side], s * d[k + step]);
    c = ROTATION[0];
    s = ROTATION[1];
    x = c * beside + s * next;
    d[k + step] = c * next - s * beside;
    if (k + step !== last) {
      bulge = s * e[k + step + side];
      e[k + step + side] *= c;
    }
    rotate(left, k, k + step, c, s);
  }
  e[last - step + side] = x;
}

/** Leaves the singular values in `d`, in no order, and multiplies `left` and `right` by the singular vectors. */
export function iterateBidiagonal(diagonals: Diagonals, left?: Mat, right?: Mat): void {
  const { d } = diagonals;
  iterate(diagonals, (first, last, floor) => {
    let [least, most] = [Infinity, 0];
    for (let k = Math.min(first, last), end = Math.max(first, last); k <= end; k++) {
      if (Math.abs(d[k]) <= floor) d[k] = 0;
      const size = Math.abs(d[k]);
      if (size < least) least = size;
      if (size > most) most = size;
    }
    const sweep =
      least === 0 || (floor === NEGLIGIBLE && most > GRADED * least) ? unshiftedSweep : shiftedSweep;
    // Read backwards, the matrix is the transpose of an upper bidiagonal one.
    if (first < last) sweep(diagonals, first, last, left, right);
    else sweep(diagonals, first, last, right, left);
  });
  for (let k = 0; k < d.length; k++) {
    for (let i = 0; right && d[k] < 0 && i < right.rows; i++) right.data[at(right, i, k)] *= -1;
    d[k] = Math.abs(d[k]);
  }
}
