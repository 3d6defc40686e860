// The bound on projected rows of docs/exactness.md. From source there is no addon, so this runs on wasm.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toNDArray } from '../../src/core/convert.js';
import { runInline } from '../../src/core/plan.js';
import { recordWords } from '../../src/kernels/distance-contract.js';
import { METRICS } from '../../src/kernels/metrics.js';
import { project, quantiseProjected } from '../../src/neighbors/scan/projection.js';
import { chooseFrame } from '../../src/rows/frame.js';
import { RowReader } from '../../src/rows/matrix.js';
import { filterKernels } from '../../src/rows/records.js';
import { chunkScratch } from '../../src/rows/scratch.js';
import { openLists, overstated } from './kernels.js';
import { distance } from './naive.js';
import { KINDS, nearSubspace, sample } from './samples.js';

const [ROWS, COLS, QUERIES, SCANNED] = [2000, 100, 6, 300];

function projected(data, metric) {
  const frame = runInline(chooseFrame(data, metric));
  const origin = { fn: 'knn', name: 'data', metric, firstRow: 0 };
  return { frame, origin, ...runInline(project(toNDArray('knn', data), frame, origin, 1e6)) };
}

test('only data that lies near a subspace is projected', () => {
  expect(projected(nearSubspace('offset', ROWS, COLS, 1), 'euclidean').axes.shape).toEqual([COLS, 32]);
  expect(projected(sample('gaussian', 5000, COLS, 1), 'euclidean').axes).toBeUndefined();
});

test('a projected scan never overstates a distance', () => {
  const problem = fc.record({
    kind: fc.constantFrom(...Object.keys(KINDS)),
    metric: fc.constantFrom('euclidean', 'cosine'),
    dtype: fc.constantFrom('float32', 'float64'),
    seed: fc.nat(),
  });
  const property = fc.property(problem, ({ kind, metric, dtype, seed }) => {
    const data = nearSubspace(kind, ROWS, COLS, seed, dtype);
    const { frame, origin, axes, panels } = projected(data, metric);
    fc.pre(axes !== undefined);
    // A row and its double differ mostly along the axes, where the bound is tightest.
    const queries = data.slice(`:${QUERIES}`).multiply(seed % 2 ? 2 : 1);
    const records = new Int32Array(QUERIES * recordWords(32, 16));
    const rows = new RowReader().range(queries, 0, QUERIES);
    quantiseProjected(rows, axes, { frame, bits: 16, asPanels: false }, records, origin, 0, chunkScratch());
    const [a, b] = [queries.toArray(), data.slice(`:${SCANNED}`).toArray()];
    const truth = a.map((q) =>
      b.map((x) => METRICS[metric].filter.toEuclidean(distance(q, x, metric)) * frame.unit),
    );
    expect(overstated(() => openLists(filterKernels(), records, QUERIES, 32, 16), panels, truth)).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 60 * Number(process.env.PROPERTY_RUNS ?? 1), unbiased: true });
});
