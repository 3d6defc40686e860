// A Redis, a data folder, and fleets that each have a database and workers of their own.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as nd from 'ndshare';
import { connect, type Fleet } from 'ndshare/distributed';
import { saveNpy } from 'ndshare/io';
import { type Program, startRedis, startWorker, stopAll } from '../../../../../scripts/local-fleet.js';
import { time } from '../../harness/index.js';

export interface Bench {
  readonly url: string;
  readonly folder: string;
  /** A fleet of one-thread workers. */
  fleet(size: number, flags?: readonly string[]): Promise<{ fleet: Fleet; workers: Program[] }>;
  /** Saves `count` equal shards of the rows. */
  shards(rows: nd.NDArray, count: number): Promise<string[]>;
}

export const normal = (seed: number, rows: number, columns: number): nd.NDArray<'float32'> =>
  nd.rng(seed).normal([rows, columns], { dtype: 'float32' });

export const timeOnce = async (call: () => unknown): Promise<number> =>
  (await time(call, { runs: 1, budgetMs: 0, warmups: 0 })).ms;

export async function withBench<Result>(use: (bench: Bench) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'ndshare-shards-'));
  const fleets: Fleet[] = [];
  let files = 0;
  try {
    const { url } = await startRedis({ args: ['--databases', '64'] });
    return await use({
      url,
      folder,
      async fleet(size, flags) {
        const redis = `${url}/${fleets.length}`;
        const workers = await Promise.all(
          Array.from({ length: size }, () => startWorker(redis, folder, flags)),
        );
        const fleet = await connect({ redis });
        fleets.push(fleet);
        return { fleet, workers };
      },
      async shards(rows, count) {
        const each = rows.shape[0] / count;
        const paths = Array.from({ length: count }, () => `${files++}.npy`);
        for (const [at, path] of paths.entries())
          await saveNpy(join(folder, path), rows.slice(`${at * each}:${(at + 1) * each}`));
        return paths;
      },
    });
  } finally {
    await Promise.all(fleets.map((fleet) => fleet.close({ force: true })));
    await stopAll();
    rmSync(folder, { recursive: true, force: true });
  }
}
