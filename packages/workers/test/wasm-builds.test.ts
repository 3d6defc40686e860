// Only the distance module's build for relaxed SIMD reads 8-bit codes, so the threads of a job must agree on it.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';

const PROGRAM = `import assert from 'node:assert/strict';
  import * as nd from 'ndshare';
  import { createPool } from 'ndshare/workers';
  const pool = createPool({ workers: 2 });
  await pool.forRange(2, () => {});
  const data = nd.rng(1).normal([40000, 48], { dtype: 'float32' });
  const search = (on) => on.knn(data, data.slice(':500'), { k: 2 });
  // Jobs that run together are left to the workers.
  for (const found of await Promise.all([search(pool), search(pool)])) assert.deepEqual(found, search(nd));
  console.log(nd.backend().isa);`;

it.concurrent.each([
  ['no thread', []],
  ['one worker', [1]],
  ['the calling thread', [0]],
])('gives the inline bits when %s lacks relaxed SIMD', async (_name, threads) => {
  const flags = [
    ...(Number.parseInt(process.versions.node, 10) < 21 ? ['--experimental-wasm-relaxed-simd'] : []),
    ...['-r', `${import.meta.dirname}/plain-wasm.cjs`, '--input-type=module'],
  ];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [...flags, '-e', PROGRAM], {
    cwd: new URL('../../..', import.meta.url),
    env: { ...process.env, NDSHARE_BACKEND: 'wasm', PLAIN: JSON.stringify(threads) },
    timeout: 50_000,
  });
  expect(stdout).toBe('simd128\n');
  for (const thread of threads) expect(stderr).toContain(`plain ${thread}`);
});
