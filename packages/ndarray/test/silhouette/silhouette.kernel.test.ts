import fc from 'fast-check';
import * as nd from 'ndshare';
import { expect, test } from 'vitest';
import { KINDS, LAYOUTS, METRICS, sample } from '../neighbors/samples.js';
import { naiveSilhouette } from './naive.js';

const labelsOf = (rows, k, seed) => nd.mod(nd.rng(seed).permutation(rows), k).multiply(-7).add(20).toArray();

test('has the bits of the plain loop, wherever clusters and blocks end', () => {
  const problem = fc.record({
    kind: fc.constantFrom(...Object.keys(KINDS)),
    layout: fc.constantFrom(...Object.keys(LAYOUTS)),
    dtype: fc.constantFrom('float32', 'float64', 'uint8', 'int16'),
    metric: fc.constantFrom(...METRICS),
    rows: fc.constantFrom(5, 64, 65, 128, 199),
    cols: fc.constantFrom(1, 3, 17),
    k: fc.constantFrom(2, 3, 40, 150, 1000),
    seed: fc.nat(),
  });
  const property = fc.property(problem, ({ kind, layout, dtype, metric, rows, cols, k, seed }) => {
    const points = sample(kind, rows, cols, seed, dtype, layout);
    const labels = labelsOf(rows, Math.min(k, rows - 1), seed);
    expect(nd.silhouette(points, labels, { metric })).toBe(naiveSilhouette(points.toArray(), labels, metric));
  });
  fc.assert(property, { seed: 1, numRuns: 50, unbiased: true });
});

test.each(METRICS)('sparse rows score as dense ones do by %s, whether merged or tiled', (metric) => {
  for (const [cols, filled, dtype] of [
    [600, 0.003, 'float32'],
    [6, 0.7, 'float64'],
  ]) {
    const random = nd.rng(cols);
    const dense = random
      .normal([140, cols])
      .multiply(random.random([140, cols]).less(filled))
      .astype(dtype);
    const labels = labelsOf(140, 5, 1);
    for (const options of [{ metric }, { metric, sample: 70 }])
      expect(nd.silhouette(nd.csrFromDense(dense), labels, options)).toBe(
        nd.silhouette(dense, labels, options),
      );
  }
});
