import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { type Cell, type Context, formatBytes, formatMs, inChild, type Report } from '../harness/index.js';

const ARRAYS = 300;
const ELEMENTS = 2 ** 22;
const LIMIT_BYTES = 700e6;

interface Churn {
  readonly kind: 'plain' | 'inline' | 'pool';
  /** Live JS objects, which make a full collection costly. */
  readonly objects: number;
}

const CASES: Record<string, Churn> = {
  'plain `Float64Array`, for comparison': { kind: 'plain', objects: 0 },
  'a synchronous loop': { kind: 'inline', objects: 0 },
  'each through the pool': { kind: 'pool', objects: 0 },
  'plain `Float64Array`, beside a large JS heap': { kind: 'plain', objects: 3e6 },
  'a synchronous loop, beside a large JS heap': { kind: 'inline', objects: 3e6 },
  'each through the pool, beside a large JS heap': { kind: 'pool', objects: 3e6 },
};

export async function churn({ kind, objects, workers }: Churn & { workers: number }): Promise<{
  ms: number;
  before: number;
  kept: number;
}> {
  const heap = Array.from({ length: objects }, (_, id) => ({ id, list: [id] }));
  const pool = createPool({ workers });
  const before = process.memoryUsage.rss();
  const started = performance.now();
  for (let i = 0; i < ARRAYS; i++) {
    if (kind === 'plain') new Float64Array(ELEMENTS).fill(1);
    else if (kind === 'inline') nd.ones([ELEMENTS]);
    else if ((await pool.sum(nd.ones([ELEMENTS]))) !== ELEMENTS) throw new Error('the sum is wrong');
  }
  return { ms: (performance.now() - started) / ARRAYS, before, kept: heap.length };
}

export default async function run({ wants, workers, fail }: Context): Promise<Report> {
  const rows: Cell[][] = [];
  for (const name of Object.keys(CASES).filter(wants)) {
    const { result, peakBytes } = await inChild(import.meta.url, churn, { ...CASES[name], workers });
    if (result.kept === 0 && peakBytes > LIMIT_BYTES) fail(`${name} peaked at ${formatBytes(peakBytes)}`);
    rows.push([name, formatBytes(result.before), formatBytes(peakBytes), formatMs(result.ms)]);
  }
  const caption =
    `Making, filling and dropping ${ARRAYS} arrays of 32 MiB in a fresh process, which should stay under ` +
    `${formatBytes(LIMIT_BYTES)} resident. The large heap adds six million live objects.`;
  return { tables: [{ caption, columns: ['case', 'resident before', 'peak', 'time for each'], rows }] };
}
