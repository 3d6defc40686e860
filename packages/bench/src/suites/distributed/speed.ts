import * as nd from 'ndshare';
import type { Fleet } from 'ndshare/distributed';
import type { Pool } from 'ndshare/workers';
import {
  type Cell,
  type Context,
  formatMs,
  formatRatio,
  formatTarget,
  type Table,
} from '../../harness/index.js';
import { warmPool } from '../../harness/pool.js';
import { type Bench, normal, timeOnce } from './bench.js';

const SHARDS = 4;
const LEAST_SPEED_UP = 1.7;
const MOST_SLOWDOWN = 1.3;

interface Job {
  readonly size: string;
  readonly shape: readonly [number, number];
  /** The targets are for jobs of several seconds. */
  readonly isLong?: boolean;
  /** Each call gives the array by which results are compared. */
  prepare(rows: nd.NDArray): Promise<{
    local(pool: Pool): Promise<nd.NDArray>;
    remote(fleet: Fleet, shards: string[]): Promise<nd.NDArray>;
  }>;
}

/** The pool gets an index, as the workers keep their codes too. */
const search =
  (count: number, k: number): Job['prepare'] =>
  async (rows) => {
    const [index, queries] = [nd.knnIndex(rows), normal(2, count, rows.shape[1])];
    return {
      local: async (pool) => (await pool.knn(index, queries, { k })).indices,
      remote: async (fleet, shards) => (await fleet.knn(shards, queries, { k })).indices,
    };
  };

const cluster =
  (k: number, maxIterations: number): Job['prepare'] =>
  async (rows) => {
    const options = { k, init: 'k-means||', maxIterations, tolerance: 0 } as const;
    return {
      local: async (pool) => (await pool.kmeans(rows, options)).centroids,
      remote: async (fleet, shards) => (await fleet.kmeans(shards, options)).centroids,
    };
  };

const JOBS: Readonly<Record<string, Job>> = {
  'long k-NN': {
    size: '15,000 queries, k = 10',
    shape: [600_000, 128],
    isLong: true,
    prepare: search(15_000, 10),
  },
  'long k-means': {
    size: 'k = 500, 20 iterations',
    shape: [600_000, 128],
    isLong: true,
    prepare: cluster(500, 20),
  },
  'short k-NN, one query': { size: 'k = 10', shape: [200_000, 128], prepare: search(1, 10) },
  'short k-NN, many neighbours': {
    size: '1,000 queries, k = 500',
    shape: [200_000, 128],
    prepare: search(1000, 500),
  },
  'short k-means': { size: 'k = 16, 50 iterations', shape: [200_000, 8], prepare: cluster(16, 50) },
};

export async function speedTable({ wants, quick, log, fail }: Context, bench: Bench): Promise<Table> {
  const rows: Cell[][] = [];
  for (const name of Object.keys(JOBS).filter(wants)) {
    const { size, shape, isLong, prepare } = JOBS[name];
    const data = normal(1, ...shape);
    const [shards, { local, remote }] = [await bench.shards(data, SHARDS), await prepare(data)];
    const [pool, one, two] = [await warmPool(2), await bench.fleet(1), await bench.fleet(2)];
    const calls = [() => local(pool), () => remote(one.fleet, shards), () => remote(two.fleet, shards)];
    const results: nd.NDArray[] = [];
    const timeCall = (at: number): Promise<number> =>
      timeOnce(async () => {
        results[at] = await calls[at]();
      });
    const cold = await timeCall(2);
    // One query loads the lone worker's shards. The three then take turns, so that a slow spell falls on all.
    await one.fleet.knn(shards, data.slice(0));
    const samples: number[][] = [[], [], []];
    for (let round = 0; round < (quick ? 1 : isLong ? 3 : 5); round++)
      for (const at of calls.keys()) samples[at].push(await timeCall(at));
    await Promise.all([pool.close(), ...[...one.workers, ...two.workers].map((worker) => worker.stop())]);
    if (
      !nd.arrayEqual(results[1], results[2]) ||
      !nd.allclose(results[2], results[0], { rtol: 1e-15, atol: 0 })
    )
      fail(`${name}: the results differ`);
    const [poolMs, oneMs, twoMs] = samples.map((times) => nd.median(times));
    log(`${name}: ${samples.map((times) => times.map(formatMs).join(', ')).join('; ')}`);
    const slowdown = twoMs / poolMs;
    const limit = isLong ? ` (${MOST_SLOWDOWN}×${slowdown > MOST_SLOWDOWN ? ', missed' : ''})` : '';
    rows.push([
      name,
      `${shape.map((length) => length.toLocaleString('en-US')).join(' × ')}, ${size}`,
      ...[poolMs, oneMs, twoMs, cold].map(formatMs),
      formatTarget(oneMs / twoMs, isLong ? LEAST_SPEED_UP : undefined),
      `${formatRatio(slowdown)}${limit}`,
    ]);
  }
  return {
    caption: `Workers of one thread each, against a local pool of two threads, on float32 rows in ${SHARDS} shards. Times are medians, and targets are in brackets.`,
    columns: [
      'job',
      'size',
      'local pool',
      'one worker',
      'two workers',
      'their first call',
      'speed-up of two',
      "time against the pool's",
    ],
    rows,
  };
}
