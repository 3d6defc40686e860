import { setTimeout as sleep } from 'node:timers/promises';
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { afterAll, afterEach, expect, it, vi } from 'vitest';

const pool = createPool({ workers: 2, resourceLimits: { maxOldGenerationSizeMb: 48 } });
afterEach(async () => expect(await pool.forRange(4, (start) => start)).toEqual([0, 1, 2, 3]));
afterAll(() => pool.close());

const counter = () => nd.zeros([1], { dtype: 'int32' }).data;
const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 2 });

async function expectStill(count) {
  const before = count[0];
  await sleep(50);
  expect(count[0]).toBe(before);
}

it("rejects with the lowest index's error, whole", async () => {
  const error = await pool
    .mapIndexed(nd.zeros([50, 60]), function failing(value, [i, j]) {
      if (i < 20 || j < 7) return value;
      throw Object.assign(new RangeError('boom', { cause: 'why' }), { name: 'Mine', code: 'E_MINE', f() {} });
    })
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(RangeError);
  expect(error).toMatchObject({ message: 'boom', name: 'Mine', code: 'E_MINE', index: [20, 7] });
  expect(error.cause.message).toBe('why');
  expect(error.stack).toContain('failing');
});

it('turns whatever is thrown into an error with its range', async () => {
  for (const [args, message] of [
    ['text', 'text'],
    [null, 'null'],
    [undefined, 'undefined'],
    [{ message: 'plain' }, 'plain'],
  ]) {
    const job = pool.forRange(9, (start, _end, value) => start > 3 && Promise.reject(value), {
      args,
      chunkSize: 4,
    });
    await expect(job).rejects.toMatchObject({ message, range: [4, 8] });
  }
});

it('keeps the range of a frozen error, and the parts of an aggregate', async () => {
  const job = pool.forRange(1, () => Promise.reject(Object.freeze(new AggregateError([new Error('part')]))));
  await expect(job).rejects.toMatchObject({ range: [0, 1], errors: [{ message: 'part' }] });
});

it('rejects when a worker exits, crashes or runs out of heap', async () => {
  await expect(pool.forRange(2, () => process.exit(0))).rejects.toMatchObject({ code: 'ERR_WORKER_EXITED' });
  const crash = () => new Promise(() => setTimeout(() => JSON.parse('{')));
  await expect(pool.forRange(1, crash)).rejects.toMatchObject({ code: 'ERR_WORKER_CRASHED' });
  const hoard = () => {
    for (const kept = []; ; ) kept.push(new Array(1e4).fill(0.5));
  };
  await expect(pool.forRange(1, hoard)).rejects.toMatchObject({ code: 'ERR_WORKER_OUT_OF_MEMORY' });
});

it('does not blame the next job for what a kernel left running', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  await pool.forRange(1, () => void Promise.reject(new Error('stray'))).catch(() => {});
  expect(await pool.forRange(1, () => 1)).toEqual([1]);
  warn.mockRestore();
});

it('stops a kernel that never returns, when aborted or when another chunk throws', async () => {
  const spin = (start, _end, count) => {
    while (start === 1 && Atomics.load(count, 0) === 0);
    if (start === 1) throw new Error('other');
    for (;;) Atomics.store(count, 0, (count[0] % 1e9) + 1);
  };
  const controller = new AbortController();
  const count = counter();
  const job = pool.forRange(1, spin, { args: count, signal: controller.signal });
  await until(() => count[0] > 0);
  controller.abort();
  await expect(job).rejects.toBe(controller.signal.reason);
  await expectStill(count);
  await expect(pool.forRange(2, spin, { args: count.fill(0) })).rejects.toThrow('other');
  await expectStill(count);
  const signal = AbortSignal.timeout(50);
  await expect(pool.forRange(1, () => new Promise(() => {}), { signal })).rejects.toThrow(/timeout/);
});

it('starts nothing for a signal that is already aborted', async () => {
  const a = nd.zeros([3]);
  await expect(pool.mapIndexed(a, () => 1, { signal: AbortSignal.abort('no') })).rejects.toBe('no');
  await expect(pool.sum(a, { signal: AbortSignal.abort('no') })).rejects.toBe('no');
  expect(a.toArray()).toEqual([0, 0, 0]);
});

it('cancels a job whose onProgress throws', async () => {
  const onProgress = ({ fraction }) => fraction > 0 && JSON.parse('{');
  const job = pool.forRange(1e6, () => new Promise((done) => setTimeout(done, 5)), {
    chunkSize: 1,
    onProgress,
  });
  await expect(job).rejects.toThrow(SyntaxError);
});
