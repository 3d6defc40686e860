import type { NDArray } from '../../core/ndarray.js';
import { defineTask, type Plan, ready, step } from '../../core/plan.js';
import { allocate } from '../../core/storage.js';
import { buildInvertedIndex } from '../../inverted/build.js';
import { checkEntries } from '../../rows/check-entries.js';
import { sparseDirections } from '../../rows/directions.js';
import { denseRows } from '../../rows/matrix.js';
import { entriesOf, Row } from '../../rows/sparse-row.js';
import { accumulate, type CsrParts, checkEntryCount } from '../../sparse/parts.js';
import { pickRows } from '../../sparse/rearrange.js';
import { type Assigner, allocateMoves, chunkRowsFor, type PointSet } from '../contract.js';
import { assignTask } from './assign.js';
import { centreMatrix } from './ops.js';

interface PackArgs {
  readonly centres: NDArray;
  readonly indptr: Int32Array;
  readonly span: number;
  /** Without these, the non-zeros are only counted. */
  readonly indices?: Int32Array;
  readonly data?: Float64Array;
}

const packTask = defineTask(
  'kmeans.sparse.pack',
  ({ centres, indptr, span, indices, data }: PackArgs, chunk): void => {
    const row = new Row(centres);
    for (let c = chunk * span, last = Math.min(c + span, centres.shape[0]); c < last; c++) {
      const { columns, values, end } = row.read(c);
      if (!indices) indptr[c + 1] = end;
      indices?.set(columns.subarray(0, end), indptr[c]);
      data?.set(values.subarray(0, end), indptr[c]);
    }
  },
);

/** The centroids' non-zeros. Means have no more of them than the points do. */
function* pack(centroids: Float64Array, cols: number): Plan<CsrParts<'float64'>> {
  const centres = centreMatrix(denseRows(centroids, cols));
  const [k] = centres.shape;
  const span = Math.ceil(2 ** 16 / cols);
  const indptr = allocate('int32', k + 1);
  const options = { chunks: Math.ceil(k / span), cost: 2 * centroids.length };
  yield* step(packTask, { centres, indptr, span }, options);
  checkEntryCount(
    'kmeans',
    indptr.reduce((sum, count) => sum + count),
  );
  accumulate(indptr);
  const [indices, data] = [allocate('int32', indptr[k], 'kmeans'), allocate('float64', indptr[k], 'kmeans')];
  yield* step(packTask, { centres, indptr, span, indices, data }, options);
  return { dtype: 'float64', data, indices, indptr, shape: [k, cols] };
}

const longestTask = defineTask('kmeans.sparse.longest', (indptr: Int32Array): number => {
  let longest = 0;
  for (let i = 1; i < indptr.length; i++) longest = Math.max(longest, indptr[i] - indptr[i - 1]);
  return longest;
});

export function* sparsePoints(given: CsrParts, byDirection: boolean): Plan<PointSet<CsrParts>> {
  const [rows, cols] = given.shape;
  const metric = byDirection ? 'cosine' : 'sqeuclidean';
  yield* checkEntries(given, { fn: 'kmeans', name: 'points', metric, firstRow: 0 });
  const factors = byDirection ? allocate('float64', rows, 'kmeans') : undefined;
  const points = factors ? yield* sparseDirections(given, factors) : given;
  const [longest] = yield* step(longestTask, points.indptr, { chunks: 1, cost: rows });
  const entries = Math.max(1, entriesOf(points) / rows);
  // A chunk reads whole centres, so it takes enough points to make up for wide ones.
  const chunkRows = Math.max(
    chunkRowsFor(rows, entries),
    Math.ceil(Math.min(cols / 2, 2 ** 19) / (entries + 8)),
  );
  // An entry costs several times what a column of the dense kernels does, and reading a centre counts too.
  const rowValues = 8 * entries + (4 * cols) / Math.min(rows, chunkRows);

  const assigner = (centroids: Float64Array, labels: Int32Array): Assigner<CsrParts> => ({
    chunkRows,
    *assign(_block, _start, moves): Plan<number[]> {
      const index = yield* buildInvertedIndex(yield* pack(centroids, cols), 'sqeuclidean', longest);
      const cost = rows * (300 * index.blocks.length + entries * (8 + index.sizes.length / 8));
      const args = { points, centroids, index, labels, moves, chunkRows };
      return yield* step(assignTask, args, { chunks: Math.ceil(rows / chunkRows), cost });
    },
  });
  return {
    rows,
    cols,
    rowValues,
    chunkRows,
    blockRows: rows,
    factors,
    moves: allocateMoves(rows, allocate),
    *eachBlock(visit) {
      return [yield* visit(points, 0)];
    },
    read: (start, count) => ready(pickRows(points, start, count, 1)),
    assigner: (centroids, labels) => ready(assigner(centroids, labels)),
  };
}
