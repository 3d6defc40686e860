import { rmSync } from 'node:fs';
import { join } from 'node:path';
import * as io from 'ndshare/io';
import { type Cell, type Context, formatMs, formatTarget, inChild, type Table } from '../../harness/index.js';
import { longestStall } from '../../harness/stall.js';
import { writeBlobs } from './data.js';
import { median } from './loading.js';

const NAME = 'npz-1.5GiB';
const BYTES = 1.5 * 2 ** 30;

export async function repack({ npy, npz }: { npy: string; npz: string }): Promise<void> {
  await io.saveNpz(npz, { rows: await io.loadNpy(npy) });
}

export async function loadEither(path: string): Promise<{ ms: number; stallMs: number; last: number }> {
  let last = Number.NaN;
  const start = performance.now();
  const stallMs = await longestStall(async () => {
    last = Number(
      (path.endsWith('.npz') ? (await io.loadNpz(path)).rows : await io.loadNpy(path)).get(-1, -1),
    );
  });
  return { ms: performance.now() - start, stallMs, last };
}

export async function npzTable(
  { wants, backends, quick, fail, log }: Context,
  folder: string,
): Promise<Table> {
  const rows: Cell[][] = [];
  if (wants(NAME)) {
    log(NAME);
    const [npy, npz] = [join(folder, 'load.npy'), join(folder, 'load.npz')];
    const { last } = await writeBlobs(npy, BYTES);
    await inChild(import.meta.url, repack, { npy, npz });
    const [plain, archived, stalls]: number[][] = [[], [], []];
    for (let round = 0; round < (quick ? 1 : 3); round++) {
      plain.push((await inChild(import.meta.url, loadEither, npy, { backend: backends[0] })).result.ms);
      const { result } = await inChild(import.meta.url, loadEither, npz, { backend: backends[0] });
      if (result.last !== last.get(-1)) fail(`${NAME}: the last element is wrong`);
      archived.push(result.ms);
      stalls.push(result.stallMs);
    }
    for (const path of [npy, npz]) rmSync(path);
    const [ms, npyMs] = [median(archived), median(plain)];
    rows.push([
      NAME,
      formatMs(ms),
      formatMs(npyMs),
      formatTarget(npyMs / ms, 0.4),
      formatMs(Math.max(...stalls)),
    ]);
  }
  return {
    caption: 'A stored archive, whose CRC-32 is checked, against the same array as a .npy file.',
    columns: ['file', 'loadNpz', 'loadNpy', 'speed (target)', 'longest stall'],
    rows,
  };
}
