import fc from 'fast-check';
import * as nd from 'ndshare';
import { describe, expect, test } from 'vitest';
import { distance, naiveKnn } from '../neighbors/naive.js';
import { METRICS, plain } from '../neighbors/samples.js';
import { PATTERNS, SPARSE_KINDS, thinned, widened } from './samples.js';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 1);

const problem = fc.record({
  kind: fc.constantFrom(...SPARSE_KINDS),
  pattern: fc.constantFrom(...Object.keys(PATTERNS)),
  metric: fc.constantFrom(...METRICS),
  dtype: fc.constantFrom('float64', 'float64', 'float32', 'int16', 'int64', 'bool'),
  rows: fc.integer({ min: 2, max: 150 }),
  cols: fc.constantFrom(1, 6, 40, 40, 300),
  k: fc.constantFrom(1, 3, 20),
  forms: fc.constantFrom('sparse', 'wide', 'dense data', 'dense queries'),
  seed: fc.nat(),
});

function operands(p, rows) {
  const [a, b] = [thinned(p, rows, p.seed, p.dtype), thinned(p, 5, p.seed + 1)];
  const convert = (dense, name) => {
    if (p.forms === `dense ${name}`) return dense;
    return p.forms === 'wide' ? widened(nd.csrFromDense(dense), 2e9) : nd.csrFromDense(dense);
  };
  const [data, queries] = [a, b].map((dense) => dense.astype('float64').toArray());
  return { data, queries, given: [convert(a, 'data'), convert(b, 'queries')] };
}

const holds = (seed, runs, check) =>
  fc.assert(fc.property(problem, check), { seed, numRuns: runs * RUNS, unbiased: true });

describe('sparse operands give the bits of the dense loop', () => {
  test('knn', () => {
    holds(1, 120, (p) => {
      const { data, queries, given } = operands(p, p.rows);
      const [k, metric] = [Math.min(p.k, p.rows), p.metric];
      const searched = p.seed % 2 ? nd.knnIndex(given[0], { metric }) : given[0];
      expect(plain(nd.knn(searched, given[1], { k, metric }))).toEqual(naiveKnn(data, queries, k, metric));
    });
  });

  test("knn among the data's own rows", () => {
    holds(2, 30, (p) => {
      const { data, given } = operands(p, 2 + (p.rows % 40));
      const [k, metric] = [Math.min(p.k, data.length - 1), p.metric];
      expect(plain(nd.knn(given[0], null, { k, metric }))).toEqual(naiveKnn(data, null, k, metric));
    });
  });

  test('knn over several blocks', () => {
    holds(3, 6, (p) => {
      const { data, queries, given } = operands({ ...p, cols: 6, forms: 'sparse' }, 8300);
      expect(plain(nd.knn(...given, { k: p.k, metric: p.metric }))).toEqual(
        naiveKnn(data, queries, p.k, p.metric),
      );
    });
  });

  test('cdist', () => {
    holds(4, 40, (p) => {
      const { data, queries, given } = operands(p, p.rows % 70);
      const expected = data.map((a) => queries.map((b) => distance(a, b, p.metric)));
      expect(nd.cdist(...given, { metric: p.metric }).toArray()).toEqual(expected);
    });
  });

  test('kmeans', () => {
    holds(5, 30, (p) => {
      const points = thinned(p, p.rows, p.seed, p.dtype);
      const options = {
        k: Math.min(p.k, p.rows),
        seed: p.seed,
        init: p.seed % 3 ? 'k-means++' : 'random',
        maxIterations: 6,
      };
      const [sparse, dense] = [nd.csrFromDense(points), points].map((input) => {
        const { centroids, labels, ...rest } = nd.kmeans(input, options);
        return { centroids: centroids.data.join(), labels: labels.toArray(), ...rest };
      });
      expect(sparse).toEqual(dense);
    });
  });
});

describe.each(METRICS)('%s', (metric) => {
  const agrees = (data, queries, k) =>
    expect(plain(nd.knn(nd.csrFromDense(data), nd.csrFromDense(queries), { k, metric }))).toEqual(
      naiveKnn(data, queries, k, metric),
    );

  test('finds rows that share no column with the query, and empty ones', () => {
    agrees(
      [
        [9, 0, 0],
        [0, 0, 0],
        [0, 1, 0],
        [-9, 0, 9],
      ],
      [
        [0, 0, -1],
        [0, 0, 0],
      ],
      3,
    );
  });

  test('ranks rows that float32 cannot tell apart', () => {
    const near = (i) => [1e6 + Math.sin(i) / 50, 0, -3e6 + Math.cos(3 * i) / 50];
    agrees(
      Array.from({ length: 200 }, (_, i) => near(i)),
      [near(0.5), near(77)],
      2,
    );
  });

  test('takes values far beyond the range of float32', () => {
    const scales = [1e-130, 1e-60, 1e-20, 1, 1e20, 1e60, 1e135];
    const rows = (scale, count) =>
      Array.from({ length: count }, (_, i) => [scale * Math.sin(i + count), 0, i % 2 && scale * i]);
    const queries = scales.flatMap((scale) => rows(scale, 2));
    for (const scale of scales) agrees(rows(scale, 20), queries, 2);
    agrees(
      scales.flatMap((scale) => rows(scale, 20)),
      queries,
      2,
    );
  });
});
