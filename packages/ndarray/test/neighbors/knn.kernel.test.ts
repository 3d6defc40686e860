import fc from 'fast-check';
import * as nd from 'ndshare';
import { describe, expect, test } from 'vitest';
import { distance, naiveKnn } from './naive.js';
import { KINDS, LAYOUTS, METRICS, plain, sample } from './samples.js';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 1);

const problem = (rows, queries) =>
  fc.record({
    kind: fc.constantFrom(...Object.keys(KINDS)),
    layout: fc.constantFrom(...Object.keys(LAYOUTS)),
    metric: fc.constantFrom(...METRICS),
    dtypes: fc.array(fc.constantFrom('float32', 'float64'), { minLength: 2, maxLength: 2 }),
    rows: fc.integer({ min: 2, max: rows }),
    queries: fc.integer({ min: 1, max: queries }),
    cols: fc.constantFrom(1, 2, 3, 7, 8, 9, 16, 17, 33, 70, 131),
    k: fc.constantFrom(1, 1, 2, 5, 40),
    seed: fc.nat(),
  });

function operands({ kind, layout, dtypes, rows, queries, cols, seed }) {
  return [
    sample(kind, rows, cols, seed, dtypes[0], layout),
    sample(kind, queries, cols, seed + 1, dtypes[1], layout),
  ];
}

describe('has the bits of the plain loop', () => {
  test('knn, with and without an index', () => {
    const property = fc.property(problem(1500, 14), fc.boolean(), (p, indexed) => {
      const [data, queries] = operands(p);
      const options = { k: Math.min(p.k, p.rows), metric: p.metric };
      const found = nd.knn(indexed ? nd.knnIndex(data, { metric: p.metric }) : data, queries, options);
      expect(plain(found)).toEqual(naiveKnn(data.toArray(), queries.toArray(), options.k, p.metric));
    });
    fc.assert(property, { seed: 1, numRuns: 150 * RUNS, unbiased: true });
  });

  test("knn among the data's own rows", () => {
    const property = fc.property(problem(150, 1), (p) => {
      const [data] = operands(p);
      const k = Math.min(p.k, p.rows - 1);
      expect(plain(nd.knn(data, null, { k, metric: p.metric }))).toEqual(
        naiveKnn(data.toArray(), null, k, p.metric),
      );
    });
    fc.assert(property, { seed: 2, numRuns: 40 * RUNS, unbiased: true });
  });

  test('cdist', () => {
    const property = fc.property(problem(600, 9), fc.boolean(), (p, swap) => {
      const [a, b] = swap ? operands(p) : operands(p).reverse();
      const rows = b.toArray();
      const expected = a.toArray().map((x) => rows.map((y) => distance(x, y, p.metric)));
      expect(nd.cdist(a, b, { metric: p.metric }).toArray()).toEqual(expected);
    });
    fc.assert(property, { seed: 3, numRuns: 50 * RUNS, unbiased: true });
  });

  test.each(['gaussian', 'farClusters', 'equal', 'hugeColumn'])(
    'on many queries and many rows: %s',
    (kind) => {
      const data = sample(kind, 3000, 24, 1, 'float32');
      const queries = sample(kind, 420, 24, 2, 'float32');
      const expected = naiveKnn(data.toArray(), queries.slice('::30').toArray(), 3);
      const { indices, distances } = nd.knn(data, queries, { k: 3 });
      expect(plain({ indices: indices.slice('::30'), distances: distances.slice('::30') })).toEqual(expected);
    },
  );

  test.each(['bool', 'int8', 'uint8', 'int16', 'uint16', 'int32', 'uint32', 'int64', 'uint64'])(
    'in %s',
    (dtype) => {
      const data = sample('ties', 90, 12, 4).astype('int8').astype(dtype);
      const rows = data.astype('float64').toArray();
      expect(plain(nd.knn(data, null, { k: 4 }))).toEqual(naiveKnn(rows, null, 4));
    },
  );

  test.each([32768, 32769])('with %i columns', (cols) => {
    const data = sample('gaussian', 6, cols, 5, 'float32');
    expect(plain(nd.knn(data, null, { k: 2 }))).toEqual(naiveKnn(data.toArray(), null, 2));
  });

  test.each([1e-120, 1e135])('at a scale of %d', (scale) => {
    const rows = sample('gaussian', 80, 10, 6)
      .toArray()
      .map((row) => row.map((x) => x * scale));
    for (const metric of METRICS)
      expect(plain(nd.knn(rows, null, { k: 2, metric }))).toEqual(naiveKnn(rows, null, 2, metric));
  });
});

describe('inputs that break other libraries', () => {
  test('float32 10000 and 10001 are exactly 1 apart', () => {
    const [data, query] = [10000, 10001].map((x) => nd.array([[x]], { dtype: 'float32' }));
    expect(nd.knn(data, query, { k: 1 }).distances.get(0, 0)).toBe(1);
  });

  test('one query finds what it finds among a thousand', () => {
    const [data, queries] = [sample('offset', 300, 16, 1), sample('offset', 1000, 16, 2)];
    const all = plain(nd.knn(data, queries, { k: 3 }));
    expect(plain(nd.knn(data, queries.slice(777), { k: 3 }))).toEqual({
      indices: [all.indices[777]],
      distances: [all.distances[777]],
    });
  });

  test('ties go to the lowest index', () => {
    expect(nd.knn([[1], [-1]], [0], { k: 2 }).indices.toArray()).toEqual([[0, 1]]);
  });

  test('a row is left out by its index, not by its value', () => {
    expect(nd.knn([[0], [0]], null, { k: 1 }).indices.toArray()).toEqual([[1], [0]]);
  });

  test('a zero vector is at cosine distance 1', () => {
    expect(
      nd
        .cdist(
          [[0, 0]],
          [
            [0, 0],
            [1, 2],
          ],
          { metric: 'cosine' },
        )
        .toArray(),
    ).toEqual([[1, 1]]);
  });

  test.each([NaN, Infinity, -1e200])('%d is refused by its row and column', (value) => {
    for (const [cols, count, metric] of [
      [2, 3, 'euclidean'],
      [20, 3, 'euclidean'],
      [20, 500, 'cosine'],
      [20, 500, 'manhattan'],
    ]) {
      const [good, bad] = [sample('gaussian', count, cols, 1), sample('gaussian', 200, cols, 2)];
      bad.set(150, 1, value);
      const message = (name) => `${name} has ${value} at row 150, column 1`;
      expect(() => nd.knn(bad, good, { metric })).toThrow(message('data'));
      expect(() => nd.knn(good, bad, { metric })).toThrow(message('queries'));
      expect(() => nd.knnIndex(bad, { metric })).toThrow(message('data'));
      expect(() => nd.cdist(good, bad, { metric })).toThrow(message('b'));
    }
  });

  test.each([1, 12])('differences whose squares underflow are an error, never a tie (%i columns)', (cols) => {
    const row = (x) => new Array(cols).fill(x);
    const data = [row(3e-200), row(1e-200), row(5)];
    expect(() => nd.knn(data, [row(0)])).toThrow('differ by less than 1e-140');
    expect(() => nd.cdist(data, [row(0)])).toThrow('differ by less than 1e-140');
    expect(() => nd.knn(data, [row(1)], { metric: 'cosine' })).toThrow('row 0 of data is not zero');
    expect(nd.knn(data, [row(0)], { metric: 'manhattan' }).indices.toArray()).toEqual([[1]]);
    expect(nd.knn(data, [row(4)]).indices.toArray()).toEqual([[2]]);
  });
});

test('the cosine distance of identical rows is exactly 0, on every path', () => {
  const options = { metric: 'cosine' };
  expect(
    plain(
      nd.knn(
        [
          [1, 1],
          [3, 3],
        ],
        [1, 1],
        { ...options, k: 2 },
      ),
    ),
  ).toEqual({ indices: [[0, 1]], distances: [[0, 0]] });
  for (const [rows, cols] of [
    [3000, 2],
    [200, 9],
    [200, 131],
  ])
    for (const kind of ['gaussian', 'tiny', 'wildRow']) {
      const data = sample(kind, rows, cols, cols);
      const few = data.slice(':100');
      for (const points of [data, nd.csrFromDense(data)]) {
        expect(nd.knn(points, data, options).distances.max()).toBe(0);
        expect(
          nd
            .cdist(points, few, options)
            .toArray()
            .filter((line, i) => i < 100 && line[i] !== 0),
        ).toEqual([]);
      }
    }
});
