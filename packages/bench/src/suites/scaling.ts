import * as nd from 'ndshare';
import type { Pool } from 'ndshare/workers';
import {
  type BackendName,
  type Context,
  formatMs,
  formatPercent,
  formatRatio,
  inChild,
  type Report,
  time,
} from '../harness/index.js';
import { warmPool } from '../harness/pool.js';

interface Job {
  /** A size that is quick on any back end. Time grows in proportion to it. */
  readonly trialSize: number;
  readonly describe: (size: string) => string;
  readonly prepare: (size: number) => (pool: Pool) => Promise<unknown>;
  /** It runs only the user's function, so one back end says it all. */
  readonly hasNoKernels?: boolean;
}

const normal = (seed: number, rows: number, columns: number): nd.NDArray<'float32'> =>
  nd.rng(seed).normal([rows, columns], { dtype: 'float32' });

const JOBS: Readonly<Record<string, Job>> = {
  'k-NN': {
    trialSize: 5000,
    describe: (size) => `100,000 × 128, ${size} queries, k = 10`,
    prepare: (size) => {
      const [data, queries] = [normal(1, 100_000, 128), normal(2, size, 128)];
      return (pool) => pool.knn(data, queries, { k: 10 });
    },
  },
  'k-means': {
    trialSize: 50_000,
    describe: (size) => `${size} × 64, k = 250, 20 iterations`,
    prepare: (size) => {
      const points = normal(3, size, 64);
      return (pool) =>
        pool.kmeans(points, { k: 250, init: points.slice(':250'), maxIterations: 20, tolerance: 0 });
    },
  },
  mapIndexed: {
    trialSize: 1000,
    hasNoKernels: true,
    describe: (size) => `${size} × 100 × 100, a sine and a cosine each`,
    prepare: (size) => {
      const grid = nd.zeros([size, 100, 100], { dtype: 'float32' });
      return (pool) => pool.mapIndexed(grid, (_, [i, j, k]) => Math.sin(i + j) * Math.cos(j * k));
    },
  },
};

/** Jobs are sized to take about this long on one worker. */
const JOB_MS = 1600;

interface Request {
  readonly name: string;
  readonly counts: readonly number[];
  readonly rounds: number;
}

export async function timeJob({ name, counts, rounds }: Request): Promise<{ size: number; times: number[] }> {
  const { trialSize, prepare } = JOBS[name];
  const pools: Pool[] = [];
  for (const count of counts) pools.push(await warmPool(count));
  const once = async (call: () => unknown): Promise<number> =>
    (await time(call, { runs: 1, budgetMs: 0, warmups: 0 })).ms;
  const trial = prepare(trialSize);
  for (const pool of pools) await trial(pool);
  const size = Math.ceil((10 * JOB_MS) / (await once(() => trial(pools[0])))) * (trialSize / 10);
  const job = prepare(size);
  // The pools take turns, so that a slow spell of the machine does not fall on one alone. A best time
  // would favour few workers, which need fewer cores to be undisturbed at once.
  const samples: number[][] = counts.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [at, pool] of pools.entries()) samples[at].push(await once(() => job(pool)));
  }
  return { size, times: samples.map((times) => nd.median(times)) };
}

/** One to `most`; past eight, only the powers of two and `most` itself. */
function workerCounts(most: number): number[] {
  const all = Array.from({ length: most }, (_, index) => index + 1);
  return all.filter((count) => count <= 8 || count === most || Number.isInteger(Math.log2(count)));
}

export default async function run({ wants, backends, workers, quick, log }: Context): Promise<Report> {
  const counts = workerCounts(workers);
  const curves: { label: string; size: string; times: number[] }[] = [];
  for (const name of Object.keys(JOBS).filter(wants)) {
    const { hasNoKernels, describe } = JOBS[name];
    const chosen: readonly BackendName[] = hasNoKernels ? backends.slice(0, 1) : backends;
    for (const backend of chosen) {
      const request = { name, counts, rounds: quick ? 1 : 9 };
      const { size, times } = (await inChild(import.meta.url, timeJob, request, { backend })).result;
      const label = hasNoKernels ? name : `${name}, ${backend}`;
      log(`${label}: ${times.map(formatMs).join(', ')}`);
      curves.push({ label, size: describe(size.toLocaleString('en-US')), times });
    }
  }
  const rows = curves.flatMap(({ label, size, times }) =>
    times.map((ms, at) => [
      ...(at ? ['', ''] : [label, size]),
      counts[at],
      formatMs(ms),
      formatRatio(times[0] / ms),
      formatPercent(times[0] / ms / counts[at]),
    ]),
  );
  const caption =
    'Each job is sized to take over a second on one worker, and a time is the median of its calls on a warm pool, with the pools taking turns. Two workers should be at least 1.8× one on k-NN and k-means.';
  const lines = curves.map(({ label, times }) => ({
    name: label,
    points: times.map((ms, at) => [counts[at], times[0] / ms] as const),
  }));
  const ideal = { name: 'ideal', points: counts.map((count) => [count, count] as const) };
  return {
    tables: [{ caption, columns: ['job', 'size', 'workers', 'time', 'speed-up', 'efficiency'], rows }],
    chart: {
      kind: 'lines',
      title: 'Speed-up over one worker',
      xLabel: 'workers',
      yLabel: 'speed-up',
      lines: [...lines, ideal],
    },
    data: { counts, curves },
  };
}
