import fc from 'fast-check';
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { KINDS, LAYOUTS, METRICS, sample } from '../../ndarray/test/neighbors/samples.js';

const pools = [1, 2, 3].map((workers) => createPool({ workers }));
// A cold pool keeps short steps on the calling thread.
beforeAll(() => Promise.all(pools.map((pool) => pool.forRange(64, () => {}, { chunkSize: 1 }))));
afterAll(() => Promise.all(pools.map((pool) => pool.close())));

const bits = (result) =>
  Object.values(nd.isNDArray(result) ? [result] : result).map((value) =>
    nd.isNDArray(value) ? Buffer.from(value.view('uint8').data).toString('base64') : value,
  );

async function expectSameBits(name, ...args) {
  const inline = bits({ ...nd }[name](...args));
  for (const pool of pools) expect(bits(await pool[name](...args))).toEqual(inline);
}

const problem = fc.record({
  kind: fc.constantFrom(...Object.keys(KINDS)),
  layout: fc.constantFrom(...Object.keys(LAYOUTS)),
  metric: fc.constantFrom(...METRICS),
  cols: fc.constantFrom(2, 20, 48),
  queries: fc.constantFrom(1, 60, 400),
  k: fc.constantFrom(1, 7),
  seed: fc.nat(),
});

test('knn, radiusNeighbors and cdist have the same bits inline and on 1, 2 and 3 workers', async () => {
  const property = fc.asyncProperty(problem, async ({ kind, layout, metric, cols, queries, k, seed }) => {
    const data = sample(kind, queries === 1 ? 30_000 : 2000, cols, seed, 'float32', layout);
    const wanted = sample(kind, queries, cols, seed + 1);
    await expectSameBits('knn', data, wanted, { k, metric });
    const where = nd
      .rng(seed)
      .random([data.shape[0]])
      .less(seed % 2 ? 0.05 : 0.9);
    await expectSameBits('knn', data, wanted, { k, metric, where });
    const radius = nd.knn(data, wanted.slice(0), { k: 30, metric }).distances.get(0, -1);
    await expectSameBits('radiusNeighbors', data, wanted, { radius, metric, where });
    await expectSameBits('cdist', data.slice(':700'), wanted, { metric });
  });
  await fc.assert(property, { seed: 1, numRuns: 10, unbiased: true });
});

test('kmeans has the same bits inline and on 1, 2 and 3 workers', async () => {
  const property = fc.asyncProperty(problem, ({ kind, layout, cols, seed }) =>
    expectSameBits('kmeans', sample(kind, 12_000, cols, seed, 'float64', layout), {
      k: 12,
      seed,
      maxIterations: 4,
    }),
  );
  await fc.assert(property, { seed: 2, numRuns: 5, unbiased: true });
  const weights = nd.rng(1).random([12_000]);
  const options = { k: 12, weights, metric: 'cosine', maxIterations: 4 };
  await expectSameBits('kmeans', sample('zeroRows', 12_000, 40, 1, 'float32'), options);
});

test('an index made on a pool serves inline calls and other pools', async () => {
  const [data, queries] = [sample('gaussian', 9000, 32, 1), sample('gaussian', 50, 32, 2)];
  const index = await pools[1].knnIndex(data, { metric: 'cosine' });
  expect(bits(nd.knn(index, queries, { k: 3 }))).toEqual(
    bits(nd.knn(data, queries, { k: 3, metric: 'cosine' })),
  );
  await expectSameBits('knn', index, queries, { k: 3 });
});

test('a bad value rejects with the first row that has one', async () => {
  const data = sample('gaussian', 20_000, 32, 1);
  for (const row of [19_000, 7000]) data.set(row, 3, NaN);
  await expect(pools[2].knn(data, data.slice(':500'))).rejects.toThrow('data has NaN at row 7000, column 3');
  await expect(pools[2].kmeans(data, { k: 2 })).rejects.toBeInstanceOf(RangeError);
});

test('kmeans reports progress in order, and stops when aborted', async () => {
  const points = sample('gaussian', 5000, 8, 1);
  const seen = [];
  await pools[1].kmeans(points, { k: 5, restarts: 2, onProgress: (progress) => seen.push(progress) });
  const fractions = seen.map(({ fraction }) => fraction);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.at(-1)).toBe(1);
  expect(seen.map(({ stage }) => stage)).toEqual(expect.arrayContaining(['seeding', 'iterating']));
  const controller = new AbortController();
  const job = pools[1].kmeans(points, {
    k: 50,
    signal: controller.signal,
    onProgress: () => controller.abort(),
  });
  await expect(job).rejects.toMatchObject({ name: 'AbortError' });
});
