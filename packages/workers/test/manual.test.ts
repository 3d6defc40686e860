// What docs/parallel.md says, beyond what running its blocks shows.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { expect, it, onTestFinished } from 'vitest';

const root = new URL('../../..', import.meta.url);

it("counts right with the manual's forRange example, on any view", async () => {
  const page = readFileSync(new URL('docs/parallel.md', root), 'utf8');
  const [call] = /createPool\(\)\.forRange\([\s\S]*?\n\)/.exec(page);
  const example = new Function('createPool', 'x', `return ${call}`);
  const pool = createPool();
  onTestFinished(() => pool.close());
  const a = nd.rng(1).random([40, 30]);
  for (const x of [
    a,
    a.T,
    a.slice(7),
    a.slice(':', 3),
    a.slice('::-2, 5:'),
    nd.broadcastTo(a, [2, 40, 30]),
  ]) {
    const below = x
      .toArray()
      .flat(2)
      .filter((value) => value < 0.25);
    const counts = await example(() => pool, x);
    expect(counts.reduce((sum, count) => sum + count)).toBe(below.length);
  }
});

function limited(resourceLimits, kernel, ...flags) {
  const program = `import { createPool } from 'ndshare/workers';
    const resourceLimits = ${JSON.stringify(resourceLimits)};
    console.log(String(await createPool({ resourceLimits }).forRange(1, ${kernel})));`;
  const node = [process.execPath, ...flags, '--input-type=module', '-e', program];
  const withoutCoreDump = process.platform === 'win32' ? [] : ['sh', '-c', 'ulimit -c 0; exec "$@"', 'sh'];
  const [command, ...args] = [...withoutCoreDump, ...node];
  return promisify(execFile)(command, args, { cwd: root });
}

it('loses the process to a JS array that grows for ever', async () => {
  const job = limited(
    { maxOldGenerationSizeMb: 64 },
    '() => { for (const numbers = []; ; ) numbers.push(1.5); }',
  );
  await expect(job).rejects.toMatchObject({ stderr: expect.stringMatching(/FATAL ERROR.*heap/) });
});

it("lets Node's flags override resourceLimits", async () => {
  const kernel = "async () => (await import('node:v8')).getHeapStatistics().heap_size_limit / 2 ** 20";
  const limits = { maxOldGenerationSizeMb: 32, maxYoungGenerationSizeMb: 12 };
  const [plain, old, young] = await Promise.all(
    [[], ['--max-old-space-size=532'], ['--max-semi-space-size=32']].map(async (flags) =>
      Number((await limited(limits, kernel, ...flags)).stdout),
    ),
  );
  expect(plain).toBeLessThan(64);
  expect(old - plain).toBe(500);
  expect(young).toBeGreaterThan(96);
});
