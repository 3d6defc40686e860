// Each wasm module reserves gigabytes of address space on each thread, so a limit may refuse it to only some.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';

const PROGRAM = `import assert from 'node:assert/strict';
  import * as nd from 'ndshare';
  import { createPool } from 'ndshare/workers';
  assert.equal(nd.backend().name, 'wasm');
  const pool = createPool({ workers: 2 });
  await pool.forRange(2, () => {});
  const data = nd.rng(1).normal([6000, 48], { dtype: 'float32' });
  const square = nd.rng(2).normal([200, 1100]);
  const large = nd.rng(3).random([400, 2000]);
  const jobs = [
    (on) => on.partition(large, 700),
    (on) => on.sum(large, { axis: 1 }),
    (on) => on.exp(large),
    (on) => on.matmul(square, square.T),
    (on) => on.knn(data, data.slice(':300'), { k: 4 }),
    (on) => on.kmeans(data, { k: 40, seed: 1, maxIterations: 3 }),
    (on) => on.cdist(data.slice(':300'), data.slice(':900')),
  ];
  // Jobs that run together are left to the workers.
  const together = await Promise.all(jobs.map((job) => job(pool)));
  for (const [i, job] of jobs.entries()) {
    const expected = job(nd);
    assert.deepEqual(together[i], expected, String(job));
    assert.deepEqual(await job(pool), expected, String(job));
  }
  console.log(await pool.forRange(2, async (i) => (await import('ndshare')).sum([i, 1])));`;

it.concurrent.each([
  ['one worker', [1]],
  ['every worker', [1, 2]],
  ['the calling thread', [0]],
])('gives the inline bits when wasm is refused to %s', async (_name, threads) => {
  const flags = ['--no-addons', '-r', `${import.meta.dirname}/refused-wasm.cjs`, '--input-type=module'];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [...flags, '-e', PROGRAM], {
    cwd: new URL('../../..', import.meta.url),
    env: { ...process.env, NO_COLOR: '1', REFUSED: JSON.stringify(threads) },
    timeout: 50_000,
  });
  expect(stdout).toBe('[ 1, 2 ]\n');
  for (const thread of threads) expect(stderr).toContain(`refused ${thread}`);
});
