import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { expect, test } from 'vitest';
import { runInline } from '../../src/core/plan.js';
import { buildInvertedIndex } from '../../src/inverted/build.js';
import { Scorer } from '../../src/inverted/scorer.js';
import { Row } from '../../src/rows/sparse-row.js';
import { distance, nearest } from '../neighbors/naive.js';
import { plain } from '../neighbors/samples.js';
import { PATTERNS, SPARSE_KINDS, thinned, widened } from './samples.js';

const text = (rows, cols, seed, pattern = 'zipf') =>
  nd.csrFromDense(thinned({ kind: 'gaussian', pattern, cols }, rows, seed));

test.each(['sqeuclidean', 'cosine', 'manhattan'])(
  'the %s bound is below every distance, and close to it',
  (metric) => {
    for (const [seed, kind] of SPARSE_KINDS.entries()) {
      for (const pattern of Object.keys(PATTERNS)) {
        const dense = thinned({ kind, pattern, cols: 60 }, 30, seed);
        const [rows, data] = [dense.toArray(), nd.csrFromDense(dense)];
        const index = runInline(buildInvertedIndex(data, metric));
        const scorer = new Scorer(index, index.blocks[0]);
        const gaps = rows.flatMap((query, q) => {
          scorer.score(new Row(data).read(q), index.sizes[q]);
          const scale = (i) =>
            metric === 'cosine' ? 1 : index.sizes[q] + index.sizes[i] + 1e-36 * Math.max(...index.sizes) || 1;
          return rows.map((row, i) => (distance(query, row, metric) - scorer.lowerBound(i)) / scale(i));
        });
        expect(Math.min(...gaps)).toBeGreaterThan(0);
        expect(Math.max(...gaps)).toBeLessThan(1e-4);
      }
    }
  },
);

test('an index of a million columns is as small as its entries', () => {
  const data = widened(text(20_000, 20, 1), 1e6);
  const { blocks } = runInline(buildInvertedIndex(data, 'euclidean'));
  const bytes = blocks.reduce((sum, { table, words }) => sum + table.byteLength + words.byteLength, 0);
  expect(bytes).toBeLessThan(12 * data.nnz + 5 * 20_000);
});

test('the pool gives the same bits with any number of workers', async () => {
  const [data, queries] = [text(9000, 30, 1), text(100, 30, 2)];
  const run = async (on) => {
    const { centroids, labels, inertia } = await on.kmeans(data, { k: 6, maxIterations: 3 });
    return [
      plain(await on.knn(await on.knnIndex(data, { metric: 'cosine' }), queries, { k: 3 })),
      plain(await on.knn(data.toDense(), queries, { k: 3 })),
      (await on.cdist(queries, data.slice(':200'))).data.join(),
      [centroids.data.join(), labels.data.join(), inertia],
    ];
  };
  const inline = await run(nd);
  for (const workers of [1, 3]) {
    const pool = createPool({ workers });
    expect(await run(pool)).toEqual(inline);
    await pool.close();
  }
});

test('kmeans with long centroids has exact labels, and its inertia is right to rounding', () => {
  const points = text(200, 3000, 3, 'thin');
  const { centroids, labels, inertia } = nd.kmeans(points, { init: points.slice(':3') });
  const [rows, centres] = [points.toDense().toArray(), centroids.toArray()];
  expect(Math.max(...centres.map((centre) => centre.filter(Boolean).length))).toBeGreaterThan(1500);
  expect(labels.toArray()).toEqual(nearest(rows, centres));
  const expected = rows.reduce(
    (sum, row, i) => sum + distance(row, centres[labels.get(i)], 'sqeuclidean'),
    0,
  );
  expect(inertia / expected).toBeCloseTo(1, 13);
});

test('kmeans takes a million columns', () => {
  const narrow = text(3000, 20, 4);
  const [wide, expected] = [widened(narrow, 1e6), narrow].map((points) =>
    nd.kmeans(points, { k: 2, maxIterations: 2 }),
  );
  expect(wide.labels.toArray()).toEqual(expected.labels.toArray());
});

test('stored zeros count as zeros', () => {
  const m = nd.csr({ data: [0, 0, 2], indices: [0, 0, 1], indptr: [0, 1, 3], shape: [2, 2] });
  expect(plain(nd.knn(m, m, { k: 2, metric: 'cosine' })).distances).toEqual([
    [1, 1],
    [0, 1],
  ]);
});

test('no queries give no neighbours', () => {
  const m = nd.csrFromDense([[1, 0]]);
  expect(nd.knn(m, m.slice(':0')).indices.shape).toEqual([0, 1]);
});

const csr = nd.csrFromDense;
test.each([
  [
    () =>
      nd.knn(
        csr([
          [1, 0],
          [0, NaN],
        ]),
        [[0, 0]],
      ),
    /knn: data has NaN at row 1, column 1/,
  ],
  [
    () =>
      nd.knn(
        csr([[1, 0]]),
        csr([
          [0, 0],
          [0, 1e200],
        ]),
      ),
    /queries has 1e\+200 at row 1, column 1/,
  ],
  [() => nd.knn([[1, 0]], csr([[0, Infinity]])), /queries has Infinity at row 0, column 1/],
  [() => nd.knn(csr([[1, 0]]), csr([[1]])), /queries has 1 columns but data has 2/],
  [() => nd.knn(csr([[2e-200], [1e-200]]), csr([[0]])), /row 0 of data and row 0 of queries differ by less/],
  [() => nd.knnIndex(csr([[1e-200]]), { metric: 'cosine' }), /row 0 of data is not zero/],
  [() => nd.cdist(csr([[1]]), csr([[NaN]])), /cdist: b has NaN at row 0, column 0/],
  [() => nd.cdist(csr([[1e-200]]), [[0]]), /row 0 of a and row 0 of b differ by less/],
  [() => nd.kmeans(csr([[1], [NaN]]), { k: 1 }), /points has NaN at row 1, column 0/],
])('refuses bad values: %#', (call, message) => {
  expect(call).toThrow(message);
});
