import { rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import {
  type Cell,
  type Context,
  formatBytes,
  formatMs,
  formatTarget,
  inChild,
  NUMPY,
  type Table,
  type Timing,
  time,
} from '../../harness/index.js';
import { writeBlobs } from './data.js';

const NPY_SIZES = { 'npy-256MiB': 2 ** 28, 'npy-3GiB': 3 * 2 ** 30 };
const ONCE = { runs: 1, warmups: 0, budgetMs: 0 };
const PEER = { needs: [NUMPY], threads: 1 };

const CSV_VALUES = 2_000_000;
const CSV_FORMS: Record<string, { columns: number; format: (value: number) => string }> = {
  'csv, integers': { columns: 10, format: (value) => String(Math.round(value * 100)) },
  'csv, 6 decimals': { columns: 10, format: (value) => value.toFixed(6) },
  'csv, 17 digits': { columns: 10, format: String },
  'csv, savetxt default': { columns: 10, format: (value) => value.toExponential(18) },
  'csv, 2 columns': { columns: 2, format: (value) => value.toFixed(4) },
  'csv, 800 columns': { columns: 800, format: (value) => String(Math.max(0, Math.round(value * 80))) },
};

export async function loadOnce(path: string): Promise<{ ms: number; last: number }> {
  const start = performance.now();
  const array = await io.loadNpy(path);
  return { ms: performance.now() - start, last: Number(array.get(-1, -1)) };
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function npyTable(
  { wants, backends, peers, quick, fail, log }: Context,
  folder: string,
): Promise<Table> {
  const rows: Cell[][] = [];
  for (const [name, bytes] of Object.entries(NPY_SIZES).filter(([name]) => wants(name))) {
    log(name);
    const path = join(folder, 'load.npy');
    const { last } = await writeBlobs(path, bytes);
    const ours = backends.map(() => ({ times: [] as number[], peak: 0 }));
    const theirs: number[] = [];
    // The sides take turns, each in a fresh process, so that both meet the same state of memory.
    for (let round = 0; round < (quick ? 1 : 3); round++) {
      const peer = await peers.python<Timing>('files.py', 'load', { path, timing: ONCE }, PEER);
      if (peer) theirs.push(peer.ms);
      for (const [i, backend] of backends.entries()) {
        const { result, peakBytes } = await inChild(import.meta.url, loadOnce, path, { backend });
        if (result.last !== last.get(-1)) fail(`${name}: the last element is wrong`);
        ours[i].times.push(result.ms);
        ours[i].peak = Math.max(ours[i].peak, peakBytes);
      }
    }
    rmSync(path);
    const numpy = theirs.length > 0 ? median(theirs) : undefined;
    for (const [i, { times, peak }] of ours.entries()) {
      const ms = median(times);
      rows.push([
        name,
        backends[i],
        formatMs(ms),
        formatMs(numpy),
        formatTarget(numpy && numpy / ms, 0.8),
        formatBytes(peak - bytes),
      ]);
    }
  }
  return {
    caption:
      '`loadNpy` reads several pieces at once; `np.load` has one thread. The peak is that of the whole process.',
    columns: [
      'file',
      'back end',
      'loadNpy',
      'np.load',
      'speed (target)',
      'peak above the size (limit 150 MB)',
    ],
    rows,
  };
}

export async function csvTable({ wants, peers, quick, fail, log }: Context, folder: string): Promise<Table> {
  const rows: Cell[][] = [];
  const timing = { runs: quick ? 1 : 3, budgetMs: 0 };
  for (const [name, { columns, format }] of Object.entries(CSV_FORMS).filter(([name]) => wants(name))) {
    log(name);
    const path = join(folder, 'load.csv');
    const cells = Array.from(
      nd.rng(1).normal([CSV_VALUES]).data,
      (value, i) => format(value) + ((i + 1) % columns ? ',' : '\n'),
    );
    writeFileSync(path, `${Array.from({ length: columns }, (_, i) => `x${i}`).join()}\n${cells.join('')}`);
    const { result: ours } = await inChild(import.meta.url, timeCsv, { path, timing });
    const theirs = await peers.python<Timing & { array: nd.NDArray }>(
      'files.py',
      'loadtxt',
      { path, timing },
      PEER,
    );
    const { data } = (await io.loadCsv(path)).array;
    const expected = theirs?.array.data ?? cells.map(Number.parseFloat);
    if (data.length !== CSV_VALUES || data.some((value, i) => value !== expected[i]))
      fail(`${name}: the values differ`);
    rows.push([
      name,
      formatBytes(statSync(path).size),
      formatMs(ours.ms),
      formatMs(theirs?.ms),
      formatTarget(theirs && theirs.ms / ours.ms, 1),
    ]);
  }
  return {
    caption: 'Two million numbers from CSV, parsed on one thread, with the same bits on both sides.',
    columns: ['file', 'size', 'loadCsv', 'np.loadtxt', 'speed (target)'],
    rows,
  };
}

export function timeCsv({ path, timing }: { path: string; timing: { runs: number } }): Promise<Timing> {
  return time(() => io.loadCsv(path), timing);
}
