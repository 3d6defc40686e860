import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { expectSame, useCore } from './core.js';
import { useFiles } from './files.js';

/** Uses all three entries, and leaves its pool open. */
export async function useAll(): Promise<nd.Backend> {
  const pool = createPool({ workers: 2 });
  Reflect.set(globalThis, 'onCallingThread', true);
  expectSame("a kernel's thread", await pool.forRange(1, () => 'onCallingThread' in globalThis), [false]);
  const grid = nd.zeros([300, 1000]);
  await pool.mapIndexed(grid, (_, [i, j]) => i + j);
  expectSame('mapIndexed', await pool.sum(grid), 300 * 1000 * (149.5 + 499.5));

  // Large enough that the pool hands it to its threads.
  const data = nd.rng(2).normal([20_000, 48], { dtype: 'float32' });
  const queries = data.slice(':500');
  const { distances } = await pool.knn(data, queries, { k: 4 });
  expectSame('pool.knn', distances, nd.knn(data, queries, { k: 4 }).distances);
  const index = new nd.VectorIndex({ dimensions: 48 });
  index.add(data);
  await pool.train(index, { partitions: 20 });
  expectSame('pool.search', (await pool.search(index, queries, { k: 4 })).distances, distances);
  const options = { k: 20, seed: 1, maxIterations: 4 };
  expectSame('pool.kmeans', (await pool.kmeans(data, options)).centroids, nd.kmeans(data, options).centroids);

  await useFiles();
  return useCore();
}
