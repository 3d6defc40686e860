// The pool in fresh processes, started in the ways that people start theirs. None closes its pool.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';
import { afterAll, expect, it } from 'vitest';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'ndshare-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function node(...flags) {
  const env = { ...process.env, NODE_PATH: '' };
  return (await promisify(execFile)(process.execPath, flags, { cwd: root, env, timeout: 50_000 })).stdout;
}

const PROGRAM = `import('ndshare/workers')
  .then(({ createPool }) => createPool({ workers: 1 }).mapIndexed([1, 2], (v, [i]) => {
    const twice = (x) => 2 * x;
    console.log('at', i);
    return twice(v) + i;
  }))
  .then((a) => console.log(a.toArray().join()), (error) => console.log(error.message));`;
const OUTPUT = 'at 0\nat 1\n2,5\n';

function app(name, installed) {
  mkdirSync(join(folder, name, 'node_modules'), { recursive: true });
  if (installed) symlinkSync(root, join(folder, name, 'node_modules/ndshare'), 'junction');
  return (file) => join(folder, name, file);
}

it.each([
  ['--eval'],
  ['--input-type=module', '-e'],
  ['--max-old-space-size=500', '--input-type', 'module', '--import', 'tsx', '-e'],
  ['--disallow-code-generation-from-strings', '-e'],
])('runs and exits under node %s', async (...flags) => {
  expect(await node(...flags, PROGRAM)).toBe(OUTPUT);
});

it('runs kernels that tsx has transpiled', async () => {
  const file = app('tsx', true)('main.mts');
  writeFileSync(file, PROGRAM);
  expect(await node('--import', 'tsx', file)).toBe(OUTPUT);
});

it.each(['mjs', 'cjs'])(
  'works in a bundle (%s) beside the package, or says what to keep external',
  async (type) => {
    for (const installed of [true, false]) {
      const outfile = app(`${type}-${installed}`, installed)(`main.${type}`);
      const stdin = { contents: PROGRAM, resolveDir: root };
      const format = type === 'mjs' ? 'esm' : 'cjs';
      buildSync({ stdin, outfile, format, bundle: true, minify: true, platform: 'node', logLevel: 'silent' });
      expect(await node(outfile)).toContain(installed ? OUTPUT : 'keep the package ndshare external');
    }
  },
);

it("runs its workers on the calling thread's back end, whatever they would choose", async () => {
  const program = `import * as nd from 'ndshare';
    import { createPool } from 'ndshare/workers';
    process.env.NDSHARE_BACKEND = 'wasm';
    const data = nd.rng(2).normal([20_000, 48], { dtype: 'float32' });
    const queries = data.slice(':500');
    const inline = nd.knn(data, queries, { k: 4 });
    delete process.env.NDSHARE_BACKEND;
    const pool = createPool({ workers: 2 });
    const { indices } = await pool.knn(data, queries, { k: 4 });
    const [name] = await pool.forRange(1, async () => (await import('ndshare')).backend().name);
    console.log(name, String(indices.data) === String(inline.indices.data));`;
  expect(await node('--input-type=module', '-e', program)).toBe('wasm true\n');
});

it('stays open for the short steps that workers help with, and then exits', async () => {
  const program = `import * as nd from 'ndshare';
    import { createPool } from 'ndshare/workers';
    const pool = createPool({ workers: 3 });
    const a = nd.rng(1).random([2 ** 21]);
    const sums = new Set([nd.sum(a)]);
    for (let i = 0; i < 200; i++) {
      if (i % 50 === 0) await pool.forRange(3, () => {});
      sums.add(await pool.sum(a));
    }
    console.log(sums.size);`;
  expect(await node('--input-type=module', '-e', program)).toBe('1\n');
});

it('holds under half of 50 dropped arrays that went through it', async () => {
  const program = `import * as nd from 'ndshare';
    import { createPool } from 'ndshare/workers';
    const pool = createPool({ workers: 2 });
    let peak = 0;
    for (let i = 0; i < 50; i++) {
      await pool.sum(nd.ones([2 ** 22]));
      peak = Math.max(peak, process.memoryUsage.rss() / 2 ** 25);
    }
    console.log(peak);`;
  expect(Number(await node('--input-type=module', '-e', program))).toBeLessThan(25);
});

it.each([
  ['primes', '1', 'is 2.'],
  ['primes', '1e6', 'is 15,485,863.'],
  ['grid', '8', ' .#### . .#### .'],
])('runs the example %s with %s', async (name, argument, expected) => {
  expect(await node('--import', 'tsx', `examples/${name}.ts`, argument)).toContain(expected);
});
