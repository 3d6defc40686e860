import { createHash } from 'node:crypto';
import fc from 'fast-check';
import * as nd from 'ndshare';
import { describe, expect, test } from 'vitest';
import { distance, lloydStep, nearest } from './naive.js';
import { KINDS, LAYOUTS, sample } from './samples.js';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 1);

function expectMeans(found, expected) {
  const wrong = expected.flat().filter((x, i) => !(Math.abs(found.data[i] - x) <= 2 ** -51 * Math.abs(x)));
  expect(wrong).toEqual([]);
}

/** Every iteration is one plain step from the one before, so rounding cannot make the two drift apart. */
function expectLloyd(points, init, iterations) {
  const rows = points.toArray();
  let before = init;
  for (let maxIterations = 1; maxIterations <= iterations; maxIterations++) {
    const result = nd.kmeans(points, { init, maxIterations, tolerance: 0 });
    expectMeans(result.centroids, lloydStep(rows, before));
    before = result.centroids.toArray();
    const labels = nearest(rows, before);
    expect(result.labels.toArray()).toEqual(labels);
    const inertia = rows.reduce((sum, row, i) => sum + distance(row, before[labels[i]], 'sqeuclidean'), 0);
    expect(Math.abs(result.inertia - inertia)).toBeLessThanOrEqual(1e-12 * inertia);
    if (result.converged) break;
  }
}

describe('follows plain float64 Lloyd', () => {
  test('on every kind of data', () => {
    const problem = fc.record({
      kind: fc.constantFrom(...Object.keys(KINDS)),
      layout: fc.constantFrom(...Object.keys(LAYOUTS)),
      dtype: fc.constantFrom('float32', 'float64'),
      rows: fc.integer({ min: 1, max: 300 }),
      cols: fc.constantFrom(1, 2, 5, 8, 19, 67),
      k: fc.constantFrom(1, 2, 3, 9, 20),
      seed: fc.nat(),
    });
    const property = fc.property(problem, ({ kind, layout, dtype, rows, cols, k, seed }) => {
      const init = sample(kind, Math.min(k, rows), cols, seed + 1).toArray();
      expectLloyd(sample(kind, rows, cols, seed, dtype, layout), init, 5);
    });
    fc.assert(property, { seed: 1, numRuns: 50 * RUNS, unbiased: true });
  });

  test.each([
    ['uneven', 500, 90, 70],
    ['farClusters', 300, 130, 40],
    ['ties', 1100, 6, 700],
    ['gaussian', 9000, 2, 5],
  ])('with bounds at work: %s, %i × %i, k = %i', (kind, rows, cols, k) => {
    const points = sample(kind, rows, cols, 1);
    expectLloyd(points, points.slice(`:${k}`).toArray(), 4);
  });

  test('sums do not keep traces of huge points that passed through', () => {
    const points = [[0.1], [0.2], [0.3], [1e40], [1e20], [1e80 / 3], [4e79]];
    expectLloyd(nd.array(points), [[1e79], [6e79]], 5);
    expectLloyd(nd.array([...points, [1e20 / 3], [1e40 / 3]]), [[1e79], [6e79], [7e79], [8e79]], 6);
  });
});

describe('inputs that break other libraries', () => {
  test('an empty cluster moves to a far point', () => {
    const { centroids } = nd.kmeans([[10], [11], [20]], { init: [[10], [10]] });
    expect(centroids.toArray()).toEqual([[10.5], [20]]);
  });

  test.each(['k-means++', 'random'])('fewer distinct points than clusters, from %s', (init) => {
    for (const [points, k] of [
      [[[1], [1], [2]], 3],
      [new Array(4).fill([0.1, 7]), 2],
      [new Array(3).fill([0.1]), 2],
    ]) {
      const result = nd.kmeans(points, { k, init, tolerance: 0 });
      expect(result).toMatchObject({ inertia: 0, converged: true });
      for (const centroid of result.centroids.toArray()) expect(points).toContainEqual(centroid);
    }
  });

  test('labels are the nearest of the returned centres', () => {
    const points = [[1], [2], [3]];
    const { centroids, labels } = nd.kmeans(points, { init: [[4], [0], [1]], maxIterations: 1 });
    expect(labels.toArray()).toEqual(nearest(points, centroids.toArray()));
  });

  test.each([2, 20])('values out of range are refused (%i columns)', (cols) => {
    const points = sample('gaussian', 50, cols, 1);
    points.set(31, 1, NaN);
    expect(() => nd.kmeans(points, { k: 2 })).toThrow('points has NaN at row 31, column 1');
    const tiny = [0, 1e-200, 5e-200, 6e-200].map((x) => new Array(cols).fill(x));
    expect(() => nd.kmeans(tiny, { k: 2 })).toThrow('differ by less than 1e-140');
  });
});

describe('seeding', () => {
  const blobs = nd.rng(1).normal([1200, 9]);
  for (let i = 0; i < 1200; i++) blobs.data[9 * i + (i % 8)] += 100;

  test('k-means++ puts one centre in each blob', () => {
    for (let seed = 0; seed < 5; seed++) {
      const labels = nd.kmeans(blobs, { k: 8, seed }).labels.toArray();
      expect(new Set(labels.slice(0, 8)).size).toBe(8);
      expect(labels).toEqual(labels.map((_, i) => labels[i % 8]));
    }
  });

  test('k-means++ draws in proportion to distance, though the weights lag behind', () => {
    // After a centre in each large group, nearly all weight is stale, and two lone points share the rest.
    const points = nd.zeros([1024, 8]);
    points.slice('256:512, 0').fill(1000);
    points.slice('600, 1').fill(1);
    points.slice('900, 2').fill(1);
    const found = [0, 0];
    for (let seed = 0; seed < 100; seed++) {
      const { centroids } = nd.kmeans(points, { k: 3, seed, maxIterations: 1 });
      for (const side of [0, 1]) found[side] += +(centroids.slice(`:, ${side + 1}`).max() === 1);
    }
    expect(found[0] + found[1]).toBe(100);
    expect(Math.min(...found)).toBeGreaterThan(35);
  });

  test('restarts keep the best start', () => {
    const inertias = [1, 2, 4, 16].map(
      (restarts) => nd.kmeans(blobs, { k: 8, init: 'random', restarts, seed: 3 }).inertia,
    );
    expect(inertias).toEqual(inertias.toSorted((a, b) => b - a));
    expect(inertias[3]).toBeLessThan(inertias[0]);
  });

  test('a loose tolerance stops sooner', () => {
    const points = sample('gaussian', 2000, 2, 1);
    const [loose, strict] = [1e-2, 0].map((tolerance) => nd.kmeans(points, { k: 9, tolerance }));
    expect(loose.iterations).toBeLessThan(strict.iterations);
    expect([
      loose.converged,
      strict.converged,
      nd.kmeans(points, { k: 9, maxIterations: 2 }).converged,
    ]).toEqual([true, true, false]);
  });

  test('a seed gives the same bits on every back end, and in every release', () => {
    const hash = createHash('sha256');
    for (const [kind, cols, dtype] of [
      ['gaussian', 3, 'float64'],
      ['ties', 12, 'int8'],
      ['uneven', 150, 'float32'],
      ['hugeRow', 9, 'float64'],
      ['duplicates', 20, 'float32'],
      ['farClusters', 16, 'float64'],
    ]) {
      const { centroids, labels, inertia } = nd.kmeans(sample(kind, 900, cols, 7, dtype), {
        k: 35,
        seed: 11,
        restarts: 2,
      });
      hash.update(JSON.stringify([centroids.toArray(), labels.toArray(), inertia]));
    }
    expect(hash.digest('hex').slice(0, 16)).toBe('63cfce5ed6f7c99d');
  });
});
