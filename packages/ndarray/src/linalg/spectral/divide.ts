// The spectrum of a tridiagonal or bidiagonal matrix: values alone by QR iteration, and vectors by divide and conquer.
import { defineTask, type Plan, runInline } from '../../core/plan.js';
import { setUnitDiagonal } from '../blocks/columns.js';
import { largestOf, unitScale } from '../blocks/copy.js';
import { byColumns, locally, type Mat, part, vectorOf } from '../blocks/mat.js';
import { reached, run } from '../blocks/steps.js';
import type { Diagonals } from '../factor/condense.js';
import { SPECTRAL_LEAF, SPECTRAL_SUBTREE } from '../tuning.js';
import { givens, iterateBidiagonal, iterateTridiagonal, ROTATION, rotate } from './iteration.js';
import { mergeBidiagonal, mergeTridiagonal, type Piece } from './merge.js';

const middleOf = ({ d }: Piece): number => d.length >> 1;

/** A bidiagonal matrix's middle row belongs to neither half, and its middle column to the first. */
function split(piece: Piece): Piece[] {
  const { d, e, right, left, scratch } = piece;
  const middle = middleOf(piece);
  const second = left ? middle + 1 : middle;
  const within = (first: number, end: number, width: number): Piece => ({
    d: d.subarray(first, end),
    e: e.subarray(first, end),
    right: part(right, first, first, width, width),
    left: left && part(left, first, first, end - first, end - first),
    scratch: scratch.map((each) => part(each, first, first, width, width)),
  });
  return [within(0, middle, second), within(second, d.length, right.cols - second)];
}

/** Leaves a tridiagonal matrix as its halves plus a matrix of rank one, and gives the pieces of up to `most` rows. */
function tear(piece: Piece, most: number): Piece[] {
  const { d, e, left } = piece;
  if (d.length <= most) return [piece];
  const middle = middleOf(piece);
  if (!left) for (const i of [middle - 1, middle]) d[i] -= Math.abs(e[middle - 1]);
  return split(piece).flatMap((each) => tear(each, most));
}

function solveLeaf(piece: Piece): void {
  const { d, e, right, left } = piece;
  const n = d.length;
  // Rotations chase the element of an extra column up and out.
  for (let i = n - 1, bulge = e[i]; right.cols > n && i >= 0; i--) {
    d[i] = givens(d[i], bulge);
    rotate(right, i, n, ROTATION[0], ROTATION[1]);
    if (i === 0) break;
    bulge = -ROTATION[1] * e[i - 1];
    e[i - 1] *= ROTATION[0];
  }
  if (left) iterateBidiagonal(piece, left, right);
  else iterateTridiagonal(piece, right);
}

/** Merges upwards from the solved pieces of up to `most` rows. */
function* conquer(piece: Piece, most: number): Plan<void> {
  if (piece.d.length <= most) return;
  for (const each of split(piece)) yield* conquer(each, most);
  yield* (piece.left ? mergeBidiagonal : mergeTridiagonal)(piece, middleOf(piece));
}

const subtreeTask = defineTask('linalg.subtree', (pieces: readonly Piece[], chunk: number): void =>
  locally(() => {
    for (const leaf of tear(pieces[chunk], SPECTRAL_LEAF)) solveLeaf(leaf);
    runInline(conquer(pieces[chunk], SPECTRAL_LEAF));
  }),
);

const valuesTask = defineTask(
  'linalg.values',
  ({ d, e, bidiagonal }: Diagonals & { bidiagonal: boolean }): void =>
    (bidiagonal ? iterateBidiagonal : iterateTridiagonal)({ d, e }),
);

export interface Spectrum {
  /** Where each value and vector lies: eigenvalues ascending, singular values descending. */
  readonly order: number[];
  readonly right?: Mat;
  readonly left?: Mat;
}

/** Leaves the eigenvalues or singular values in `d`. */
export function* diagonalise({ d, e }: Diagonals, bidiagonal: boolean, withVectors: boolean): Plan<Spectrum> {
  const n = d.length;
  const norm = Math.max(largestOf(vectorOf(d)), largestOf(vectorOf(e)));
  const scale = unitScale(norm);
  const order: number[] = [];
  for (let i = 0; i < n; i++) {
    d[i] *= scale;
    e[i] *= scale;
    order.push(i);
  }
  const right = withVectors ? byColumns(n, n) : undefined;
  const left = withVectors && bidiagonal ? byColumns(n, n) : undefined;
  if (right) yield* setUnitDiagonal(right);
  if (left) yield* setUnitDiagonal(left);
  if (!right) yield* run(valuesTask, { d, e, bidiagonal }, 1, 30 * n * n);
  else if (n <= 2 * SPECTRAL_LEAF || norm === 0) solveLeaf({ d, e, right, left, scratch: [] });
  else {
    const whole = { d, e, right, left, scratch: [byColumns(n, n), byColumns(n, n)] };
    const pieces = tear(whole, SPECTRAL_SUBTREE);
    yield* run(subtreeTask, pieces, pieces.length, n * Math.min(n, SPECTRAL_SUBTREE) * 60);
    yield* reached(0.1);
    yield* conquer(whole, SPECTRAL_SUBTREE);
  }
  order.sort(bidiagonal ? (i, j) => d[j] - d[i] : (i, j) => d[i] - d[j]);
  for (let i = 0; i < n; i++) d[i] /= scale;
  return { order, right, left };
}
