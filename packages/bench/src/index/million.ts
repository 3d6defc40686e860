// A million rows of 384 float32: their memory, their file, and the event loop while the pool works on them.
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import { createPool } from 'ndshare/workers';
import { SENTENCES } from '../data/real.js';
import { inFolder } from '../harness/exchange.js';
import { type BackendName, inChild, memoryDuring } from '../harness/index.js';
import { longestStall } from '../harness/stall.js';
import { eachRow, K } from './workload.js';

const [ROWS, BATCH] = [1_000_000, 10_000];
const BYTES = 4 * ROWS * SENTENCES.columns;

/** Memory is a multiple of the rows' own size. */
interface Served {
  readonly memory: number;
  readonly trainedMemory: number;
  readonly trainingPeak: number;
  readonly addMs: number;
  readonly trainMs: number;
  readonly searchStallMs: number;
  readonly trainStallMs: number;
  readonly exactMs: number;
  readonly approximateMs: number;
}

export interface MillionFigures extends Served {
  readonly loadMs: number;
  readonly loadNpyMs: number;
}

/** Resident bytes, once what was dropped has been collected. */
async function settled(): Promise<number> {
  for (let round = 0; round < 3; round++) {
    globalThis.gc?.();
    await setTimeout(400);
  }
  return process.memoryUsage.rss();
}

async function msOf(call: () => unknown): Promise<number> {
  const started = performance.now();
  await call();
  return performance.now() - started;
}

/** The rows are blends of two sentence embeddings, added in batches under string ids. The pool starts cold. */
export async function serve({ folder, workers }: { folder: string; workers: number }): Promise<Served> {
  const sentences = (await SENTENCES.load()) as nd.NDArray<'float32'>;
  const random = nd.rng(1);
  const draw = (count: number): nd.NDArray<'float32'> =>
    nd.take(sentences, random.integers(0, SENTENCES.rows, [count]), { axis: 0 });
  const blend = (count: number): nd.NDArray<'float32'> => draw(count).add(draw(count).multiply(0.5));
  const queries = blend(500);
  // The allocator keeps the room that making batches needs, which is no part of the index.
  for (let round = 0; round < 10; round++) blend(BATCH);
  const before = await settled();
  const index = new nd.VectorIndex({ dimensions: SENTENCES.columns, metric: 'cosine' });
  const file = await io.createNpy(join(folder, 'rows.npy'), {
    dtype: 'float32',
    rowShape: [SENTENCES.columns],
  });
  let addMs = 0;
  for (let first = 0; first < ROWS; first += BATCH) {
    const [rows, ids] = [blend(BATCH), Array.from({ length: BATCH }, (_, row) => `row ${first + row}`)];
    addMs += await msOf(() => index.add(rows, { ids }));
    await file.append(rows);
  }
  await file.close();
  const memory = ((await settled()) - before) / BYTES;
  const pool = createPool({ workers });
  const singles = eachRow(queries.slice(':64'));
  const oneByOne = async (recall?: number): Promise<void> => {
    for (const query of singles) await pool.search(index, query, { k: K, recall });
  };
  const search = async (recall?: number): Promise<void> => {
    await oneByOne(recall);
    await Promise.all(singles.map((query) => pool.search(index, query, { k: K, recall })));
    await pool.search(index, queries, { k: K, recall });
  };
  const stalls = [await longestStall(search)];
  const exactMs = (await msOf(oneByOne)) / singles.length;
  let [trainMs, trainStallMs] = [0, 0];
  const { peakBytes } = await memoryDuring(async () => {
    trainStallMs = await longestStall(async () => {
      trainMs = await msOf(() => pool.train(index));
    });
  });
  stalls.push(await longestStall(search), await longestStall(() => search(0.95)));
  const approximateMs = (await msOf(() => oneByOne(0.95))) / singles.length;
  await pool.close();
  const trainedMemory = ((await settled()) - before) / BYTES;
  // Using the embeddings here keeps them in memory, as they were before.
  index.search(sentences.slice(0), { recall: 0.95 });
  await io.saveIndex(join(folder, 'index.npz'), index);
  const trainingPeak = (peakBytes - before) / BYTES;
  return {
    memory,
    trainedMemory,
    trainingPeak,
    addMs,
    trainMs,
    searchStallMs: Math.max(...stalls),
    trainStallMs,
    exactMs,
    approximateMs,
  };
}

export function load(path: string): Promise<number> {
  return msOf(() => (path.endsWith('.npy') ? io.loadNpy(path) : io.loadIndex(path)));
}

export function millionFigures(backend: BackendName, workers: number): Promise<MillionFigures> {
  return inFolder(async (folder) => {
    const { result } = await inChild(
      import.meta.url,
      serve,
      { folder, workers },
      { backend, execArgv: ['--expose-gc'] },
    );
    const times: number[][] = [[], []];
    for (let round = 0; round < 3; round++) {
      for (const [i, name] of ['index.npz', 'rows.npy'].entries())
        times[i].push((await inChild(import.meta.url, load, join(folder, name), { backend })).result);
    }
    const [loadMs, loadNpyMs] = times.map((own) => own.sort((a, b) => a - b)[1]);
    return { ...result, loadMs, loadNpyMs };
  });
}
