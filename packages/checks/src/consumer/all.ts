import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import { createPool } from 'ndshare/workers';
import { expectSame, useCore } from './core.js';

/** Uses all three entries, and leaves its pool open. */
export async function useAll(): Promise<nd.Backend> {
  const pool = createPool({ workers: 2 });
  const grid = nd.zeros([300, 1000]);
  await pool.mapIndexed(grid, (_, [i, j]) => i + j);
  expectSame('mapIndexed', await pool.sum(grid), 300 * 1000 * (149.5 + 499.5));

  // Large enough that the pool hands it to its threads.
  const data = nd.rng(2).normal([20_000, 48], { dtype: 'float32' });
  const queries = data.slice(':500');
  const { distances } = await pool.knn(data, queries, { k: 4 });
  expectSame('pool.knn', distances, nd.knn(data, queries, { k: 4 }).distances);
  const options = { k: 20, seed: 1, maxIterations: 4 };
  expectSame('pool.kmeans', (await pool.kmeans(data, options)).centroids, nd.kmeans(data, options).centroids);

  const table = grid.slice(':3, :2');
  await io.saveNpz('table.npz', { table }, { compress: true });
  expectSame('loadNpz', (await io.loadNpz('table.npz')).table, table);
  await io.saveCsv('table.csv', table, { columns: ['x', 'y'] });
  expectSame('loadCsv', (await io.loadCsv('table.csv')).array, table);
  return useCore();
}
