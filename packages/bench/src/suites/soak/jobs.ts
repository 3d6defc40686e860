// Mixed jobs with seeded throws, exits and aborts, several at a time. The tests run a few hundred,
// and `npm run bench -- soak` runs 10,000.
import * as nd from 'ndshare';
import type { Pool } from 'ndshare/workers';

/** Runs one job of size `n`, and tells whether it ended as it should. */
type Trial = (pool: Pool, n: number) => Promise<boolean>;

const rejects = (
  job: Promise<unknown>,
  isRight: (error: Record<string, unknown>) => boolean,
): Promise<boolean> => job.then(() => false, isRight);
const triangle = (n: number): number => (n * (n - 1)) / 2;

/** Each trial with how many in a thousand jobs it makes up. */
const TRIALS: Record<string, [share: number, trial: Trial]> = {
  mapIndexed: [
    300,
    async (pool, n) => {
      const a = await pool.mapIndexed(nd.ones([n, 100]).T, (v, [i, j], by) => v + by * i + j, { args: n });
      return a.data.every((value, at) => value === 1 + n * (at % 100) + Math.floor(at / 100));
    },
  ],
  forRange: [
    200,
    async (pool, n) => {
      const parts = await pool.forRange(n, async (start, end) => [start, end], { chunkSize: 7 });
      const tiles = parts.every(([start, end], i) => start === 7 * i && end === Math.min(start + 7, n));
      return tiles && parts.length === Math.ceil(n / 7);
    },
  ],
  applyAlongAxis: [
    100,
    async (pool, n) => {
      const ends = await pool.applyAlongAxis(nd.arange(3 * n).reshape(n, 3), (row) => row.get(2));
      return ends.size === n && ends.data.every((value, row) => value === 3 * row + 2);
    },
  ],
  sum: [150, async (pool, n) => (await pool.sum(nd.arange(1000 * n))) === triangle(1000 * n)],
  throw: [
    140,
    (pool, n) => {
      const kernel = (v: number, [i]: readonly number[], bad: number): number => {
        if (i >= bad) throw Object.assign(new Error('seeded'), { code: i });
        return v;
      };
      const job = pool.mapIndexed(nd.zeros([2 * n]), kernel, { args: n });
      return rejects(job, ({ code, index }) => code === n && String(index) === String(n));
    },
  ],
  abort: [
    100,
    async (pool, n) => {
      const count = nd.zeros([1], { dtype: 'int32' });
      const signal = AbortSignal.timeout(n % 8);
      const options = { args: count.data, out: nd.zeros([1e6]), signal };
      const kernel = (_: number, _index: readonly number[], calls: Int32Array): number => {
        Atomics.wait(calls, 0, Atomics.add(calls, 0, 1) + 1, 0.05);
        return 1;
      };
      const aborted = await rejects(
        pool.mapIndexed(options.out, kernel, options),
        (e) => e === signal.reason,
      );
      const calls = count.get(0);
      await new Promise((resolve) => setTimeout(resolve, 2));
      return aborted && count.get(0) === calls;
    },
  ],
  exit: [
    9,
    (pool) =>
      rejects(
        pool.forRange(1, () => process.exit(1)),
        ({ code }) => code === 'ERR_WORKER_EXITED',
      ),
  ],
  'endless loop': [
    1,
    (pool) => {
      const signal = AbortSignal.timeout(20);
      const spin = (): void => {
        for (;;);
      };
      return rejects(pool.forRange(1, spin, { signal }), (error) => error === signal.reason);
    },
  ],
};

const AT_ONCE = 6;

/** How many jobs of each kind ran, and a line for each that ended wrongly. */
export async function soak(
  pool: Pool,
  jobs: number,
  seed: number,
): Promise<{ counts: Record<string, number>; faults: string[] }> {
  const deck = Object.entries(TRIALS).flatMap(([name, [share]]) => Array<string>(share).fill(name));
  const draws = nd.rng(seed).random([jobs, 2]);
  const counts: Record<string, number> = {};
  const faults: string[] = [];
  let next = 0;
  const client = async (): Promise<void> => {
    for (let job = next++; job < jobs; job = next++) {
      const name = deck[Math.floor(draws.get(job, 0) * deck.length)];
      const n = 1 + Math.floor(draws.get(job, 1) * 1000);
      counts[name] = (counts[name] ?? 0) + 1;
      const verdict = await TRIALS[name][1](pool, n).catch(String);
      if (verdict !== true) faults.push(`job ${job}, ${name} of size ${n}: ${verdict || 'wrong outcome'}`);
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, client));
  return { counts, faults };
}
