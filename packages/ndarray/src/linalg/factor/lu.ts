// Gaussian elimination with partial pivoting. The right-hand sides are further columns of the matrix, so the
// multipliers are used up block by block, and only U is left.
import { checkpoint, defineTask, type Plan } from '../../core/plan.js';
import { allocate } from '../../core/storage.js';
import { linalgKernels } from '../../kernels/linalg.js';
import { copyNow } from '../blocks/copy.js';
import { at, byColumns, byRows, column, half, locally, type Mat, part, strip } from '../blocks/mat.js';
import { addProductNow, multiplyNow } from '../blocks/products.js';
import { perChunk, productCost, reached, run } from '../blocks/steps.js';
import { solveTriangleNow } from '../blocks/triangular.js';
import { LU_BLOCK, LU_LEAF, LU_WIDE_FROM } from '../tuning.js';
import { judge } from './pivots.js';

/** Brings the largest of column j's elements from the diagonal down onto it, and divides the others by it. */
function pivot(a: Mat, j: number, pivots: Int32Array): boolean {
  const { data, cols, colStride } = a;
  const start = at(a, 0, j);
  const largest = linalgKernels().largest(column(a, j, j));
  if (largest === 0) return false;
  let best = j;
  while (Math.abs(data[start + best]) < largest) best++;
  pivots[j] = best;
  for (let k = 0, p = a.offset; k < cols && best !== j; k++, p += colStride) {
    const held = data[p + j];
    data[p + j] = data[p + best];
    data[p + best] = held;
  }
  // Dividing, unlike a reciprocal, cancels equal rows exactly.
  linalgKernels().divide(column(a, j, j + 1), data[start + j]);
  return true;
}

/** Factors `count` columns of a tall matrix with dense columns, from `first` on. Tells whether all had a pivot. */
function factorColumns(a: Mat, first: number, count: number, pivots: Int32Array): boolean {
  if (count <= LU_LEAF) {
    const { data } = a;
    for (let j = first; j < first + count; j++) {
      const start = at(a, 0, j);
      for (let k = first; k < j; k++)
        for (let i = k + 1; i < j; i++) data[start + i] -= data[at(a, i, k)] * data[start + k];
      addProductNow(
        column(a, j, j),
        part(a, j, first, a.rows - j, j - first),
        part(a, first, j, j - first, 1),
        -1,
      );
      if (!pivot(a, j, pivots)) return false;
    }
    checkpoint();
    return true;
  }
  const h = half(count);
  const middle = first + h;
  if (!factorColumns(a, first, h, pivots)) return false;
  const [top, solved] = [part(a, first, middle, h, count - h), byRows(h, count - h)];
  copyNow(solved, top);
  solveTriangleNow(part(a, first, first, h, h), 'unit', solved);
  copyNow(top, solved);
  const below = a.rows - middle;
  multiplyNow(part(a, middle, middle, below, count - h), part(a, middle, first, below, h), top, true);
  return factorColumns(a, middle, count - h, pivots);
}

function factorBlock(block: Mat, pivots: Int32Array): boolean {
  return locally(() => {
    const columns = byColumns(block.rows, block.cols);
    copyNow(columns, block);
    const regular = factorColumns(columns, 0, block.cols, pivots);
    copyNow(block, columns);
    return regular;
  });
}

interface Round {
  /** The rows and columns from the last factored block on. */
  readonly a: Mat;
  /** Its pivots, and then room for those of the next block. */
  readonly pivots: Int32Array;
  /** The columns of those two blocks, and of each further strip. */
  readonly done: number;
  readonly next: number;
  readonly cols: number;
  readonly strips: number;
  /** Counts the chunks that have offered to take the next block. */
  readonly offers: Int32Array;
}

/** Applies the last factored block to some later columns, and gives their part below it. */
function update({ a, pivots, done }: Round, target: Mat): Mat {
  const [top, below] = [part(target, 0, 0, done), part(target, done, 0)];
  if (done === 0) return below;
  linalgKernels().swapRows(target, pivots.subarray(0, done));
  solveTriangleNow(part(a, 0, 0, done, done), 'unit', top);
  multiplyNow(below, part(a, done, 0, below.rows, done), top, true);
  return below;
}

/**
 * One chunk updates the next block and factors it, while the others update a strip each. It is the longest, and
 * threads claim chunks from both ends, so it is whichever of the two ends starts first.
 */
const roundTask = defineTask('linalg.eliminate', (round: Round, chunk: number): boolean => {
  const { a, pivots, done, next, cols, strips, offers } = round;
  if (chunk > 0 && chunk <= strips) update(round, strip(part(a, 0, done + next), chunk - 1, cols));
  else if (next > 0 && Atomics.add(offers, 0, 1) === 0)
    return factorBlock(update(round, part(a, 0, done, a.rows, next)), pivots.subarray(done));
  return true;
});

const judgeTask = defineTask('linalg.judge', judge);

/**
 * Turns [A B], whose rows are dense, into [U L⁻¹PB], but for what lies below the diagonal. Gives the determinant
 * of P, or 0 if A is singular, or NaN if U has grown too large to be of use. A is `scale` times `source`.
 */
export function* eliminate(system: Mat, source: Mat, scale: number): Plan<number> {
  const n = system.rows;
  const pivots = allocate('int32', n);
  const starts: number[] = [];
  let sign = 1;
  for (let first = 0, done = 0; first < n; ) {
    const a = part(system, first, first);
    const block = a.rows > LU_WIDE_FROM ? 2 * LU_BLOCK : LU_BLOCK;
    const next = Math.min(block, a.rows - done);
    const rest = done > 0 ? a.cols - done - next : 0;
    const restCost = productCost(a.rows * (done + 16) * rest);
    const cols = perChunk(rest, restCost, block);
    const strips = Math.ceil(rest / cols);
    const round = {
      a,
      pivots: pivots.subarray(first),
      done,
      next,
      cols,
      strips,
      offers: allocate('int32', 1),
    };
    const cost = restCost + a.rows * next * (productCost(done + next) + 3);
    if ((yield* run(roundTask, round, strips > 0 ? strips + 2 : 1, cost)).includes(false)) break;
    first += done;
    done = next;
    starts.push(first);
    for (let i = 0; i < done; i++) if (pivots[first + i] !== i) sign = -sign;
    yield* reached(1 - (1 - first / n) ** 3);
  }
  const factored = { a: source, scale, lu: part(system, 0, 0, n, n), pivots, starts };
  const [verdict] = yield* run(judgeTask, factored, 1, n * n * 0.2);
  return verdict === 'sound' ? sign : verdict === 'singular' ? 0 : Number.NaN;
}
