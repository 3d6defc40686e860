import { readFileSync } from 'node:fs';
import { type Cell, type Context, formatBytes, formatMs, type Table } from '../../harness/index.js';
import { type Bench, normal, timeOnce } from './bench.js';

const LIMIT = 500e6;
const ALLOWANCE = 500e6;
const COLUMNS = 125;

/** Each case has shards of four times the limit in all. */
const SHARD_COUNTS = {
  'memory, small shards': 16,
  'memory, shards near the limit': 5,
  'memory, large shards': 2,
};

/** Only Linux tells another process's peak. */
function peakOf(pid: number | undefined): number | undefined {
  if (process.platform !== 'linux') return undefined;
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]);
}

export async function memoryTable({ wants, log, fail }: Context, bench: Bench): Promise<Table> {
  const rows: Cell[][] = [];
  for (const [name, count] of Object.entries(SHARD_COUNTS).filter(([name]) => wants(name))) {
    log(name);
    const data = normal(1, (4 * LIMIT) / count / (4 * COLUMNS), COLUMNS);
    const shards: string[] = [];
    while (shards.length < count) shards.push(...(await bench.shards(data, 1)));
    const { fleet, workers } = await bench.fleet(1, ['--memory', `${LIMIT}`, '--workers', '2']);
    const ms = await timeOnce(async () => {
      const { indices } = await fleet.knn(shards, data.slice(':100'), { k: count });
      if (indices.get(99, count - 1) !== 99 + (count - 1) * data.shape[0]) fail(`${name}: a wrong neighbour`);
      await fleet.kmeans(shards, { init: data.slice(':32'), maxIterations: 3, tolerance: 0 });
      for (const shard of shards.toReversed()) await fleet.knn([shard], data.slice(':100'));
    });
    const peak = peakOf(workers[0].child.pid);
    await workers[0].stop();
    const shown = peak && `${formatBytes(peak)}${peak > LIMIT + ALLOWANCE ? ' (missed)' : ''}`;
    rows.push([`${count} × ${formatBytes((4 * LIMIT) / count)}`, formatMs(ms), shown]);
  }
  return {
    caption: `One worker of two threads with a limit of ${formatBytes(LIMIT)}. It searches all shards, clusters them for 3 iterations, and then searches each alone, which evicts the others.`,
    columns: ['shards', 'time', `peak resident (target ${formatBytes(LIMIT + ALLOWANCE)})`],
    rows,
  };
}
