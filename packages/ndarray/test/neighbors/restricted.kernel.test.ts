// `where` and `radiusNeighbors`, on every method of search.
import fc from 'fast-check';
import * as nd from 'ndshare';
import { describe, expect, test } from 'vitest';
import { naiveKnn, naiveRadius } from './naive.js';
import { KINDS, LAYOUTS, METRICS, nearSubspace, plain, sample } from './samples.js';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 1);

const problem = fc.record({
  kind: fc.constantFrom(...Object.keys(KINDS)),
  layout: fc.constantFrom(...Object.keys(LAYOUTS)),
  metric: fc.constantFrom(...METRICS),
  dtype: fc.constantFrom('float32', 'float64'),
  form: fc.constantFrom('dense', 'dense', 'index', 'index', 'sparse', 'sparse index'),
  // Rows, queries and columns: for a scan, for a tree, and with the data's own rows as queries.
  shape: fc.oneof(
    fc.tuple(
      fc.integer({ min: 1, max: 1400 }),
      fc.integer({ min: 1, max: 14 }),
      fc.constantFrom(3, 8, 17, 70),
    ),
    fc.tuple(fc.integer({ min: 300, max: 700 }), fc.integer({ min: 30, max: 50 }), fc.constantFrom(1, 2, 3)),
    fc.tuple(fc.integer({ min: 1, max: 130 }), fc.constant(0), fc.constantFrom(2, 9, 33)),
  ),
  share: fc.constantFrom(0, 0.01, 0.2, 0.7, 0.97, 1),
  k: fc.constantFrom(1, 1, 3, 40),
  seed: fc.nat(),
});

function operands({ kind, layout, metric, dtype, form, shape: [rows, count, cols], share, seed }) {
  const dense = sample(kind, rows, cols, seed, dtype, layout);
  const points = form.includes('sparse') ? nd.csrFromDense(dense) : dense;
  const queries = count > 0 ? sample(kind, count, cols, seed + 1, dtype) : null;
  const where = nd
    .rng(seed)
    .random([2 * rows])
    .less(share)
    .slice('::-2');
  const data = form.includes('index') ? nd.knnIndex(points, { metric }) : points;
  return { data, queries, where, lists: [dense.toArray(), queries?.toArray()] };
}

describe('has the bits of the plain loop', () => {
  test('knn among the rows of a mask', () => {
    const property = fc.property(problem, (p) => {
      const { data, queries, where, lists } = operands(p);
      const found = nd.knn(data, queries, { k: p.k, metric: p.metric, where });
      expect(plain(found)).toEqual(naiveKnn(...lists, p.k, p.metric, where.toArray()));
    });
    fc.assert(property, { seed: 1, numRuns: 120 * RUNS, unbiased: true });
  });

  test('radiusNeighbors, with a radius that some row lies at', () => {
    const property = fc.property(problem, fc.constantFrom(0, 0.01, 0.3, 1), (p, quantile) => {
      const { data, queries, where, lists } = operands(p);
      const [rows, wanted = rows] = lists;
      const [distances] = naiveKnn(rows, wanted.slice(0, 1), rows.length, p.metric).distances;
      const radius = distances[Math.floor(quantile * (rows.length - 1))];
      const mask = p.share < 0.97 ? where : undefined;
      const found = nd.radiusNeighbors(data, queries, { radius, metric: p.metric, where: mask });
      expect(JSON.stringify(plain(found))).toBe(
        JSON.stringify(naiveRadius(...lists, radius, p.metric, mask?.toArray())),
      );
    });
    fc.assert(property, { seed: 2, numRuns: 120 * RUNS, unbiased: true });
  });

  test('the dot product, of rows and queries on unlike scales', () => {
    const scales = fc.constantFrom(1e-200, 1e-135, 1e-20, 1, 1e20, 1e100);
    const property = fc.property(problem, scales, scales, (p, rowScale, queryScale) => {
      const [rows, , cols] = p.shape;
      const dense = sample(p.kind, rows, cols, p.seed).multiply(rowScale);
      const queries = sample(p.seed % 2 ? p.kind : 'zeroRows', 5, cols, p.seed + 1).multiply(queryScale);
      const options = { k: Math.min(p.k, rows), metric: 'dot' };
      const found = nd.knn(p.form.includes('sparse') ? nd.csrFromDense(dense) : dense, queries, options);
      expect(plain(found)).toEqual(naiveKnn(dense.toArray(), queries.toArray(), options.k, 'dot'));
    });
    fc.assert(property, { seed: 3, numRuns: 100 * RUNS, unbiased: true });
  });

  test.each([
    ['sorted rows', () => nd.sort(sample('gaussian', 6000, 12, 1), { axis: 0 }), 5],
    ['a k that limits are guessed for', () => sample('gaussian', 6000, 12, 1), 300],
    ['correlated columns', () => nearSubspace('gaussian', 3000, 96, 1), 5],
  ])('a mask that hides the nearest rows, on %s', (_, make, k) => {
    const data = make();
    const queries = data.slice('-4:');
    const where = nd.arange(data.shape[0]).less(data.shape[0] - 700);
    for (const metric of METRICS)
      expect(plain(nd.knn(nd.knnIndex(data, { metric }), queries, { k, where }))).toEqual(
        naiveKnn(data.toArray(), queries.toArray(), k, metric, where.toArray()),
      );
  });
});

describe('radiusNeighbors', () => {
  test.each([2, 20])('stops at maxPairs, and not before, with %i columns', (cols) => {
    const data = sample('gaussian', 900, cols, 1);
    const pairs = 900 * 899;
    expect(nd.radiusNeighbors(data, null, { radius: Infinity, maxPairs: pairs }).indices.size).toBe(pairs);
    expect(() => nd.radiusNeighbors(data, null, { radius: Infinity, maxPairs: pairs - 1 })).toThrow(
      `radiusNeighbors: radius Infinity matches more than maxPairs, which is ${pairs - 1}; lower the radius`,
    );
  });

  test('stops early when ten billion pairs match', () => {
    const data = nd.zeros([100_000, 8], { dtype: 'float32' });
    expect(() => nd.radiusNeighbors(data, null, { radius: 0, maxPairs: 1e5 })).toThrow('more than maxPairs');
  });

  test('refuses rows that are too close to measure', () => {
    for (const data of [[[0], [1e-200]], nd.csrFromDense([[0], [1e-200]])])
      expect(() => nd.radiusNeighbors(data, [[0]], { radius: 0 })).toThrow(
        'row 1 of data and row 0 of queries',
      );
  });
});

test('a value out of range is refused in a masked row too', () => {
  for (const share of [0.01, 0.99]) {
    const data = sample('gaussian', 2000, 20, 1);
    const where = nd.rng(1).random([2000]).less(share);
    data.set(1500, 3, NaN);
    where.set(1500, false);
    expect(() => nd.knn(data, data.slice(':2'), { where })).toThrow(
      'knn: data has NaN at row 1500, column 3',
    );
  }
});

test.each([
  [() => nd.knn([[1], [2]], [[1]], { where: [1, 0] }), 'knn: where is float64; pass a bool for each row'],
  [() => nd.knn([[1], [2]], [[1]], { where: [true] }), 'knn: where has shape [1] but data has 2 rows'],
  [() => nd.radiusNeighbors([[1]], [[1]]), 'radiusNeighbors: radius is undefined; use a number'],
  [() => nd.radiusNeighbors([[1]], [[1]], { radius: -1 }), 'radius is -1; use a distance from 0 up'],
  [() => nd.radiusNeighbors([[1]], [[1]], { radius: NaN, metric: 'dot' }), 'radius is NaN; use a distance'],
  [() => nd.radiusNeighbors([[1]], [[1]], { radius: 1, maxPairs: 0.5 }), 'maxPairs is 0.5'],
  [() => nd.radiusNeighbors([[1]], [[1]], { radius: 1, k: 2 }), "unknown option 'k'"],
])('a bad argument is named (%#)', (call, message) => expect(call).toThrow(message));
