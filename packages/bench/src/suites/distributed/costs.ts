// The costs from which docs/distributed.md works out a larger fleet.
import { Redis } from 'ioredis';
import {
  type Cell,
  type Context,
  formatBytes,
  formatCount,
  formatMs,
  type Table,
} from '../../harness/index.js';
import { type Bench, normal, timeOnce } from './bench.js';

const K = 1000;
const COLUMNS = 384;

interface Usage {
  readonly bytes: number;
  readonly redisMs: number;
  readonly callerMs: number;
}

/** What `call` adds to Redis's traffic, in and out, and to the processor time of Redis and of this process. */
async function usageOf(redis: Redis, call: () => Promise<unknown>): Promise<Usage> {
  const read = async (): Promise<number[]> => {
    const info = await redis.info();
    const total = (...names: string[]): number =>
      names.reduce((sum, name) => sum + Number(new RegExp(`^${name}:(.*)`, 'm').exec(info)?.[1]), 0);
    const { user, system } = process.cpuUsage();
    const bytes = total('total_net_input_bytes', 'total_net_output_bytes');
    return [bytes, 1e3 * total('used_cpu_sys', 'used_cpu_user'), (user + system) / 1e3];
  };
  const before = await read();
  await call();
  const [bytes, redisMs, callerMs] = (await read()).map((value, at) => value - before[at]);
  return { bytes, redisMs, callerMs };
}

async function measure(bench: Bench, redis: Redis): Promise<Cell[][]> {
  const { fleet } = await bench.fleet(1);
  const data = normal(1, 200_000, COLUMNS);
  const init = data.slice(`:${K}`);
  const [whole, small] = [await bench.shards(data, 1), await bench.shards(data.slice(`:${K}`), 1)];
  // Each row of these shards is a centroid, so each sends a sum for every cluster.
  const many: string[] = Array(100).fill(small[0]);
  await fleet.kmeans([...whole, ...many.slice(0, 20)], { init, maxIterations: 1, tolerance: 0 });

  const ends = [performance.now()];
  const onProgress = (): unknown => ends.push(performance.now());
  await fleet.kmeans(whole, { init, maxIterations: 6, tolerance: 0, onProgress });
  const perRow = (from: number, to: number): Cell =>
    formatMs((ends[to] - ends[from]) / (to - from) / data.shape[0]);
  await fleet.knn(whole, data.slice(0));
  const searchMs = await timeOnce(() => fleet.knn(whole, init, { k: 10 }));

  const sums = await usageOf(redis, () => fleet.kmeans(many, { init, maxIterations: 1, tolerance: 0 }));
  const tiny = Array(500).fill((await bench.shards(data.slice(':1'), 1))[0]);
  await fleet.knn(tiny, data.slice(0));
  const jobs = await usageOf(redis, () => fleet.knn(tiny, data.slice(0)));
  // Each byte of a sum goes into Redis and out again.
  const gigabytes = sums.bytes / 2 / 1e9;
  return [
    ['the first iteration, for each row', perRow(0, 1)],
    ['each of the next five, for each row', perRow(1, 6)],
    [`a search of ${formatCount(K)} queries, for each row`, formatMs(searchMs / data.shape[0])],
    ["one shard's sums, when none was rounded", formatBytes(sums.bytes / 2 / many.length)],
    ['Redis, for each GB of sums', formatMs(sums.redisMs / gigabytes)],
    ['the caller, for each GB of sums', formatMs(sums.callerMs / gigabytes)],
    ['Redis, for each job', formatMs(jobs.redisMs / tiny.length)],
    ['the caller, for each job', formatMs(jobs.callerMs / tiny.length)],
  ];
}

export async function costTable({ wants }: Context, bench: Bench): Promise<Table> {
  const redis = new Redis(bench.url, { lazyConnect: true });
  return {
    caption: `Costs with ${COLUMNS} columns and ${formatCount(K)} centroids, on one worker of one thread. Those of Redis and the caller are processor time.`,
    columns: ['what', 'cost'],
    rows: wants('costs') ? await measure(bench, redis).finally(() => redis.disconnect()) : [],
  };
}
