// Rows that are read on demand, in segments so small that there are several, and with chunks run last to first.
import * as nd from 'ndshare';
import { expect, test, vi } from 'vitest';
import { kmeansPlan } from '../../src/cluster/kmeans.js';
import { nearest } from '../neighbors/naive.js';
import { sample } from '../neighbors/samples.js';
import { blobs, bytes, plain, streamed } from './points.js';

vi.mock('../../src/kernels/distance.js', async () => {
  const { kernels } = await import('../neighbors/kernels.js');
  return { distanceKernels: () => kernels };
});
vi.mock('../../src/rows/tuning.js', async (original) => ({ ...(await original()), SEGMENT_BYTES: 2 ** 12 }));
vi.mock('../../src/cluster/tuning.js', async (original) => ({
  ...(await original()),
  ASSIGN_CHUNK_ROWS: 100,
}));

async function runBackwards(plan) {
  let state = plan.next();
  while (!state.done) {
    const { promise, task, args, chunks } = state.value;
    const results = [];
    for (let chunk = chunks - 1; chunk >= 0; chunk--) results[chunk] = task.run(args, chunk);
    state = plan.next(promise ? await promise : results);
  }
  return state.value;
}

test.each([
  ['k-means++', blobs(700, 20, 30), 100],
  ['k-means||', blobs(700, 20, 30).astype('float32'), 100],
  ['k-means||', sample('ties', 1100, 2, 1), 12],
  ['random', bytes(700, 33, 5), 70],
  ['random', sample('duplicates', 700, 20, 1).add(sample('ties', 700, 1, 1)), 100],
])('segments give the bits of an array, from %s (%#)', async (init, points, k) => {
  const options = { k, init, seed: 2, restarts: 2, maxIterations: 6 };
  const result = plain(await runBackwards(kmeansPlan(streamed(points), options)));
  expect(result.labels).toEqual(nearest(points.toArray(), result.centroids));
  expect(result).toEqual(plain(nd.kmeans(points, options)));
});

test.each(['k-means++', 'k-means||', 'random'])('and with weights and cosine, from %s', async (init) => {
  const points = sample('zeroRows', 700, 20, 1, 'float32');
  const options = {
    k: 30,
    init,
    metric: 'cosine',
    weights: nd.rng(1).integers(0, 5, [700]),
    maxIterations: 4,
  };
  const result = await runBackwards(kmeansPlan(streamed(points), options));
  expect(plain(result)).toEqual(plain(nd.kmeans(points, options)));
});

test.each([10, 200])('k-means|| seeds %i clusters in six passes', async (k) => {
  const source = streamed(blobs(3000, 8, 50));
  await runBackwards(kmeansPlan(source, { k, init: 'k-means||', maxIterations: 1, tolerance: 0 }));
  // One more checks the values, and three make the iteration, the last labels and the inertia.
  expect(Math.floor(source.rowsRead / 3000)).toBe(10);
});
