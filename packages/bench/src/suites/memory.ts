import { setImmediate } from 'node:timers/promises';
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { nodeOfVersion } from '../../../../scripts/nodes.js';
import {
  type Cell,
  type Context,
  formatBytes,
  formatMs,
  inChild,
  memoryDuring,
  type Report,
} from '../harness/index.js';

const NODES = ['20', '22', '24'];
const RUNS = 10;
const ARRAYS = 100;
const ELEMENTS = 2 ** 22;
/** The growth allowed beside a small heap. A larger heap allows its own size. */
const LIMIT_BYTES = 600e6;
/** Arrays that outlive this many others reach the old generation, which only a full collection frees. */
const WINDOW = 4;

/** The live JS objects of each heap. They make a full collection costly. */
const HEAPS = { small: 0, large: 6e6 };
/** Each run's heap is larger by this share, so that the runs meet the collector in different phases. */
const HEAP_STEP = 0.01;

const KINDS = {
  plain: 'plain `Float64Array`, for comparison',
  loop: 'a synchronous loop',
  turns: 'a turn of the event loop after each',
  kept: `each kept for ${WINDOW} turns`,
  pool: 'each through the pool',
};
type Kind = keyof typeof KINDS;

interface Churn {
  readonly kind: Kind;
  readonly objects: number;
  readonly workers: number;
}

interface Usage {
  readonly ms: number;
  readonly growth: number;
  readonly limit: number;
  /** Returned so that they stay alive to the end. */
  readonly objects: number;
}

export async function churn({ kind, objects, workers }: Churn): Promise<Usage> {
  const heap = [];
  for (let i = 0; i < objects; i++) heap.push({ i, s: [i] });
  const pool = createPool({ workers });
  const kept: nd.NDArray[] = [];
  const limit = Math.max(LIMIT_BYTES, process.memoryUsage().heapUsed);
  const started = performance.now();
  const { addedBytes } = await memoryDuring(async () => {
    for (let i = 0; i < ARRAYS; i++) {
      const array = kind === 'plain' ? new Float64Array(ELEMENTS).fill(1) : nd.ones([ELEMENTS]);
      if (kind === 'kept') kept[i % WINDOW] = array as nd.NDArray;
      if (kind === 'pool' && (await pool.sum(array)) !== ELEMENTS) throw new Error('the sum is wrong');
      if (kind === 'turns' || kind === 'kept') await setImmediate();
    }
  });
  return { ms: (performance.now() - started) / ARRAYS, growth: addedBytes, limit, objects: heap.length };
}

const CASES = NODES.flatMap((version) =>
  Object.entries(HEAPS).flatMap(([size, objects]) =>
    Object.entries(KINDS).map(([kind, label]) => ({
      name: `Node ${version}, ${size} heap: ${label}`,
      ...{ version, objects, kind: kind as Kind },
    })),
  ),
);

const median = (values: number[]): number => Number(nd.median(values));

export default async function run({ wants, backends, workers, quick, log, fail }: Context): Promise<Report> {
  const rows: Cell[][] = [];
  for (const { name, version, objects, kind } of CASES.filter(({ name }) => wants(name))) {
    log(name);
    const options = { execPath: await nodeOfVersion(version), backend: backends[0] };
    const runs: Usage[] = [];
    for (let i = 0; i < (quick || kind === 'plain' ? 1 : RUNS); i++) {
      const args = { kind, objects: objects * (1 + i * HEAP_STEP), workers };
      runs.push((await inChild(import.meta.url, churn, args, options)).result);
    }
    const over = kind === 'plain' ? undefined : runs.filter(({ growth, limit }) => growth > limit);
    for (const { growth, limit } of over ?? [])
      fail(`${name} grew by ${formatBytes(growth)}, over its limit of ${formatBytes(limit)}`);
    const growths = runs.map(({ growth }) => growth);
    rows.push([
      name,
      formatBytes(median(growths)),
      formatBytes(Math.max(...growths)),
      over && `${over.length} of ${runs.length}`,
      formatMs(median(runs.map(({ ms }) => ms))),
    ]);
  }
  const caption =
    `Making, filling and dropping ${ARRAYS} arrays of 32 MiB in a fresh process, on ${backends[0]}. ` +
    `Resident memory may grow by ${formatBytes(LIMIT_BYTES)}, or by the size of the JS heap if that is more. ` +
    'The large heap has six million live objects that each hold an array, in about 650 MB.';
  const columns = ['case', 'median growth', 'most growth', 'runs over the limit', 'time for each'];
  return { tables: [{ caption, columns, rows }] };
}
