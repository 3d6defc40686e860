// Each of the search's mechanisms, forced from source on the back end under test, against the plain loop.
import * as nd from 'ndshare';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { runInline } from '../../src/core/plan.js';
import { GROWN_ROWS } from '../../src/kernels/constants/tree.js';
import { prepareScan, scanSearch } from '../../src/neighbors/scan/search.js';
import { Shortlist } from '../../src/neighbors/scan/shortlist.js';
import { prepare } from '../../src/neighbors/searcher.js';
import { TopK } from '../../src/neighbors/top-k.js';
import { prepareTree, treeSearch } from '../../src/neighbors/tree/search.js';
import { kernels } from './kernels.js';
import { distance } from './naive.js';
import { METRICS, plain, sample } from './samples.js';

const forced = vi.hoisted(() => ({ shards: 1 }));

vi.mock('../../src/kernels/distance.js', async () => {
  const { kernels } = await import('./kernels.js');
  return { distanceKernels: () => kernels };
});

// From source there is no addon to convert rows with.
vi.mock('../../src/kernels/elementwise.js', () => ({}));

vi.mock('../../src/neighbors/scan/costs.js', async (original) => {
  const costs = await original<typeof import('../../src/neighbors/scan/costs.js')>();
  return {
    ...costs,
    split: (...args: Parameters<typeof costs.split>) => ({ ...costs.split(...args), ...forced }),
  };
});

afterEach(() => {
  vi.restoreAllMocks();
});

/** Working arrays as another job might leave them. */
function dirty(dtype, length) {
  const { data } = nd.zeros([length], { dtype });
  new Uint8Array(data.buffer, data.byteOffset, data.byteLength).fill(0xff);
  return data;
}

function run(search, searcher, queries, k, metric) {
  const wanted = queries ?? searcher.data;
  const shape = [wanted.shape[0], k];
  const found = { indices: nd.zeros(shape, { dtype: 'int32' }), distances: nd.zeros(shape) };
  const out = { indices: found.indices.data, distances: found.distances.data, k };
  const request = { fn: 'knn', metric, firstQuery: 0, self: !queries, out, threads: 1, from: 0, to: 1 };
  runInline(search(searcher, wanted, request));
  return found;
}

function byScan(data, queries, k, metric, { shards = 1, indexed = false } = {}) {
  forced.shards = shards;
  const searcher = runInline(prepareScan('knn', data, metric, indexed ? Infinity : 1, k, dirty));
  return run(scanSearch, searcher, queries, k, metric);
}

function byTree(data, queries, k, metric, slab?) {
  const searcher = slab ? { data, slab } : runInline(prepareTree('knn', data, metric, true, dirty));
  return run(treeSearch, searcher, queries, k, metric);
}

/** Checks `search` on up to four evenly spread queries. `how` is its last argument. */
function expectExact(search, data, queries, k, metric, how?) {
  const { indices, distances } = search(data, queries, k, metric, how);
  const rows = data.astype('float64').toArray();
  const wanted = queries?.astype('float64').toArray() ?? rows;
  for (let q = 0; q < wanted.length; q += Math.ceil(wanted.length / 4)) {
    const all = Float64Array.from(rows, (row, i) =>
      queries || i !== q ? distance(wanted[q], row, metric) : Infinity,
    );
    const last = all.slice().sort()[k - 1];
    const nearest = [...all.keys()]
      .filter((i) => all[i] <= last)
      .sort((a, b) => all[a] - all[b] || a - b)
      .slice(0, k);
    expect(
      plain({ indices: indices.slice(q), distances: distances.slice(q) }),
      `query ${q}, ${metric}, k = ${k}, ${data.dtype} ${data.shape}`,
    ).toEqual({ indices: nearest, distances: nearest.map((i) => all[i]) });
  }
}

function matrix(rows, cols, value) {
  const values = Float64Array.from({ length: rows * cols }, (_, i) => value(Math.floor(i / cols), i % cols));
  return nd.array(values, { shape: [rows, cols] });
}

const pixels = (rows, cols, seed, levels) =>
  nd.abs(sample('gaussian', rows, cols, seed).multiply(levels)).astype('uint8');

describe('guessed limits', () => {
  /** For each guessed pass that ran to its end, how many queries it served. */
  function watchGuesses() {
    const served = [];
    const { measureBest } = Shortlist.prototype;
    vi.spyOn(Shortlist.prototype, 'measureBest').mockImplementation(function (this: Shortlist, marks) {
      measureBest.call(this, marks);
      if (marks) served.push(marks.reduce((sum, mark) => sum + mark, 0));
    });
    return (expected) => expect(served).toEqual(kernels.filter ? expected : []);
  }

  test.each(['euclidean', 'cosine'])('hold in random order: %s', (metric) => {
    const expectServed = watchGuesses();
    expectExact(byScan, sample('gaussian', 4000, 8, 1), sample('gaussian', 4, 8, 2), 150, metric);
    expectServed([4]);
  });

  test('fail for the queries whose neighbours all come first, which are searched again', () => {
    const expectServed = watchGuesses();
    const data = sample('gaussian', 4000, 3, 1).add(matrix(4000, 1, (row) => (row < 120 ? 50 : 0)));
    const queries = sample('gaussian', 4, 3, 2).add([[50], [0], [50], [0]]);
    expectExact(byScan, data, queries, 150, 'euclidean', { indexed: true });
    expectServed([2]);
  });

  test('are given up when lists are crowded', () => {
    const expectServed = watchGuesses();
    expectExact(byScan, sample('equal', 4000, 3, 1), sample('gaussian', 4, 3, 2), 150, 'euclidean');
    expectServed([]);
  });

  test("serve sorted rows, and the data's own", () => {
    const data = sample('gaussian', 700, 2, 1).add(matrix(700, 1, (row) => row / 10));
    expectExact(byScan, data, null, 60, 'sqeuclidean');
  });
});

describe('scans', () => {
  test.each([1, 2, 3, 4, 5, 6, 7])('of %i columns', (cols) => {
    for (const [i, kind] of ['gaussian', 'ties', 'zeroRows', 'wildRow'].entries()) {
      const dtype = (i + cols) % 2 ? 'float32' : 'float64';
      const [data, queries] = [700, 7].map((rows) => sample(kind, rows, cols, rows, dtype));
      for (const metric of ['euclidean', 'cosine']) expectExact(byScan, data, queries, 1 + 6 * i, metric);
    }
  });

  test.each(METRICS)('of bytes, alone and with other dtypes: %s', (metric) => {
    for (const cols of [3, 17, 70]) {
      const [data, queries] = [200, 4].map((rows) => pixels(rows, cols + 2, rows, 90).slice(':, 1:-1'));
      for (const dtype of ['uint8', 'float32', 'int16']) {
        expectExact(byScan, data, queries.astype(dtype), 5, metric);
        expectExact(byScan, data.astype(dtype), queries, 5, metric, { indexed: true });
      }
    }
  });

  test.each(METRICS)('merge shards that are empty, or have fewer than k rows: %s', (metric) => {
    const sorts = vi.spyOn(kernels, 'sortAll');
    const [data, queries] = [330, 4].map((rows) => sample('ties', rows, 9, rows));
    expectExact(byScan, data, queries, 330, metric, { shards: 5 });
    expect(sorts).toHaveBeenCalledTimes(5);
    expectExact(byScan, data, null, 70, metric, { shards: 3, indexed: true });
    expectExact(byScan, data, queries, 1, metric, { shards: 2 });
  });

  test.each(['gaussian', 'ties', 'duplicates', 'wildRow'])('rank every row: %s', (kind) => {
    for (const metric of ['euclidean', 'manhattan'])
      expectExact(byScan, sample(kind, 1500, 2, 1), sample('gaussian', 2, 2, 2), 1500, metric);
  });

  test.each([1, 4])('refuse a row too close to measure only if it is a neighbour, in %i shards', (shards) => {
    const data = sample('gaussian', 1000, 8, 1);
    data.slice(0).assign(0);
    data.slice(999).assign(1e-200);
    const queries = matrix(3, 8, (row) => (row === 1 ? 0 : 9));
    expectExact(byScan, data, queries, 1, 'euclidean', { shards });
    expect(() => byScan(data, queries, 2, 'euclidean', { shards })).toThrow(
      'row 999 of data and row 1 of queries differ by less than',
    );
  });
});

describe('trees', () => {
  const CASES = {
    gaussian: (rows, seed) => sample('gaussian', rows, 5, seed, 'float32', 'stepped'),
    'zero rows': (rows, seed) => sample('zeroRows', rows, 3, seed),
    'one column': (rows, seed) => sample('ties', rows, 1, seed),
    pixels: (rows, seed) => pixels(rows, 3, seed, 2),
    'equal leaves': (rows, seed) => sample('duplicates', rows, 2, seed),
    'parallel rows': (rows, seed) =>
      matrix(rows, 3, (row, c) => (seed + (row % 89)) * (row % 3 ? c + 1 : 2 - c)),
    outliers: (rows, seed) => sample('wildRow', rows, 2, seed),
  };

  test.each(Object.keys(CASES))('whole and in slabs: %s', (name) => {
    const walks = kernels.tree && vi.spyOn(kernels.tree, 'walk');
    const [data, queries] = [CASES[name](900, 1), CASES[name](4, 2)];
    for (const metric of METRICS.filter((name) => name !== 'dot')) {
      for (const k of [1, 40]) expectExact(byTree, data, queries, k, metric);
      // The last slab has fewer rows than k, and than the tree whose memory it takes over.
      expectExact(byTree, data, queries, 500, metric, 440);
      expectExact(byTree, data.slice(':301'), null, 3, metric, metric === 'cosine' ? 150 : undefined);
    }
    if (walks) expect(walks).toHaveBeenCalled();
  });

  test.each([
    ['pixels', 'sqeuclidean'],
    ['zero rows', 'cosine'],
    ['parallel rows', 'cosine'],
  ])('of many buckets: %s, %s', (name, metric) => {
    const routes = kernels.tree && vi.spyOn(kernels.tree, 'route');
    expectExact(byTree, CASES[name](20_000, 1), CASES[name](3, 2), 20, metric);
    if (routes) expect(routes).toHaveBeenCalled();
  });

  test.skipIf(!kernels.tree)('with a bucket too large for the kernel', () => {
    const grows = vi.spyOn(kernels.tree, 'grow');
    const data = matrix(GROWN_ROWS + 20_000, 1, (row) => (row % 10 ? 0.5 : Math.sin(row)));
    expectExact(byTree, data, nd.array([[0.50001], [-1]]), 30, 'euclidean');
    const grown = grows.mock.calls.reduce((sum, [, { rows }]) => sum + rows, 0);
    expect(grown).toBeGreaterThan(0);
    expect(grown).toBeLessThan(20_000);
  });

  test('under cosine, zero queries and parallel rows do not meet every row', () => {
    const offers = vi.spyOn(TopK.prototype, 'offer');
    expectExact(byTree, sample('gaussian', 3000, 1, 1), nd.array([[0], [2], [-3]]), 2, 'cosine');
    expect(offers.mock.calls.length).toBeLessThan(20);
  });

  test('are not built for a few wide rows', () => {
    expect(runInline(prepare('knn', sample('gaussian', 3, 5000, 1), 'euclidean', Infinity)).kind).toBe(
      'scan',
    );
  });
});
