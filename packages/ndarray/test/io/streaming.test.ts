// Files from openNpy in place of arrays. The large ones span three of the 32 MiB segments that are read at a time.
import { truncateSync } from 'node:fs';
import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import { createPool } from 'ndshare/workers';
import { afterAll, describe, expect, test } from 'vitest';
import { scratch } from './scratch.js';

const [ROWS, COLUMNS] = [140_001, 64];
const pool = createPool({ workers: 2 });
const opened = [];
afterAll(() => Promise.all([pool, ...opened].map((resource) => resource.close())));

async function onDisk(array, path = scratch()) {
  await io.saveNpy(path, array);
  const file = await io.openNpy(path);
  opened.push(file);
  return file;
}

/** A result with each array as its bytes. */
function bits(result) {
  const text = ({ data }) => Buffer.from(data.buffer, data.byteOffset, data.byteLength).toString('base64');
  return Object.entries(result).map(([key, value]) => [key, value.shape ? text(value.copy()) : value]);
}

// Later rows are wider than the first segment suggests, and the last repeats the first, for a tie across segments.
const large = nd.rng(1).normal([ROWS, COLUMNS]);
nd.multiply(large.slice('100000:'), 3, { out: large.slice('100000:') });
large.slice(-1).assign(large.slice(0));
const few = large.slice('::10000').copy();
const largeFile = await onDisk(large);

describe('over several segments', () => {
  test.each(['euclidean', 'cosine', 'manhattan'])(
    'knn by %s, with the file on either side',
    async (metric) => {
      const options = { k: 3, metric };
      expect(bits(await pool.knn(largeFile, few, options))).toEqual(bits(nd.knn(large, few, options)));
      expect(bits(await pool.knn(few, largeFile, options))).toEqual(bits(nd.knn(few, large, options)));
    },
  );

  test('knn with many queries, from a second file', async () => {
    const queries = large.slice('::700');
    const streamed = await pool.knn(largeFile, await onDisk(queries), { k: 2 });
    expect(streamed.indices.slice(-1).toArray()).toEqual([0, ROWS - 1]);
    expect(bits(streamed)).toEqual(bits(nd.knn(large, queries, { k: 2 })));
  });

  test.each([
    ['k-means++', 'k-means++'],
    ['random rows', 'random'],
    ['a start that leaves a cluster empty', nd.take(large, [0, 0, 1, 2], { axis: 0 })],
  ])('kmeans from %s', async (_, init) => {
    const options = { k: 4, init, seed: 3, maxIterations: 4 };
    expect(bits(await pool.kmeans(largeFile, options))).toEqual(bits(nd.kmeans(large, options)));
  });

  test('a NaN is named by its row in the file, and a file that shrinks is an error', async () => {
    const path = scratch();
    const damaged = large.copy();
    damaged.set(135_000, 7, Number.NaN);
    const file = await onDisk(damaged, path);
    const jobs = [() => pool.knn(file, few), () => pool.knn(few, file), () => pool.kmeans(file, { k: 2 })];
    for (const job of jobs) await expect(job()).rejects.toThrow(/row 135000, column 7/);
    truncateSync(path, 40 * 2 ** 20);
    for (const job of jobs) await expect(job()).rejects.toThrow(/the file is cut off/);
  });
});

test.each([
  ['float32', 2],
  ['uint8', 40],
  ['int64', 5],
])('%s rows of %i columns, in either order and against themselves', async (dtype, columns) => {
  const points = nd.multiply(nd.rng(2).random([700, columns]), 20).astype(dtype);
  for (const layout of [points, points.T.copy().T]) {
    const file = await onDisk(layout);
    expect(bits(await pool.knn(file, null, { k: 4 }))).toEqual(bits(nd.knn(points, null, { k: 4 })));
    expect(bits(await pool.kmeans(file, { k: 5 }))).toEqual(bits(nd.kmeans(points, { k: 5 })));
  }
});

test('functions that cannot stream say what to do', async () => {
  const file = await onDisk(few);
  const calls = [() => nd.knn(file, few), () => nd.knn(few, file), () => nd.kmeans(file, { k: 2 })];
  await file.close();
  for (const call of calls) expect(call).toThrow(/^(knn|kmeans): \w+ is a file; use pool/);
  expect(() => nd.knnIndex(file)).toThrow(/^knnIndex: .*file.*pool/);
});
