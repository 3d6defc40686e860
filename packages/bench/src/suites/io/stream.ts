// A job over a file that is never loaded.
import * as io from 'ndshare/io';
import { createPool } from 'ndshare/workers';
import { BLOBS } from './data.js';

export const QUERIES = 100;
export const ITERATIONS = 5;

interface Job {
  readonly name: 'knn' | 'kmeans';
  readonly path: string;
  readonly workers: number;
}

export async function stream({ name, path, workers }: Job): Promise<{ ms: number; isRight: boolean }> {
  const file = await (path.endsWith('.h5') ? io.openHdf5(path) : io.openNpy(path));
  const pool = createPool({ workers });
  const [rows] = file.shape;
  const lastRows = await file.rows(rows - (name === 'knn' ? QUERIES : BLOBS));
  const start = performance.now();
  // Each query is a row of the file, and so its own nearest; row i belongs to blob i % BLOBS.
  const found =
    name === 'knn'
      ? (await pool.knn(file, lastRows, { k: 10 })).indices.slice(':, 0')
      : (await pool.kmeans(file, { k: BLOBS, init: lastRows, maxIterations: ITERATIONS })).labels;
  const ms = performance.now() - start;
  let isRight = true;
  for (let i = 0; i < found.size; i++)
    isRight &&= found.get(i) === (name === 'knn' ? rows - QUERIES + i : i % BLOBS);
  await Promise.all([pool.close(), file.close()]);
  return { ms, isRight };
}
