import { join } from 'node:path';
import * as io from 'ndshare/io';
import { createPool } from 'ndshare/workers';
import { type Cell, type Context, formatBytes, formatMs, inChild, type Table } from '../../harness/index.js';
import { BLOBS, COLUMNS, writeBlobs } from './data.js';

const FILE_BYTES = 4 * 2 ** 30;
export const MAX_RESIDENT = 1e9;
const QUERIES = 100;
const ITERATIONS = 5;

interface Job {
  readonly name: 'knn' | 'kmeans';
  readonly path: string;
  readonly workers: number;
}

const DESCRIPTIONS = {
  knn: `${QUERIES} queries, k = 10`,
  kmeans: `k = ${BLOBS} from given centres, up to ${ITERATIONS} iterations`,
};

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

export async function streamingTable(
  { wants, backends, workers, fail, log }: Context,
  folder: string,
): Promise<Table> {
  const names = (['knn', 'kmeans'] as const).filter((name) => wants(`${name}-4GiB`));
  const path = join(folder, 'stream.npy');
  const rows: Cell[][] = [];
  if (names.length > 0) await writeBlobs(path, FILE_BYTES);
  for (const name of names) {
    log(`${name}-4GiB`);
    const { result, peakBytes } = await inChild(
      import.meta.url,
      stream,
      { name, path, workers },
      { backend: backends[0] },
    );
    if (!result.isRight) fail(`${name} over the file gave a wrong answer`);
    const peak = `${formatBytes(peakBytes)}${peakBytes < MAX_RESIDENT ? '' : ' (missed)'}`;
    rows.push([`pool.${name}: ${DESCRIPTIONS[name]}`, backends[0], formatMs(result.ms), peak]);
  }
  return {
    caption: `Streaming a 4 GiB file of float32 rows with ${COLUMNS} columns, on ${workers} workers.`,
    columns: ['job', 'back end', 'time', 'peak resident (limit 1 GB)'],
    rows,
  };
}
