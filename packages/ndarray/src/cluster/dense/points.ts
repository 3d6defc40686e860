import type { NDArray } from '../../core/ndarray.js';
import { type Plan, ready } from '../../core/plan.js';
import { isRowSource } from '../../core/row-source.js';
import { distanceKernels } from '../../kernels/distance.js';
import type { Bits } from '../../kernels/distance-contract.js';
import { findUnitFactors } from '../../rows/directions.js';
import { chooseFrame } from '../../rows/frame.js';
import { type DenseRows, scaledBy } from '../../rows/matrix.js';
import { checkValues, filterFor, quantiseAll, recordsFit } from '../../rows/records.js';
import { type DenseSource, readRows, Segments } from '../../rows/segments.js';
import type { Allocator } from '../../rows/temporaries.js';
import { SPARE_RECORD_BYTES } from '../../rows/tuning.js';
import { allocateMoves, chunkRowsFor, type PointSet } from '../contract.js';
import { NARROW_CENTROIDS, NARROW_COLUMNS } from '../tuning.js';
import { boundedAssigner, codesPay } from './assigner.js';
import { forestBytes, growForest, TreeAssigner } from './tree-assigner.js';

/** The width of the records to keep, if any fit and will be used. */
function keptBits(source: DenseSource, k: number, seeds: boolean): Bits | undefined {
  const cols = source.shape[1];
  const widths = filterFor('sqeuclidean', cols)?.widths ?? [];
  if (isRowSource(source) || !(seeds || codesPay(k, cols, true))) return undefined;
  // Coarse codes slow the iterations, on AVX2 even at 1,500 centroids. But they halve the time of seeding without any.
  const isFine = distanceKernels().cost.coarseness === 1;
  const narrow = cols >= NARROW_COLUMNS && (isFine || seeds);
  const wanted =
    narrow && isFine && k >= NARROW_CENTROIDS
      ? widths
      : widths.filter((bits) => narrow || bits === 16).reverse();
  return wanted.find((bits) => recordsFit(source, bits));
}

/** `seeds` is whether k-means++ will run, which has a use for codes however few the centroids. */
export function* densePoints(
  source: DenseSource,
  k: number,
  seeds: boolean,
  memory: Allocator,
  byDirection: boolean,
): Plan<PointSet<DenseRows>> {
  const [rows, cols] = source.shape;
  const chunkRows = chunkRowsFor(rows, cols);
  const segments = new Segments(source, chunkRows);
  const origin = { fn: 'kmeans', name: 'points', metric: 'sqeuclidean', firstRow: 0 } as const;
  const factors = byDirection ? memory('float64', rows, 'kmeans') : undefined;
  if (factors)
    yield* segments.eachBlock((block, firstRow) =>
      findUnitFactors(block, { ...origin, metric: 'cosine', firstRow }, factors.subarray(firstRow)),
    );
  const scaled = (block: NDArray, start: number): DenseRows => scaledBy(block, factors?.subarray(start));
  const frame = yield* chooseFrame(
    yield* readRows(source, 0, isRowSource(source) ? Math.min(rows, chunkRows) : rows),
    origin.metric,
    factors,
  );
  const planted = forestBytes(source, k);
  // Beside a forest, records would serve the seeding alone.
  const bits = planted && (!seeds || planted > SPARE_RECORD_BYTES) ? undefined : keptBits(source, k, seeds);
  const records =
    bits &&
    (yield* quantiseAll(scaled(source as NDArray, 0), { frame, bits, asPanels: false }, origin, memory));
  const codes = filterFor(origin.metric, cols) && { frame, bits: bits ?? 16, records };
  const prepared = { source, blockRows: segments.length, frame, codes, memory };
  if (!records && !factors)
    yield* segments.eachBlock((block, firstRow) => checkValues(block, { ...origin, firstRow }));
  const forest = planted && (yield* growForest(scaled(source as NDArray, 0), memory));
  return {
    rows,
    cols,
    rowValues: cols,
    chunkRows,
    blockRows: segments.length,
    codes,
    factors,
    moves: allocateMoves(segments.length, memory),
    eachBlock: (visit) => segments.eachBlock((block, start) => visit(scaled(block, start), start)),
    *read(start, count): Plan<DenseRows> {
      return scaled(yield* readRows(source, start, count), start);
    },
    assigner: (centroids, labels) =>
      forest
        ? ready(new TreeAssigner(forest, centroids, labels))
        : boundedAssigner(prepared, centroids, labels),
  };
}
