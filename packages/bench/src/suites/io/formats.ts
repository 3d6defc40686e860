// HDF5 against h5py and Parquet against pyarrow, on files that those libraries write.
import { execFileSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import {
  type Cell,
  type Context,
  formatBytes,
  formatMs,
  formatRatio,
  formatTarget,
  NUMPY,
  type Table,
} from '../../harness/index.js';
import { ROOT } from '../../harness/publish.js';
import { median } from './loading.js';
import { MAX_RESIDENT } from './streaming.js';

const MAX_GROWTH = 12;
const MAX_EXCESS = 300e6;

interface Case {
  readonly rows: number;
  readonly columns: number;
  /** The options of the peer's writer. */
  readonly layout?: object;
  /** Also time a tenth of the rows. */
  readonly grows?: boolean;
  /** Also search the file without loading it. */
  readonly streams?: boolean;
}

const GIB = { rows: 2 ** 21, columns: 128, grows: true };
const SMALL = { rows: 100_000, columns: 384 };

const HDF5_CASES: Record<string, Case> = {
  'hdf5-6GiB': { ...GIB, rows: 6 * GIB.rows, streams: true },
  'hdf5-1GiB': GIB,
  'hdf5, big-endian': { ...SMALL, layout: { dtype: '>f4' } },
  'hdf5, chunks of rows': { ...SMALL, layout: { chunks: [512, 384] } },
  'hdf5, chunks of one row': { ...SMALL, layout: { chunks: [1, 384] } },
  "hdf5, h5py's chunks, 1GiB": { ...GIB, layout: { chunks: true }, streams: true },
  'hdf5, gzip': { ...SMALL, layout: { compression: 'gzip' }, grows: true, streams: true },
  'hdf5, gzip and shuffle': { ...SMALL, layout: { compression: 'gzip', shuffle: true } },
};

const PARQUET_CASES: Record<string, Case> = {
  'parquet, snappy, 500,000 rows': { ...SMALL, rows: 500_000, grows: true },
  'parquet, groups of 1,000 rows': { rows: 25_000, columns: 1536, layout: { row_group_size: 1000 } },
  'parquet, float64': { ...SMALL, columns: 100, layout: { dtype: 'float64' } },
  'parquet, float16': { ...SMALL, layout: { dtype: 'float16' } },
  ...Object.fromEntries(
    ['none', 'zstd', 'gzip', 'lz4'].map((compression) => [
      `parquet, ${compression}`,
      { ...SMALL, layout: { compression } },
    ]),
  ),
  'parquet, 100 plain columns': { rows: 400_000, columns: 100, layout: { flat: true } },
};

const FORMATS = {
  hdf5: { extension: 'h5', peer: 'h5py', target: 0.5 },
  parquet: { extension: 'parquet', peer: 'pyarrow', target: 0.33 },
};

type Format = keyof typeof FORMATS;

interface Loaded {
  readonly ms: number;
  /** Every seventh element of about a hundred rows. */
  readonly sample: number[];
}

interface Searched {
  readonly ms: number;
  readonly isRight: boolean;
  readonly peakBytes: number;
}

interface Measured {
  readonly ms: number;
  readonly peerMs: number;
  /** The peak above the array's size. */
  readonly excess: number;
  readonly stallMs: number;
  readonly search?: Searched;
}

/** Runs formats-entry.ts as plain JavaScript, since tsx takes 600 MB to rewrite h5wasm. */
function inPlainNode<Result>(backend: string, ...args: string[]): Result {
  const outfile = join(ROOT, 'out/formats.js');
  const entryPoints = [fileURLToPath(new URL('formats-entry.ts', import.meta.url))];
  buildSync({ entryPoints, outfile, format: 'esm', bundle: true, packages: 'external' });
  const env = { ...process.env, NDSHARE_BACKEND: backend };
  return JSON.parse(execFileSync(process.execPath, [outfile, ...args], { env, encoding: 'utf8' }));
}

async function measure(
  { peers, backends, workers, quick, fail }: Context,
  folder: string,
  format: Format,
  name: string,
  { rows, columns, layout = {}, streams }: Case,
): Promise<Measured | undefined> {
  const { extension, peer } = FORMATS[format];
  const path = join(folder, `load.${extension}`);
  const python = <Result>(fn: string, args: object): Promise<Result | undefined> =>
    peers.python(
      'formats.py',
      `${fn}_${format}`,
      { path, ...args },
      { needs: [NUMPY, { module: peer, label: peer, requirement: peer }], threads: 1 },
    );
  await python('write', { rows, columns, layout });
  if (!existsSync(path)) return undefined;
  const [ours, theirs]: number[][] = [[], []];
  let [excess, stallMs] = [0, 0];
  // The sides take turns, each in a fresh process, so that both meet the same state of memory.
  for (let round = 0; round < (quick ? 1 : 3); round++) {
    const expected = (await python<Loaded>('load', {})) as Loaded;
    const result = inPlainNode<Loaded & Record<'bytes' | 'peakBytes' | 'stallMs', number>>(backends[0], path);
    if (result.sample.join() !== expected.sample.join()) fail(`${name}: the values differ from ${peer}'s`);
    ours.push(result.ms);
    theirs.push(expected.ms);
    [excess, stallMs] = [
      Math.max(excess, result.peakBytes - result.bytes),
      Math.max(stallMs, result.stallMs),
    ];
  }
  const search = streams ? inPlainNode<Searched>(backends[0], path, `${workers}`) : undefined;
  if (search && !search.isRight) fail(`${name}: knn over the file gave a wrong answer`);
  rmSync(path);
  return { ms: median(ours), peerMs: median(theirs), excess, stallMs, search };
}

const missed = (isMissed: boolean): string => (isMissed ? ' (missed)' : '');

async function rowsOf(
  context: Context,
  folder: string,
  format: Format,
  cases: Record<string, Case>,
): Promise<Cell[][]> {
  const rows: Cell[][] = [];
  for (const [name, full] of Object.entries(cases).filter(([name]) => context.wants(name))) {
    context.log(name);
    const result = await measure(context, folder, format, name, full);
    if (!result) continue;
    const { ms, peerMs, excess, stallMs, search } = result;
    const tenth = { ...full, rows: Math.round(full.rows / 10), streams: false };
    const smaller = full.grows ? await measure(context, folder, format, name, tenth) : undefined;
    rows.push([
      name,
      formatMs(ms),
      formatMs(peerMs),
      formatTarget(peerMs / ms, FORMATS[format].target),
      smaller && `${formatRatio(ms / smaller.ms)}${missed(ms / smaller.ms > MAX_GROWTH)}`,
      smaller && formatRatio(peerMs / smaller.peerMs),
      `${formatBytes(excess)}${missed(excess > MAX_EXCESS)}`,
      formatMs(stallMs),
      search &&
        `${formatMs(search.ms)}, ${formatBytes(search.peakBytes)}${missed(search.peakBytes >= MAX_RESIDENT)}`,
    ]);
  }
  return rows;
}

const COLUMNS = [
  'speed (target)',
  `time over a tenth's (limit ${MAX_GROWTH}×)`,
  'the same for the peer',
  `peak above the size (limit ${formatBytes(MAX_EXCESS)})`,
  'longest stall',
];

export async function hdf5Table(context: Context, folder: string): Promise<Table> {
  return {
    caption:
      'Normal float32 rows from HDF5. Contiguous ones are read several pieces at once; all else has one thread. Unless its name says so, a file has 100,000 × 384.',
    columns: ['file', 'loadHdf5', 'h5py', ...COLUMNS, 'pool.knn on the open file (limit 1 GB)'],
    rows: await rowsOf(context, folder, 'hdf5', HDF5_CASES),
  };
}

export async function parquetTable(context: Context, folder: string): Promise<Table> {
  const rows = await rowsOf(context, folder, 'parquet', PARQUET_CASES);
  return {
    caption: 'A column of embeddings from Parquet into one matrix, on one thread each.',
    columns: ['file', 'loadParquet', 'pyarrow', ...COLUMNS],
    rows: rows.map((row) => row.slice(0, -1)),
  };
}
