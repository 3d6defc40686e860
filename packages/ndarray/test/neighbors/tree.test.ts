import fc from 'fast-check';
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { expect, test } from 'vitest';
import { runInline } from '../../src/core/plan.js';
import { prepare } from '../../src/neighbors/searcher.js';
import { buildTree } from '../../src/neighbors/tree/build.js';
import { prepareTree, treeSearch } from '../../src/neighbors/tree/search.js';
import { naiveKnn } from './naive.js';
import { KINDS, LAYOUTS, plain, sample } from './samples.js';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 1);

/** `knn` by the tree, whether or not a scan would be faster. With `slab`, by trees of so many rows. */
function treeKnn(data, queries, k, metric, slab?) {
  const count = (queries ?? data).shape[0];
  const found = { indices: nd.zeros([count, k], { dtype: 'int32' }), distances: nd.zeros([count, k]) };
  const out = { indices: found.indices.data, distances: found.distances.data, k };
  const searcher = slab ? { data, slab } : runInline(prepareTree('knn', data, metric, false));
  const request = { fn: 'knn', metric, firstQuery: 0, self: !queries, out, from: 0, to: 1 };
  runInline(treeSearch(searcher, queries ?? data, request));
  return plain(found);
}

const problem = fc.record({
  kind: fc.constantFrom(...Object.keys(KINDS)),
  layout: fc.constantFrom(...Object.keys(LAYOUTS)),
  metric: fc.constantFrom('euclidean', 'sqeuclidean', 'manhattan'),
  dtype: fc.constantFrom('float64', 'float64', 'float32', 'uint8', 'int64', 'bool'),
  cols: fc.constantFrom(1, 2, 3, 6),
  k: fc.constantFrom(1, 2, 7, 50),
  slabs: fc.constantFrom(0, 0, 3),
  seed: fc.nat(),
});

test.each([
  ['one bucket', 600, 12, 200],
  ['many buckets', 40_000, 2, 12],
  ["the data's own rows", 120, 0, 60],
])('has the bits of the plain loop: %s', (_, most, count, runs) => {
  const property = fc.property(problem, (p) => {
    const rows = most - (p.seed % (most / 2));
    const data = sample(p.kind, rows, p.cols, p.seed, p.dtype, p.layout);
    const queries = count ? sample(p.kind, count, p.cols, p.seed + 1, 'float64', p.layout) : null;
    const expected = naiveKnn(data.astype('float64').toArray(), queries?.toArray(), p.k, p.metric);
    expect(treeKnn(data, queries, p.k, p.metric, p.slabs && Math.ceil(rows / p.slabs))).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: runs * RUNS, unbiased: true });
});

test('sums that differ but have one square root tie to the lowest index', () => {
  const data = nd.array([
    [1, 2 ** -26],
    [1, 0],
  ]);
  expect(treeKnn(data, nd.array([[0, 0]]), 1, 'euclidean').indices).toEqual([[0]]);
  expect(treeKnn(data, nd.array([[0, 0]]), 1, 'sqeuclidean').indices).toEqual([[1]]);
});

test.each(
  Object.entries({
    sorted: (i) => i,
    equal: () => 3,
    'mostly equal': (i) => (i % 10 ? 0 : Math.sin(i)),
    'one outlier': (i) => (i === 777 ? 1e100 : Math.sin(i)),
    exponential: (i) => 1.002 ** (i - 50_000),
  }),
)('stays shallow, with small leaves, on %s values', (_, value) => {
  const data = nd.array(
    Float64Array.from({ length: 100_000 }, (_, i) => value(i)),
    { shape: [-1, 2] },
  );
  const { depth, nodes } = runInline(buildTree(data));
  const largestLeaf = (node) => {
    const [kind, first, end] = nodes.words.subarray(4 * node);
    if (kind >= 0) return Math.max(largestLeaf(first), largestLeaf(first + 1));
    return kind === -1 ? end - first : 0;
  };
  expect(depth).toBeLessThan(40);
  expect(largestLeaf(0)).toBeLessThan(100);
});

test('serves few columns and many queries, and leaves the rest to scans', () => {
  const kindFor = (cols, metric, queries) =>
    runInline(prepare('knn', sample('gaussian', 50_000, cols, 1), metric, queries, 5)).kind;
  expect(kindFor(3, 'euclidean', 10_000)).toBe('tree');
  expect(kindFor(2, 'manhattan', Infinity)).toBe('tree');
  expect(kindFor(3, 'euclidean', 1)).toBe('scan');
  expect(kindFor(3, 'cosine', 10_000)).toBe('tree');
  expect(kindFor(24, 'euclidean', 10_000)).toBe('scan');
});

test('the pool builds and walks the same tree', async () => {
  const data = sample('heavyTails', 60_000, 2, 2, 'int8');
  const pool = createPool({ workers: 3 });
  const [theirs, ours] = [await pool.knn(data, null, { k: 2 }), nd.knn(data, null, { k: 2 })];
  await pool.close();
  expect(theirs.indices.data.join()).toBe(ours.indices.data.join());
  expect(theirs.distances.data.join()).toBe(ours.distances.data.join());
});

test('many queries on many rows are sorted for the cache, and answered in their own order', () => {
  const [data, queries] = [
    sample('gaussian', 140_000, 2, 1),
    sample('ties', 2500, 2, 2, 'float32', 'stepped'),
  ];
  const index = nd.knnIndex(data);
  const [first, second] = [':1250', '1250:'].map((half) =>
    plain(nd.knn(index, queries.slice(half), { k: 2 })),
  );
  const expected = {
    indices: [...first.indices, ...second.indices],
    distances: [...first.distances, ...second.distances],
  };
  expect(treeKnn(data, queries, 2, 'euclidean', 70_000)).toEqual(expected);
});

test('names the row of a value out of range', () => {
  const good = nd.array([[0], [1]]);
  expect(() => treeKnn(nd.array([[0], [NaN]]), good, 1, 'euclidean')).toThrow(
    /data has NaN at row 1, column 0/,
  );
  expect(() => treeKnn(good, nd.array([[0], [1e200]]), 1, 'euclidean')).toThrow(
    /queries has 1e\+200 at row 1/,
  );
  expect(() => treeKnn(good, nd.array([[1e-200]]), 1, 'euclidean')).toThrow(/differ by less than/);
});
