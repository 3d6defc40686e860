// Joins the solutions of two halves of a tridiagonal or bidiagonal matrix.
import { defineTask, type Plan } from '../../core/plan.js';
import { copyNow, gatherNow, largestOf } from '../blocks/copy.js';
import { at, band, column, type Mat, numbers, part, vectorOf } from '../blocks/mat.js';
import { multiply } from '../blocks/products.js';
import { perChunk, run } from '../blocks/steps.js';
import type { Diagonals } from '../factor/condense.js';
import { BOTH, BOTTOM, type Deflation, deflate, TOP } from './deflate.js';
import { givens, ROTATION, rotate } from './iteration.js';
import { rootOf, solveSecular, writeVectors } from './secular.js';

/** A matrix and its vectors, which have dense columns. A bidiagonal piece may have one more column than rows. */
export interface Piece extends Diagonals {
  /** The eigenvectors, or the right singular vectors. */
  readonly right: Mat;
  /** Only a bidiagonal matrix has these. */
  readonly left: Mat | undefined;
  /** Two matrices as large as `right`. */
  readonly scratch: readonly Mat[];
}

/** Nothing smaller is worth keeping, beside a whole matrix of norm 1. No quotient of larger numbers overflows. */
const NEGLIGIBLE = 2 ** -160;

const toleranceOf = (norm: number): number => Math.max(2 * Number.EPSILON * norm, NEGLIGIBLE);

interface Arrangement {
  readonly vectors: Mat;
  readonly packed: Mat;
  readonly rotations: readonly number[];
  /** A column whose rotations are left out. */
  readonly fixed: number;
  /** The columns to pack. */
  readonly order: readonly number[];
  /** Pairs of columns, to and from, which clear the first columns for the merged vectors. */
  readonly moves: readonly number[];
  readonly rows: number;
}

const arrangeTask = defineTask('linalg.arrange', (args: Arrangement, chunk: number): void => {
  const { rotations, moves, rows } = args;
  const vectors = band(args.vectors, chunk, rows);
  for (let i = 0; i < rotations.length; i += 4)
    if (rotations[i] !== args.fixed)
      rotate(vectors, rotations[i], rotations[i + 1], rotations[i + 2], rotations[i + 3]);
  gatherNow(band(args.packed, chunk, rows), vectors, args.order);
  for (let i = 0; i < moves.length; i += 2) copyNow(column(vectors, moves[i]), column(vectors, moves[i + 1]));
});

/** The second half starts at row `split`. Columns are packed by their halves, so that the products skip the zeros. */
function* combine(
  { d, right, left, scratch }: Piece,
  split: number,
  z: Float64Array,
  halves: readonly number[],
  { kept, rotations }: Deflation,
): Plan<void> {
  const count = kept.length;
  if (count === 0) return;
  const [poles, weights] = [numbers(count), numbers(count)];
  for (let i = 0; i < count; i++) {
    poles[i] = d[kept[i]];
    weights[i] = z[kept[i]];
  }
  const secular = yield* solveSecular(poles, weights, left !== undefined);

  const [tops, mixed, bottoms] = [TOP, BOTH, BOTTOM].map((kind) => kept.filter((j) => halves[j] === kind));
  const order = tops.concat(mixed, bottoms);
  const places: number[] = halves.map(() => -1);
  for (let i = 0; i < count; i++) places[order[i]] = i;
  const rows = kept.map((j) => places[j]);
  const moves: number[] = [];
  for (let from = 0, to = count; from < count; from++) {
    if (places[from] >= 0) continue;
    while (places[to] < 0) to++;
    d[to] = d[from];
    moves.push(to++, from);
  }
  for (let j = 0; j < count; j++) d[j] = rootOf(secular, j);

  for (const vectors of left ? [right, left] : [right]) {
    const height = vectors.rows;
    const isLeft = vectors === left;
    const packed = part(scratch[0], 0, 0, height, count);
    const mixing = part(scratch[1], 0, 0, count, count);
    const cost = height * (count + rotations.length / 2 + moves.length / 2);
    const each = perChunk(height, cost, 128);
    const arrangement = {
      vectors,
      packed,
      rotations,
      fixed: isLeft ? kept[0] : -1,
      order,
      moves,
      rows: each,
    };
    yield* run(arrangeTask, arrangement, Math.ceil(height / each), cost);
    yield* writeVectors(secular, mixing, rows, isLeft);
    const upper = count - bottoms.length;
    yield* multiply(
      part(vectors, 0, 0, split, count),
      part(packed, 0, 0, split, upper),
      part(mixing, 0, 0, upper),
    );
    yield* multiply(
      part(vectors, split, 0, height - split, count),
      part(packed, split, tops.length),
      part(mixing, tops.length, 0),
    );
  }
}

const halvesOf = (length: number, split: number): number[] =>
  Array.from({ length }, (_, j) => (j < split ? TOP : BOTTOM));

/** The halves meet before `middle`, and |e| there has been taken from both diagonal elements beside it. */
export function mergeTridiagonal(piece: Piece, middle: number): Plan<void> {
  const { d, e, right } = piece;
  const coupling = e[middle - 1];
  const root = Math.sqrt(Math.abs(coupling));
  const z = numbers(d.length);
  for (let j = 0; j < d.length; j++)
    z[j] =
      j < middle
        ? root * right.data[at(right, middle - 1, j)]
        : Math.sign(coupling) * root * right.data[at(right, middle, j)];
  const tolerance = toleranceOf(Math.max(largestOf(vectorOf(d)), Math.abs(coupling)));
  const halves = halvesOf(d.length, middle);
  return combine(piece, middle, z, halves, deflate(d, z, halves, tolerance / (Math.SQRT2 * root), tolerance));
}

/** Row `middle` lies between the halves. The last right vector of a half with an extra column spans its null space. */
export function mergeBidiagonal(piece: Piece, middle: number): Plan<void> {
  const { d, e, right } = piece;
  const n = d.length;
  const z = numbers(right.cols);
  for (let j = 0; j < z.length; j++)
    z[j] =
      j <= middle
        ? d[middle] * right.data[at(right, middle, j)]
        : e[middle] * right.data[at(right, middle + 1, j)];
  const tolerance = toleranceOf(Math.max(largestOf(vectorOf(d)), Math.abs(e[middle])));
  const halves = halvesOf(n, middle + 1);
  d[middle] = 0;
  if (right.cols > n) {
    z[middle] = givens(z[middle], z[n]);
    rotate(right, middle, n, ROTATION[0], ROTATION[1]);
    halves[middle] = BOTH;
  }
  if (Math.abs(z[middle]) < tolerance / 16) z[middle] = tolerance / 16;
  return combine(piece, middle + 1, z, halves, deflate(d, z, halves, tolerance, tolerance, middle));
}
