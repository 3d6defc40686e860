// Weighted and cosine k-means, against the definitions as plain loops.
import fc from 'fast-check';
import * as nd from 'ndshare';
import { expect, test } from 'vitest';
import { distance, nearest } from '../neighbors/naive.js';
import { LAYOUTS, sample } from '../neighbors/samples.js';
import { blobs, plain } from './points.js';

const INITS = ['k-means++', 'k-means||', 'random'];
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const unit = (row) => row.map((value) => value / (Math.hypot(...row) || 1));

/** Lloyd's algorithm, or nothing if a cluster falls empty. */
function naive(given, start, weights, metric, iterations) {
  const prepare = metric === 'cosine' ? unit : (row) => row;
  const measure = (a, b) => distance(a, b, metric === 'cosine' ? metric : 'sqeuclidean');
  const points = given.map(prepare);
  let centroids = start.map(prepare);
  for (let iteration = 0; ; iteration++) {
    const all = points.map((point) => centroids.map((centroid) => measure(point, centroid)));
    const labels = all.map((row) => row.indexOf(Math.min(...row)));
    const inertia = total(all.map((row, i) => weights[i] * row[labels[i]]));
    if (iteration === iterations) return { centroids, labels, inertia };
    centroids = centroids.map((centroid, cluster) => {
      const own = weights.map((weight, i) => (labels[i] === cluster ? weight : 0));
      return prepare(centroid.map((_, c) => total(points.map((point, i) => own[i] * point[c])) / total(own)));
    });
    if (centroids.flat().some(Number.isNaN)) return undefined;
  }
}

function expectClose(found, expected) {
  expect(found.labels.toArray()).toEqual(expected.labels);
  expect(nd.allclose(found.centroids, expected.centroids, { rtol: 1e-11, atol: 1e-12 })).toBe(true);
  expect(found.inertia / expected.inertia).toBeCloseTo(1, 9);
}

test('weights and cosine follow the plain loop, on any dtype and layout, dense or sparse', () => {
  const problem = fc.record({
    cols: fc.constantFrom(2, 3, 9, 40),
    k: fc.constantFrom(2, 7, 20),
    dtype: fc.constantFrom('float64', 'float32', 'int32', 'uint8'),
    layout: fc.constantFrom('sparse', ...Object.keys(LAYOUTS)),
    metric: fc.constantFrom('euclidean', 'cosine'),
    spread: fc.constantFrom(0, 1, 12),
    seed: fc.nat(),
  });
  const property = fc.property(problem, ({ cols, k, dtype, layout, metric, spread, seed }) => {
    const random = nd.rng(seed);
    const dense = random.random([400, cols]).multiply(250).astype(dtype);
    const points = layout === 'sparse' ? nd.csrFromDense(dense) : LAYOUTS[layout](dense);
    const drawn = nd.exp(random.normal([400]).multiply(spread / 2)).toArray();
    const weights = drawn.map((weight, i) => (spread > 0 && i % 7 === 6 ? 0 : weight));
    const init = dense.slice(`:${k}`).add(random.random([k, cols]));
    const expected = naive(dense.toArray(), init.toArray(), weights, metric, 4);
    fc.pre(expected !== undefined);
    const options = { init, metric, maxIterations: 4, tolerance: 0, weights: spread ? weights : undefined };
    expectClose(nd.kmeans(points, options), expected);
  });
  fc.assert(property, { seed: 5, numRuns: 30, unbiased: true });
});

test('the trees of few columns read directions too', () => {
  const points = sample('hugeRow', 9000, 3, 1, 'float32');
  const init = points.slice(':40');
  const expected = naive(points.toArray(), init.toArray(), Array(9000).fill(1), 'cosine', 1);
  expectClose(nd.kmeans(points, { init, metric: 'cosine', maxIterations: 1 }), expected);
});

test('a whole weight acts as so many copies, to the last iteration', () => {
  const points = sample('gaussian', 500, 5, 3);
  const weights = nd.rng(1).integers(0, 4, [500]);
  const init = points.slice(':6');
  const copied = nd.kmeans(nd.repeat(points, weights, { axis: 0 }), { init, tolerance: 0.003 });
  const weighted = nd.kmeans(points, { init, weights, tolerance: 0.003 });
  expectClose(copied, { ...weighted, labels: nd.repeat(weighted.labels, weights).toArray() });
  expect(weighted.iterations).toBe(copied.iterations);
});

test.each(INITS)('from %s, equal weights change only the inertia, and so does their unit', (init) => {
  const points = blobs(600, 6, 9);
  const run = (weights) => plain(nd.kmeans(points, { k: 7, init, weights }));
  const bare = run(undefined);
  expect(run(nd.full([600], 3))).toEqual({ ...bare, inertia: 3 * bare.inertia });
  const weights = nd.rng(2).random([600]);
  const some = run(weights);
  for (const scale of [2 ** -900, 2 ** 900])
    expect(run(weights.multiply(scale))).toEqual({ ...some, inertia: scale * some.inertia });
});

test.each(INITS)('%s never starts from a row without weight, and prefers heavy ones', (init) => {
  const points = nd.concatenate([sample('gaussian', 300, 40, 1), blobs(300, 40, 30).multiply(1e3)]);
  const weights = nd.arange(600).less(300);
  const { centroids, labels } = nd.kmeans(points, { k: 20, init, weights, maxIterations: 1 });
  expect(nd.abs(centroids).max()).toBeLessThan(10);
  expect(labels.toArray()).toEqual(nearest(points.toArray(), centroids.toArray()));
  // Three neighbours outweigh all the far rows, so each keeps a centre.
  const line = nd.arange(200).reshape([-1, 1]);
  const heavy = nd.where(nd.arange(200).less(3), 1e12, 1);
  const found = nd.kmeans(line, { k: 3, init, weights: heavy, maxIterations: 1 }).centroids;
  expect(nd.sort(nd.round(found.flatten())).toArray()).toEqual([0, 1, 2]);
});

test('a cluster that holds only rows without weight is empty, and takes one that has some', () => {
  const options = { init: [[0], [100]], weights: [1, 1, 2, 0, 0] };
  const found = plain(nd.kmeans([[0], [1], [9], [100], [500]], options));
  expect(found).toMatchObject({ centroids: [[0.5], [9]], labels: [0, 0, 1, 1, 1], inertia: 0.5 });
});

test('a heavy point leaves no trace in a cluster that it passed through', () => {
  // The heavy points at -12 and 10 start in the first cluster, and then leave it.
  const points = [[0.1], [0.7], [10], [11], [-12], [-13]];
  const weights = [0.1, 0.3, 1e20 / 3, 1, 1e20 / 3.7, 1];
  const { centroids, labels } = nd.kmeans(points, { init: [[0], [21], [-25]], weights, tolerance: 0 });
  expect(labels.toArray()).toEqual([0, 0, 1, 1, 2, 2]);
  expect(centroids.get(0, 0)).toBeCloseTo(0.55, 14);
});

test.each(['euclidean', 'cosine'])('too few distinct rows still converge, by %s', (metric) => {
  const points = sample('duplicates', 300, 7, 1).add(0.1);
  const weights = nd.rng(1).random([300]);
  const { converged, iterations, inertia } = nd.kmeans(points, { k: 15, weights, metric, tolerance: 0 });
  expect([converged, iterations < 5, inertia < 1e-25]).toEqual([true, true, true]);
});

test.each([3, 24, 600])('rows of %i columns that differ only by rounding still converge', (cols) => {
  const rng = nd.rng(cols);
  const few = nd.take(rng.normal([4, cols]), rng.integers(0, 4, 200), { axis: 0 });
  const lengths = rng.uniform(1, 9, [200, 1]);
  const rays = few.multiply(lengths);
  for (const init of INITS) {
    const options = { k: 12, init, tolerance: 0 };
    const byDirection = nd.kmeans(rays, { ...options, metric: 'cosine' });
    const weighted = nd.kmeans(rays.divide(lengths), { ...options, weights: rng.random([200]) });
    for (const { converged, iterations, inertia } of [byDirection, weighted])
      expect([converged, iterations < 8, inertia < 1e-22]).toEqual([true, true, true]);
  }
});

test.each(INITS)('from %s, cosine ignores lengths, and labels as knn does', (init) => {
  const points = sample('zeroRows', 500, 40, 2);
  const lengths = nd.power(2, nd.rng(1).integers(-300, 300, [500, 1]).astype('float64'));
  const found = nd.kmeans(points.multiply(lengths), { k: 12, init, metric: 'cosine' });
  expect(plain(found)).toEqual(plain(nd.kmeans(points, { k: 12, init, metric: 'cosine' })));
  const { indices, distances } = nd.knn(found.centroids, points, { metric: 'cosine' });
  expect(found.labels.toArray()).toEqual(indices.flatten().toArray());
  expect(found.inertia).toBeCloseTo(distances.sum(), 9);
  expect(nd.allclose(nd.norm(found.centroids, { axis: 1 }), 1, { rtol: 1e-14, atol: 0 })).toBe(true);
});

test('a centroid whose rows cancel stays where it is', () => {
  const points = nd.array([2, 0, -5, 0]).reshape([2, 2]);
  const found = plain(nd.kmeans(points, { init: [[0, 4]], metric: 'cosine' }));
  expect(found).toMatchObject({ centroids: [[0, 1]], inertia: 2, converged: true });
});

test.each([
  [{ weights: [1, 2] }, 'weights has shape [2] but points has 3 rows'],
  [{ weights: 2 }, 'weights has shape [] but'],
  [{ weights: [1, -2, 1] }, 'weights has -2 at row 1; use finite numbers from 0 up'],
  [{ weights: [1, 1, NaN] }, 'weights has NaN at row 2'],
  [{ weights: [Infinity, 1, 1] }, 'weights has Infinity at row 0'],
  [{ weights: [0, 0, 0] }, 'k is 2 but only 0 rows of points have a weight above 0'],
  [{ k: 3, metric: 'cosine' }, 'k is 3 but only 2 rows of points have a value other than 0'],
  [{ metric: 'manhattan' }, "metric is 'manhattan'; use 'euclidean', 'cosine'"],
  [{ metric: 'cosine', init: [[1], [0]] }, 'row 1 of init is zero, so it has no direction'],
])('%o is refused', (options, message) => {
  expect(() => nd.kmeans([[0], [1], [-2]], { k: 2, ...options })).toThrow(message);
});

test.each([
  [NaN, 'points has NaN at row 1, column 0'],
  [1e141, 'points has 1e+141 at row 1, column 0'],
  [1e-170, 'row 1 of points is not zero but has no value as large as'],
])('cosine refuses a row of %d', (value, message) => {
  const points = nd.array([[1], [value]]);
  for (const input of [points, nd.csrFromDense(points)])
    expect(() => nd.kmeans(input, { k: 1, metric: 'cosine' })).toThrow(message);
});
