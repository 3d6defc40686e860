// Searches large enough to repay a projection, against an index, which never uses one.
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { afterAll, expect, test } from 'vitest';
import { kernels } from './kernels.js';
import { naiveKnn } from './naive.js';
import { nearSubspace, plain } from './samples.js';

const { name } = nd.backend();
// The cheaper a column is to scan, the more rows it takes.
const ROWS = Math.round(2000 + 40 / kernels.cost[kernels.filter?.widths[0] === 8 ? 'narrowScan' : 'scan']);
const pool = createPool({ workers: 2 });
afterAll(() => pool.close());

test.skipIf(name === 'js').each([
  ['gaussian', 'euclidean', 1],
  ['ties', 'sqeuclidean', 7],
  ['hugeRow', 'euclidean', 3],
  ['gaussian', 'cosine', 2],
  ['zeroRows', 'cosine', 2],
])('a projected search is exact: %s, %s, k = %i', async (kind, metric, k) => {
  const data = nearSubspace(kind, ROWS, 101, 1, 'float32');
  const stages = new Set();
  const { indices, distances } = await pool.knn(data, null, {
    k,
    metric,
    onProgress: ({ stage }) => stages.add(stage),
  });
  expect(stages).toContain('projecting');
  const some = data.slice('3::97');
  const withSelf = plain(nd.knn(nd.knnIndex(data, { metric }), some, { k: k + 1 }));
  const others = (rows) =>
    rows.map((row, q) => row.filter((_, i) => withSelf.indices[q][i] !== 3 + 97 * q).slice(0, k));
  expect(indices.slice('3::97').toArray()).toEqual(others(withSelf.indices));
  expect(distances.slice('3::97').toArray()).toEqual(others(withSelf.distances));
  const naive = naiveKnn(data.toArray(), some.slice(':3').toArray(), k + 1, metric);
  expect(withSelf.distances.slice(0, 3)).toEqual(naive.distances);
});

test.skipIf(name === 'js')('a projected search refuses a value by its row and column', () => {
  const good = nearSubspace('gaussian', ROWS, 101, 1);
  const bad = good.copy();
  bad.set(2001, 5, NaN);
  expect(() => nd.knn(bad, good)).toThrow('data has NaN at row 2001, column 5');
  expect(() => nd.knn(good, bad)).toThrow('queries has NaN at row 2001, column 5');
});
