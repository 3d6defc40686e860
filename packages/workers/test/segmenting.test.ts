import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { afterAll, beforeAll, expect, test } from 'vitest';

const pools = [2, 3].map((workers) => createPool({ workers }));
// A cold pool keeps short steps on the calling thread.
beforeAll(() => Promise.all(pools.map((pool) => pool.forRange(64, () => {}, { chunkSize: 1 }))));
afterAll(() => Promise.all(pools.map((pool) => pool.close())));

const points = nd.rng(1).normal([2500, 40]);
const labelsOf = (k) => nd.mod(nd.arange(2500), k);

test('silhouette has the same bits inline and on 2 and 3 workers', async () => {
  const sparse = nd.csrFromDense(points.multiply(points.greater(2)));
  for (const args of [
    [points, labelsOf(3), undefined],
    [points.astype('float32'), labelsOf(900), { metric: 'cosine' }],
    [sparse, labelsOf(7), { metric: 'manhattan', sample: 1200, seed: 3 }],
  ]) {
    const inline = nd.silhouette(...args);
    for (const pool of pools) expect(await pool.silhouette(...args)).toBe(inline);
  }
});

const bits = (a) => Buffer.from(a.view('uint8').data).toString('base64');

test('pca and pcaTransform have the same bits inline and on 2 and 3 workers', async () => {
  const random = nd.rng(2);
  const tall = random.normal([6000, 300]).divide(nd.arange(1, 301));
  for (const data of [
    tall,
    tall.astype('float32'),
    tall.multiply(40).astype('int8'),
    tall.slice(':, :90').T,
  ]) {
    const model = nd.pca(data, { components: 5 });
    const projected = bits(nd.pcaTransform(data, model));
    for (const pool of pools) {
      expect(Object.values(await pool.pca(data, { components: 5 })).map(bits)).toEqual(
        Object.values(model).map(bits),
      );
      expect(bits(await pool.pcaTransform(data, model))).toBe(projected);
    }
  }
});

test.each([
  ['silhouette', [points, labelsOf(3)], {}],
  ['pca', [points], { components: 3 }],
  ['pca', [points.T], { components: 3 }],
  ['pcaTransform', [points, nd.pca(points)], {}],
])('%s reports its progress in order, and can be cancelled', async (name, args, options) => {
  const seen = [];
  await pools[0][name](...args, { ...options, onProgress: ({ fraction }) => seen.push(fraction) });
  expect(seen).toEqual(seen.toSorted((a, b) => a - b));
  expect(seen.at(-1)).toBe(1);
  const controller = new AbortController();
  const job = pools[0][name](...args, { ...options, signal: controller.signal });
  controller.abort();
  await expect(job).rejects.toMatchObject({ name: 'AbortError' });
});
