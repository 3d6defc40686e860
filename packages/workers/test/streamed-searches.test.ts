import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import { createPool } from 'ndshare/workers';
import { expect, test } from 'vitest';
import { scratch } from '../../ndarray/test/io/scratch.js';

test('a mask, a radius and the dot product reach across the segments of a file', async () => {
  const [pool, random, path] = [createPool({ workers: 2 }), nd.rng(1), scratch()];
  const [rows, queries] = [random.normal([600_000, 8]), random.normal([5, 8])];
  const where = random.random([600_000]).less(0.5);
  await io.saveNpy(path, rows);
  const file = await io.openNpy(path);
  for (const [metric, radius] of [
    ['euclidean', 1],
    ['manhattan', 2],
    ['dot', -10],
  ]) {
    const nearest = await pool.knn(file, queries, { k: 20, metric, where });
    expect(nearest).toEqual(nd.knn(rows, queries, { k: 20, metric, where }));
    const within = await pool.radiusNeighbors(file, queries, { radius, metric, where });
    expect(within.indices.max()).toBeGreaterThan(550_000);
    expect(within).toEqual(nd.radiusNeighbors(rows, queries, { radius, metric, where }));
  }
  await Promise.all([file.close(), pool.close()]);
});
