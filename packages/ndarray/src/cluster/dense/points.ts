import type { NDArray } from '../../core/ndarray.js';
import type { Plan } from '../../core/plan.js';
import { isRowSource } from '../../core/row-source.js';
import { chooseFrame } from '../../rows/frame.js';
import { checkValues, filterFor, quantiseAll, recordsFit } from '../../rows/records.js';
import { type DenseSource, readRows, Segments } from '../../rows/segments.js';
import { chunkRowsFor, type PointSet } from '../contract.js';
import { BITS } from '../tuning.js';
import { boundedAssigner } from './assigner.js';

export function* densePoints(source: DenseSource): Plan<PointSet<NDArray>> {
  const [rows, cols] = source.shape;
  const chunkRows = chunkRowsFor(rows, cols);
  const segments = new Segments(source, chunkRows);
  const origin = { fn: 'kmeans', name: 'points', metric: 'sqeuclidean', firstRow: 0 } as const;
  const frame = yield* chooseFrame(
    yield* readRows(source, 0, isRowSource(source) ? Math.min(rows, chunkRows) : rows),
    origin.metric,
  );
  const keepsRecords = filterFor(origin.metric, cols) && !isRowSource(source) && recordsFit(source, BITS);
  const records = keepsRecords
    ? yield* quantiseAll(source, { frame, bits: BITS, asPanels: false }, origin)
    : undefined;
  if (!records) yield* segments.eachBlock((block, firstRow) => checkValues(block, { ...origin, firstRow }));
  return {
    rows,
    cols,
    rowValues: cols,
    chunkRows,
    blockRows: segments.length,
    codes: records && { frame, records },
    eachBlock: (visit) => segments.eachBlock(visit),
    read: (start, count) => readRows(source, start, count),
    assigner: (centroids, labels) =>
      boundedAssigner({ source, chunkRows, frame, records }, centroids, labels),
  };
}
