import { hasRedis } from '../../../../scripts/local-fleet.js';
import type { Context, Report, Table } from '../harness/index.js';
import { withBench } from './distributed/bench.js';
import { costTable } from './distributed/costs.js';
import { memoryTable } from './distributed/memory.js';
import { speedTable } from './distributed/speed.js';

export default async function run(context: Context): Promise<Report> {
  if (!hasRedis('the benchmark of ndshare/distributed'))
    return { tables: [], notes: ['This suite needs `redis-server` on the path.'] };
  const tables: Table[] = [];
  for (const table of [speedTable, memoryTable, costTable])
    tables.push(await withBench((bench) => table(context, bench)));
  return { tables: tables.filter(({ rows }) => rows.length > 0) };
}
