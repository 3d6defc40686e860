import { createHash } from 'node:crypto';
import * as nd from 'ndshare';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { preparePoints } from '../../src/cluster/point-set.js';
import { kmeansPlusPlus } from '../../src/cluster/seeding.js';
import { Rounds } from '../../src/cluster/seeding-round.js';
import { weigh } from '../../src/cluster/weights.js';
import { runInline } from '../../src/core/plan.js';
import { RandomBits } from '../../src/core/random.js';
import { kernels } from '../neighbors/kernels.js';
import { distance, nearest } from '../neighbors/naive.js';
import { sample } from '../neighbors/samples.js';
import { blobs, bytes, dirty, plain } from './points.js';

vi.mock('../../src/kernels/distance.js', async () => {
  const { kernels } = await import('../neighbors/kernels.js');
  return { distanceKernels: () => kernels };
});
vi.mock('../../src/rows/tuning.js', async (original) => ({
  ...(await original()),
  SPARE_RECORD_BYTES: 2 ** 15,
}));

afterEach(() => vi.restoreAllMocks());

/** Seeds, and checks each round by the plain loop: every candidate had weight, and the best of them won. */
function expectGreedy(data, k, counts) {
  const [rows, cols] = [data.toArray(), data.shape[1]];
  const split = (values) =>
    Array.from({ length: values.length / cols }, (_, i) => [...values.subarray(i * cols, (i + 1) * cols)]);
  const rounds = [];
  const { choose } = Rounds.prototype;
  vi.spyOn(Rounds.prototype, 'choose').mockImplementation(function (candidates, centre) {
    rounds.push(split(candidates));
    return choose.call(this, candidates, centre);
  });
  const points = runInline(preparePoints(data, k, true, dirty));
  const reporter = { stage: 'seeding', from: 0, to: 1 };
  const centres = split(
    runInline(
      kmeansPlusPlus(
        runInline(weigh(points, counts && nd.array(counts), dirty)).points,
        k,
        new RandomBits(3),
        reporter,
      ),
    ),
  );
  const measure = (centre) => rows.map((row) => distance(row, centre, 'sqeuclidean'));
  let closest = measure(centres[0]);
  for (let centre = 1; centre < k; centre++) {
    const distances = rounds[centre].map(measure);
    for (const own of distances)
      expect(own.some((d, p) => d === 0 && closest[p] * (counts?.[p] ?? 1) > 0)).toBe(true);
    const gains = distances.map((own) =>
      own.reduce((sum, d, p) => sum + Math.max(0, closest[p] - d) * (counts?.[p] ?? 1), 0),
    );
    const winner = rounds[centre].findIndex((values) => values.every((x, c) => x === centres[centre][c]));
    expect(gains[winner]).toBeGreaterThanOrEqual((1 - 1e-9) * Math.max(...gains));
    closest = closest.map((d, p) => Math.min(d, distances[winner][p]));
  }
}

describe('k-means++ keeps the best candidate of each round', () => {
  test('by the narrowest codes, and then by the rows that they mark', () => {
    const gains = kernels.filter && vi.spyOn(kernels.filter, 'gains');
    const marked = vi.spyOn(kernels, 'listMarked');
    expectGreedy(bytes(1000, 64, 8), 30);
    if (!gains) return;
    expect(new Set(gains.mock.calls.map(([{ bits }]) => bits))).toEqual(new Set([kernels.filter.widths[0]]));
    if (kernels.filter.widths[0] === 8) expect(marked.mock.calls.map(([, mask]) => mask)).toContain(0xffff);
  });

  test.each(['gaussian', 'ties', 'farClusters', 'wildRow'])('among weighted points: %s', (kind) => {
    const counts = Float64Array.from({ length: 600 }, (_, p) => (p % 5) ** 4);
    expectGreedy(sample(kind, 600, 9, 1), 25, counts);
  });
});

describe('k-means||', () => {
  const init = 'k-means||';

  test('puts one centre in each blob', () => {
    for (let seed = 0; seed < 3; seed++) {
      const labels = nd.kmeans(blobs(900, 9, 12), { k: 12, init, seed, maxIterations: 1 }).labels.toArray();
      expect(new Set(labels).size).toBe(12);
      expect(labels).toEqual(labels.map((_, i) => labels[i % 12]));
    }
  });

  test('goes on drawing when outliers take whole rounds', () => {
    const points = blobs(900, 9, 12);
    for (let i = 0; i < 8; i++) points.set(i, 0, 1e6 * 1e4 ** i);
    const labels = nd.kmeans(points, { k: 40, init, maxIterations: 1 }).labels.toArray();
    expect(new Set(labels.slice(0, 8)).size).toBe(8);
    expect(new Set(labels.slice(8)).size).toBe(32);
  });

  test('still finds every blob after outliers took the usual rounds', () => {
    const points = blobs(1200, 6, 12);
    for (let row = 0; row < 8; row++) points.data[6 * row] = 1e4 ** (row + 2);
    for (const seed of [0, 1, 2]) {
      const labels = nd.kmeans(points, { k: 20, init, seed, maxIterations: 1 }).labels.toArray();
      expect(new Set(labels.slice(8)).size).toBe(12);
    }
  });

  test.each([
    ['one cluster', 'gaussian', 200, 1],
    ['one row', 'gaussian', 1, 1],
    ['a cluster for each row', 'gaussian', 150, 150],
    ['fewer distinct rows than clusters', 'duplicates', 200, 15],
    ['equal rows', 'equal', 50, 4],
  ])('serves %s, dense or sparse', (_, kind, rows, k) => {
    for (const cols of [2, 12]) {
      const dense = sample(kind, rows, cols, 1);
      const [result, sparse] = [dense, nd.csrFromDense(dense)].map((points) =>
        plain(nd.kmeans(points, { k, init })),
      );
      expect(result.labels).toEqual(nearest(dense.toArray(), result.centroids));
      if (k > 1) expect(result.inertia).toBe(0);
      expect(sparse).toEqual(result);
    }
  });

  test('gives the same bits for a seed on every back end, and others for another', () => {
    const hashOf = (seed) => {
      const hash = createHash('sha256');
      for (const points of [
        sample('gaussian', 900, 2, 7),
        sample('ties', 600, 12, 7, 'int8'),
        sample('uneven', 400, 40, 7, 'float32'),
        sample('wildRow', 500, 9, 7),
        bytes(400, 33, 9),
        nd.csrFromDense(sample('zeroRows', 300, 20, 7)),
      ])
        hash.update(JSON.stringify(plain(nd.kmeans(points, { k: 35, init, seed, restarts: 2 }))));
      return hash.digest('hex').slice(0, 16);
    };
    expect(hashOf(11)).toBe('9301df9cb42d3515');
    expect(hashOf(12)).not.toBe('9301df9cb42d3515');
  });
});
