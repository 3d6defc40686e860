// A job leaves its working arrays, uncleared, to the next.
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { afterAll, expect, test } from 'vitest';
import { Temporaries } from '../../src/rows/temporaries.js';
import { nearest } from '../neighbors/naive.js';
import { sample } from '../neighbors/samples.js';
import { blobs, plain } from './points.js';

const pool = createPool({ workers: 2 });
afterAll(() => pool.close());

// Their arrays are of similar sizes, and so change hands.
const jobs = [
  [blobs(12_000, 24, 50), { k: 120, init: 'k-means||' }],
  [sample('wildRow', 11_000, 24, 1), { k: 110, init: 'random' }],
  [sample('gaussian', 13_000, 3, 2), { k: 60, init: 'k-means||', restarts: 2 }],
  [sample('ties', 12_500, 3, 3), { k: 60 }],
].map(([points, options]) => [points, { ...options, maxIterations: 8 }]);
const expected = jobs.map(([points, options]) => plain(nd.kmeans(points, options)));

const runAll = async () => (await Promise.all(jobs.map((job) => pool.kmeans(...job)))).map(plain);

test('an array goes to one job at a time, and only once it is released', () => {
  const take = (job) => job.allocate('int32', 2 ** 16, 'test').buffer;
  const first = new Temporaries();
  const buffer = take(first);
  expect(take(new Temporaries()) === buffer).toBe(false);
  first.release();
  expect([new Temporaries(), new Temporaries()].map((job) => take(job) === buffer)).toEqual([true, false]);
});

test('results do not depend on the jobs before, nor change with those after', () => {
  const results = jobs.toReversed().map(([points, options]) => nd.kmeans(points, options));
  expect(results.reverse().map(plain)).toEqual(expected);
  for (const [i, { labels, centroids }] of expected.entries())
    expect(labels.filter((_, p) => p % 10 === 0)).toEqual(
      nearest(jobs[i][0].slice('::10').toArray(), centroids),
    );
});

test('jobs that share a pool give the bits of the calling thread', async () => {
  for (let round = 0; round < 2; round++) expect(await runAll()).toEqual(expected);
});

test.each(['seeding', 'iterating'])('a job that is aborted while %s spoils no other', async (when) => {
  const controller = new AbortController();
  const aborted = pool.kmeans(sample('gaussian', 12_000, 24, 4), {
    k: 120,
    restarts: 1000,
    signal: controller.signal,
    onProgress: ({ stage }) => stage === when && controller.abort(),
  });
  const beside = runAll();
  await expect(aborted).rejects.toMatchObject({ name: 'AbortError' });
  expect(await Promise.all([beside, runAll()])).toEqual([expected, expected]);
});
