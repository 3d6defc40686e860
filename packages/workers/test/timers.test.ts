import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { expect, it, onTestFinished, vi } from 'vitest';
import { runJobs } from './timer-jobs.mjs';

it("settles jobs under Vitest's fake timers, and sets none of them", async () => {
  onTestFinished(() => vi.useRealTimers());
  const restore = () => {
    expect(vi.getTimerCount()).toBe(0);
    vi.useRealTimers();
  };
  await runJobs(nd, createPool, { fake: () => vi.useFakeTimers(), restore });
});

const NODE_TEST = `const { mock } = require('node:test');
  mock.timers.enable();
  const restore = () => mock.timers.reset();`;

const EVERYTHING = `const timers = require('node:timers');
  for (const name of ['setTimeout', 'setInterval', 'setImmediate']) globalThis[name] = timers[name] = () => 0;
  globalThis.queueMicrotask = process.nextTick = () => {};
  performance.now = Date.now = () => 0;
  process.hrtime = Object.assign(() => [0, 0], { bigint: () => 0n });
  const restore = () => {};`;

it.concurrent.each([
  ["node:test's timers are faked", NODE_TEST],
  ['every timer and clock is faked for good', EVERYTHING],
])('settles jobs and exits when %s before the import', async (_name, prelude) => {
  const program = `${prelude}
    Promise.all([import('ndshare'), import('ndshare/workers'), import('./packages/workers/test/timer-jobs.mjs')])
      .then(([nd, { createPool }, { runJobs }]) => runJobs(nd, createPool, { fake() {}, restore }))
      .then(() => console.log('settled'));`;
  const options = { cwd: new URL('../../..', import.meta.url), timeout: 20_000 };
  const { stdout } = await promisify(execFile)(process.execPath, ['-e', program], options);
  expect(stdout).toContain(`${'from a kernel\n'.repeat(3)}settled\n`);
});
